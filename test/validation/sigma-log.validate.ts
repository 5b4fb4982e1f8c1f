/** The thesis's two logs, on synthetic tables. */
import { test } from 'vitest';
import type { Bed } from '../../core/em/sigma/forward';
import type { Uncertainty } from '../../core/em/sigma/inversion';
import { NINE_BEDS, sigmaJob, THREE_BEDS } from '../../core/methods/electromagnetic/sigma-examples';
import { textFolder } from '../em/jobs';
import { seriesOf } from '../reduction/jobs';
import { runExample, runJob } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('sigma-log');
const source = 'Zimmerling (2018), synthetic tables';

type Found = Bed & { deviations: Uncertainty };

const valuesOf = (beds: Pick<Bed, 'virginSigma' | 'invasion'>[]) =>
  beds.flatMap(({ virginSigma, invasion }) => (invasion ? [virginSigma, invasion] : [virginSigma]));
const greatestChange = (beds: Bed[], others: Bed[]) =>
  Math.max(...valuesOf(beds).map((value, i) => Math.abs(value / valuesOf(others)[i] - 1)));
const fallIn5 = (misfits: number[]) => misfits[0] / misfits[Math.min(5, misfits.length - 1)];

test('three invaded beds', async () => {
  const noisy = await runExample('invaded-beds');
  const beds: Found[] = noisy.metrics.beds;
  const ours = Math.log10(fallIn5(seriesOf(noisy, 'convergence')[0].y));
  record({
    source,
    quantity: 'Three beds, decades of misfit in five iterations',
    published: 2.5,
    ours,
    atLeast: 2.5,
  });
  record({
    source,
    quantity: 'Their highest correlation of invasion and sigma',
    published: 'negative',
    ours: Math.max(...beds.slice(1, 4).map(({ deviations }) => deviations.correlation)),
    atMost: 0,
  });
  const folder = textFolder();
  const clean = await runJob(sigmaJob(folder, { ...THREE_BEDS, noisy: false }), folder.path);
  record({
    source,
    quantity: 'Their greatest error without noise',
    ours: greatestChange(clean.metrics.beds, THREE_BEDS.beds),
    atMost: 0.01,
  });
});

test('nine noisy beds', async () => {
  const windowed = await runExample('nine-beds');
  const whole = await runJob({ ...windowed.job, window: 9 }, windowed.folder);
  const beds: Found[] = windowed.metrics.beds;
  const ours = Math.min(...seriesOf(windowed, 'convergence').map(({ y }) => fallIn5(y)));
  record({
    source,
    quantity: 'Nine beds, least fall of a window’s misfit in five iterations',
    published: 3,
    ours,
    atLeast: 3,
  });
  record({
    source,
    quantity: 'Five windows against one, greatest difference',
    ours: greatestChange(beds, whole.metrics.beds),
    atMost: 0.01,
  });
  const [truth, deviations] = [valuesOf(NINE_BEDS.beds), valuesOf(beds.map((bed) => bed.deviations))];
  const scores = valuesOf(beds).map((value, i) => (value - truth[i]) / deviations[i]);
  record({
    source,
    quantity: 'Errors over the stated deviations, root mean square',
    ours: Math.hypot(...scores) / Math.sqrt(scores.length),
    atLeast: 0.5,
    atMost: 1.6,
  });
});
