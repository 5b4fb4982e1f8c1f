/** A scene in its box, seen from any side without perspective, and drawn from back to front. */
import { clamp, coordinate } from '../data/grid';
import { formatNumber, withUnit } from '../data/quantities';
import type { Scene, SceneAxis, SceneLines, SceneSurface, Shape } from '../data/scene';
import { drawTitle, FRAME, lettering, ruler } from './axes';
import { MARKERS, markerAt } from './marks';
import type { Painter, Rect, Theme } from './painter';
import { fitted, inset } from './painter';

export const DEFAULT_VIEW = { azimuth: 30, elevation: 22 };

/** No side of the box is drawn shorter than this share of the longest. */
const THINNEST_SIDE = 0.3;
/** Pieces within one of this many slices of depth are drawn in one stroke for each pen. */
const DEPTH_SLICES = 160;
const SHADES = 24;

export interface ScenePanel extends Scene {
  kind: 'scene';
  title?: string;
  /** Degrees about the vertical. At 0, x runs to the right and y into the page. */
  azimuth?: number;
  /** Degrees above the horizontal, from −90 to 90. */
  elevation?: number;
  /** By default the featured one. */
  frame?: number;
}

/** Pixels to the right, down, and away from the eye. */
type Seen = [number, number, number];
type Camera = (position: ArrayLike<number>, at?: number) => Seen;

interface Piece {
  depth: number;
  outline: number[];
  colour: string;
  /** Surfaces are filled. */
  opacity?: number;
}

function cameraOf(panel: ScenePanel, plot: Rect): Camera {
  const { box, azimuth = DEFAULT_VIEW.azimuth, elevation = DEFAULT_VIEW.elevation } = panel;
  const [turn, tilt] = [azimuth, clamp(elevation, -90, 90)].map((degrees) => (degrees * Math.PI) / 180);
  const lengths = box.map(({ range }) => range[1] - range[0] || 1);
  const sides = lengths.map((length) => Math.max(THINNEST_SIDE, length / Math.max(...lengths)));
  // The scale does not depend on the azimuth, so the box keeps its size as it turns.
  const across = Math.hypot(sides[0], sides[1]);
  const high = across * Math.abs(Math.sin(tilt)) + sides[2] * Math.cos(tilt);
  const zoom = Math.min(plot.width / across, plot.height / high);
  const [kx, ky, kz] = sides.map((side, i) => (zoom * side) / lengths[i]);
  const [cx, cy, cz] = box.map(({ range }) => (range[0] + range[1]) / 2);
  return (position, at = 0) => {
    const x = kx * (position[at] - cx);
    const y = ky * (position[at + 1] - cy);
    const z = kz * (position[at + 2] - cz);
    const away = y * Math.cos(turn) - x * Math.sin(turn);
    return [
      plot.left + plot.width / 2 + x * Math.cos(turn) + y * Math.sin(turn),
      plot.top + plot.height / 2 + z * Math.cos(tilt) - away * Math.sin(tilt),
      away * Math.cos(tilt) + z * Math.sin(tilt),
    ];
  };
}

/** Rules on the three far walls, and each axis's ticks along an edge of the box's silhouette. */
function drawBox(painter: Painter, theme: Theme, box: SceneAxis[], camera: Camera): void {
  const middle = box.map(({ range }) => (range[0] + range[1]) / 2);
  const centre = camera(middle);
  const [far, near] = [0, 1].map((rank) =>
    box.map(
      ({ range }, i) =>
        range.toSorted((a, b) => camera(middle.with(i, b))[2] - camera(middle.with(i, a))[2])[rank],
    ),
  );
  const written: number[][] = [];
  box.forEach((axis, i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    const edges = [far.with(j, near[j]), far, far.with(k, near[k])];
    const across = (value: number): number[] =>
      edges.flatMap((edge) => camera(edge.with(i, value)).slice(0, 2));
    const outwards = (edge: number[]): number => (i === 2 ? -1 : 1) * camera(edge)[i === 2 ? 0 : 1];
    const edge =
      outwards(edges[0].with(i, middle[i])) > outwards(edges[2].with(i, middle[i])) ? edges[0] : edges[2];
    const [from, to] = axis.range.map((value) => camera(edge.with(i, value)));
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const { ticks } = ruler(axis.range, [0, length], i === 2 ? 45 : 60);
    const valueOf = (position: number): number =>
      axis.range[0] + (position / length) * (axis.range[1] - axis.range[0]);
    const values = length < 40 ? [] : ticks.map(({ position }) => valueOf(position));
    painter.path([...axis.range, ...values].map(across), { stroke: theme.rule, width: 0.75 });
    if (!values.length) return;

    const half = camera(edge.with(i, middle[i]));
    const normal = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
    const side = Math.sign(normal[0] * (half[0] - centre[0]) + normal[1] * (half[1] - centre[1]));
    const beside = ([x, y]: Seen, gap: number): [number, number] => [
      x + gap * side * normal[0],
      y + gap * side * normal[1],
    ];
    const marks = values.map((value) => camera(edge.with(i, value)));
    const strokes = marks.map((mark) => [...beside(mark, 0), ...beside(mark, 4)]);
    painter.path([[...beside(from, 0), ...beside(to, 0)], ...strokes], { stroke: theme.ink, width: 0.75 });
    const small = lettering(theme, { size: 10.5 });
    const reach = Math.abs(normal[0]) * Math.max(...ticks.map(({ text }) => painter.measure(text, small)));
    marks.forEach((mark, n) => {
      const [x, y] = beside(mark, 12 + reach / 2);
      // Two axes meet at a corner, where there is room for one number.
      if (written.some((other) => Math.abs(other[0] - x) < 28 && Math.abs(other[1] - y) < 11)) return;
      written.push([x, y]);
      painter.text(ticks[n].text, x, y, small);
    });
    const label = lettering(theme, { size: 11.5, upright: i === 2 });
    painter.text(withUnit(axis), ...beside(half, (i === 2 ? 24 : 34) + reach), label);
  });
}

function linePieces({ lines, perFrame }: SceneLines, frame: number, colour: string, camera: Camera): Piece[] {
  const pieces: Piece[] = [];
  for (const line of lines) {
    const end = perFrame ? Math.min(line.length, 3 * (Math.floor(frame * perFrame) + 1)) : line.length;
    for (let at = 3, a = camera(line); at < end; at += 3) {
      const b = camera(line, at);
      pieces.push({ depth: (a[2] + b[2]) / 2, outline: [a[0], a[1], b[0], b[1]], colour });
      a = b;
    }
  }
  return pieces;
}

/** A #rrggbb colour from dark, at 0, to pale, at 1. */
function shaded(colour: string, light: number): string {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return `rgb(${channels.map((value) => Math.round(value * (0.55 + 0.1 * light) + 89 * light ** 2 * (1 + light * (1 - value / 255))))})`;
}

function surfacePieces(
  { vertices, triangles, opacity = 1 }: SceneSurface,
  colour: string,
  camera: Camera,
): Piece[] {
  const seen = Array.from({ length: vertices.length / 3 }, (_, i) => camera(vertices, 3 * i));
  const shades = Array.from({ length: SHADES + 1 }, (_, i) => shaded(colour, i / SHADES));
  const pieces: Piece[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [seen[triangles[at]], seen[triangles[at + 1]], seen[triangles[at + 2]]];
    const [u, v] = [b, c].map((corner) => corner.map((value, i) => value - a[i]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    if (Math.abs(normal[2]) < 1e-6) continue;
    // The light comes from above the viewer's left shoulder.
    const light = Math.abs(0.3 * normal[0] + 0.5 * normal[1] + 0.81 * normal[2]) / Math.hypot(...normal);
    // Triangles in one stroke all turn the same way, or their overlaps would cancel.
    const corners = normal[2] > 0 ? [a, b, c, a] : [a, c, b, a];
    const outline = corners.flatMap(([x, y]) => [x, y]);
    pieces.push({
      depth: (a[2] + b[2] + c[2]) / 3,
      outline,
      colour: shades[Math.round(SHADES * light)],
      opacity,
    });
  }
  return pieces;
}

function drawPieces(painter: Painter, pieces: Piece[]): void {
  pieces.sort((a, b) => b.depth - a.depth);
  const thickness = (pieces[0]?.depth - pieces[pieces.length - 1]?.depth) / DEPTH_SLICES;
  for (let next = 0; next < pieces.length;) {
    const nearest = pieces[next].depth - thickness;
    const strokes = new Map<string, Piece[]>();
    do {
      const piece = pieces[next++];
      if (!strokes.get(piece.colour)?.push(piece)) strokes.set(piece.colour, [piece]);
    } while (pieces[next]?.depth >= nearest);
    for (const [colour, alike] of strokes) {
      const { opacity } = alike[0];
      // An opaque surface is also stroked, which hides the seams between its triangles.
      const pen = opacity
        ? { fill: colour, opacity, stroke: opacity < 1 ? undefined : colour, width: 0.5 }
        : { stroke: colour };
      painter.path(
        alike.map(({ outline }) => outline),
        pen,
      );
    }
  }
}

function drawLegend(
  painter: Painter,
  theme: Theme,
  rect: Rect,
  shapes: Shape[],
  colourOf: (shape: Shape) => string,
): void {
  const style = lettering(theme, { align: 'left' });
  const entries = [...new Map(shapes.map((shape) => [shape.label, shape])).values()];
  entries.forEach((shape, i) => {
    const [x, y] = [rect.left + 20, rect.top + FRAME.title + 10 + 16 * i];
    if (shape.kind === 'points')
      painter.path([markerAt(shape.marker, x, y)], { ...MARKERS[shape.marker], width: 0.5 });
    else
      painter.path([[x - 7, y, x + 7, y]], {
        stroke: colourOf(shape),
        width: shape.kind === 'lines' ? 1.5 : 8,
      });
    painter.text(fitted(painter, shape.label, style, rect.width / 4), x + 13, y, style);
  });
}

export function drawScene(painter: Painter, theme: Theme, panel: ScenePanel, rect: Rect): void {
  const { along, fixed, frames } = panel;
  const frame = clamp(Math.round(panel.frame ?? panel.featured ?? Infinity), 0, along.count - 1);
  const camera = cameraOf(panel, inset(rect, FRAME.left + 10, FRAME.title + 8, 50, FRAME.bottom));
  const shapes = [...(frames[frame] ?? []), ...fixed];
  const coloured = [...frames.flat(), ...fixed].filter(({ kind }) => kind !== 'points');
  const labels = [...new Set(coloured.map(({ label }) => label))];
  const colourOf = ({ label }: Shape): string => theme.series[labels.indexOf(label) % theme.series.length];
  const pieces = shapes.flatMap((shape) => {
    if (shape.kind === 'points') return [];
    const colour = colourOf(shape);
    return shape.kind === 'lines'
      ? linePieces(shape, frame, colour, camera)
      : surfacePieces(shape, colour, camera);
  });
  painter.clip(rect, () => {
    drawBox(painter, theme, panel.box, camera);
    drawPieces(
      painter,
      pieces.filter(({ depth }) => Number.isFinite(depth)),
    );
    for (const shape of shapes) {
      if (shape.kind !== 'points') continue;
      const seen = Array.from({ length: shape.vertices.length / 3 }, (_, i) => camera(shape.vertices, 3 * i));
      painter.path(
        seen.map(([x, y]) => markerAt(shape.marker, x, y)),
        { ...MARKERS[shape.marker], width: 0.5 },
      );
    }
    drawLegend(painter, theme, rect, shapes, colourOf);
  });
  const when =
    along.count > 1
      ? `, ${along.label.toLowerCase()} ${formatNumber(coordinate(along, frame))} ${along.unit}`
      : '';
  if (panel.title) drawTitle(painter, theme, inset(rect, 12, FRAME.title, 12, 0), panel.title + when);
}
