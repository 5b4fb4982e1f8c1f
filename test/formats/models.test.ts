import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, transposed } from '../../core/data/grid';
import { VELOCITY } from '../../core/data/outputs';
import { rickerAt } from '../../core/data/wavelet';
import { readGrid, readVelocityGrid } from '../../core/formats/grid-source';
import { openTraceFile } from '../../core/formats/open';
import { bytesOf } from '../../core/formats/sample-types';
import { readVolume } from '../../core/formats/volume-source';
import { writeGrid } from '../../core/formats/write';
import { waveletField, waveletOf } from '../../core/methods/common/wavelet';
import type { Fields } from './segy-bytes';
import { floats, segyBytes } from './segy-bytes';
import { bench, refused } from './support';

const shape = { x: distanceAxis(30, 10), z: depthAxis(22, 5) };
const model = gridFrom(shape, (x, z) => 1500 + 20 * z + Math.round(40 * Math.sin(x / 50)));
const declared = { nx: 30, nz: 22, dx: 10, dz: 5 };

function raw(change: (velocity: number) => number, keys = {}) {
  const { write, context, warnings } = bench();
  const source = { file: write('v.f32', bytesOf(model.values.map(change))), ...declared, ...keys };
  return {
    warnings,
    plain: () => readGrid(source, context),
    velocity: () => readVelocityGrid(source, context),
  };
}

describe('velocity units', () => {
  it('converts km/s with a note, but only in a velocity', () => {
    const given = raw((v) => v / 1000);
    expect([given.plain().values[0], given.warnings]).toEqual([1.5, []]);
    expect(given.velocity().values[0]).toBe(1500);
    expect(given.warnings.join()).toMatch(/taken as km\/s/);
  });

  it.each<[string, (v: number) => number]>([
    ['ft/s', (v) => v / 0.3048],
    ['s/m', (v) => 1 / v],
    ['s/km', (v) => 1000 / v],
    ['m2/s2', (v) => v * v],
    ['s2/km2', (v) => 1e6 / v / v],
    ['s2/m2', (v) => 1 / v / v],
  ])('suggests %s, and converts it when told', (unit, change) => {
    expect(refused(raw(change).velocity).message).toContain(`Set unit to ${unit}`);
    raw(change, { unit })
      .velocity()
      .values.forEach((value, i) => expect(value).toBeCloseTo(model.values[i], 2));
  });

  it('asks what zeros stand for', () => {
    const dry = (v: number) => (v < 1600 ? 0 : v);
    expect(refused(raw(dry).velocity).field).toEqual(['zeros']);
    expect(raw(dry, { zeros: 340 }).velocity().values[0]).toBe(340);
  });
});

describe('raw and text models', () => {
  it.each<[string, Uint8Array]>([
    ['big-endian floats', floats([...model.values])],
    ['float64', Buffer.from(Float64Array.from(model.values).buffer)],
    [
      'a Fortran record',
      Buffer.concat(
        [Int32Array.of(2640), model.values, Int32Array.of(2640)].map(({ buffer }) => Buffer.from(buffer)),
      ),
    ],
    ['a list in text', Buffer.from(model.values.join('\r\n'))],
    ['a wrapped list', Buffer.from(model.values.join(' ').replace(/((\S+ ){7})/g, '$1\n'))],
  ])('finds the type and suggests the shape of %s', (_, bytes) => {
    const { write, context } = bench();
    const file = write('model.vp', bytes);
    expect(refused(() => readGrid({ file }, context)).message).toContain('suggest nx = 30 and nz = 22');
    expect(readGrid({ file, nz: 22, dx: 10, dz: 5 }, context)).toEqual(model);
  });

  it('warns of a shape that is declared the wrong way round, and of swapped axes', () => {
    const wrong = raw((v) => v, { nx: 22, nz: 30 });
    wrong.plain();
    expect(wrong.warnings.join()).toMatch(/not alike.* nx = 30 and nz = 22/);
    const { write, context, warnings } = bench();
    const file = write('v.f32', bytesOf(transposed(model.values, 30, 22)));
    expect([readVelocityGrid({ file, ...declared, axes: 'zx' }, context), warnings]).toEqual([model, []]);
    readVelocityGrid({ file, ...declared, nx: 22, nz: 30 }, context);
    expect(warnings.join()).toMatch(/set axes to zx/);
  });

  it.each([
    ['1;2,5;3\n4;5;6\n', {}],
    ['Velocity\n1 4\n2.5 5\n3 6\n', { nx: 3 }],
    [',0,1,2\n0,1,2.5,3\n1,4,5,6\n', {}],
    ['depth,x,v\n5,0,4\n0,0,1\n0,10,2.5\n5,10,5\n0,20,3\n5,20,6\n', {}],
  ])('reads the matrix %j', (text, keys) => {
    const { write, context } = bench();
    expect([...readGrid({ file: write('m.txt', text), dx: 10, dz: 5, ...keys }, context).values]).toEqual([
      1, 4, 2.5, 5, 3, 6,
    ]);
  });

  it('refuses a huge model at once', () => {
    expect(
      refused(() => readGrid({ value: 1, ...declared, nx: 1e6, nz: 1e6 }, bench().context)).message,
    ).toMatch(/Crop or coarsen/);
  });
});

describe('axes from headers', () => {
  const section = (header: (i: number) => Fields, interval: number) =>
    segyBytes(
      [0, 1, 2, 3, 4].map((i) => ({ values: [i, 9], header: { 117: interval, ...header(i) } })),
      { 3217: interval },
    );

  it('takes credible spacings, rounded coordinates and all, and says so', () => {
    const { write, context, warnings } = bench();
    const file = write(
      'v.sgy',
      section((i) => ({ 181: Math.round(100 + 12.5 * i), 109: 20 }), 6250),
    );
    expect(readGrid({ file }, context)).toMatchObject({
      x: distanceAxis(5, 12.5, 100),
      z: depthAxis(2, 6.25, 20),
    });
    expect(warnings.join()).toMatch(/dx = 12.5 m and dz = 6.25 m, from its headers/);
  });

  it.each<[(i: number) => Fields, RegExp]>([
    [() => ({}), /do not lie evenly.* Give dx/],
    [(i) => ({ 73: 100_000 * i }), /100000 m in x and 10 m in z, which is not credible/],
  ])('asks where they are not', (header, message) => {
    const { write, context } = bench();
    expect(
      refused(() => readGrid({ file: write('v.sgy', section(header, 10_000)) }, context)).message,
    ).toMatch(message);
  });

  it('reads SEG-Y whose traces are depths', () => {
    const { write, context } = bench();
    const file = write(
      'v.sgy',
      section(() => ({}), 4000),
    );
    expect([...readGrid({ file, axes: 'zx', dx: 1, dz: 1 }, context).values]).toEqual([
      0, 1, 2, 3, 4, 9, 9, 9, 9, 9,
    ]);
  });

  it.each(['sgy', 'su', 'rsf'])('turns round a .%s whose axes run backwards', (extension) => {
    const { path, context } = bench();
    const backwards = {
      x: distanceAxis(30, -10, 290),
      z: depthAxis(22, -5, 105),
      values: model.values.toReversed(),
    };
    writeGrid(path(`v.${extension}`), backwards, 'Velocity', VELOCITY);
    expect(readGrid({ file: `v.${extension}` }, context)).toEqual(model);
  });

  it('reads paired RSF in kilometres that was copied from another machine', () => {
    const { write, context } = bench();
    write('v.rsf@', floats([...model.values].map((v) => v / 1000)));
    write(
      'v.rsf',
      'sfspike\n\tn1=5\nsfput\n\tn1=22 d1=0.005 unit1="km" n2=30 d2=0.01 unit2=km unit=km/s\n\tdata_format=xdr_float in="/scratch/v.rsf@"',
    );
    expect(readVelocityGrid({ file: 'v.rsf' }, context)).toMatchObject({ ...shape, values: { 0: 1500 } });
    write('w.rsf', 'n1=22 d1=0.005 n2=30 d2=0.01 in=v.rsf@');
    expect(refused(() => readGrid({ file: 'w.rsf' }, context)).message).toMatch(/no unit\. Give dx/);
  });

  it('reads 3D SEG-Y in any trace order', () => {
    const { write, context } = bench();
    const traces = [2, 0, 1].flatMap((ix) =>
      [0, 1].map((iy) => ({
        values: [ix, iy],
        header: { 117: 5000, 189: 100 + 2 * iy, 193: 7 + ix, 181: 50 + 10 * ix, 185: 1000 + 20 * iy },
      })),
    );
    const file = write('v.sgy', segyBytes(traces, { 3217: 5000 }));
    const volume = readVolume({ file }, context);
    expect(volume).toMatchObject({
      x: { origin: 50, step: 10 },
      y: { origin: 1000, step: 20 },
      z: { step: 5 },
    });
    expect([...volume.values]).toEqual([0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1]);
    expect(refused(() => readGrid({ file }, context)).message).toMatch(/is a volume of 2 by 3 traces/);
    expect(openTraceFile(file).traces).toBe(6);
  });
});

describe('wavelets from files', () => {
  const times = Array.from({ length: 400 }, (_, i) => i);
  const table = (heading: string) =>
    `${heading}\n${times.map((ms) => `${ms},${rickerAt(25, ms / 1000 - 0.06)}`).join('\n')}`;
  function read(text: string, keys = {}) {
    const { write, context } = bench();
    return waveletOf(waveletField.parse({ file: write('w.csv', text), ...keys }), context);
  }

  it('finds the peak and the band, and drops the silence', () => {
    const wavelet = read(table('Time (ms),Amplitude'));
    expect(wavelet.delay).toBeCloseTo(0.06, 9);
    expect(wavelet.peakFrequency).toBeCloseTo(25, 0);
    expect(wavelet.time.count).toBeLessThan(140);
    expect(read(table('t_ms,a'), { delay: 0.1 }).time.origin).toBeCloseTo(wavelet.time.origin + 0.04, 9);
  });

  it('asks about times that look like milliseconds', () => {
    expect(refused(() => read(table(''))).field).toEqual(['wavelet', 'sampleInterval']);
    expect(read(table(''), { sampleInterval: 0.001 }).delay).toBeCloseTo(0.06, 9);
  });
});
