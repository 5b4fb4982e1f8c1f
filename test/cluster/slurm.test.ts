/** On a real Slurm, which .ci/slurm starts. These run only where ECHOLITH_SLURM_PARTITION names a partition to use. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import type { RunRequest } from '../../core/jobs/protocol';
import { arrayName, liveTasks } from '../../core/jobs/slurm/commands';
import { Cancelled, startSolver } from '../../core/jobs/solver';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { modellingJob, smallSurvey } from '../support/survey';

const partition = process.env.ECHOLITH_SLURM_PARTITION;

describe('on Slurm', async () => {
  const { folder, job } = await smallSurvey(3);

  function start(given: object, out: string, changes: Partial<RunRequest> = {}) {
    const logs: string[] = [];
    const request = { job: given, folder, out, resume: true, slurm: { partition, time: '10' }, ...changes };
    const solver = startSolver('run', request, {
      emit: (event) => event.type === 'log' && logs.push(event.message),
    });
    const submitted = () =>
      vi.waitUntil(() => logs.map((line) => /Slurm job (\d+)/.exec(line)?.[1]).find(Boolean), {
        timeout: 60_000,
        interval: 5,
      });
    return { ...solver, logs, submitted };
  }

  async function expectLocalResult(given: object, out: string, file: string) {
    const local = await runJob(given, folder);
    expect(readFileSync(join(out, file)).equals(readFileSync(join(local.out, file)))).toBe(true);
  }

  test('modelling gives the local shots, in a folder whose name a shell would trip on', async () => {
    const out = join(scratchFolder(), `it's a "line" $(touch x) 100%j; & more`);
    await start(modellingJob(3), out).result;
    await expectLocalResult(modellingJob(3), out, 'shots.sgy');
  });

  test('a migration outlives its client, is reattached to, and retries a task that was lost', async () => {
    const out = scratchFolder();
    const first = start(job, out);
    execFileSync('scancel', [`${await first.submitted()}_2`]);
    first.detach();
    await expect(first.result).rejects.toThrow(Cancelled);
    const second = start(job, out);
    await second.result;
    expect(second.logs.join(' ')).toMatch(/Reattached.* 1 task as Slurm job/);
    await expectLocalResult(job, out, 'snccic.sgy');
  });

  test('FWI gives the local model', async () => {
    const inversion = { ...job, method: 'fwi', stages: [{ maxFrequency: 15, iterations: 1 }] };
    const out = scratchFolder();
    await start(inversion, out).result;
    await expectLocalResult(inversion, out, 'velocity.sgy');
  });

  test('cancelling empties the queue', async () => {
    const out = scratchFolder();
    const run = start(modellingJob(200), out);
    await run.submitted();
    expect(await liveTasks(arrayName(out))).toBeGreaterThan(100);
    run.cancel();
    await expect(run.result).rejects.toThrow(Cancelled);
    await expect.poll(() => liveTasks(arrayName(out)), { timeout: 20_000 }).toBe(0);
  });

  test('an unknown partition is bad input', async () => {
    await expect(
      start(job, scratchFolder(), { slurm: { partition: 'nowhere' } }).result,
    ).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/invalid partition.*Check the partition/is),
    });
  });
});
