import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createBirpc } from 'birpc';
import { expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { decode, encode } from '../../core/api/codec';
import type { EngineCalls } from '../../core/api/engine';
import { takeLock } from '../../core/system/lock';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { modellingJob } from '../support/survey';
import { serve } from '../support/window';

async function connect(address: string) {
  const socket = new WebSocket(`${address.replace('http', 'ws')}calls`);
  socket.binaryType = 'arraybuffer';
  await once(socket, 'open');
  socket.on('error', () => undefined);
  const quiet = { projectChanged: () => undefined, jobChanged: () => undefined };
  return createBirpc<EngineCalls, typeof quiet>(quiet, {
    post: (bytes) => socket.send(bytes),
    on: (receive) => socket.on('message', receive),
    serialize: encode,
    deserialize: decode,
  });
}

test('when the engine is killed its solver ends too, and the job resumes to the same shots', async () => {
  const home = scratchFolder();
  const job = { ...modellingJob(40, 4), model: { value: 2000, nx: 101, nz: 61, dx: 10, dz: 10 } };
  const first = await serve(home);
  let engine = await connect(first.address);
  const { folder } = (await engine.createProject('Killed')).project!;
  const id = await engine.runJob(job);
  const out = join(folder, 'jobs', id);
  await vi.waitUntil(() => existsSync(join(out, '.echolith', 'work', 'shots.checkpoint')), {
    timeout: 60_000,
    interval: 5,
  });
  await first.stop('SIGKILL');
  // The lock can be taken once no process holds it.
  await vi.waitFor(() => takeLock(join(out, '.echolith', 'lock'), String)(), { timeout: 10_000 });
  expect(existsSync(join(out, 'shots.sgy'))).toBe(false);

  const second = await serve(home);
  try {
    engine = await connect(second.address);
    expect((await engine.openProject(folder)).project!.jobs).toMatchObject([
      { status: 'stopped', resumable: true },
    ]);
    await engine.resumeJob(id);
    await expect
      .poll(async () => (await engine.welcome()).project!.jobs[0].status, { timeout: 60_000, interval: 200 })
      .toBe('done');
  } finally {
    await second.stop();
  }
  expect(
    readFileSync(join(out, 'shots.sgy')).equals(readFileSync(join((await runJob(job)).out, 'shots.sgy'))),
  ).toBe(true);
});
