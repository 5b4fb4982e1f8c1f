/**
 * Complex first arrivals in attenuating VTI rock: A p² + B q² + C p²q² = 1, with p = t_x and q = t_z, by the two
 * expansions of Hao, Waheed and Alkhalifah. Amplitudes decay as exp(−ω Im t).
 *
 * The paper prints no right-hand sides; these come from expanding its equations 2 and 17. Its equation 20 leaves
 * out the anelliptic part of the ray direction, which is restored here.
 */
import type { Point } from '../../../data/grid';
import { abs, complex, div, mul } from '../../../numerics/complex';
import type { TimeTable } from '../../table';
import type { Elliptic, Term } from './factored';
import { FactoredEikonal } from './factored';

export interface AttenuatingMedium extends Elliptic {
  /** k_Q = 1 / (2 Q33). */
  loss: ArrayLike<number>;
  /** Each 0 where it is absent. */
  eta?: ArrayLike<number>;
  epsilonQ?: ArrayLike<number>;
  deltaQ?: ArrayLike<number>;
}

/** The paper's algorithm 2; its algorithm 1; and that without the Shanks transform. */
export type Expansion = 'attenuation' | 'shanks' | 'series';

/** `times` is the phase time, Re t. */
export interface LossyTable extends TimeTable {
  times: Float64Array;
  /** Im t, in seconds. */
  absorption: Float64Array;
  /** The most that the last pass over the anelliptic term still moved a time, in seconds. */
  unsettled: number;
}

type Solution = Pick<LossyTable, 'times' | 'absorption' | 'unsettled'>;

const MOST_PASSES = 30;
/** Passes end when no time moves by more than this share of the latest. */
export const SETTLED = 1e-5;

/** The rock at a node, with the squares of its velocities and the first-order terms A1 and B1. */
interface Rock {
  xx: number;
  zz: number;
  eta: number;
  k: number;
  epsilonQ: number;
  /** δ_Q vz² / vx². */
  skew: number;
  a1: number;
  b1: number;
}

function rockAt(medium: AttenuatingMedium, node: number): Rock {
  const xx = medium.vx[node] ** 2;
  const zz = medium.vz[node] ** 2;
  const k = medium.loss[node];
  const epsilonQ = medium.epsilonQ?.[node] ?? 0;
  const skew = ((medium.deltaQ?.[node] ?? 0) * zz) / xx;
  return {
    xx,
    zz,
    eta: medium.eta?.[node] ?? 0,
    k,
    epsilonQ,
    skew,
    a1: -2 * k * (1 + epsilonQ) * xx,
    b1: -2 * k * zz,
  };
}

/** Algorithm 2: the lossless VTI time, by fixed-point passes over F, and one transport equation. */
function firstOrderInLoss(medium: AttenuatingMedium, eikonal: FactoredEikonal): Solution {
  const c0 = Float64Array.from(medium.vz, (vz, node) => {
    const eta = medium.eta?.[node] ?? 0;
    return (-2 * eta * (vz * medium.vx[node]) ** 2) / (1 + 2 * eta) || 0;
  });
  let phase = eikonal.solve(c0.map(() => 1));
  let unsettled = 0;
  for (let pass = 1; pass < MOST_PASSES && c0.some(Boolean); pass++) {
    const { x, z, values } = phase;
    phase = eikonal.solve(c0.map((value, node) => 1 - value * (x[node] * z[node]) ** 2));
    let latest = 0;
    unsettled = 0;
    phase.values.forEach((time, node) => {
      if (time === Infinity) return;
      latest = Math.max(latest, time);
      unsettled = Math.max(unsettled, Math.abs(time - values[node]));
    });
    if (unsettled <= SETTLED * latest) break;
  }
  const absorption = eikonal.transport((node) => {
    const { xx, zz, eta, k, epsilonQ, skew, a1, b1 } = rockAt(medium, node);
    const p = phase.x[node];
    const q = phase.z[node];
    const c1 = xx * zz * k * (4 - 4 / (1 + 2 * eta) + 2 * epsilonQ - 2 * skew);
    return [
      2 * (xx + c0[node] * q * q) * p,
      2 * (zz + c0[node] * p * p) * q,
      -(a1 * p * p + b1 * q * q + c1 * (p * q) ** 2),
    ];
  });
  return { times: phase.values, absorption: absorption.values, unsettled };
}

/** Algorithm 1: second order in loss (index 1) and η (index 2) about elliptic rock. */
function secondOrderInBoth(medium: AttenuatingMedium, eikonal: FactoredEikonal, shanks: boolean): Solution {
  const t0 = eikonal.solve(new Float64Array(medium.vz.length).fill(1));
  /** The coefficients of p², q² and p²q² at first order. */
  type Perturbation = (rock: Rock) => [number, number, number];
  const lossy: Perturbation = ({ xx, zz, k, epsilonQ, skew, a1, b1 }) => [
    a1,
    b1,
    2 * xx * zz * k * (epsilonQ - skew),
  ];
  const anelliptic: Perturbation = ({ xx, zz, eta }) => [0, 0, -2 * eta * xx * zz];

  const carried = (source: (rock: Rock, node: number, p: number, q: number) => number): Term =>
    eikonal.transport((node) => {
      const rock = rockAt(medium, node);
      return [
        2 * rock.xx * t0.x[node],
        2 * rock.zz * t0.z[node],
        -source(rock, node, t0.x[node], t0.z[node]),
      ];
    });
  const first = (perturbation: Perturbation): Term =>
    carried((rock, _, p, q) => {
      const [a, b, c] = perturbation(rock);
      return a * p * p + b * q * q + c * (p * q) ** 2;
    });
  /** Each pair is a perturbation, its own term, and the term that it acts on. */
  const second = (pairs: [Perturbation, Term, Term][], quartic: (rock: Rock) => number): Float64Array =>
    carried((rock, node, p, q) => {
      let sum = rock.xx * rock.zz * quartic(rock) * (p * q) ** 2;
      for (const [perturbation, own, other] of pairs) {
        const [a, b, c] = perturbation(rock);
        sum += (rock.xx * own.x[node] + 2 * (a + c * q * q) * p) * other.x[node];
        sum += (rock.zz * own.z[node] + 2 * (b + c * p * p) * q) * other.z[node];
      }
      return sum;
    }).values;

  const [t1, t2] = [first(lossy), first(anelliptic)];
  const t11 = second(
    [[lossy, t1, t1]],
    ({ k, skew, epsilonQ }) => k * k * (4 * skew + skew * skew - 4 * epsilonQ),
  );
  const t22 = second([[anelliptic, t2, t2]], ({ eta }) => 4 * eta * eta);
  const t12 = second(
    [
      [lossy, t1, t2],
      [anelliptic, t2, t1],
    ],
    ({ k, eta }) => 8 * k * eta,
  );
  const absorption = new Float64Array(t11.length);
  const times = t0.values.map((time, node) => {
    const lead = complex(t2.values[node], t12[node]);
    const below = complex(lead.re - t22[node], lead.im);
    // Equation 7 is 0/0 along the axes and where η = 0; the series (3) serves wherever it nears a pole.
    const tail =
      shanks && abs(below) > abs(lead) / 2
        ? div(mul(lead, lead), below)
        : complex(lead.re + t22[node], lead.im);
    absorption[node] = t1.values[node] + tail.im;
    return time - t11[node] + tail.re;
  });
  return { times, absorption, unsettled: 0 };
}

export function attenuatingArrivals(
  medium: AttenuatingMedium,
  source: Point,
  expansion: Expansion = 'attenuation',
): LossyTable {
  const eikonal = new FactoredEikonal(medium, source);
  const solution =
    expansion === 'attenuation'
      ? firstOrderInLoss(medium, eikonal)
      : secondOrderInBoth(medium, eikonal, expansion === 'shanks');
  solution.times.forEach((time, node) => time === Infinity && (solution.absorption[node] = NaN));
  return { x: medium.x, z: medium.z, source, ...solution };
}
