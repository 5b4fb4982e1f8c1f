import { describe, it } from 'vitest';
import { abs, sub } from '../../core/numerics/complex';
import { marchWavefronts } from '../../core/traveltime/media/complex/wavefronts';
import { levelSet, levelSetStep } from '../../core/traveltime/media/fronts/level-set';
import { babichIngredients, greenAt } from '../../core/traveltime/media/hankel/babich';
import { nodeNear } from '../../core/traveltime/media/lattice';
import type { Triple } from '../../core/traveltime/media/vectors';
import { plus, tripleOf } from '../../core/traveltime/media/vectors';
import { nodePosition } from '../../core/traveltime/space';
import {
  CASES,
  CENTRE,
  ellipticMedium,
  ingredientErrors,
  linearIngredients,
  planeTensor,
  SINUSOID,
} from '../media/elliptic';
import { crossingError, DRIFTING_CIRCLE, frontErrors, ROTATING_LINE, SWINGING_LINE } from '../media/fronts';
import { CORNER, lossyExample } from '../media/lossy';
import { fishEyeErrors, linearFlowError } from '../media/moving';
import { paperErrors } from '../media/vti';
import { validationTable } from '../support/validation';

const record = validationTable('media');

it('attenuating VTI traveltimes match the exact complex time', () => {
  for (const [expansion, name] of [
    ['shanks', 'Algorithm 1'],
    ['attenuation', 'Algorithm 2'],
  ] as const) {
    const { phase, absorption } = paperErrors(expansion, 10);
    const source = 'Hao, Waheed and Alkhalifah';
    record({
      source,
      quantity: `${name}, 10 m grid: largest error of Re t (ms)`,
      ours: 1000 * phase,
      atMost: 1.5,
    });
    record({
      source,
      quantity: `${name}, 10 m grid: largest error of Im t (ms)`,
      ours: 1000 * absorption,
      atMost: 0.3,
    });
  }
});

it('complex traveltimes match the closed form', () => {
  const source = 'Klimeš';
  for (const [name, published] of [
    ['A', '1.3e-6 (Re), 0.6e-6 (Im)'],
    ['B', '2.4e-6, 2.4e-6'],
    ['C', '7.6e-6, 6.7e-6'],
  ] as const) {
    const { march, errorOf } = lossyExample(name);
    record({
      source,
      quantity: `Example ${name}: largest complex error (s)`,
      published,
      ours: errorOf(march(0.002)),
      atMost: 1e-5,
    });
  }
  const { model, march, errorOf } = lossyExample('A');
  record({ source, quantity: 'Example A by values alone (s)', ours: errorOf(march()), atMost: 1e-4 });
  record({
    source,
    quantity: 'Example A along wavefronts (s)',
    ours: errorOf(marchWavefronts(model, CORNER, 720)),
    atMost: 1e-4,
  });
});

describe("Babich's expansion", () => {
  const source = 'Jacobs and Luo (2019)';
  const names = ['τ', 'v0', 'v1'];

  it('converges at the orders of table 1', () => {
    const runs = [51, 101, 201].map((count) =>
      babichIngredients(ellipticMedium(count, SINUSOID, CASES[0]), CENTRE, { tolerance: 1e-13 }),
    );
    const [coarse, fine] = [0, 1].map((i) => {
      const next = runs[i + 1];
      return ingredientErrors(
        runs[i],
        CENTRE,
        (_, point) => [next.times, ...next.amplitudes].map((values) => values[nodeNear(next, point)]),
        0.05,
      );
    });
    names.forEach((name, k) => {
      const order = Math.log2(coarse[k] / fine[k]);
      record({
        source,
        quantity: `Sinusoid: interior order of ${name}, from 51², 101² and 201²`,
        published: [5.049, 3.248, 1.505][k],
        ours: order,
        atLeast: [4.5, 2.7, 0.9][k],
      });
      const published = [1.808e-8, 9.46e-6, 7.218e-3][k];
      record({
        source,
        quantity: `Sinusoid: interior error of ${name} at 101², by Richardson's estimate`,
        published,
        ours: fine[k] / (1 - 2 ** -[5, 3, 1][k]),
        atMost: +(10 * published).toPrecision(4),
      });
    });
  });

  it('matches the closed form of a linear velocity', () => {
    const identity = planeTensor(1, 0, 1);
    const exact = (offset: Triple) => linearIngredients(offset, [0, 0, 1], identity);
    const found = babichIngredients(
      ellipticMedium(
        101,
        ([, , z]) => 0.75 + z,
        () => identity,
      ),
      CENTRE,
      { tolerance: 1e-10 },
    );
    const [time, v0] = ingredientErrors(found, CENTRE, exact, 0.05);
    let wave = 0;
    found.times.forEach((ours, node) => {
      const offset = plus(tripleOf(nodePosition(found, node)), tripleOf(CENTRE), -1);
      if (ours < 1e-9) return;
      const [expected, ...amplitudes] = exact(offset);
      const expansion = { omega: 16 * Math.PI, terms: 2 as const };
      const truth = greenAt(expected, amplitudes, false, expansion);
      wave = Math.max(
        wave,
        abs(
          sub(
            greenAt(
              ours,
              found.amplitudes.map((values) => values[node]),
              false,
              expansion,
            ),
            truth,
          ),
        ) / abs(truth),
      );
    });
    record({ source, quantity: 'Linear velocity, 101²: interior error of τ (s)', ours: time, atMost: 1e-7 });
    record({ source, quantity: 'Linear velocity, 101²: interior error of v0', ours: v0, atMost: 1e-4 });
    record({
      source,
      quantity: 'Linear velocity, 101²: relative error of the two-term wave at 8 Hz',
      ours: wave,
      atMost: 2e-4,
    });
  });
});

it('wavefronts match their closed forms', () => {
  const source = 'Zabotin, Godin, Sava and Zabotina (2014)';
  const [fine, coarse] = [0.001, 0.002].map(linearFlowError);
  record({ source, quantity: 'Linear flow: error at 6.5 s (m)', ours: fine, atMost: 2 });
  record({
    source,
    quantity: 'Linear flow: growth of the error with twice the step',
    ours: coarse / fine,
    atLeast: 1.8,
    atMost: 2.2,
  });
  const errors = fishEyeErrors();
  record({ source, quantity: 'Fish-eye: miss of the focus (m)', ours: errors.focus, atMost: 3 });
  record({
    source,
    quantity: 'Fish-eye: miss of the source after a period (m)',
    ours: errors.source,
    atMost: 1,
  });
});

it('fronts converge as in tables 1 to 4', () => {
  const source = 'Carlini, Falcone, Forcadel and Monneau (2007)';
  const orderOf = (errors: number[]) =>
    (3 * Math.log2(errors[0] / errors[3]) + Math.log2(errors[1] / errors[2])) / 10;
  const converge = (name: string, errors: number[], published: number[], at: number, slack: number) => {
    record({
      source,
      quantity: `${name} at Δx = 0.01`,
      published: published[at],
      ours: errors[at],
      atMost: +(slack * published[at]).toPrecision(4),
    });
    record({
      source,
      quantity: `${name}: largest ratio to the table`,
      ours: Math.max(...errors.map((error, i) => error / published[i])),
      atMost: 1.5,
    });
    record({
      source,
      quantity: `${name}: fitted order`,
      published: +orderOf(published).toFixed(2),
      ours: orderOf(errors),
      atLeast: 0.8,
      atMost: 1.2,
    });
  };
  for (const [name, test, first, hausdorff, area, slack] of [
    ['Rotating line', ROTATING_LINE, 0.04, [0.0508, 0.0272, 0.0135, 0.0068], 0.0405, 1],
    ['Swinging line', SWINGING_LINE, 0.04, [0.0521, 0.0307, 0.0154, 0.009], 0.0427, 1.5],
    ['Drifting circle', DRIFTING_CIRCLE, 0.08, [0.0852, 0.0442, 0.0241, 0.0124], 0.0141, 1],
  ] as const) {
    const errors = [1, 2, 4, 8].map((division) => frontErrors(test, first / division));
    const at = Math.round(Math.log2(first / 0.01));
    converge(
      `${name}, Hausdorff distance`,
      errors.map((error) => error.hausdorff),
      [...hausdorff],
      at,
      slack,
    );
    record({
      source,
      quantity: `${name}, area at Δx = 0.01`,
      published: area,
      ours: errors[at].area,
      atMost: +(1.5 * area).toPrecision(4),
    });
  }
  converge(
    'Growing circle, time error',
    [0.08, 0.04, 0.02, 0.01].map(crossingError),
    [0.078, 0.039, 0.018, 0.01],
    3,
    1.5,
  );
  const baseline = frontErrors(ROTATING_LINE, 0.01, (problem) =>
    levelSet(problem, levelSetStep(problem, 1.4)),
  );
  record({
    source,
    quantity: 'Rotating line by level set, Hausdorff distance at Δx = 0.01',
    published: 0.0103,
    ours: baseline.hausdorff,
    atMost: 0.01545,
  });
});
