/** The misfits that `misfit-map` offers. Each sees the whole survey, so it need not be a sum over traces. */
import type { Gather, Survey } from '../../data/survey';
import type { Criterion } from '../../inversion/comparison';
import { comparisonWith } from '../../inversion/comparison';
import type { MisfitId } from '../../inversion/misfits';
import { MISFIT_IDS, MISFITS } from '../../inversion/misfits';
import { filtered, passbandOf, selectedReceivers } from '../../inversion/selection';
import { offsetsOf, withReceivers } from '../../processing/traces';
import type { Device } from '../../stencil/device';
import type { Propagation } from '../common/propagation';
import type { PlanContext } from '../method';
import type { RomMapSettings } from '../rom/map-misfit';
import { ROM_MAP_MISFIT } from '../rom/map-misfit';

export interface MapData extends Pick<Propagation, 'medium' | 'scheme' | 'wavelet'> {
  observed: Gather[];
  /** The job's choice of data, weights and source. */
  criterion: Omit<Criterion, 'misfit'>;
  rom: RomMapSettings;
}

/** What a misfit adds to the plan. */
export interface MapCost {
  /** For each model, on one core. */
  seconds: number;
  /** For each worker. */
  bytes: number;
  facts: Record<string, string>;
}

export interface MapMisfit {
  title: string;
  /** Refuses, with an InputError, a survey that it cannot measure. */
  plan?(survey: Survey, data: Omit<MapData, 'observed'>, planning: PlanContext): MapCost;
  /** Called once on each worker. Modelled gathers have the stations and samples of the observed ones. NaN is no value. */
  start(data: MapData, device: Device): (modelled: Gather[]) => number;
}

function summedOverShots(misfit: MisfitId): MapMisfit {
  return {
    title: MISFITS[misfit].title,
    start({ observed, wavelet, criterion }, device) {
      const band = passbandOf(criterion.selection, wavelet, observed[0].time);
      const shots = observed.map((recorded) => {
        const kept = selectedReceivers(recorded, criterion.selection);
        if (!kept.length) return () => 0;
        const inBand = (gather: Gather): Float64Array =>
          filtered(device, band, withReceivers(gather, kept).samples, kept.length);
        const offsets = offsetsOf(withReceivers(recorded, kept));
        const { measure } = comparisonWith(inBand(recorded), offsets, band, { ...criterion, misfit });
        return (modelled: Gather) => measure(inBand(modelled)).value;
      });
      return (modelled) => shots.reduce((sum, measure, i) => sum + measure(modelled[i]), 0);
    },
  };
}

export const MAP_MISFITS: Record<string, MapMisfit> = {
  ...Object.fromEntries(MISFIT_IDS.map((id) => [id, summedOverShots(id)])),
  rom: ROM_MAP_MISFIT,
};
