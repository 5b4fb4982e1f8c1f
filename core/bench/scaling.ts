import { join } from 'node:path';
import { VELOCITY } from '../data/outputs';
import { writeGrid, writeSurvey } from '../formats/write';
import type { Report } from '../jobs/protocol';
import { startSolver } from '../jobs/solver';
import { openDevice } from '../stencil/device';
import type { Benchmark } from './benchmark';
import { paperShot } from './shots';

export const scalingBenchmark: Benchmark = {
  id: 'scaling',
  title: 'Whole RTM jobs on that grid, from start to written results',
  async run({ backend, scratch, report }) {
    const { settings, gather } = paperShot(await openDevice({ backend }));
    writeGrid(join(scratch, 'model.sgy'), settings.medium.velocity, 'Model', VELOCITY);
    function migrate(shots: number, workers: number): Promise<Report> {
      const spreads = Array.from({ length: shots }, (_, i) => ({ ...gather, id: i + 1 }));
      writeSurvey(
        join(scratch, 'shots.sgy'),
        { time: gather.time, spreads, read: (i) => spreads[i] },
        'Shots',
      );
      const job = {
        method: 'rtm',
        model: 'model.sgy',
        shots: 'shots.sgy',
        wavelet: { frequency: 20 },
        conditions: 'zlccic',
        timeStep: 0.0005,
      };
      return startSolver('run', { job, folder: scratch, out: join(scratch, 'out'), workers, backend }).result;
    }
    const [few, many, shared] = [await migrate(6, 1), await migrate(60, 1), await migrate(60, 2)];
    report({
      title: 'Two workers, 60 shots',
      value: many.seconds / shared.seconds,
      unit: 'times one',
      seconds: shared.seconds,
      target: { atLeast: 1.8 },
    });
    report({
      title: 'Time of 60 shots',
      value: many.seconds / few.seconds,
      unit: 'times 6',
      seconds: many.seconds,
      target: { atMost: 10.5 },
    });
    report({
      title: 'Memory of 60 shots',
      value: many.peakMemoryBytes / few.peakMemoryBytes,
      unit: 'times 6',
      target: { atMost: 1.15 },
    });
  },
};
