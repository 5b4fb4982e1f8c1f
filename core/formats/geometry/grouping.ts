/** Traces belong to one shot where they share file, record number and source position, wherever they lie. */
import type { Spread, Station } from '../../data/survey';
import type { TraceFile, TraceStations } from '../trace-file';

export interface PlacedShot {
  spread: Spread;
  /** Its traces, counted through all the files. */
  traces: Int32Array;
}

/** The stations of a trace. */
export type Placing = Record<'source' | 'receiver', (trace: number) => Station>;

/** The places in `live` that follow `start` and are of its shot, as far as the trace `limit`. */
function runEnd(
  { record, sourceX, sourceY, sourceElevation, sourceDepth }: TraceStations,
  live: Int32Array,
  start: number,
  limit: number,
): number {
  const first = live[start];
  let end = start + 1;
  for (; end < live.length; end++) {
    const i = live[end];
    const sameSource = sourceX[i] === sourceX[first] && sourceY[i] === sourceY[first];
    const sameHeight = sourceElevation[i] === sourceElevation[first] && sourceDepth[i] === sourceDepth[first];
    if (i >= limit || record[i] !== record[first] || !sameSource || !sameHeight) break;
  }
  return end;
}

/** Receivers stay in place from shot to shot, and sharing them keeps a large index small. */
function sharing(place: Placing['receiver']): Placing['receiver'] {
  const known = new Map<number, Station>();
  return (trace) => {
    const at = place(trace);
    const key = (at.x * 16) | 0;
    const same = known.get(key);
    if (
      same?.x === at.x &&
      same.z === at.z &&
      same.y === at.y &&
      same.map?.x === at.map?.x &&
      same.map?.y === at.map?.y
    )
      return same;
    known.set(key, at);
    return at;
  };
}

function joined(live: Int32Array, runs: [start: number, end: number][]): Int32Array {
  if (runs.length === 1) return live.subarray(...runs[0]);
  return Int32Array.from(runs.flatMap((run) => [...live.subarray(...run)]));
}

export function grouped(
  files: TraceFile[],
  stations: TraceStations,
  live: Int32Array,
  place: Placing,
): PlacedShot[] {
  const { record, sourceX, sourceY, sourceElevation, sourceDepth } = stations;
  const runsByShot = new Map<string, [number, number][]>();
  for (let start = 0, file = -1, limit = 0; start < live.length;) {
    const i = live[start];
    while (i >= limit) limit += files[++file].traces;
    const end = runEnd(stations, live, start, limit);
    const key = `${file} ${record[i]} ${sourceX[i]} ${sourceY[i]} ${sourceElevation[i]} ${sourceDepth[i]}`;
    const runs = runsByShot.get(key) ?? [];
    runsByShot.set(key, runs);
    runs.push([start, end]);
    start = end;
  }
  const receiverAt = sharing(place.receiver);
  const shots = Array.from(runsByShot.values(), (runs): PlacedShot => {
    const traces = joined(live, runs);
    const receivers = new Array<Station>(traces.length);
    for (let r = 0; r < traces.length; r++) receivers[r] = receiverAt(traces[r]);
    return { spread: { id: record[traces[0]], source: place.source(traces[0]), receivers }, traces };
  });
  const ids = new Set(shots.map(({ spread }) => spread.id));
  if (ids.size < shots.length || (shots.length === 1 && ids.has(0)))
    shots.forEach(({ spread }, i) => (spread.id = i + 1));
  return shots;
}
