/** Conductivity tensors: their components, their rotation, and the tensor of two thin layers. */
import type { Triple } from './mesh';

/** A symmetric tensor, by its components in the order of `COMPONENTS`. */
export type Tensor = number[];

export const COMPONENTS = ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'] as const;
/** The row and column of each component. */
export const COMPONENT_AXES = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

/** Angles are in degrees: the azimuth from x towards y, and the dip down from the horizontal. */
export interface Orientation {
  azimuth: number;
  dip: number;
}

/** Exact along the axes, so that an aligned tensor stays diagonal. */
export function unitVector({ azimuth, dip }: Orientation): Triple {
  const [a, d] = [azimuth, dip].map((degrees) => (degrees * Math.PI) / 180);
  const vector = [Math.cos(d) * Math.cos(a), Math.cos(d) * Math.sin(a), Math.sin(d)];
  return vector.map((part) => (Math.abs(part) < 1e-15 ? 0 : part)) as Triple;
}

/** From principal values down the dip, along the strike and across the beds. */
export function rotatedTensor(principal: Triple, { azimuth, dip }: Orientation): Tensor {
  const axes = [
    { azimuth, dip },
    { azimuth: azimuth + 90, dip: 0 },
    { azimuth, dip: dip + 90 },
  ].map(unitVector);
  const [first] = principal;
  return COMPONENT_AXES.map(([a, b]) =>
    axes.reduce((sum, axis, k) => sum + (principal[k] - first) * axis[a] * axis[b], a === b ? first : 0),
  );
}

export const isotropic = (value: number): Tensor => [value, value, value, 0, 0, 0];

export const componentOf = (row: number, column: number): number => (row === column ? row : row + column + 2);

/** Exchanges field and current along an axis. With the opposite sign it undoes itself. */
function exchanged(tensor: Tensor, axis: number, sign: 1 | -1): Tensor {
  const pivot = tensor[axis];
  return COMPONENT_AXES.map(([a, b], k) => {
    if (a === axis && b === axis) return -1 / pivot;
    if (a === axis || b === axis) return (sign * tensor[k]) / pivot;
    return tensor[k] - (tensor[componentOf(a, axis)] * tensor[componentOf(b, axis)]) / pivot;
  });
}

export function mixed(first: Tensor, second: Tensor, secondShare: number): Tensor {
  return first.map((value, k) => value + secondShare * (second[k] - value));
}

/** Of two layers stacked along an axis. The current across them and the field along them are the same in both. */
export function laminated([first, second]: Tensor[], axis: number, secondShare: number): Tensor {
  return exchanged(mixed(exchanged(first, axis, 1), exchanged(second, axis, 1), secondShare), axis, -1);
}
