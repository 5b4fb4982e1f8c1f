/** Positions and times from trace headers. The scalars are each trace's own. */
import { InputError } from '../../data/errors';
import type { StationColumn, TraceStations } from '../trace-file';
import { MAP_COLUMNS, stationColumns } from '../trace-file';
import type { Header, TraceFields } from './headers';
import { EXTENSION, scaled } from './headers';
import type { TraceLayout } from './trace-layout';
import type { HeaderBatch } from './traces';
import { BATCH_TRACES, eachHeaderBatch } from './traces';

/** How a file's trace headers are to be read. */
export interface HeaderReading {
  path: string;
  layout: TraceLayout;
  fields: TraceFields;
  header(index: number): Header;
}

const PLAIN_COLUMNS = ['record', 'channel', 'kind', 'offset'] as const;
const HEIGHT_COLUMNS = ['sourceElevation', 'sourceDepth', 'receiverElevation'] as const;
const EXTENDED_COLUMNS = ['record', 'offset', ...MAP_COLUMNS, ...HEIGHT_COLUMNS, 'receiverDepth'] as const;

/** In seconds. */
export function delayOf(header: Header, { fields, layout }: HeaderReading): number {
  return scaled(header(fields.delay), layout.timeScalar ? header(fields.timeScalar) : 1) / 1000;
}

export function readStations(reading: HeaderReading, count: number): TraceStations {
  const { path, layout, fields } = reading;
  const zeros = new Float64Array(count);
  const stations = stationColumns(() => zeros);
  function store(
    name: StationColumn,
    { first, count: length }: HeaderBatch,
    values: Float64Array,
    scalars?: Float64Array,
  ): void {
    let column = stations[name];
    for (let i = 0; i < length; i++) {
      const value = values[i];
      if (value === 0 || !Number.isFinite(value)) continue;
      if (column === zeros) column = stations[name] = new Float64Array(count);
      column[first + i] = scalars ? scaled(value, scalars[i]) : value;
    }
  }
  const firstDelay = delayOf(reading.header(0), reading);
  const firstInterval = reading.header(0)(fields.interval);
  const [values, scalars] = [new Float64Array(BATCH_TRACES), new Float64Array(BATCH_TRACES)];
  eachHeaderBatch(path, layout, count, (batch) => {
    const { decode, first } = batch;
    for (const name of PLAIN_COLUMNS) store(name, batch, decode(fields[name], values));
    decode(fields.coordinateScalar, scalars);
    for (const name of MAP_COLUMNS) store(name, batch, decode(fields[name], values), scalars);
    decode(fields.elevationScalar, scalars);
    for (const name of HEIGHT_COLUMNS) store(name, batch, decode(fields[name], values), scalars);
    for (const name of layout.extended ? EXTENDED_COLUMNS : [])
      store(name, batch, decode(EXTENSION[name], values));

    decode(fields.delay, values);
    if (layout.timeScalar) decode(fields.timeScalar, scalars);
    else scalars.fill(1);
    for (let i = 0; i < batch.count; i++) values[i] = scaled(values[i], scalars[i]) / 1000 - firstDelay;
    store('lag', batch, values);

    decode(fields.interval, values);
    for (let i = 0; i < batch.count; i++) {
      if (values[i] === firstInterval || !values[i] || !firstInterval || stations.kind[first + i] > 1)
        continue;
      throw new InputError(
        `Trace ${first + i + 1} of ${path} has a sample interval of ${values[i]} µs, and the first has ${firstInterval}. ` +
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
