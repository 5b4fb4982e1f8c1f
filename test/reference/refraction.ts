import { pickList } from '../../core/data/picks';
import { readingFrom } from '../../core/formats/dataset';
import { readPicks } from '../../core/formats/picks-source';
import { runJob } from '../support/jobs';
import { dataFile } from '../support/shared';

/** In seconds, for each published pick: how far the automatic one lies from it. A missing one is infinitely far. */
export async function pickErrors() {
  const folder = dataFile('field', 'refraction_topography');
  const { out } = await runJob(
    { method: 'process', shots: { file: '*.dat', topography: 'topography.txt' }, picking: {} },
    folder,
  );
  const [ours, published] = [out, folder].map((from) =>
    pickList(readPicks({ file: 'picks.sgt' }, readingFrom(from))),
  );
  return published.map(({ source, receiver, time }) => {
    const match = ours.find((pick) => pick.source.x === source.x && pick.receiver.x === receiver.x);
    return Math.abs((match?.time ?? Infinity) - time);
  });
}
