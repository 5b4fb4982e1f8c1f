/** The misfit of a 2D survey and its derivatives, summed over shots on all workers. */
import type { Gather, Samples, Survey } from '../../data/survey';
import type { ShotMisfit, ShotSettings, ShotWork } from '../../inversion/shot-misfit';
import { shotMisfit } from '../../inversion/shot-misfit';
import type { Response, SurveyMisfit } from '../../inversion/waveform-problem';
import type { Vector } from '../../numerics/optimise/vectors';
import { addScaled } from '../../numerics/optimise/vectors';
import type { RunContext, Task } from '../method';

export const misfitShots: Task<
  { settings: ShotSettings; work: ShotWork },
  { gather: Gather; shown: boolean },
  ShotMisfit
> = {
  id: 'fwi-shot',
  async start({ settings, work }, tools) {
    const device = await tools.device();
    return ({ gather, shown }) => shotMisfit(device, settings, gather, { ...work, shown });
  },
};

/** Adds one shot's part of a model, which starts at the node `first`. */
export function addPart(total: Vector, first: number, part?: Samples): void {
  if (part) addScaled(total.subarray(first, first + part.length), 1, part);
}

export interface Sweep {
  survey: Survey;
  workers: number;
  /** The index of the shot whose gathers are shown. A batch without it shows the next. */
  shown: number;
  progress(fraction: number): void;
}

export function surveyMisfit(context: RunContext, settings: ShotSettings, sweep: Sweep): SurveyMisfit {
  const { medium } = settings;
  return (values, { shots, ...work }) => {
    const sum = (wanted?: boolean): Vector => new Float64Array(wanted ? values.length : 0);
    const shown = shots.find((shot) => shot >= sweep.shown) ?? shots.at(-1);
    const initial: Response = {
      value: 0,
      curvature: 0,
      traces: 0,
      skipped: 0,
      gradient: sum(true),
      illumination: sum(work.illumination),
      steered: sum(work.steered),
    };
    return context.fold({
      task: misfitShots,
      setup: {
        settings: { ...settings, medium: { ...medium, velocity: { ...medium.velocity, values } } },
        work,
      },
      count: shots.length,
      workers: sweep.workers,
      item: (i) => ({ gather: sweep.survey.read(shots[i]), shown: shots[i] === shown }),
      initial,
      progress: sweep.progress,
      absorb(total, shot) {
        for (const key of ['value', 'curvature', 'traces', 'skipped'] as const) total[key] += shot[key] ?? 0;
        total.shown ??= shot.shown;
        if (!shot.sensitivity) return;
        const first = shot.sensitivity.first * medium.velocity.z.count;
        addPart(total.gradient, first, shot.sensitivity.gradient);
        addPart(total.illumination, first, shot.sensitivity.illumination);
        addPart(total.steered, first, shot.steered);
      },
    });
  };
}
