/**
 * A ladder's weights read as a medium: on the grid of a uniform medium's ladder (Borcea and Druskin, 2002), or as
 * a string of point masses, which needs no reference (Zimmerling et al., 2024, after Krein).
 */
import type { Ladder, LossyLadder } from './ladder';
import { ladderOf, losslessMode, nodesOf } from './ladder';

/** Values at rising positions. */
export interface Profile {
  position: number[];
  value: number[];
}

/** Estimates on the primary nodes, from the surface down, and on the dual nodes between them. */
export interface StaggeredProfile {
  primary: Profile;
  dual: Profile;
}

/** Linear between the profile's positions, and level beyond them. */
export function valueAlong({ position, value }: Profile, at: number): number {
  const next = position.findIndex((own) => own > at);
  if (next <= 0) return value[next < 0 ? value.length - 1 : 0];
  const share = (at - position[next - 1]) / (position[next] - position[next - 1]);
  return value[next - 1] + share * (value[next] - value[next - 1]);
}

export function interleaved({ primary, dual }: StaggeredProfile): Profile {
  return {
    position: primary.position.flatMap((position, j) => [position, dual.position[j]]),
    value: primary.value.flatMap((value, j) => [value, dual.value[j]]),
  };
}

/** Of the lowest modes of a medium of unit impedance, whose bottom is `traveltime` away. */
export function uniformLadder(count: number, traveltime: number): Ladder {
  return ladderOf(
    Array.from({ length: count }, (_, j) => losslessMode(((j + 0.5) * Math.PI) / traveltime, 1 / traveltime)),
  );
}

/** The impedance γ̂⁰/γ̂ and γ/γ⁰, at the nodes of `grid`, whose steps are γ⁰ and γ̂⁰. */
export function impedanceOnGrid({ primary, dual }: Ladder, grid: Ladder): StaggeredProfile {
  const count = primary.length;
  return {
    primary: {
      position: nodesOf(grid.primary).slice(0, count),
      value: dual.map((weight, j) => grid.dual[j] / weight),
    },
    dual: {
      position: nodesOf(grid.dual).slice(1, count + 1),
      value: primary.map((weight, j) => weight / grid.primary[j]),
    },
  };
}

/** The one-way time to the bottom, from the first weight of a whole ladder. */
export function traveltimeOf({ dual }: Ladder, surfaceVelocity: number): number {
  return 2 * dual.length * dual[0] * surfaceVelocity;
}

/** At constant density the impedance is the velocity, and its integral over the grid's times is the depth. */
export function velocityOnGrid(ladder: Ladder, grid: Ladder): StaggeredProfile {
  const { primary, dual } = impedanceOnGrid(ladder, grid);
  return {
    primary: { ...primary, position: nodesOf(ladder.primary).slice(0, -1) },
    dual: {
      ...dual,
      position: nodesOf(primary.value.map((velocity, j) => velocity * grid.dual[j])).slice(1),
    },
  };
}

/** ∫ dz / v², midway between the string's nodes, where its steps lie nearest the smooth curve. */
export function kreinMass({ primary, dual }: Ladder): Profile {
  const nodes = nodesOf(primary);
  return { position: primary.map((step, j) => nodes[j] + step / 2), value: nodesOf(dual).slice(1) };
}

/** From the mass at each node of the string, over the length that it stands for. The two outer nodes at each end are biased, and left out. */
export function kreinVelocity({ primary, dual }: Ladder): Profile {
  return {
    position: nodesOf(primary).slice(2, -2),
    value: dual.slice(2, -1).map((mass, j) => Math.sqrt((primary[j + 1] + primary[j + 2]) / (2 * mass))),
  };
}

/** The integrated losses γ̂ α̂ on the string's nodes and γ α between them, each relative to the local impedance. */
export function kreinLosses(ladder: LossyLadder): StaggeredProfile {
  const times = ladder.primary.map((step, j) => Math.sqrt(step * ladder.dual[j]));
  return {
    primary: {
      position: nodesOf(ladder.primary).slice(0, -1),
      value: ladder.dualLoss.map((loss, j) => loss * times[j]),
    },
    dual: {
      position: kreinMass(ladder).position,
      value: ladder.primaryLoss.map((loss, j) => loss * times[j]),
    },
  };
}
