/** First-break picks as a job names them: a .sgt file, or a table with a row for each pick. */
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced, fileOr } from '../data/fields';
import type { Axis } from '../data/grid';
import { distance } from '../data/grid';
import type { Pick, Picks } from '../data/picks';
import { picksByShot } from '../data/picks';
import { counted, formatNumber } from '../data/quantities';
import { median } from '../data/statistics';
import type { Station } from '../data/survey';
import { isSgt, parseSgt } from './sgt';
import type { WantedColumn } from './table-source';
import { columnsOf, tableFields, TIME_COLUMN } from './table-source';
import type { TextTable } from './tables/table';
import { readLines, tableOf } from './tables/table';
import type { ReadContext } from './trace-file';

/** In m/s. No first arrival crosses the ground more slowly. */
const SLOWEST_ARRIVAL = 20;
const MOST_LISTED = 20;

export const datumField = advanced(z.number().optional(), {
  title: 'Datum',
  unit: 'm',
  description: 'The elevation of z = 0, so that z = datum − elevation. By default 0.',
});

const declared = z.strictObject({
  ...tableFields,
  timeUnit: advanced(z.enum(['s', 'ms']).optional(), {
    title: 'Times are in',
    description: 'For a file whose headings do not say. By default seconds.',
  }),
  datum: datumField,
});

export type PicksSource = z.output<typeof declared>;

export const picksSource = fileOr(declared).meta({ file: 'table' });

const STATION_NAMES = { source: 's|src|sou|source|shot', receiver: 'r|g|rec|rcv|receiver|geophone|group' };

/** The column of a station's coordinate: "Source x", "sx" or "x_src". */
export function stationColumn(station: keyof typeof STATION_NAMES, coordinate: string): WantedColumn {
  const who = STATION_NAMES[station];
  return { names: new RegExp(`^((${who})(${coordinate})|(${coordinate})(${who}))$`), unit: 'm' };
}

function tablePicks(table: TextTable, columns?: string[]): Pick[] {
  const height = (station: 'source' | 'receiver'): WantedColumn & { optional: true } => ({
    ...stationColumn(station, 'elevation|elev|z'),
    opposite: stationColumn(station, 'depth').names,
    optional: true,
  });
  const full = ['sourceX', 'sourceElevation', 'receiverX', 'receiverElevation', 'time'] as const;
  const read = columnsOf(
    table,
    {
      sourceX: stationColumn('source', 'x|position'),
      sourceY: { ...stationColumn('source', 'y'), optional: true },
      sourceElevation: height('source'),
      receiverX: stationColumn('receiver', 'x|position'),
      receiverY: { ...stationColumn('receiver', 'y'), optional: true },
      receiverElevation: height('receiver'),
      time: { ...TIME_COLUMN, gaps: true },
      error: { names: /^(err|error|sigma|std|uncertainty)$/, unit: 's', optional: true },
    },
    { layouts: [['sourceX', 'receiverX', 'time'], [...full], [...full, 'error']], columns },
  );
  return read.time.map((time, i) => ({
    source: { x: read.sourceX[i], y: read.sourceY?.[i], z: 0 - (read.sourceElevation?.[i] ?? 0) },
    receiver: { x: read.receiverX[i], y: read.receiverY?.[i], z: 0 - (read.receiverElevation?.[i] ?? 0) },
    time,
    error: read.error?.[i],
  }));
}

/** Stations have a y where the `model` has. */
export function readPicks(source: PicksSource, context: ReadContext, model?: { y?: Axis }): Picks {
  const path = context.input(source.file);
  const lines = readLines(path, source.skipLines);
  const options = { ...source, warn: context.warn };
  const all = isSgt(path, lines)
    ? parseSgt(path, lines, options, Boolean(model?.y))
    : tablePicks(tableOf(path, lines, options), source.columns);
  const list = all.filter(({ time }) => time >= 0);
  if (!list.length) throw new InputError(`${path} has no pick with a time of 0 or more. Check the file.`);
  const dropped = all.filter(({ time }) => !(time >= 0));
  if (dropped.length) {
    const listed = dropped
      .slice(0, MOST_LISTED)
      .map(
        (pick) =>
          `${pick.source.x} to ${pick.receiver.x} m (${Number.isNaN(pick.time) ? 'empty' : pick.time})`,
      );
    context.warn(
      `${path}: ${counted(dropped.length, 'pick')} with an empty or negative time left out, from source to receiver at x = ` +
        `${listed.join(', ')}${dropped.length > MOST_LISTED ? ' and more' : ''}.`,
    );
  }
  const speed = median(
    list.map((pick) => distance(pick.source, pick.receiver) / pick.time).filter((v) => v > 0),
  );
  if (!source.timeUnit && speed < SLOWEST_ARRIVAL) {
    throw new InputError(
      `The picks of ${path} would travel at ${formatNumber(speed, 2)} m/s, so their times are likely milliseconds. Set timeUnit to ms, or to s if they are not.`,
      ['timeUnit'],
    );
  }
  const perSecond = source.timeUnit === 'ms' ? 1000 : 1;
  if (
    !model?.y &&
    list.some((pick) => pick.source.y !== list[0].source.y || pick.receiver.y !== list[0].receiver.y)
  ) {
    throw new InputError(
      `The stations of ${path} vary in y, and the model is 2D. Give them as distance along the line and elevation.`,
    );
  }
  const placed = ({ x, y = 0, z }: Station): Station => ({
    x,
    ...(model?.y && { y }),
    z: z + (source.datum ?? 0),
  });
  return picksByShot(
    list.map((pick) => ({
      source: placed(pick.source),
      receiver: placed(pick.receiver),
      time: pick.time / perSecond,
      error: pick.error === undefined ? undefined : pick.error / perSecond,
    })),
  );
}
