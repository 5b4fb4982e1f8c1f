/** Picks as the window edits them: a time for each trace of each shot. */
import { basename } from 'node:path';
import type { ImportCalls, PickedTimes } from '../api/import';
import type { ItemRef } from '../api/project';
import { InputError } from '../data/errors';
import type { Point } from '../data/grid';
import { pickedSpread, pickList, tableOfPicks } from '../data/picks';
import { csvOf } from '../formats/csv';
import { readingFrom } from '../formats/dataset';
import { picksSource, readPicks } from '../formats/picks-source';
import { sgtOf } from '../formats/sgt';
import type { OpenedSurvey } from '../formats/shots-source';
import { checked } from '../jobs/validation';
import { pickFirstBreaks } from '../processing/first-breaks';
import { sameFile, writeAtomically } from '../system/files';
import { checkNotInput } from './data-calls';
import { filesOf } from './sources';
import type { Workbench } from './workbench';

/** In metres. Files of picks round their positions. */
const SAME_X = 0.05;

function placedSurvey({ items }: Workbench, shots: ItemRef): OpenedSurvey {
  const source = items.sourceOf(shots);
  const opened = source && items.open(source);
  if (!opened || !('survey' in opened))
    throw new InputError('Only shots can be picked. Open a dataset or a result of shots.');
  if (opened.survey.question) throw opened.survey.question;
  return opened.survey;
}

/** The index of the station at the same x, and of several the nearest in z; or -1. Their datums may differ. */
function matching(stations: Point[], { x, z }: Point): number {
  let best = -1;
  stations.forEach((station, i) => {
    if (
      Math.abs(station.x - x) <= SAME_X &&
      (best < 0 || Math.abs(station.z - z) < Math.abs(stations[best].z - z))
    )
      best = i;
  });
  return best;
}

export function pickCalls(
  bench: () => Workbench,
): Pick<ImportCalls, 'pickAutomatically' | 'loadPicks' | 'savePicks'> {
  return {
    pickAutomatically: (shots, page) =>
      pickFirstBreaks(placedSurvey(bench(), shots).read(page)).map((time) => (time >= 0 ? time : null)),
    loadPicks(shots, { spec }) {
      const { spreads } = placedSurvey(bench(), shots);
      const sources = spreads.map(({ source }) => source);
      const times: PickedTimes = {};
      const strays: [number, number][] = [];
      for (const pick of pickList(
        readPicks(checked(picksSource, spec), readingFrom(bench().project.folder)),
      )) {
        const shot = matching(sources, pick.source);
        const receiver = shot < 0 ? -1 : matching(spreads[shot].receivers, pick.receiver);
        if (receiver < 0) strays.push([pick.source.x, pick.receiver.x]);
        else (times[shot] ??= spreads[shot].receivers.map(() => null))[receiver] = pick.time;
      }
      return { times, strays };
    },
    savePicks(path, shots, times) {
      const { file, folder } = bench().project;
      const picks = placedSurvey(bench(), shots)
        .spreads.map((spread, i) =>
          pickedSpread(
            spread,
            (times[i] ?? []).map((time) => time ?? NaN),
          ),
        )
        .filter(({ receivers }) => receivers.length);
      if (!picks.length)
        throw new InputError('There are no picks to save. Click the traces, or pick them automatically.');
      // Picks that this project lists may be saved again under their name, and no other input may.
      const listed = /\.sgt$/i.test(path)
        ? file.datasets.find((dataset) => sameFile(filesOf(dataset, folder)[0], path))
        : undefined;
      if (!listed) checkNotInput(bench(), path);
      writeAtomically(path, /\.sgt$/i.test(path) ? sgtOf(picks) : csvOf(tableOfPicks(picks)));
      return listed ?? bench().addDataset(basename(path), { kind: 'table', spec: { file: path } });
    },
  };
}
