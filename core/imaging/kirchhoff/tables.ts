/**
 * The traveltime tables of a Kirchhoff migration. They lie on a coarser grid than the image, and are solved only at
 * some stations. Between those, time over distance is interpolated, which is exact in a uniform medium.
 */
import type { Grid, GridShape, Point } from '../../data/grid';
import { clamp, column, coordinate, distance, gridFrom, indexAt, valueAt, zeroGrid } from '../../data/grid';
import { stationKey } from '../../data/picks';
import { addScaled } from '../../numerics/optimise/vectors';
import { sincTaps } from '../../numerics/sinc';
import { smoothed } from '../../processing/smoothing';

/** One station's values at the coarse nodes. */
export interface Layers<Values = Float32Array> {
  /** Seconds; in a stored table, divided by distance. */
  time: Values;
  /** Likewise the t* of the decay exp(−ω t*). */
  loss?: Values;
  /** Amplitude over that of a uniform medium at the same time. */
  strength?: Values;
}

/** A station between two solved ones, by their places in the list of tables. */
export interface Between {
  from: number;
  to: number;
  share: number;
}

export interface TablePlan {
  /** Where tables are solved. */
  stations: Point[];
  /** By `stationKey`. */
  places: Map<string, Between>;
}

export interface Tables extends TablePlan {
  layers: Layers[];
}

/** A grid with every so many of the image's nodes, about `step` apart, that covers it. */
export function coarseShape(image: GridShape, step: number): GridShape {
  const [x, z] = [image.x, image.z].map((axis) => {
    const every = clamp(Math.round(step / axis.step), 1, Math.max(1, (axis.count - 1) >> 1));
    return { ...axis, step: every * axis.step, count: Math.ceil((axis.count - 1) / every) + 1 };
  });
  return { x, z };
}

/** An image that was summed on some of the model's columns, on all of them. */
export function onAllColumns(summed: Grid, model: GridShape): Grid {
  const image = zeroGrid(model);
  for (let ix = 0; ix < model.x.count; ix++) {
    const { first, weights } = sincTaps(indexAt(summed.x, coordinate(model.x, ix)));
    weights.forEach((weight, k) =>
      addScaled(column(image, ix), weight, column(summed, clamp(first + k, 0, summed.x.count - 1))),
    );
  }
  return image;
}

/** A property on the coarse grid, blurred so that it does not alias. */
export function coarsened(grid: Grid, coarse: GridShape): Grid {
  const [lengthX, lengthZ] = (['x', 'z'] as const).map((name) => (coarse[name].step - grid[name].step) / 2);
  const blurred = smoothed(grid, lengthX, lengthZ);
  return gridFrom(coarse, (x, z) => valueAt(blurred, x, z));
}

/** Chooses stations along a line no more than `spacing` apart, except across gaps. */
export function planTables(points: Point[], spacing: number): TablePlan {
  const line = [...new Map(points.map((point) => [stationKey(point), point])).values()];
  line.sort((a, b) => a.x - b.x || a.z - b.z);
  const stations = [line[0]];
  const places = new Map([[stationKey(line[0]), { from: 0, to: 0, share: 0 }]]);
  for (let first = 0, last = 1; last < line.length; first = last++) {
    while (last + 1 < line.length && distance(line[first], line[last + 1]) <= spacing) last++;
    const [a, b] = [line[first], line[last]];
    stations.push(b);
    for (const point of line.slice(first, last + 1)) {
      const share = ((point.x - a.x) * (b.x - a.x) + (point.z - a.z) * (b.z - a.z)) / distance(a, b) ** 2;
      places.set(stationKey(point), {
        from: stations.length - 2,
        to: stations.length - 1,
        share: clamp(share, 0, 1),
      });
    }
  }
  return { stations, places };
}

/**
 * A solver's values as they are stored, in memory that threads share. Nodes in the air, and one at the station,
 * take the value below them. Those that the wave does not reach are NaN.
 */
export function storedLayers({ x, z }: GridShape, station: Point, solved: Layers<ArrayLike<number>>): Layers {
  function stored(values: ArrayLike<number>, overDistance: boolean): Float32Array {
    const layer = new Float32Array(new SharedArrayBuffer(4 * values.length));
    for (let ix = 0; ix < x.count; ix++) {
      const across = (coordinate(x, ix) - station.x) ** 2;
      for (let iz = z.count - 1, below = NaN; iz >= 0; iz--) {
        const range = overDistance ? Math.sqrt(across + (coordinate(z, iz) - station.z) ** 2) : 1;
        const value = values[ix * z.count + iz] / range;
        if (Number.isFinite(value) && range > 1e-3 * Math.min(1, z.step)) below = value;
        layer[ix * z.count + iz] = below;
      }
    }
    return layer;
  }
  const { time, loss, strength } = solved;
  return {
    time: stored(time, true),
    loss: loss && stored(loss, true),
    strength: strength && stored(strength, false),
  };
}

/** One end of a ray path, at the coarse nodes. */
export class Leg {
  readonly time: Float64Array;
  /** The derivative of time by the station's position along its line. */
  readonly slope: Float64Array;
  readonly loss: Float64Array;
  readonly strength: Float64Array;

  constructor(
    private readonly shape: GridShape,
    private readonly tables: Tables,
  ) {
    const nodes = shape.x.count * shape.z.count;
    [this.time, this.slope, this.loss, this.strength] = [0, 0, 0, 1].map((value) =>
      new Float64Array(nodes).fill(value),
    );
  }

  /** Fills the columns from `first` to `last` for a station. */
  moveTo(station: Point, first: number, last: number): void {
    const { time, slope, loss, strength } = this;
    const { stations, places, layers } = this.tables;
    const { from, to, share } = places.get(stationKey(station)) as Between;
    const [near, far] = [layers[from], layers[to]];
    const perLength = from === to ? 0 : 1 / distance(stations[from], stations[to]);
    const alongX = from === to ? 1 : (stations[to].x - stations[from].x) * perLength;
    const alongZ = (stations[to].z - stations[from].z) * perLength;
    const { x, z } = this.shape;
    for (let ix = first; ix <= last; ix++) {
      const dx = coordinate(x, ix) - station.x;
      for (let iz = 0, at = ix * z.count; iz < z.count; iz++, at++) {
        const dz = z.origin + iz * z.step - station.z;
        const range = Math.sqrt(dx * dx + dz * dz) + 1e-9;
        const change = far.time[at] - near.time[at];
        const factor = near.time[at] + share * change;
        time[at] = range * factor;
        slope[at] = range * change * perLength - (factor * (dx * alongX + dz * alongZ)) / range;
        if (near.loss && far.loss)
          loss[at] = range * (near.loss[at] + share * (far.loss[at] - near.loss[at]));
        if (near.strength && far.strength)
          strength[at] = near.strength[at] + share * (far.strength[at] - near.strength[at]);
      }
    }
  }
}
