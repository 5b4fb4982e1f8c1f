import { join } from 'node:path';
import { it } from 'vitest';
import { writeSurvey } from '../../core/formats/write';
import { addNoise } from '../../core/processing/noise';
import { surveyIn } from '../rom/surveys';
import { runExample, runJob } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('rom-map');
const row = (quantity: string) => ({
  source: 'Borcea et al. (2023)',
  quantity: `Slanted interface: ${quantity}`,
});

it('has one minimum over a slanted interface, where least squares has several', async () => {
  const { metrics, job, folder } = await runExample('rom-misfit-map');
  const { rom, l2 } = metrics;
  record({ ...row("minima of the ROM's misfit"), published: 1, ours: rom.minima, atMost: 1 });
  record({ ...row('minima of least squares'), published: 'many', ours: l2.minima, atLeast: 3 });
  record({ ...row("error of the ROM's best depth (m)"), ours: Math.abs(rom.best[1]), atMost: 40 });
  record({ ...row('share of the starts from which the ROM descends to the truth'), ours: rom.basin });
  record({ ...row('share of the starts from which least squares does'), ours: l2.basin });

  const clean = surveyIn(folder, 'shots.sgy');
  function read(shot: number) {
    const gather = clean.read(shot);
    addNoise(gather, { snr: 40, seed: 1 }, shot);
    return gather;
  }
  writeSurvey(join(folder, 'noisy.sgy'), { ...clean, read }, 'Shots');
  const [contrast, depth] = job.vary as object[];
  const vary = [
    { ...contrast, count: 5 },
    { ...depth, count: 13 },
  ];
  const noisy = await runJob({ ...job, shots: 'noisy.sgy', vary, misfits: ['rom'] }, folder);
  record({
    ...row("minima of the ROM's misfit with 1% noise, on 5 × 13 models"),
    ours: noisy.metrics.rom.minima,
    atMost: 1,
    missed:
      'The truncation that the noise calls for ripples the plateau where the interface is far too deep.',
  });
  record({
    ...row("error of the ROM's best depth with 1% noise (m)"),
    ours: Math.abs(noisy.metrics.rom.best[1]),
    atMost: 40,
  });
});
