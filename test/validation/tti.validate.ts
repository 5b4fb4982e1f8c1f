import { describe, it } from 'vitest';
import type { Triple } from '../../core/traveltime/media/vectors';
import { apply, inner, length, plus, unit } from '../../core/traveltime/media/vectors';
import { conformalRun, CRYSTAL, MICA, MIN_ROCK } from '../media/conformal';
import { validationTable } from '../support/validation';
import { relativeError } from '../support/waves';

const record = validationTable('tti');

const OLIVINE = {
  diagonal: [
    [323.7, 66.4, 71.6],
    [66.4, 197.6, 75.6],
    [71.6, 75.6, 235.1],
  ],
  shear: [64.6, 78.7, 79],
  density: 3.311,
};

/** C_ijkl a_j b_k a_l of olivine, over its density. */
function contracted(a: Triple, b: Triple): Triple {
  const { diagonal, shear, density } = OLIVINE;
  const result: Triple = [0, 0, 0];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      result[i] +=
        (diagonal[i][j] * a[i] * a[j] * b[j] +
          (i === j ? 0 : shear[3 - i - j] * a[j] * (a[j] * b[i] + a[i] * b[j]))) /
        density;
    }
  }
  return result;
}

/** The time of the latest plane wave: its normal is turned until its ray points at the place. */
function olivineTime(place: Triple): number {
  if (length(place) === 0) return 0;
  const target = unit(place);
  let [normal, polarisation] = [target, target];
  for (let i = 0; i < 14; i++) {
    polarisation = unit(contracted(normal, contracted(normal, polarisation)));
    normal = unit(plus(normal, plus(target, unit(contracted(polarisation, normal)), -1), 0.7));
  }
  return inner(normal, place) / Math.sqrt(inner(polarisation, contracted(normal, polarisation)));
}

describe('TTI traveltimes', () => {
  const source = 'Desquilbet, Métivier and Mirebeau (2022)';
  const errorOf = ({ times, exact }: ReturnType<typeof conformalRun>) => relativeError(times, exact);

  it.each([
    ['mica', MICA],
    ['rock with δ > ε', MIN_ROCK],
  ])('converge in conformal %s', (name, rock) => {
    const [coarse, fine] = [39, 77].map((count) => errorOf(conformalRun(rock, count)));
    record({
      source,
      quantity: `Conformal ${name}: order from 39³ to 77³`,
      published: name === 'mica' ? 2 : undefined,
      ours: Math.log2(coarse / fine),
      atLeast: 1.7,
    });
    record({ source, quantity: `Conformal ${name}: relative L² error at 77³`, ours: fine, atMost: 1e-3 });
    const plain = [39, 77].map((count) =>
      errorOf(conformalRun(rock, count, { factored: false, multiscale: false, secondOrder: false })),
    );
    record({
      source,
      quantity: `Conformal ${name}: order without refinements`,
      ours: Math.log2(plain[0] / plain[1]),
      atLeast: 0.7,
      missed:
        'Without factoring the error goes as h log(r/h), whose order is still well under 1 on these grids.',
    });
  });

  it('differ from orthorhombic olivine as its projections do', () => {
    const rockOf = (moduli: number[]) => {
      const [c11, c13, c33, c44] = moduli.map((value) => value / OLIVINE.density);
      return { c11, c13, c33, c44 };
    };
    const tti = rockOf([213.46, 69, 323.7, 78.85]);
    let truth: number[] | undefined;
    for (const [name, rock, ellipses, published, exactly] of [
      ['TTI by golden section', tti, undefined, 0.0227, 0.0226],
      ['TTI by 10 ellipses', tti, 10, 0.0227, undefined],
      ['isotropic', rockOf([239.04, 79.04, 239.04, 80]), undefined, 0.0531, 0.0546],
    ] as const) {
      const run = conformalRun(rock, 77, { ellipses }, CRYSTAL[0]);
      truth ??= run.points.map((point) => olivineTime(apply(CRYSTAL, point)));
      const near = (value: number, slack: number) => ({
        published: value,
        atLeast: +(value - slack).toFixed(4),
        atMost: +(value + slack).toFixed(4),
      });
      record({
        source,
        quantity: `Olivine as ${name}: relative L² error at 77³`,
        ours: relativeError(run.times, truth),
        ...near(published, 0.002),
      });
      if (exactly)
        record({
          source,
          quantity: `Olivine as ${name.split(' ')[0]}: that of the closed form`,
          ours: relativeError(run.exact, truth),
          ...near(exactly, 0.0005),
        });
    }
  });
});
