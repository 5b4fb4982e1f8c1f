/** From the stations of traces to shots in the model's x and z. */
import { InputError, inField } from '../../data/errors';
import type { Axis, GridShape } from '../../data/grid';
import { projectionOn } from '../../data/map-line';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { groundAt, surfaceThrough } from '../../data/surface';
import type { Station } from '../../data/survey';
import type { TableSource } from '../table-source';
import { ELEVATION_COLUMN, readColumns, X_COLUMN } from '../table-source';
import type { ReadContext, TraceFile, TraceStations } from '../trace-file';
import type { GeometrySource } from './fields';
import { placeBySpread, placeByTable } from './given';
import type { PlacedShot } from './grouping';
import { grouped } from './grouping';
import { hasCoordinates, headerStations, warnOfDoubts } from './headers';
import { lineFacts, projected } from './line';

/** SEG-Y's trace identification codes: dead and dummy; time break to gun signatures; vibrator signals. */
const isDead = (kind: number): boolean => kind === 2 || kind === 3;
const isAuxiliary = (kind: number): boolean => (kind >= 4 && kind <= 10) || (kind >= 18 && kind <= 22);

/** What stations are placed in. Where it has `y` they keep their x and y, and are not projected. */
export type ModelFrame = Pick<GridShape, 'x'> & { y?: Axis };

export interface Placement {
  shots: PlacedShot[];
  /** How much later than its file's first trace each trace starts. */
  lags: Float64Array;
  facts: Record<string, string>;
  /** What must be answered before the positions can be used. The traces can be shown and filtered meanwhile. */
  question?: InputError;
}

/** Rounding must not put the first station outside a model that starts there. */
const micrometres = (metres: number): number => Math.round(1e6 * metres) / 1e6 + 0;

function liveTraces({ kind }: TraceStations, wanted: number[] | undefined, context: ReadContext): Int32Array {
  const indices = new Int32Array(kind.length);
  const components = new Set<number>();
  let [count, dead] = [0, 0];
  for (let i = 0; i < kind.length; i++) {
    const code = kind[i];
    if (wanted ? wanted.includes(code) : !isDead(code) && !isAuxiliary(code)) indices[count++] = i;
    if (isDead(code)) dead++;
    if (code >= 11 && code <= 17) components.add(code);
  }
  const live = indices.subarray(0, count);
  if (!live.length) {
    const codes = [...new Set(kind)].slice(0, 10).join(', ');
    throw new InputError(
      `No trace is left: their identification codes are ${codes}. List those to use in traceKinds.`,
      ['traceKinds'],
    );
  }
  if (wanted) return live;
  if (live.length < kind.length)
    context.warn(
      `Left out: ${counted(dead, 'dead trace')} and ${kind.length - live.length - dead} auxiliary.`,
    );
  if (components.size > 1)
    context.warn(
      `The traces are of several components, codes ${[...components].join(', ')}. Choose one with traceKinds.`,
    );
  return live;
}

/** Fills in the stations' coordinates from the job, or from offsets, and says what is still lacking. */
function completed(
  stations: TraceStations,
  live: Int32Array,
  source: GeometrySource,
  context: ReadContext,
): InputError | undefined {
  const { geometry, spread } = source;
  if (geometry && spread)
    throw new InputError('Give a geometry table or a regular spread, not both.', ['spread']);
  if (geometry) inField(['geometry'], () => placeByTable(stations, live, geometry, context));
  else if (spread) inField(['spread'], () => placeBySpread(stations, live, spread));
  else if (hasCoordinates(stations)) warnOfDoubts(stations, source, context.warn);
  else {
    const offsets = stations.offset.some((offset) => offset !== stations.offset[0]);
    if (offsets) stations.receiverX = stations.offset;
    if (offsets && stations.record.every((record) => record === stations.record[0])) {
      context.warn('The headers have offsets and no coordinates, so the source is put at x = 0.');
      return undefined;
    }
    return new InputError(
      `The shots have ${offsets ? 'offsets but no' : 'no'} source and receiver coordinates. Give a table as geometry or a regular spread, ` +
        'or say in headerMap which bytes hold them.',
      ['geometry'],
    );
  }
  return undefined;
}

/** The elevation at an x, and the range of x that the table covers. */
function topographyOf(
  source: TableSource,
  context: ReadContext,
): { at(x: number): number; first: number; last: number } {
  const { x, elevation } = readColumns(source, context, { x: X_COLUMN, elevation: ELEVATION_COLUMN });
  const surface = surfaceThrough(x.map((along, i) => ({ x: along, z: -elevation[i] })));
  const [first, last] = extent(x);
  return { at: (along) => -groundAt(surface, along), first, last };
}

export function placeShots(
  files: TraceFile[],
  source: GeometrySource & { traceKinds?: number[] },
  context: ReadContext,
  model?: ModelFrame,
): Placement {
  const stations = headerStations(files, source, context.warn);
  const live = liveTraces(stations, source.traceKinds, context);
  const missing = completed(stations, live, source, context);
  const fit = model?.y ? undefined : projected(stations, live, source.line, model?.x.map);
  // Until a 2D model asks for a line, stations that cover an area are a 3D survey.
  const areal = model ? model.y !== undefined : fit?.question !== undefined;
  const projection = areal ? undefined : fit;
  const facts = projection ? lineFacts(projection) : {};
  if (
    projection &&
    !projection.question &&
    (projection.scatter.most > 0.01 || projection.line.azimuth !== 90)
  ) {
    context.warn(
      `The stations are projected onto a line of ${facts.Line}. Their cross-line scatter is ${facts['Cross-line scatter']}.` +
        (projection.fitted ? " Set line if the model's x is measured otherwise." : ''),
    );
  }
  // A volume that is turned on the map has a line for each of x and y.
  const lines = model?.y?.map ? [model.x.map, model.y.map] : [projection?.line];
  const [along, across] = lines.map((line) => line && projectionOn(line).along);
  const { topography, datum = 0 } = source;
  const ground = topography && inField(['topography'], () => topographyOf(topography, context));
  const up = { elevation: 1, depth: -1, ignore: 0 }[source.elevations ?? 'elevation'];
  const columns = {
    source: [stations.sourceX, stations.sourceY, stations.sourceElevation, stations.sourceDepth],
    receiver: [stations.receiverX, stations.receiverY, stations.receiverElevation, stations.receiverDepth],
  };
  let beyond = 0;
  const placing =
    ([east, north, elevation, depth]: Float64Array[]) =>
    (i: number): Station => {
      const x = along ? micrometres(along(east[i], north[i])) : east[i];
      const z = datum - (ground ? ground.at(x) : up * elevation[i]) + depth[i];
      if (ground) beyond = Math.max(beyond, ground.first - x, x - ground.last);
      if (areal)
        return across
          ? { x, y: micrometres(across(east[i], north[i])), z, map: { x: east[i], y: north[i] } }
          : { x, y: north[i], z };
      return along ? { x, z, map: { x: east[i], y: north[i] } } : { x, z };
    };
  const shots = grouped(files, stations, live, {
    source: placing(columns.source),
    receiver: placing(columns.receiver),
  });
  if (ground && beyond > 0) {
    context.warn(
      `The topography runs from x = ${formatNumber(ground.first, 7)} to ${formatNumber(ground.last, 7)} m, and stations lie up to ` +
        `${formatNumber(beyond, 3)} m beyond it. It continues level there.`,
    );
  }
  return { shots, lags: stations.lag, facts, question: missing ?? fit?.question };
}
