/** The entry of one task of a Slurm array. Its arguments are a manifest, and which of its lists of items to do. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { toFailure } from '../../data/errors';
import { findTask } from '../../methods/registry';
import { installDenseKernel } from '../../stencil/dense-kernel';
import { chooseBackend } from '../../stencil/device';
import { readSnapshot, writeSnapshot } from '../../system/snapshots';
import { devicesOf, localLane } from '../task-host';
import type { Brief } from './exchange';
import { exchangeIn } from './exchange';

const [manifest, position] = process.argv.slice(2);
const files = exchangeIn(dirname(manifest));
const indices: number[] = JSON.parse(readFileSync(manifest, 'utf8'))[Number(position)];
const brief = readSnapshot<Brief>(files.brief);
// A node may lack the compiler that the login node has.
const { backend, note } = await chooseBackend(brief.backend === 'wasm' ? 'wasm' : undefined);
if (note) console.error(note);
await installDenseKernel(backend);
const lane = localLane(devicesOf(backend));
await lane.begin(findTask(brief.task), brief.setup);

for (const index of indices.filter((one) => !existsSync(files.result(one)))) {
  try {
    writeSnapshot(
      files.result(index),
      await lane.work(readSnapshot(files.item(index)), index, () => undefined),
    );
  } catch (error) {
    writeSnapshot(files.failure(index), toFailure(error));
    throw error;
  }
}
