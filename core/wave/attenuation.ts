/**
 * Constant Q (Kjartansson, 1979). To first order in 1 / Q the mass becomes m (1 − (2 / πQ) ln(iω / ω₀)), and over a
 * band that logarithm is fitted by a few relaxations, y₀ + Σ y ωᵣ / (ωᵣ + iω). They act on the mass and not on the
 * modulus, so the equation stays reciprocal whatever A is.
 */
import type { Range } from '../data/grid';
import { leastSquares, matrixOf } from '../numerics/dense';
import type { Bindings } from '../stencil/device';
import type { Assignment, Expression } from '../stencil/expression';
import { assign, field, scalar, sum } from '../stencil/expression';
import { formula } from '../stencil/formula';
import { extendedField } from './layout';
import type { Attenuation } from './medium';
import { RELAXATIONS } from './medium';
import type { Setting } from './term';

const FIT_FREQUENCIES = 24;

interface Relaxations {
  /** y₀, which is negative: the shortest waves are the fastest. */
  instant: number;
  mechanisms: { frequency: number; weight: number }[];
}

function spaced([low, high]: Range, count: number): number[] {
  return Array.from({ length: count }, (_, i) => low * (high / low) ** (i / (count - 1)));
}

export function relaxationsOf({ band, frequency: reference }: Attenuation): Relaxations {
  const corners = spaced([0.7 * band[0], band[1] / 0.7], RELAXATIONS);
  const fitted = spaced(band, FIT_FREQUENCIES);
  const losses = matrixOf(
    fitted.length,
    RELAXATIONS,
    (i, j) => 1 / (fitted[i] / corners[j] + corners[j] / fitted[i]),
  );
  const weights = leastSquares(
    losses,
    matrixOf(fitted.length, 1, () => 1),
  ).re;
  const mechanisms = corners.map((frequency, j) => ({ frequency, weight: weights[j] }));
  const offsets = fitted.map((f) =>
    mechanisms.reduce(
      (rest, { frequency, weight }) => rest - weight / (1 + (f / frequency) ** 2),
      (-2 / Math.PI) * Math.log(f / reference),
    ),
  );
  return { instant: offsets.reduce((a, b) => a + b) / offsets.length, mechanisms };
}

export interface Damping {
  coefficients: Bindings;
  /** What multiplies the mass within one step, for a Q. */
  inertia(quality: number): number;
  /** What the step takes from an unknown, given its last change, and the updates of that unknown's memories. */
  drag(name: string, change: Expression): { value: Expression; updates: Assignment[] };
}

/** Each relaxation is a trapezoidal low-pass of p_tt, whose past is kept as a fading sum of p's changes. */
export function dampingOf({ device, layout, scheme }: Setting, attenuation: Attenuation): Damping {
  const { instant, mechanisms } = relaxationsOf(attenuation);
  const filters = mechanisms.map(({ frequency, weight }) => {
    const half = Math.PI * frequency * scheme.timeStep;
    const [kept, present] = [(1 - half) / (1 + half), (weight * half) / (1 + half)];
    return { kept, present, past: present * (1 + kept) };
  });
  const immediate = filters.reduce((total, { present }) => total + present, instant);
  const coefficients: Bindings = {
    loss: extendedField(device, layout, attenuation.quality.values, (quality) => 1 / (quality + immediate)),
    friction: filters.reduce((total, { past }) => total + past, 0),
  };
  filters.forEach(({ kept, past }, i) => {
    coefficients[`kept${i}`] = kept;
    coefficients[`relief${i}`] = past * (1 - kept);
  });
  return {
    coefficients,
    inertia: (quality) => 1 + immediate / quality,
    drag(name, change) {
      const memories = filters.map((_, i) => field(`${name}Memory${i}`));
      const relief = sum(memories.map((memory, i) => formula`${scalar(`relief${i}`)} * ${memory}`));
      return {
        value: formula`${field('loss')} * (${scalar('friction')} * ${change} - ${relief})`,
        updates: memories.map((memory, i) =>
          assign(memory, formula`flush(${scalar(`kept${i}`)} * ${memory} + ${change})`),
        ),
      };
    },
  };
}
