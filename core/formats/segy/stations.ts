/** Positions and times from trace headers. The scalars are each trace's own. */
import { InputError } from '../../data/errors';
import type { TraceStations } from '../trace-file';
import { stationColumns } from '../trace-file';
import type { Header, TraceFields } from './headers';
import { EXTENSION, scaled } from './headers';
import type { TraceLayout } from './trace-layout';
import { eachHeader } from './traces';

/** How a file's trace headers are to be read. */
export interface HeaderReading {
  path: string;
  layout: TraceLayout;
  fields: TraceFields;
  header(index: number): Header;
}

const EXTENDED_COLUMNS = [
  'record',
  'offset',
  'sourceX',
  'sourceY',
  'receiverX',
  'receiverY',
  'sourceElevation',
  'sourceDepth',
  'receiverElevation',
  'receiverDepth',
] as const;

/** In seconds. */
export function delayOf(header: Header, { fields, layout }: HeaderReading): number {
  return scaled(header(fields.delay), layout.timeScalar ? header(fields.timeScalar) : 1) / 1000;
}

/** Memory that is never written costs nothing, and most files leave several columns at zero. */
function store(column: Float64Array, index: number, value: number): void {
  if (value && Number.isFinite(value)) column[index] = value;
}

export function readStations(reading: HeaderReading, count: number): TraceStations {
  const { path, layout, fields } = reading;
  const stations = stationColumns(() => new Float64Array(count));
  const firstDelay = delayOf(reading.header(0), reading);
  const firstInterval = reading.header(0)(fields.interval);
  eachHeader(path, layout, count, (header, i) => {
    const along = header(fields.coordinateScalar);
    const up = header(fields.elevationScalar);
    store(stations.record, i, header(fields.record));
    store(stations.channel, i, header(fields.channel));
    store(stations.kind, i, header(fields.kind));
    store(stations.offset, i, header(fields.offset));
    store(stations.sourceX, i, scaled(header(fields.sourceX), along));
    store(stations.sourceY, i, scaled(header(fields.sourceY), along));
    store(stations.receiverX, i, scaled(header(fields.receiverX), along));
    store(stations.receiverY, i, scaled(header(fields.receiverY), along));
    store(stations.sourceElevation, i, scaled(header(fields.sourceElevation), up));
    store(stations.sourceDepth, i, scaled(header(fields.sourceDepth), up));
    store(stations.receiverElevation, i, scaled(header(fields.receiverElevation), up));
    store(stations.lag, i, delayOf(header, reading) - firstDelay);
    if (layout.extended) {
      for (const name of EXTENDED_COLUMNS) store(stations[name], i, header(EXTENSION[name]));
    }
    const interval = header(fields.interval);
    if (interval && firstInterval && interval !== firstInterval && header(fields.kind) <= 1) {
      throw new InputError(
        `Trace ${i + 1} of ${path} has a sample interval of ${interval} µs, and the first has ${firstInterval}. ` +
          'Resample them alike. If the headers are wrong, set headerMap.interval to none.',
      );
    }
  });
  return stations;
}

/** Turns coordinates into degrees, for the codes of bytes 89 and 90 that are not lengths. */
export function degreesFor(code: number): ((coordinate: number) => number) | undefined {
  if (code === 2) return (seconds) => seconds / 3600;
  if (code === 3) return (degrees) => degrees;
  if (code !== 4) return undefined;
  return (packed) => Math.trunc(packed / 1e4) + (Math.trunc(packed / 100) % 100) / 60 + (packed % 100) / 3600;
}
