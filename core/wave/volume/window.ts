/** The part of a model that one shot needs: a run of columns in 2D, and in 3D that run in each of a run of sections. */
import { sliceAxis } from '../../data/grid';
import type { Axis } from '../../data/grid';
import type { Samples, Spread, Station } from '../../data/survey';
import type { SpaceModel } from '../../formats/space-source';
import type { Columns } from '../aperture';
import { apertureOf } from '../aperture';
import type { Medium } from '../medium';
import { cropMedium } from '../medium';

export interface Window extends Columns {
  sections?: Columns;
}

type Shape = Omit<SpaceModel, 'values'>;

export function axesOf({ x, y, z }: Shape): Axis[] {
  return y ? [x, y, z] : [x, z];
}

/** Up to `margin` metres beyond the shot's stations. */
export function windowOf({ x, y }: Shape, spread: Spread, margin: number): Window {
  const columns = apertureOf(x, spread, margin);
  if (!y) return columns;
  const turned = (station: Station): Station => ({ x: station.y ?? 0, z: station.z });
  return {
    ...columns,
    sections: apertureOf(
      y,
      { ...spread, source: turned(spread.source), receivers: spread.receivers.map(turned) },
      margin,
    ),
  };
}

/** The window with the most nodes. */
export function widestWindow(shape: Shape, spreads: Spread[], margin: number): Window {
  const size = ({ count, sections }: Window): number => count * (sections?.count ?? 1);
  return spreads
    .map((spread) => windowOf(shape, spread, margin))
    .reduce((widest, next) => (size(next) > size(widest) ? next : widest));
}

/** Visits each of a window's sections, with where it starts among the whole model's values and among its own. */
function eachSection(
  { x, z }: Shape,
  { first, count, sections }: Window,
  visit: (whole: number, own: number, length: number) => void,
): void {
  const length = count * z.count;
  for (let i = 0; i < (sections?.count ?? 1); i++)
    visit((((sections?.first ?? 0) + i) * x.count + first) * z.count, i * length, length);
}

/** A window's part of values at all of a model's nodes. */
export function withinWindow<Values extends Samples>(shape: Shape, window: Window, values: Values): Values {
  const part = values.slice(0, window.count * (window.sections?.count ?? 1) * shape.z.count) as Values;
  eachSection(shape, window, (whole, own, length) => part.set(values.subarray(whole, whole + length), own));
  return part;
}

export function addWindow(shape: Shape, window: Window, total: Samples, part: Samples): void {
  eachSection(shape, window, (whole, own, length) => {
    for (let i = 0; i < length; i++) total[whole + i] += part[own + i];
  });
}

export function cropToWindow(medium: Medium, window: Window): Medium {
  const { first, count, sections } = window;
  const { x, y, z, values } = medium.velocity;
  if (!y || !sections) return cropMedium(medium, first, count);
  const axes = { x: sliceAxis(x, first, count), y: sliceAxis(y, sections.first, sections.count), z };
  return { ...medium, velocity: { ...axes, values: withinWindow(medium.velocity, window, values) } };
}
