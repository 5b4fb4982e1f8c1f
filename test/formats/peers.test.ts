/** What we write is read by segyio and NumPy, and what they write by us. */
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, timeAxis } from '../../core/data/grid';
import { VELOCITY } from '../../core/data/outputs';
import { convertFile } from '../../core/formats/convert';
import { openTraceFile } from '../../core/formats/open';
import { writeGrid, writeSurvey } from '../../core/formats/write';
import { seg2Bytes, segyBytes } from './segy-bytes';
import { bench, tracesOf } from './support';

const PRELUDE = `
import json, numpy as np, segyio
def read(name, *fields):
    with (segyio.su.open if name.endswith('.su') else segyio.open)(name, ignore_geometry=True) as f:
        return dict(traces=f.trace.raw[:].tolist(), headers=[[h[k] for k in fields] for h in f.header])
`;
const python = ['python3', '/usr/bin/python3', 'python'].find(
  (name) => spawnSync(name, ['-c', 'import segyio']).status === 0,
);
if (!python) console.warn('Skipping the checks against segyio and NumPy: install them for python3.');

function evaluate(folder: string, expression: string, statements = '') {
  const script = `${PRELUDE}\n${statements}\nprint(json.dumps(${expression}))`;
  const { stdout, stderr, status } = spawnSync(python!, ['-c', script], { cwd: folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe.runIf(python)('segyio and NumPy', () => {
  it('read our grids', () => {
    const { folder, path } = bench();
    const grid = gridFrom(
      { x: distanceAxis(2, 12.5, -12.5), z: depthAxis(3, 6.25) },
      (x, z) => 1500 + x + 10 * z,
    );
    for (const extension of ['sgy', 'su', 'npy', 'rsf'])
      writeGrid(path(`v.${extension}`), grid, 'Model', VELOCITY);
    const rsf =
      "np.frombuffer(open('v.rsf', 'rb').read().split(b'\\x0c\\x0c\\x04')[1], '<f4').reshape(2, 3).tolist()";
    const traces = [
      [1487.5, 1550, 1612.5],
      [1500, 1562.5, 1625],
    ];
    const withHeaders = {
      traces,
      headers: [
        [-1000, -12_500, 6250],
        [-1000, 0, 6250],
      ],
    };
    expect(
      evaluate(
        folder,
        `[read('v.sgy', 71, 181, 117), read('v.su', 71, 81, 117), np.load('v.npy').tolist(), ${rsf}]`,
      ),
    ).toEqual([withHeaders, withHeaders, traces, traces]);
  });

  it('read our shots, geometry included', () => {
    const { folder, path } = bench();
    const time = timeAxis(2, 0.00025, -0.01);
    const gather = {
      id: 12,
      time,
      source: { x: 2.5, z: 4 },
      receivers: [{ x: 10.5, z: -606.457 }],
      samples: Float32Array.of(0.5, -3),
    };
    for (const name of ['s.sgy', 's.su'])
      writeSurvey(path(name), { time, spreads: [gather], read: () => gather }, 'Shots');
    const expected = {
      traces: [[0.5, -3]],
      headers: [[12, 8, -1000, 2500, 10_500, -1000, 4000, 606_457, -10, 250]],
    };
    expect(
      evaluate(folder, "[read(name, 9, 37, 71, 73, 81, 69, 49, 41, 109, 117) for name in ['s.sgy', 's.su']]"),
    ).toEqual([expected, expected]);
  });

  it('find converted traces in their order, with every header', () => {
    const { folder, path, write } = bench();
    const fields = [1, 9, 13, 21, 29, 37, 41, 65, 71, 77, 99, 157, 189];
    const headers = [5, 3, 5].map((record, i) => fields.map((byte) => (byte === 9 ? record : byte + i)));
    const traces = [
      [1, -2],
      [3, 4],
      [5, 6],
    ];
    const specs = traces.map((values, i) => ({
      values,
      header: Object.fromEntries(fields.map((byte, k) => [byte, headers[i][k]])),
    }));
    write('little.sgy', segyBytes(specs, { 3205: ['i32', 77] }, { little: true }));
    convertFile(path('little.sgy'), path('big.sgy'));
    convertFile(path('big.sgy'), path('big.su'));
    convertFile(path('big.su'), path('again.sgy'));
    const strings = [
      'SAMPLE_INTERVAL 0.00025',
      'DELAY -0.5',
      'SOURCE_LOCATION -2.5',
      'RECEIVER_LOCATION 5 0 601.5',
      'CHANNEL_NUMBER 9',
    ];
    convertFile(write('1.dat', seg2Bytes([{ values: [7, 8], strings }])), path('1.sgy'));
    const read = `[read(name, ${fields}) for name in ['big.sgy', 'big.su', 'again.sgy']]`;
    expect(
      evaluate(
        folder,
        `${read} + [segyio.open('big.sgy', ignore_geometry=True).bin[3205], read('1.sgy', 13, 73, 81, 41, 109, 117)]`,
      ),
    ).toEqual([
      ...Array(3).fill({ traces, headers }),
      77,
      { traces: [[7, 8]], headers: [[9, -2500, 5000, 601_500, -500, 250]] },
    ]);
  });

  it('write arrays of every real type, byte order and layout that we read', () => {
    const { folder, path } = bench();
    const names: string[] = evaluate(
      folder,
      'names',
      `names = []
for code in ['f2', 'f4', 'f8', 'i1', 'i2', 'i4', 'i8', 'u1', 'u2', 'u4', 'u8'] + ['f16'] * (np.finfo(np.longdouble).nmant == 63):
    for order in '<>':
        for layout in 'CF':
            for shape in [(6, 4), (2, 3, 4)]:
                names.append('%s-%d.npy' % (code, len(names)))
                np.save(names[-1], np.array((np.arange(24) - (code[0] != 'u') * 5).reshape(shape), order + code, order=layout))`,
    );
    expect(names.length).toBeGreaterThanOrEqual(88);
    for (const name of names) {
      const expected = Array.from({ length: 6 }, (_, i) =>
        [0, 1, 2, 3].map((k) => 4 * i + k - (name[0] === 'u' ? 0 : 5)),
      );
      expect(tracesOf(openTraceFile(path(name))), name).toEqual(expected);
    }
  });
});
