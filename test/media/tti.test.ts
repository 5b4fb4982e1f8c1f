import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { ttiRay, ttiSolver } from '../../core/traveltime/media/tti/arrivals';
import type { Stiffness } from '../../core/traveltime/media/tti/rock';
import { Envelope, inadmissibility, stiffnessOf } from '../../core/traveltime/media/tti/rock';
import { sellingIntervals, Superbase } from '../../core/traveltime/media/tti/selling';
import type { Triple } from '../../core/traveltime/media/vectors';
import { cross, length, plus, tripleOf, unit } from '../../core/traveltime/media/vectors';
import { nodePosition } from '../../core/traveltime/space';
import { relativeError } from '../support/waves';
import { conformalRun, CRYSTAL, mapped, MAX_ROCK, MICA, MIN_ROCK } from './conformal';

const DOWN: Triple = [0, 0, 1];
const PLAIN = { factored: false, multiscale: false, secondOrder: false };
const ROCKS = [
  ['max', MAX_ROCK],
  ['min', MIN_ROCK],
] as const;

/** The P root of the Christoffel equation, at an angle from the axis. */
function phaseVelocity({ c11, c13, c33, c44 }: Stiffness, angle: number) {
  const [r, z] = [Math.sin(angle) ** 2, Math.cos(angle) ** 2];
  const split = Math.sqrt(((c11 - c44) * r - (c33 - c44) * z) ** 2 + 4 * (c13 + c44) ** 2 * r * z);
  return Math.sqrt(((c11 + c44) * r + (c33 + c44) * z + split) / 2);
}

const ANGLES = Array.from({ length: 4001 }, (_, i) => (i * Math.PI) / 8000);
const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);

describe('the ellipses of TTI rock', () => {
  it.each([
    [MAX_ROCK, 1, 0.383142, 0.454545, [0.333333, 0.314164, 0.281718]],
    [MIN_ROCK, -1, 0.416667, 0.534826, [0.333333, 0.316023, 0.317821]],
    [MICA, 1, 0.084831, 0.655168, [0.225432, 0.21141, 0.125196]],
  ])('give the tabulated range and times of %o', (rock, sense, low, high, times) => {
    const envelope = new Envelope().set(rock);
    expect(envelope).toMatchObject({ sense, low: expect.closeTo(low, 6), high: expect.closeTo(high, 6) });
    const offsets: Triple[] = [DOWN, unit([1, 0, 1]), [1, 0, 0]];
    offsets.forEach((offset, i) => expect(envelope.travel(offset, DOWN).time).toBeCloseTo(times[i], 6));
  });

  it("give the time of the Christoffel equation's latest plane wave, in solids and fluids", () => {
    const thomsen = fc.record({
      vp: fc.constant(3000),
      vs: between(0, 2000),
      epsilon: between(-0.1, 0.8),
      delta: between(-0.2, 0.4),
    });
    const water = { vp: 1500, vs: 0, epsilon: 0, delta: 0 };
    fc.assert(
      fc.property(thomsen, between(0, Math.PI / 2), (given, angle) => {
        const rock = stiffnessOf(given);
        fc.pre(!inadmissibility(rock));
        const latest = Math.max(
          ...ANGLES.map((normal) => Math.cos(normal - angle) / phaseVelocity(rock, normal)),
        );
        const envelope = new Envelope().set(rock);
        const ray: Triple = [Math.sin(angle), 0, Math.cos(angle)];
        const { time, slowness } = envelope.travel(ray, DOWN);
        expect(time / latest).toBeCloseTo(1, 6);
        expect(length(plus(ray, envelope.groupVelocity(slowness, DOWN), -time))).toBeLessThan(1e-4);
      }),
      {
        seed: 1,
        numRuns: 150,
        examples: [
          [water, 1],
          [{ ...water, epsilon: 0.2 }, 0.7],
        ],
      },
    );
  });

  it.each([
    [10, 0.79],
    [26, 0.2],
  ])("miss mica's phase velocity, when %i are sampled, by %d per cent", (count, percent) => {
    const envelope = new Envelope().set(MICA);
    const alphas = Array.from(
      { length: count },
      (_, k) => envelope.low + ((envelope.high - envelope.low) * k) / (count - 1),
    );
    const sampled = (angle: number) =>
      Math.sqrt(
        Math.max(
          ...alphas.map(
            (a) => ((1 - a) * Math.sin(angle) ** 2 + a * Math.cos(angle) ** 2) / envelope.size(a),
          ),
        ),
      );
    expect(
      100 * Math.max(...ANGLES.map((angle) => 1 - sampled(angle) / phaseVelocity(MICA, angle))),
    ).toBeCloseTo(percent, 1);
  });
});

describe("Selling's decomposition", () => {
  it.each([2, 3] as const)(
    'rebuilds every matrix of a line in %iD, with no negative weight',
    (dimensions) => {
      const entries = [
        [0, 0],
        [1, 1],
        [2, 2],
        [0, 1],
        [0, 2],
        [1, 2],
      ];
      const vector = fc.tuple(
        between(-3, 3),
        dimensions === 3 ? between(-3, 3) : fc.constant(0),
        between(-3, 3),
      );
      fc.assert(
        fc.property(vector, vector, (u, v) => {
          const [first, second] = [u, v].map((w) =>
            entries.map(([i, j]) => w[i] * w[j] + (i === j ? 0.1 : 0)),
          );
          const line = Float64Array.from([...first, ...second.map((value, k) => value - first[k])]);
          let from = 0;
          sellingIntervals(line, 0, { low: 0, high: 1 }, Superbase.ofAxes(dimensions), (superbase, end) => {
            for (const alpha of [from, end]) {
              const weights = Array.from(
                { length: superbase.pairs },
                (_, p) => superbase.weight(p, line, 0) + alpha * superbase.weight(p, line, 6),
              );
              expect(Math.min(...weights)).toBeGreaterThan(-1e-11);
              entries.forEach(([i, j], k) => {
                const sum = weights.reduce(
                  (total, weight, p) =>
                    total + weight * superbase.offsets[3 * p + i] * superbase.offsets[3 * p + j],
                  0,
                );
                if (dimensions === 3 || k !== 1)
                  expect(Math.abs(sum - line[k] - alpha * line[6 + k])).toBeLessThan(1e-11);
              });
            }
            from = end;
          });
          expect(from).toBe(1);
        }),
        { seed: 2, numRuns: 60 },
      );
    },
  );
});

describe('TTI first arrivals', () => {
  const section = { x: distanceAxis(81, 0.025), z: depthAxis(61, 0.015) };
  const axis = unit([0.6, 0, 1]);
  const source = { x: 0.513, z: 0 };
  const offsetTo = (node: number) => plus(tripleOf(nodePosition(section, node)), tripleOf(source), -1);

  it.each([...ROCKS, ['mica', MICA]] as const)(
    'are within a tenth of a cell in uniform %s rock, from between nodes at the surface',
    (_, rock) => {
      const envelope = new Envelope().set(rock);
      for (const solver of ['marching', 'iterative'] as const) {
        const { times } = ttiSolver({ ...section, rockAt: () => ({ ...rock, axis }) }, { solver })(source);
        const errors = Array.from(times, (time, node) =>
          Math.abs(time - envelope.travel(offsetTo(node), axis).time),
        );
        expect(Math.max(...errors)).toBeLessThan((0.1 * section.x.step) / Math.sqrt(rock.c33));
      }
    },
  );

  it('near the golden section as more ellipses are sampled', () => {
    const solve = (ellipses?: number) =>
      ttiSolver({ ...section, rockAt: () => ({ ...MICA, axis }) }, { ellipses, ...PLAIN })(source).times;
    const best = solve();
    const [one, few, many] = [1, 6, 21].map((count) => relativeError(solve(count), best));
    expect(one).toBeGreaterThan(5 * few);
    expect(many).toBeLessThan(few / 6);
  });

  it('have straight rays in uniform rock, though these are not normal to the fronts', () => {
    const medium = { ...section, rockAt: () => ({ ...MICA, axis }) };
    const receiver = { x: 1.8, z: 0.7 };
    const { points, arrived } = ttiRay(medium, ttiSolver(medium)(source), receiver);
    const chord = unit(plus(tripleOf(receiver), tripleOf(source), -1));
    expect(arrived).toBe(true);
    expect(
      Math.max(...points.map((point) => length(cross(plus(tripleOf(point), tripleOf(source), -1), chord)))),
    ).toBeLessThan(0.01);
  });

  it.each(ROCKS)('agree between the two solvers on the plain scheme in the %s case', (_, rock) => {
    const [marched, iterated] = (['marching', 'iterative'] as const).map(
      (solver) => conformalRun(rock, 11, { solver, ...PLAIN }).times,
    );
    expect(Math.max(...Array.from(marched, (time, node) => Math.abs(time - iterated[node])))).toBeLessThan(
      1e-8,
    );
  });

  it('match the closed form in conformally mapped mica', () => {
    const envelope = new Envelope().set(MICA);
    expect(envelope.travel(mapped([1, 1, 1]), CRYSTAL[2]).time).toBeCloseTo(0.503692, 6);
    expect(envelope.travel(mapped([-1, 0, 0.5]), CRYSTAL[2]).time).toBeCloseTo(0.187672, 6);
    const { times, exact } = conformalRun(MICA, 17, { multiscale: false });
    expect(relativeError(times, exact)).toBeLessThan(0.01);
  });
});
