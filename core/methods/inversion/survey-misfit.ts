/** The misfit of a survey and its derivatives, summed over shots on all workers. */
import type { Gather, Survey } from '../../data/survey';
import type { ShotMisfit, ShotSettings, ShotWork } from '../../inversion/shot-misfit';
import { shotMisfit } from '../../inversion/shot-misfit';
import type { Response, SurveyMisfit } from '../../inversion/waveform-problem';
import type { Vector } from '../../numerics/optimise/vectors';
import { addWindow } from '../../wave/volume/window';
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
        const { sensitivity, steered } = shot;
        if (!sensitivity) return;
        const parts = { ...sensitivity, steered };
        for (const key of ['gradient', 'illumination', 'steered'] as const) {
          if (parts[key]) addWindow(medium.velocity, sensitivity, total[key], parts[key]);
        }
      },
    });
  };
}
