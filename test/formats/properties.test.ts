import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/data/errors';
import type { Grid } from '../../core/data/grid';
import { depthAxis, distanceAxis, gridFrom, timeAxis } from '../../core/data/grid';
import { convertFile } from '../../core/formats/convert';
import { csvOf } from '../../core/formats/csv';
import { describeFile } from '../../core/formats/describe';
import { readVelocityGrid } from '../../core/formats/grid-source';
import { openTraceFile } from '../../core/formats/open';
import { readPicks } from '../../core/formats/picks-source';
import { openSurvey } from '../../core/formats/shots-source';
import { writeGrid, writeSurvey } from '../../core/formats/write';
import { seg2Bytes, segyBytes, suBytes } from './segy-bytes';
import { bench } from './support';

const seed = 20_170_301;
const millimetres = (most: number) =>
  fc.integer({ min: -1000 * most, max: 1000 * most }).map((value) => value / 1000);
const valuesOf = (count: number, noNaN = false) =>
  fc.float32Array({ minLength: count, maxLength: count, noNaN, noDefaultInfinity: noNaN });

describe('writing and then reading', () => {
  const label = fc
    .string({ unit: 'grapheme', minLength: 1, maxLength: 8 })
    .filter((text) => !/["\p{C}]/u.test(text));
  const axis = fc.record({
    label,
    unit: fc.constantFrom('m', 's', 'Hz', 'Ω·m', '°', ''),
    count: fc.integer({ min: 1, max: 6 }),
    origin: millimetres(100_000),
    step: fc.double({ min: 1e-9, max: 1e4, noNaN: true }).chain((step) => fc.constantFrom(step, -step)),
  });
  const grids = fc
    .tuple(axis, axis)
    .chain(([x, z]) =>
      valuesOf(x.count * z.count).map((values): Grid => ({ x: { ...x }, z: { ...z }, values })),
    );

  it.each(['sgy', 'rsf', 'su', 'npy'])('gives the same grid from .%s', (extension) => {
    const path = bench().path(`grid.${extension}`);
    const same = fc.property(grids, label, (grid, name) => {
      const quantity = { label: name, unit: 'µs/m' };
      writeGrid(path, grid, name, quantity);
      const file = openTraceFile(path);
      expect(file.read(0, new Float32Array(file.traces * file.samples))).toEqual(grid.values);
      expect([file.traces, file.samples]).toEqual([grid.x.count, grid.z.count]);
      if (extension === 'su' || extension === 'npy') return;
      expect(file.axes()).toEqual({ x: grid.x, z: grid.z });
      expect(file.quantity).toEqual(quantity);
    });
    fc.assert(same, { seed, numRuns: 30 });
  });

  it.each(['sgy', 'su'])('gives the same shots from .%s', (extension) => {
    const { path, context } = bench();
    const point = fc.record(
      { x: millimetres(100_000).filter(Boolean), z: millimetres(5000) },
      { noNullPrototype: true },
    );
    const gather = fc
      .tuple(point, fc.array(point, { minLength: 1, maxLength: 4 }))
      .chain(([source, receivers]) =>
        valuesOf(5 * receivers.length, true).map((samples) => ({ source, receivers, samples })),
      );
    const times = fc.tuple(fc.constantFrom(0.004, 0.0000625, 0.1, 2e-10), fc.constantFrom(0, -0.5, 0.01225));
    const same = fc.property(
      fc.array(gather, { minLength: 1, maxLength: 3 }),
      times,
      (list, [step, origin]) => {
        const time = timeAxis(5, step, origin);
        const gathers = list.map((one, i) => ({ ...one, id: 3 + i, time }));
        writeSurvey(path(`s.${extension}`), { time, spreads: gathers, read: (i) => gathers[i] }, 'Shots');
        const survey = openSurvey({ file: [`s.${extension}`] }, context);
        expect(survey.spreads.map((_, i) => survey.read(i))).toEqual(gathers);
      },
    );
    fc.assert(same, { seed, numRuns: 30 });
  });
});

describe('a mutated or truncated file', () => {
  const traces = [0, 1, 2, 3].map((i) => ({
    values: [1, -2, i],
    header: { 9: 1 + (i >> 1), 73: 5, 77: 9, 81: 10 * i, 189: i >> 1, 193: i % 2 },
  }));
  const written = (name: string) => () => {
    const path = bench().path(name);
    writeGrid(
      path,
      gridFrom({ x: distanceAxis(4, 10), z: depthAxis(3, 10) }, (x, z) => 1500 + x + z),
      'Velocity',
    );
    return readFileSync(path);
  };
  const extended = traces.map((trace) => ({ ...trace, extra: [Buffer.alloc(240)] }));
  const strings = ['SAMPLE_INTERVAL 0.001', 'DELAY 0.000', 'RECEIVER_LOCATION 5'];
  const samples: [string, () => Buffer][] = [
    ['a.sgy', () => segyBytes(traces)],
    ['b.sgy', () => segyBytes(extended, { 3501: ['u8', 2], 3507: 1 })],
    ['c.sgy', written('c.sgy')],
    ['a.su', () => suBytes(traces, true)],
    [
      'a.dat',
      () =>
        seg2Bytes(
          traces.map(({ values }) => ({ values, strings })),
          ['UNITS FEET'],
        ),
    ],
    ...['a.npy', 'a.rsf', 'a.f32', 'a.txt', 'a.csv'].map((name): [string, () => Buffer] => [
      name,
      written(name),
    ]),
    ['a.sgt', () => Buffer.from('3 # points\n#x y\n0 1\n5 2\n10 3\n2\n#s g t\n1 2 0.01\n1 3 0.02\n')],
  ];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 0x7f, 0x80, 0xff, 0x39, 0x2d, 0x0a));

  it.each(samples)('gives a result or an input error: %s', (name, make) => {
    const { write, path, context } = bench();
    const original = make();
    // Nothing is decided by SEG-Y's text, apart from our own cards.
    const from = /^[ab]\.sgy/.test(name) ? 3200 : 0;
    const place = fc.oneof(
      fc.integer({ min: from, max: original.length - 1 }),
      fc.integer({ min: from, max: Math.min(from + 760, original.length - 1) }),
    );
    const edits = fc.array(fc.tuple(place, fc.array(byte, { minLength: 1, maxLength: 4 })), {
      maxLength: 12,
    });
    const uses = [
      () => describeFile(openTraceFile(path(name))),
      () => readVelocityGrid({ file: name, dx: 1, dz: 1 }, context),
      () => openSurvey({ file: [name], wholeTraces: true }, context).read(0),
      () =>
        name.endsWith('.sgt')
          ? readPicks({ file: name }, context)
          : convertFile(path(name), path('out.segy'), { wholeTraces: true }),
    ];
    const sound = fc.property(edits, fc.option(place, { freq: 2 }), (changes, length) => {
      const bytes = Buffer.from(original);
      for (const [at, values] of changes) bytes.set(values.slice(0, bytes.length - at), at);
      write(name, bytes.subarray(0, length ?? undefined));
      const before = process.memoryUsage().arrayBuffers;
      for (const use of uses) {
        try {
          use();
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(50e6);
    });
    fc.assert(sound, { seed, numRuns: Number(process.env.ECHOLITH_FUZZ_RUNS ?? 30) });
  });
});

describe('exported CSV', () => {
  it('starts no cell of text with what a spreadsheet would run', () => {
    const text = fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n ",;a1') });
    const safe = fc.property(text, text, (label, value) => {
      const csv = csvOf({ columns: [{ label, unit: '' }], rows: [[value]] });
      const cells = csv.match(/"(?:[^"]|"")*"|[^,\n]+/g) ?? [];
      for (const cell of cells) expect(cell.replace(/^"/, '')).not.toMatch(/^(\s*[=+\-@]|[\t\r])/);
    });
    fc.assert(safe, { seed, numRuns: 300 });
    expect(csvOf({ columns: [{ label: 'x', unit: 'm' }], rows: [[-2.5], ['=1+1']] })).toBe(
      "x (m)\n-2.5\n'=1+1\n",
    );
  });
});
