import { describe, it } from 'vitest';
import { generalArrivals } from '../../core/traveltime/media/tti/general';
import { inAxes, nearestIsotropic, nearestTti } from '../../core/traveltime/media/tti/hooke';
import { norm } from '../../core/numerics/optimise/vectors';
import { SEED_RADIUS } from '../../core/traveltime/media/tti/arrivals';
import { apply, length, transposed, tripleOf } from '../../core/traveltime/media/vectors';
import { nodePosition } from '../../core/traveltime/space';
import { conformalRun, CRYSTAL, cube, jacobian, mapped, MICA, MIN_ROCK } from '../media/conformal';
import { hookeOf, OLIVINE, olivineTime } from '../media/olivine';
import { validationTable } from '../support/validation';
import { relativeError } from '../support/waves';

const record = validationTable('tti');

/** First-order differences err by h / r a metre on a front of radius r, from the exact start outwards. */
function curvatureError(count: number) {
  const space = cube(count);
  const errors = new Float64Array(count ** 3).map((_, node) => {
    const cells = length(tripleOf(nodePosition(space, node))) / space.x.step;
    return space.x.step * Math.log(Math.max(1, cells / SEED_RADIUS));
  });
  return norm(errors) / count ** 1.5;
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
      missed: 'The curvature of an unfactored front leaves an error of h ln(r / 1.8 h): see the next row.',
    });
    record({
      source,
      quantity: `Conformal ${name}: that order less the order of h ln(r / 1.8 h)`,
      ours: Math.log2(plain[0] / plain[1]) - Math.log2(curvatureError(39) / curvatureError(77)),
      atLeast: -0.05,
      atMost: 0.05,
    });
  });

  const olivine = inAxes(hookeOf(OLIVINE), transposed(CRYSTAL));

  it('converge in conformal olivine itself', () => {
    const [coarse, fine] = [39, 77].map((count) => {
      const { table } = generalArrivals(
        { ...cube(count), crystalAt: (at) => ({ hooke: olivine, jacobian: jacobian(tripleOf(at)) }) },
        { x: 0, y: 0, z: 0 },
      );
      const exact = Array.from(table.times, (_, node) =>
        olivineTime(apply(CRYSTAL, mapped(tripleOf(nodePosition(table, node))))),
      );
      return relativeError(table.times, exact);
    });
    record({
      source,
      quantity: 'Orthorhombic olivine: relative L² error at 77³',
      published: 0.000109,
      ours: fine,
      atMost: 0.000109,
      missed: "The paper's figure is from another scheme, made for general Hooke tensors.",
    });
    const order = Math.log2(coarse / fine);
    record({ source, quantity: 'Orthorhombic olivine: order from 39³ to 77³', ours: order, atLeast: 1.7 });
  });

  it('differ from orthorhombic olivine as its projections do', () => {
    const tti = nearestTti(olivine);
    let truth: number[] | undefined;
    for (const [name, rock, ellipses, published, exactly] of [
      ['TTI by golden section', tti, undefined, 0.0227, 0.0226],
      ['TTI by 10 ellipses', tti, 10, 0.0227, undefined],
      ['isotropic', nearestIsotropic(olivine), undefined, 0.0531, 0.0546],
    ] as const) {
      const run = conformalRun(rock, 77, { ellipses }, tti.axis);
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
