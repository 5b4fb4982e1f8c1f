/** The outputs of `wavefronts`. */
import type { Axis, Range } from '../../data/grid';
import { clamp } from '../../data/grid';
import type { Output, Overlay, SceneOutput } from '../../data/outputs';
import type { Shape } from '../../data/scene';
import { sceneBox } from '../../data/scene';
import { extent } from '../../data/statistics';
import type { Triple } from '../../traveltime/media/vectors';
import { length, plus } from '../../traveltime/media/vectors';
import type { Arrival } from '../../traveltime/media/wavefronts/timefronts';
import type { Front, MovingMedium, Tracing } from '../../traveltime/media/wavefronts/tracing';
import { fanTriangles } from '../../traveltime/media/wavefronts/tracing';
import { rayOverlay, thinned } from '../traveltime/pictures';

/** The most azimuths and dips that a drawn front has, and that rays are drawn at. */
const DRAWN = { front: [73, 49], rays: [7, 9], sectionRays: 25 };
/** A triangle with a side longer than this share of the box has been torn apart. */
const TORN = 0.2;

const degrees = (radians: number): number => (radians * 180) / Math.PI;
const indices = (count: number, most: number): number[] => thinned([...Array(count).keys()], most);

/** Keeps what will be drawn of the fronts as they are traced, within a model's ranges of x, y and z. */
export class FrontAlbum {
  private readonly frames: Shape[][] = [];
  private readonly slices: Triple[][] = [];
  private readonly rays: Map<number, Triple[]>;
  private readonly sceneRays: number[];
  /** The rays of the azimuths nearest the x axis. */
  private readonly sectionFans: number[][];
  private readonly sectionRays: number[];

  constructor(
    private readonly tracing: Tracing,
    private readonly ranges: Range[],
  ) {
    const { azimuths, dips } = tracing;
    const aside = azimuths.map((azimuth) => Math.abs(Math.sin(azimuth)));
    const nearest = [...azimuths.keys()].filter((i) => aside[i] < Math.min(...aside) + 1e-9);
    this.sectionFans = nearest.map((i) => dips.map((_, k) => i * dips.length + k));
    this.sectionRays = this.sectionFans.flatMap((fan) => thinned(fan, DRAWN.sectionRays));
    this.sceneRays = this.lattice(DRAWN.rays).flat();
    this.rays = new Map([...this.sceneRays, ...this.sectionRays].map((ray) => [ray, []]));
  }

  /** A ray is drawn until it first leaves the model. `sample` counts the calls before this. */
  extendRays(front: Front, sample: number): void {
    for (const [ray, points] of this.rays) {
      const point = this.shown(front, ray);
      if (point && points.length === sample) points.push(point);
    }
  }

  addFrame(front: Front): void {
    const lattice = this.lattice(DRAWN.front);
    const points = lattice.flat().map((ray) => this.shown(front, ray));
    const longest = TORN * Math.max(...this.ranges.map(([low, high]) => high - low));
    const joined = (a?: Triple, b?: Triple): boolean => Boolean(a && b && length(plus(a, b, -1)) < longest);
    const whole = fanTriangles(lattice.length, lattice[0].length).filter(
      ([a, b, c]) =>
        joined(points[a], points[b]) && joined(points[b], points[c]) && joined(points[a], points[c]),
    );
    const pieces = this.sectionFans.flatMap((fan) =>
      fan
        .slice(1)
        .map((ray) => [this.shown(front, ray - 1), this.shown(front, ray)])
        .filter((ends): ends is Triple[] => joined(ends[0], ends[1])),
    );
    this.slices.push(...(this.frames.length % 3 === 0 ? pieces : []));
    const used = [...new Set(whole.flat())];
    const numbers = new Map(used.map((vertex, i) => [vertex, i]));
    const vertices = used.flatMap((vertex) => points[vertex] ?? []);
    this.frames.push([
      lattice.length > 1
        ? {
            kind: 'triangles',
            label: 'Wavefront',
            opacity: 0.7,
            vertices,
            triangles: whole.flat().map((vertex) => numbers.get(vertex) ?? 0),
          }
        : { kind: 'lines', label: 'Wavefront', lines: pieces.map((piece) => piece.flat()) },
    ]);
  }

  /** `perFrame` is the number of ray samples from one frame to the next. */
  scene(along: Axis, perFrame: number, receivers: Triple[], { top, bottom }: MovingMedium): SceneOutput {
    const lines = this.sceneRays.map((ray) => (this.rays.get(ray) ?? []).flat());
    const drawn = [
      ...lines,
      ...this.frames.map(([shape]) => (shape.kind === 'lines' ? shape.lines.flat() : shape.vertices)),
      receivers.flat(),
    ].flat();
    const box = this.ranges.map(([low, high], axis): Range => {
      const [from, to] = extent(drawn.filter((_, at) => at % 3 === axis));
      const margin = 0.02 * (high - low);
      return [clamp(from - margin, low, high), clamp(to + margin, low, high)];
    });
    const across = ([from, to]: Range, count: number): number[] =>
      Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
    const wires = [top, bottom].flatMap((level) =>
      level ? across(box[1], 5).map((y) => across(box[0], 60).flatMap((x) => [x, y, level(x, y)])) : [],
    );
    const fixed: Shape[] = [
      { kind: 'lines', label: 'Rays', lines, perFrame },
      ...(wires.length ? [{ kind: 'lines' as const, label: 'Reflectors', lines: wires }] : []),
      { kind: 'points', label: 'Source', marker: 'source', vertices: this.tracing.source },
      ...(receivers.length
        ? [
            {
              kind: 'points' as const,
              label: 'Receivers',
              marker: 'receiver' as const,
              vertices: receivers.flat(),
            },
          ]
        : []),
    ];
    const featured = Math.round(0.6 * (along.count - 1));
    return {
      kind: 'scene',
      name: 'wavefronts',
      title: 'Wavefront',
      box: sceneBox(box),
      along,
      featured,
      fixed,
      frames: this.frames,
    };
  }

  /** Rays and every third front, projected on the x–z plane. */
  overlays(): Overlay[] {
    const projected = (lines: Triple[][]): { x: number; z: number }[][] =>
      lines.map((line) => line.map(([x, , z]) => ({ x, z })));
    return [
      rayOverlay(projected(this.sectionRays.map((ray) => this.rays.get(ray) ?? []))),
      { kind: 'lines', label: 'Wavefronts', lines: projected(this.slices) },
    ];
  }

  private lattice([azimuths, dips]: number[]): number[][] {
    const count = this.tracing.dips.length;
    return indices(this.tracing.azimuths.length, azimuths).map((i) =>
      indices(count, dips).map((k) => i * count + k),
    );
  }

  private shown(front: Front, ray: number): Triple | undefined {
    const position = front[ray]?.position;
    return position?.every((value, axis) => value >= this.ranges[axis][0] && value <= this.ranges[axis][1])
      ? position
      : undefined;
  }
}

/** A table of all arrivals, and their times along the line of receivers. */
export function arrivalOutputs(arrivals: Arrival[], receivers: Triple[]): Output[] {
  const angles = ['Azimuth', 'Dip', 'Launch azimuth', 'Launch dip'].map((label) => ({ label, unit: '°' }));
  const places = ['x', 'y', 'z'].map((label) => ({ label, unit: 'm' }));
  const columns = [
    { label: 'Receiver', unit: '' },
    ...places,
    { label: 'Time', unit: 's' },
    ...angles,
    { label: 'Reflections', unit: '' },
  ];
  const rows = arrivals.map(({ receiver, time, normal: [x, y, z], launch, path }) => [
    receiver + 1,
    ...receivers[receiver],
    time,
    ...[Math.atan2(y, x), Math.asin(z), ...launch].map((angle) => Math.round(1e6 * degrees(angle)) / 1e6),
    path,
  ]);
  const spans = [0, 1, 2]
    .map((axis) => extent(receivers.map((point) => point[axis])))
    .map(([low, high]) => high - low);
  const axis = spans.indexOf(Math.max(...spans));
  const series = [...new Set(arrivals.map(({ path }) => path.length))]
    .sort((a, b) => a - b)
    .map((count) => {
      const own = arrivals.filter(({ path }) => path.length === count);
      const [place, time] = [
        own.map(({ receiver }) => receivers[receiver][axis]),
        own.map((arrival) => arrival.time),
      ];
      const name = count ? `Reflected ${count}×` : 'Not reflected';
      return {
        name,
        style: 'points' as const,
        ...(axis === 2 ? { x: time, y: place } : { x: place, y: time }),
      };
    });
  const [place, time] = [
    { label: `Receiver ${'xyz'[axis]}`, unit: 'm' },
    { label: 'Time', unit: 's' },
  ];
  return [
    { kind: 'table', name: 'arrivals', title: 'Arrivals', columns, rows },
    {
      kind: 'curves',
      name: 'timefront',
      title: 'Timefront',
      series,
      ...(axis === 2 ? { x: time, y: { ...place, reversed: true } } : { x: place, y: time }),
    },
  ];
}
