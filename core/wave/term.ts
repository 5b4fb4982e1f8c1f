/** The operator A of m p_tt − A p = f is a sum of terms. Each is symmetric, and works on a grid of unit spacing. */
import type { Bindings, Device } from '../stencil/device';
import type { Assignment, Expression, Kernel } from '../stencil/expression';
import { field } from '../stencil/expression';
import type { Box } from '../stencil/view';
import type { Zone } from './absorbing-layer';
import type { Layout } from './layout';
import type { Medium, Scheme } from './medium';
import { mappedGround } from './medium';

export const AXES = ['x', 'z'] as const;

/** The pressure at the present level. */
export const p = field('p');

const kernels = new Map<string, Kernel>();

/** Building and lowering a kernel takes longer than a small shot, so each is built once for all that `key` holds. */
export function builtOnce(key: unknown[], build: () => Kernel): Kernel {
  const name = key.join();
  const known = kernels.get(name) ?? build();
  kernels.set(name, known);
  return known;
}

/** A kernel and where it runs. */
export interface Part {
  kernel: Kernel;
  box: Box;
}

/** A field whose image is kept above a reflecting top. */
export interface Mirror {
  /** Of the field. */
  name: string;
  /** 1 for an even image, and −1 for an odd one. */
  parity: number;
  /** Whether its first row lies half a node below the top. */
  staggered?: boolean;
}

/** What a term is built from. */
export interface Setting {
  device: Device;
  layout: Layout;
  medium: Medium;
  scheme: Scheme;
}

/** A term's share of the step in one zone. */
export interface Action {
  /** dx² times its part of A p, by the name of the unknown that it accelerates. */
  forces: Record<string, Expression>;
  /** Updates of its own fields. */
  updates?: Assignment[];
}

export interface Term {
  /** What all wavefields share. */
  coefficients: Bindings;
  /** What each wavefield keeps for it, and where that is not zero. */
  fields: Record<string, Box[]>;
  /** Runs before the step, and reaches as far as one difference. */
  preparation: Part[];
  /** Of the prepared fields that the step differences across a reflecting top. */
  mirrors: Mirror[];
  action(zone: Zone): Action;
}

/** All of a setting that decides the form of its kernels. */
export function formOf({ medium, scheme }: Setting): unknown[] {
  const { density, anisotropy, attenuation } = medium;
  return [scheme.order, ...[density, mappedGround(medium), anisotropy, attenuation].map(Boolean)];
}
