/** Method `phase-krylov`: seismic shots from traveltimes and a few Helmholtz solves. It solves the equation of `model`. */
import { InputError, inField } from '../../data/errors';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { readSpaceVelocity } from '../../formats/space-source';
import type { Band } from '../../reduction/band';
import { checkBand } from '../../reduction/band';
import type { Cavity } from '../../reduction/phase/grids';
import type { PhaseScheme } from '../../reduction/phase/snapshots';
import { errorGrowth } from '../../reduction/synthesis';
import type { Space } from '../../traveltime/space';
import { finestStep, separation } from '../../traveltime/space';
import { checkPositive, checkResolution } from '../../wave/checks';
import { checkStations } from '../../wave/station-checks';
import { waveletCurves } from '../common/sketch';
import { surveyOf } from '../common/survey';
import { surveyView } from '../common/volume';
import { waveletOf } from '../common/wavelet';
import { defineMethod } from '../method';
import { evenGroups } from './costs';
import { smoothShotsExample } from './phase-examples';
import type { PhaseParameters } from './phase-parameters';
import { checkBasis, phaseParameters, projectionOf } from './phase-parameters';
import { groupTask, runPhaseKrylov } from './phase-run';
import { phaseSizing } from './phase-sizing';
import { checkInside } from './stations';
import { checkedSynthesis } from './sweep-fields';

/** Shifts stay where the coarse grid has this many points per wavelength, and where the wavelet has this share of its peak. */
const SHIFT_LIMITS = { points: 5, amplitude: 0.01 };
/** The frequencies that are watched where none is solved directly. */
const WATCHED = 8;
/** The shots that share each factorisation of a direct run. */
const DIRECT_GROUP = 64;

/** The part of a band in which shifts may lie. */
function shiftBand({ points, weights }: Band, highest: number): Band {
  const allowed = weights.map((weight, i) =>
    weight >= SHIFT_LIMITS.amplitude && points[i].im <= 2 * Math.PI * highest ? weight : 0,
  );
  if (allowed.filter(Boolean).length > 1) return { points, weights: allowed };
  throw new InputError(
    `The coarse grid resolves ${formatNumber(highest, 2)} Hz, which is below the wavelet's band. Lower coarsening.`,
    ['coarsening'],
  );
}

function cavityOf(given: PhaseParameters['cavity'], space: Space): Cavity | undefined {
  if (!given) return undefined;
  const [from, to] = [given.from, given.to].map(({ x, y, z }) => (space.y ? { x, y, z } : { x, z }));
  checkInside(space, from, 'The cavity’s start', 'cavity');
  checkInside(space, to, 'The cavity’s end', 'cavity');
  if (separation(from, to) >= finestStep(space)) return [from, to];
  throw new InputError(
    `The cavity is ${formatNumber(separation(from, to))} m long, which is less than a cell. Give the two ends of its axis.`,
    ['cavity'],
  );
}

export const phaseKrylov = defineMethod({
  id: 'phase-krylov',
  title: 'Phase-preconditioned shots',
  summary: 'Models seismic shots in a smooth model from traveltimes and a few coarse Helmholtz solves.',
  family: 'Model reduction',
  parameters: phaseParameters,
  examples: [smoothShotsExample],
  tasks: [groupTask],

  plan(parameters, planning) {
    const { basis, coarsening, order, top, solveEvery, checks } = parameters;
    checkBasis(parameters);
    const velocity = inField(['model'], () => readSpaceVelocity(parameters.model, planning));
    checkPositive(velocity, 'velocity', 'model');
    const wavelet = waveletOf(parameters.wavelet, planning);
    const { spreads, time } = surveyOf(parameters.survey, velocity);
    checkStations({ velocity, top }, spreads, 'survey');
    const points = checkResolution(velocity, order, wavelet, planning.warn);
    const synthesis = checkedSynthesis(wavelet, time, ['survey', 'duration'], planning.warn);
    const band = shiftBand(synthesis, (points * wavelet.maxFrequency) / coarsening / SHIFT_LIMITS.points);
    const groups = evenGroups(
      spreads,
      Math.ceil(spreads.length / (basis === 'direct' ? DIRECT_GROUP : parameters.group)),
    );
    const solved = spreads.filter((_, i) => i % solveEvery === Math.min(spreads.length - 1, solveEvery >> 1));
    const strong = synthesis.weights.findLastIndex((weight) => weight >= SHIFT_LIMITS.amplitude) + 1;
    const pilot = {
      spreads: groups[groups.length >> 1],
      band,
      watched: checkBand({ ...synthesis, points: synthesis.points.slice(0, strong) }, checks || WATCHED),
      checked: checks > 0,
      growth: errorGrowth(synthesis, wavelet.delay),
      shifts: parameters.shifts,
      order: parameters.shiftCount,
      tolerance: parameters.tolerance,
    };
    const scheme: PhaseScheme = {
      fine: {
        velocity,
        order,
        layerCells: coarsening * parameters.absorbingCells,
        top: top === 'free' ? 'dirichlet' : 'absorbing',
        speed: extent(velocity.values)[1],
      },
      coarsening,
      basis,
      projection: projectionOf(parameters),
      split: parameters.split,
      amplitudes: parameters.amplitudes,
      dispersionCorrection: parameters.dispersionCorrection,
      cavity: cavityOf(parameters.cavity, velocity),
    };
    const run = { scheme, synthesis, groups, solved, pilot };
    const { limit, workers, ...estimates } = phaseSizing(run, planning);
    const survey = surveyView(velocity, spreads);

    return {
      ...estimates,
      facts: {
        Survey: `${counted(spreads.length, 'shot')} in ${counted(groups.length, 'group')}`,
        Frequencies: String(synthesis.points.length),
        'Points per wavelength': `${formatNumber(points, 2)}, and ${formatNumber(points / coarsening, 2)} on the coarse grid`,
      },
      sketch: () => [survey, ...waveletCurves(wavelet)],
      async run(context) {
        const metrics = await runPhaseKrylov({ ...run, scheme: { ...scheme, limit }, workers }, context);
        await context.output(survey);
        return metrics;
      },
    };
  },
});
