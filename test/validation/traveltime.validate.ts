import { test } from 'vitest';
import type { TableOutput } from '../../core/data/outputs';
import { separation } from '../../core/traveltime/space';
import { runExample } from '../support/jobs';
import { validationTable } from '../support/validation';
import { exactTime, quarter } from '../traveltime/damped-square';
import { firstArrivals, gradientTime, mediumOf, square, worstError } from '../traveltime/media';

const record = validationTable('traveltime');

test('v = 1500 + z over 2 km at 10 m', () => {
  const model = mediumOf(square(201, 10), ({ z }) => 1500 + z);
  const errorFrom = (position: { x: number; z: number }, solver: 'fast-marching' | 'afdm') =>
    1000 * worstError(firstArrivals(model, position, solver), gradientTime(position));
  const source = 'v = 1500 + z at 10 m';
  record({
    source,
    quantity: 'Fast marching from a node: largest error, ms',
    ours: errorFrom({ x: 1000, z: 0 }, 'fast-marching'),
    atMost: 0.1,
  });
  record({
    source,
    quantity: 'Fast marching from the middle of a cell: largest error, ms',
    ours: errorFrom({ x: 995, z: 505 }, 'fast-marching'),
    atMost: 0.1,
  });
  record({
    source,
    quantity: 'AFDM from a node: largest error, ms',
    ours: errorFrom({ x: 1000, z: 0 }, 'afdm'),
    atMost: 1,
    missed: 'AFDM is of first order.',
  });
});

test("Gao and others' uniform model", () => {
  const position = { x: 300, z: 300 };
  for (const [solver, published] of [
    ['godunov', 0.21],
    ['hybrid', 4.4e-3],
    ['afdm', 1.5e-4],
  ] as const) {
    const table = firstArrivals(
      mediumOf(square(60, 10), () => 2500),
      position,
      solver,
    );
    const ours = worstError(table, (point) => separation(point, position) / 2500, true);
    record({
      source: 'Gao et al. (2025), Table 1',
      quantity: `Largest relative error of ${solver}`,
      published,
      ours,
      atMost: published,
    });
  }
});

test.each([
  [40, 103.767, 0.3],
  [80, 101.304, 1.2],
])('the damped wave at s = %dπ', (multiple, expected, atMost) => {
  const s = multiple * Math.PI;
  const source = `Shin et al. (2002), s = ${multiple}π on 2 m cells`;
  const { time, amplitude } = quarter(multiple, 2);
  record({
    source,
    quantity: `Time at 200 m less ${expected}, ms`,
    ours: 1000 * time(200) - expected,
    atLeast: -0.01,
    atMost: 0.01,
  });
  const errors = Array.from({ length: 26 }, (_, i) =>
    Math.abs(time(50 + 10 * i) / exactTime(50 + 10 * i, s) - 1),
  );
  record({
    source,
    quantity: 'Largest departure from (r/v) K1/K0, %',
    ours: 100 * Math.max(...errors),
    atMost,
  });
  const ours = amplitude(200) / Math.sqrt((Math.E * 2000) / (8 * Math.PI * s * 200));
  if (multiple === 40)
    record({ source, quantity: 'Amplitude over its asymptote', ours, atLeast: 0.95, atMost: 1.05 });
});

test('two blocks', async () => {
  const { stored } = await runExample('ore-blocks');
  const row = (stored('arrivals') as unknown as TableOutput).rows.find(
    ([, , , x, y]) => x === 160 && y === 50,
  )!;
  const quantity = 'Time at the far face of the fast block (11.68 exact), ms';
  record({
    source: 'Lelièvre et al. (2011), two blocks',
    quantity,
    ours: 1000 * Number(row[6]),
    atLeast: 11.33,
    atMost: 12.03,
  });
});
