import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../core/numerics/random';
import { C_FLAGS, findCompiler } from '../../core/stencil/compiler';
import { firstDerivative, secondDerivative, weightedCurvature } from '../../core/stencil/derivatives';
import type { DeviceOptions } from '../../core/stencil/device';
import { openDevice } from '../../core/stencil/device';
import { emitC, INSTRUCTION_SETS } from '../../core/stencil/emit-c';
import type { Expression, Kernel, StencilAxis } from '../../core/stencil/expression';
import { above, assign, field, kernel, profile, scalar, shifted } from '../../core/stencil/expression';
import { formula } from '../../core/stencil/formula';
import { lower } from '../../core/stencil/lowering';
import { supportedInstructionSets } from '../../core/stencil/native-backend';
import { RUNTIME_SOURCE } from '../../core/stencil/runtime-c';
import type { View } from '../../core/stencil/view';
import { viewFrom } from '../../core/stencil/view';
import { scratchFolder } from '../support/scratch';
import { evaluate } from './evaluate';

const [u, v, out] = ['u', 'v', 'out'].map(field);
const EVERY_OPERATION = kernel(
  'everyOperation',
  assign(
    out,
    formula`${secondDerivative(u, 'z', 16)} + ${profile('w')} * ${firstDerivative(formula`${u} * ${u}`, 'x', 8)}
      - min(${u}, ${v}) / (1 + sqrt(abs(${v}))) + flush(max(-${u}, ${scalar('s')}))
      + ${above(formula`${u} * ${v}`, 1)} - ${above(v, 2)}`,
  ),
  assign(v, formula`${u} < ${v} ? ${out} : 2 * ${v}`),
);

const sets = findCompiler() ? await supportedInstructionSets() : [];
const targets: DeviceOptions[] = [
  { backend: 'wasm' },
  ...sets.map((instructionSet) => ({ backend: 'native' as const, instructionSet })),
];

describe.each(targets)('$backend $instructionSet', (target) => {
  test.each([
    ['f32', 2e-5],
    ['f64', 1e-13],
  ] as const)(
    'computes what the expression says in %s, inside its box alone',
    async (precision, tolerance) => {
      const device = await openDevice({ ...target, precision });
      const random = seededRandom(1);
      const views: Record<string, View> = {};
      for (const name of ['u', 'v', 'out', 'w']) {
        const view = device.field(20, 64);
        view.values.forEach((_, i) => (view.values[i] = random.normal()));
        views[name] = view;
      }
      const before = Object.fromEntries(
        Object.entries(views).map(([name, view]) => [name, view.values.slice()]),
      );
      const read = (name: string, x: number, z: number) => (name === 's' ? 0.25 : before[name][x * 64 + z]);

      device.run(EVERY_OPERATION, { x0: 5, x1: 14, z0: 16, z1: 48 }, { ...views, s: 0.25 });
      device.flush();

      let worst = 0;
      for (const { target: written, value } of EVERY_OPERATION.assignments) {
        views[written.name].values.forEach((actual, i) => {
          const [x, z] = [Math.floor(i / 64), i % 64];
          const inside = x >= 5 && x < 14 && z >= 16 && z < 48;
          worst = Math.max(
            worst,
            Math.abs(actual - (inside ? evaluate(value, x, z, read, 16) : read(written.name, x, z))),
          );
        });
      }
      expect(worst).toBeLessThan(tolerance);
    },
  );

  test.each([16, 32])(
    'works on two sections of a volume at once, %i rows deep, bound or not',
    async (rows) => {
      const device = await openDevice(target);
      const [stride, sectionStride] = [64, 10 * 64];
      const random = seededRandom(2);
      const volume = (): View => ({ ...device.field(80, stride), sectionStride });
      const [source, ...results] = [0, 1, 2].map(volume);
      source.values.forEach((_, i) => (source.values[i] = random.normal()));
      const factors = (['x', 'y', 'z'] as const).map((axis): [StencilAxis, Expression] => [
        axis,
        scalar(axis),
      ]);
      const curvature = weightedCurvature(u, factors, 4);
      const pair: Kernel = {
        ...kernel('pair', assign(out, curvature), assign({ ...out, y: 1 }, shifted(curvature, 'y', 1))),
        usualRows: 32,
        upcoming: [{ ...u, x: 1, y: 3 }],
      };
      const box = { x0: 2, x1: 7, z0: 16, z1: 16 + rows };
      const scalars = { x: 1, y: 0.5, z: 3 };
      device.enqueue(device.bind(pair, { ...scalars, u: source, out: results[0] }), box, box, 3);
      const [from, to] = [source, results[1]].map((view) => ({ ...viewFrom(view, 30, 0), sectionStride }));
      device.run(pair, box, { ...scalars, u: from, out: to });
      device.flush();

      const along = (i: number, step: number) =>
        [-1 / 12, 4 / 3, -5 / 2, 4 / 3, -1 / 12].reduce(
          (sum, w, k) => sum + w * source.values[i + (k - 2) * step],
          0,
        );
      const expected = source.values.map((_, i) => {
        const [y, x, z] = [Math.floor(i / sectionStride), Math.floor(i / stride) % 10, i % stride];
        const inside = (y === 3 || y === 4) && x >= box.x0 && x < box.x1 && z >= box.z0 && z < box.z1;
        return inside ? along(i, stride) + 0.5 * along(i, sectionStride) + 3 * along(i, 1) : 0;
      });
      for (const { values } of results)
        expect(Math.max(...values.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(2e-5);
    },
  );

  test('sums over columns into a target of stride 0, from unaligned rows', async () => {
    const device = await openDevice(target);
    const rows = device.upload(
      Float32Array.from({ length: 96 }, (_, i) => i),
      3,
      32,
    );
    const total = device.zeros(16, 0);
    const add = kernel('add', assign(out, formula`${out} + ${u}`));
    device.run(add, { x0: 0, x1: 3, z0: 0, z1: 16 }, { out: total, u: viewFrom(rows, 0, 3) });
    expect([...device.download(total, 1, 2)]).toEqual([3 + 35 + 67, 4 + 36 + 68]);
  });
});

const canEmulateArm = ['aarch64-linux-gnu-gcc', 'qemu-aarch64'].every(
  (tool) => spawnSync(tool, ['--version']).status === 0,
);

test.runIf(canEmulateArm)('the NEON variant and its runtime compute the same under emulation', () => {
  const lowered = lower(EVERY_OPERATION);
  const fill = (array: number, i: number) => ((i * (37 + 2 * array)) % 101) / 50 - 1;
  const start = (name: string) => (name === 'w' ? 5 * 64 : 5 * 64 + 16);
  const addresses = lowered.arrays.map((name, i) => `(double)(address)(a[${i}] + ${start(name)}), 256`);
  const main = `int printf(const char *, ...);
    float a[4][1280];
    int main(void) {
      for (int k = 0; k < 4; k++) for (int i = 0; i < 1280; i++) a[k][i] = i * (37 + 2 * k) % 101 / 50.0 - 1;
      double commands[] = {13, entry(0), 1, 16, ${addresses.join()}, 0.25};
      execute((double)(address)commands, 13, 1);
      for (int i = 0; i < 16; i++) printf("%.8g ", a[0][${start('out')} + i]);
    }`;
  const program = join(scratchFolder(), 'neon');
  execFileSync('aarch64-linux-gnu-gcc', [...C_FLAGS, '-static', '-o', program, '-x', 'c', '-'], {
    input: RUNTIME_SOURCE + emitC(lowered, 'f32', INSTRUCTION_SETS.neon) + main,
  });
  const printed = execFileSync('qemu-aarch64', [program], { encoding: 'utf8' }).trim().split(' ');
  const read = (name: string, x: number, z: number) =>
    name === 's' ? 0.25 : fill(lowered.arrays.indexOf(name), x * 64 + z);
  expect(printed).toHaveLength(16);
  printed.forEach((text, i) =>
    expect(Number(text)).toBeCloseTo(evaluate(EVERY_OPERATION.assignments[0].value, 5, 16 + i, read, 16), 4),
  );
});

test('a formula keeps the precedence of arithmetic, and a malformed one is refused', () => {
  expect(evaluate(formula`2 + 3 * 4 - 6 / 2 / 3 - -1`, 0, 0, () => 0)).toBe(14);
  expect(() => formula`2 + (3`).toThrow('Malformed');
});
