/** Geometry that the job gives, where the headers have none. */
import { InputError } from '../../data/errors';
import { valuesOf } from '../../data/fields';
import { counted } from '../../data/quantities';
import { stationColumn } from '../picks-source';
import type { TableSource } from '../table-source';
import { readColumns } from '../table-source';
import type { ReadContext, TraceStations } from '../trace-file';
import type { GeometrySource } from './fields';

const optional = true;
const WANTED = {
  record: { names: /^(record|ffid|fldr|shot|file|fieldrecord)$/, optional },
  channel: { names: /^(channel|chan|trace|tracf)$/, optional },
  sourceX: stationColumn('source', 'x|easting|east'),
  sourceY: { ...stationColumn('source', 'y|northing|north'), optional },
  sourceElevation: { ...stationColumn('source', 'elevation|elev|z'), optional },
  sourceDepth: { ...stationColumn('source', 'depth'), optional },
  receiverX: stationColumn('receiver', 'x|easting|east'),
  receiverY: { ...stationColumn('receiver', 'y|northing|north'), optional },
  receiverElevation: { ...stationColumn('receiver', 'elevation|elev|z'), optional },
  receiverDepth: { ...stationColumn('receiver', 'depth'), optional },
} as const;
const POSITIONS = [
  'sourceX',
  'sourceY',
  'sourceElevation',
  'sourceDepth',
  'receiverX',
  'receiverY',
  'receiverElevation',
  'receiverDepth',
] as const;

function clearPositions(stations: TraceStations): void {
  stations.record = stations.record.slice();
  for (const name of POSITIONS) stations[name] = new Float64Array(stations.record.length);
}

/** Places the `live` traces by a table: by record and channel where it has both, else row by row. */
export function placeByTable(
  stations: TraceStations,
  live: Int32Array,
  source: TableSource,
  context: ReadContext,
): void {
  const table = readColumns(source, context, WANTED, [
    ['sourceX', 'receiverX'],
    ['sourceX', 'sourceElevation', 'receiverX', 'receiverElevation'],
    ['sourceX', 'sourceY', 'sourceElevation', 'receiverX', 'receiverY', 'receiverElevation'],
  ]);
  const { record, channel, lines } = table;
  const traces = stations.record.length;
  const numbered = record && channel && stations.channel.some(Boolean);
  const rows = new Map(numbered ? record.map((number, row) => [`${number} ${channel[row]}`, row]) : []);
  if (numbered && rows.size < lines.length) {
    const twice = record.findIndex((number, row) => rows.get(`${number} ${channel[row]}`) !== row);
    throw new InputError(
      `${source.file} lists record ${record[twice]}, channel ${channel[twice]} on line ${lines[twice]} and again later. Keep one.`,
    );
  }
  if (!numbered && lines.length !== traces && lines.length !== live.length) {
    throw new InputError(
      `${source.file} has ${counted(lines.length, 'row')} for ${counted(traces, 'trace')}. Give a row for each, or add columns headed record and channel.`,
    );
  }
  clearPositions(stations);
  live.forEach((i, k) => {
    const row = numbered
      ? rows.get(`${stations.record[i]} ${stations.channel[i]}`)
      : lines.length === traces
        ? i
        : k;
    if (row === undefined) {
      throw new InputError(
        `${source.file} has no row for record ${stations.record[i]}, channel ${stations.channel[i]}. Add one.`,
      );
    }
    for (const name of POSITIONS) stations[name][i] = table[name]?.[row] ?? 0;
    if (record) stations.record[i] = record[row];
  });
}

export function placeBySpread(
  stations: TraceStations,
  live: Int32Array,
  spread: NonNullable<GeometrySource['spread']>,
): void {
  const [sources, receivers] = [valuesOf(spread.sourceX), valuesOf(spread.receiverX)];
  const [wanted, traces] = [sources.length * receivers.length, stations.record.length];
  if (wanted !== traces && wanted !== live.length) {
    throw new InputError(
      `${counted(sources.length, 'source')} with ${counted(receivers.length, 'receiver')} make ${wanted} traces, and there are ${traces}. Correct the counts.`,
    );
  }
  clearPositions(stations);
  live.forEach((i, k) => {
    const place = wanted === traces ? i : k;
    const shot = Math.floor(place / receivers.length);
    stations.record[i] ||= shot + 1;
    stations.sourceX[i] = sources[shot];
    stations.sourceDepth[i] = spread.sourceDepth;
    stations.receiverX[i] = receivers[place % receivers.length] + (spread.moving ? sources[shot] : 0);
    stations.receiverDepth[i] = spread.receiverDepth;
  });
}
