import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { executeJob } from '../../core/jobs/execute';
import type { JobEvent } from '../../core/jobs/protocol';
import { Cancelled, startSolver } from '../../core/jobs/solver';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { modellingJob, smallSurvey } from '../support/survey';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, fsyncSync: vi.fn(real.fsyncSync) };
});
afterEach(() => vi.mocked(fs.fsyncSync).mockReset());

const SHOTS = 40;
const { folder, job } = await smallSurvey(SHOTS, 2);
const unbroken = fs.readFileSync(join((await runJob(job, folder)).out, 'snccic.sgy'));
const published = (out: string) => fs.readdirSync(out).filter((name) => !name.startsWith('.'));

/** Runs a job in its own process, and acts on it once a checkpoint holds more than it began with. */
function interrupted(
  given: object,
  out: string,
  act: (solver: ReturnType<typeof startSolver>) => unknown,
  from = 0.15,
) {
  let acted = false;
  const logs: string[] = [];
  const emit = (event: JobEvent) => {
    if (event.type === 'log') logs.push(event.message);
    if (acted || event.type !== 'progress' || event.fraction < from) return;
    acted = true;
    act(solver);
  };
  const solver = startSolver('run', { job: given, folder, out, workers: 2, resume: true }, { emit });
  return { result: solver.result, logs };
}
const kill = ({ pid }: { pid?: number }) => process.kill(pid!, 'SIGKILL');

test('a run that is killed, then cancelled, resumes to the image of an unbroken one', async () => {
  const out = scratchFolder();
  await expect(interrupted(job, out, kill).result).rejects.toThrow(/stopped unexpectedly.*Resume/);
  expect(published(out)).toEqual([]);
  await expect(interrupted(job, out, (solver) => solver.cancel(), 0).result).rejects.toThrow(Cancelled);
  const last = interrupted(job, out, () => undefined);
  await last.result;
  expect(last.logs.join()).toMatch(new RegExp(`Resuming with [1-9]\\d* of ${SHOTS}`));
  expect(fs.readFileSync(join(out, 'snccic.sgy')).equals(unbroken)).toBe(true);
  expect(fs.existsSync(join(out, '.echolith'))).toBe(false);
});

test('modelling that is killed writes each shot once', async () => {
  const [out, modelling] = [scratchFolder(), modellingJob(SHOTS, 2)];
  await expect(interrupted(modelling, out, kill).result).rejects.toThrow();
  await executeJob({ job: modelling, folder, out, workers: 1, resume: true });
  expect(fs.readFileSync(join(out, 'shots.sgy')).equals(fs.readFileSync(join(folder, 'shots.sgy')))).toBe(
    true,
  );
});

test('a full disk fails the run cleanly, and a changed job or input refuses to resume it', async () => {
  const out = scratchFolder();
  const own = { ...job, model: join(scratchFolder(), 'copy.sgy') };
  fs.copyFileSync(join(folder, 'velocity.sgy'), own.model);
  const run = (changes = {}) =>
    executeJob({ job: { ...own, ...changes }, folder, out, workers: 1, resume: true });
  let writes = 0;
  vi.mocked(fs.fsyncSync).mockImplementation(() => {
    if (++writes > 2) throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
  });
  await expect(run()).rejects.toThrow(/disk is full\. Free some space/);
  expect(published(out)).toEqual([]);
  vi.mocked(fs.fsyncSync).mockReset();

  await expect(run({ order: 4 })).rejects.toThrow(/The job has changed/);
  fs.copyFileSync(join(folder, 'true.sgy'), own.model);
  await expect(run()).rejects.toThrow(/copy\.sgy has changed/);
  fs.copyFileSync(join(folder, 'velocity.sgy'), own.model);
  await run();
  expect(fs.readFileSync(join(out, 'snccic.sgy')).equals(unbroken)).toBe(true);
});

test('a second run aimed at the folder is refused, and the first is unharmed', async () => {
  const out = scratchFolder();
  let second: Promise<unknown> | undefined;
  const intrude = ({ pid }: { pid?: number }) => {
    // Held still, so that it cannot finish first.
    if (process.platform !== 'win32') process.kill(pid!, 'SIGSTOP');
    second = executeJob({ job, folder, out }).catch((error) => error.message);
    void second.then(() => process.platform === 'win32' || process.kill(pid!, 'SIGCONT'));
  };
  await interrupted(job, out, intrude, 0).result;
  expect(await second).toMatch(/Another run \(process \d+\) is writing/);
  expect(fs.readFileSync(join(out, 'snccic.sgy')).equals(unbroken)).toBe(true);
});
