import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { transposed } from '../../core/data/grid';
import { extent } from '../../core/data/statistics';
import { holdsShots, readingFrom } from '../../core/formats/dataset';
import { describeFile } from '../../core/formats/describe';
import { readGrid, readVelocityGrid } from '../../core/formats/grid-source';
import { openTraceFile } from '../../core/formats/open';
import { readPicks } from '../../core/formats/picks-source';
import { openSurvey, shotsSource } from '../../core/formats/shots-source';
import { readVolume } from '../../core/formats/volume-source';
import { refused, tracesOf } from '../formats/support';
import { dataFile, describeWithData } from '../support/shared';

interface Expected {
  traces?: number;
  samples?: number;
  sampleIntervalUs?: number;
  shapeSlowToFast?: number[];
  endianness?: string;
  min: number;
  max: number;
  sum: number;
  sumAbs: number;
  firstSamples: number[];
  lastSamples: number[];
  firstTraceHeader?: Record<string, number>;
  lastTraceHeader?: Record<string, number>;
}

const BYTES = {
  fieldRecord: 9,
  cdp: 21,
  offset: 37,
  receiverElevation: 41,
  sourceElevation: 45,
  coordinateScalar: 71,
  sourceX: 73,
  groupX: 81,
  delayMs: 109,
};
const context = () => readingFrom(dataFile());

describeWithData('reference files', () => {
  it.each(['models', 'segy', 'field'])(
    'gives the expected values of every file in %s, with nothing declared',
    (folder) => {
      const entries = Object.entries<Expected>(
        JSON.parse(readFileSync(dataFile(folder, 'expected.json'), 'utf8')),
      );
      expect(entries.length).toBeGreaterThan(10);
      for (const [name, expected] of entries) {
        const file = openTraceFile(dataFile(folder, name));
        const found = describeFile(file);
        const shape = expected.shapeSlowToFast?.toSorted(() => (file.rowsAreDepths ? -1 : 0));
        const samples = expected.samples ?? shape!.at(-1)!;
        const traces = expected.traces ?? shape!.reduce((a, b) => a * b) / samples;
        expect.soft([found.traces, found.samples], name).toEqual([traces, samples]);
        expect.soft([found.min, found.max], name).toEqual([expected.min, expected.max]);
        expect.soft(Math.abs(found.sum - expected.sum), name).toBeLessThanOrEqual(1e-9 * expected.sumAbs);
        if (expected.endianness) expect.soft(found.facts.Samples, name).toContain(expected.endianness);
        if (expected.sampleIntervalUs! > 0)
          expect.soft(found.sampleInterval, name).toBeCloseTo(expected.sampleIntervalUs! / 1e6, 12);
        const all = file.read(0, new Float64Array(file.traces * file.samples));
        const stored = file.rowsAreDepths ? transposed(Float32Array.from(all), traces, samples) : all;
        const like = (values: number[]) => (file.rowsAreDepths ? values.map(Math.fround) : values);
        const first = expected.firstSamples.length;
        expect.soft([...stored.subarray(0, first)], name).toEqual(like(expected.firstSamples));
        expect
          .soft([...stored.subarray(-expected.lastSamples.length)], name)
          .toEqual(like(expected.lastSamples));
        for (const [index, header] of file.layout
          ? ([
              [0, expected.firstTraceHeader],
              [traces - 1, expected.lastTraceHeader],
            ] as const)
          : []) {
          const values = file.headers!.trace(index);
          for (const [key, byte] of Object.entries(BYTES))
            expect.soft(values.find((one) => one.byte === byte)?.value, `${name} ${key}`).toBe(header![key]);
        }
      }
    },
  );

  it("agrees with ObsPy's listings", () => {
    for (const name of ['00001034.sgy', '1.sgy', 'example.y']) {
      const [ours, theirs] = [name, `${name}.npy`].map((one) =>
        tracesOf(openTraceFile(dataFile('segy', 'obspy', one))),
      );
      expect(ours).toEqual(theirs);
    }
    const stem = dataFile('segy', 'obspy', '20180307_031245000.0');
    const listed = tracesOf(openTraceFile(`${stem}.txt`, { nx: 1 }))[0];
    const gather = openSurvey({ file: [`${stem}.seg2`] }, context()).read(0);
    gather.samples.forEach((value, i) =>
      expect(Math.abs(value - listed[i])).toBeLessThan(2e-7 * Math.abs(listed[i]) + 1e-12),
    );
    expect(gather.time.origin).toBe(-0.01);
  });

  it('applies delays and their scalar', () => {
    expect(openTraceFile(dataFile('segy/segyio/delay-scalar.sgy')).time?.origin).toBe(1);
    expect(openTraceFile(dataFile('segy/segyio/interval-neg-bin-pos-trace.sgy')).time?.step).toBe(0.004);
    expect(openSurvey({ file: ['field/masw_wghs_11.dat'] }, context()).time.origin).toBe(-0.5);
  });

  it('tells shots from sections', () => {
    const shots = [
      'field/ozdata16.su',
      'field/synthetic_two_layer/shots.segy',
      'survey/marmousi_shots.sgy',
      'segy/segyio/shot-gather.sgy',
    ];
    const sections = [
      'field/land_cdp700.su',
      'segy/segyio/f3.sgy',
      'models/marmousi_767x251_12m_vp_converted.sgy',
      'models/marmousi_610x234_vp_squared_true.sgy',
    ];
    expect([...shots, ...sections].filter((name) => holdsShots(openTraceFile(dataFile(name))))).toEqual(
      shots,
    );
  });

  it('takes the axes of models from credible headers, and asks about the rest', () => {
    expect(readGrid({ file: 'models/marmousi_767x251_12m_vp_converted.sgy' }, context())).toMatchObject({
      x: { step: 12 },
      z: { step: 12 },
    });
    expect(readGrid({ file: 'models/teapot/seis.rsf' }, context())).toMatchObject({
      x: { step: 25 },
      z: { origin: 600, step: 4 },
    });
    const squared = { file: 'models/marmousi_610x234_vp_squared_true.sgy' };
    expect(refused(() => readVelocityGrid(squared, context())).field).toEqual(['dx']);
    expect(refused(() => readVelocityGrid({ ...squared, dx: 10, dz: 10 }, context())).message).toMatch(
      /Set unit to m2\/s2/,
    );
    expect(extent(readVelocityGrid({ ...squared, dx: 10, dz: 10, unit: 'm2/s2' }, context()).values)).toEqual(
      [1500, 4450],
    );
  });

  it('reads volumes', () => {
    const f3 = readVolume({ file: 'segy/segyio/f3.sgy' }, context());
    expect([f3.y.count, f3.x.count, f3.z.count]).toEqual([23, 18, 75]);
    expect([f3.x.step, f3.y.step].map(Math.round)).toEqual([25, 25]);
    const avenir = readVolume(
      { file: 'models/avenir3d_21x21x41_vp.f32be', nx: 21, ny: 21, nz: 41, dx: 1, dy: 1, dz: 1 },
      context(),
    );
    expect(avenir.values[1]).toBeCloseTo(921.5309, 3);
  });

  it('places the refraction shots where their published picks are', () => {
    const folder = readingFrom(dataFile('field', 'refraction_topography'));
    const picks = readPicks({ file: 'picks.sgt' }, folder);
    const source = shotsSource.parse({
      file: '*.dat',
      topography: { file: 'coordinates.txt', columns: [1, 4] },
    });
    const { spreads } = openSurvey(source, folder);
    expect(spreads.map(({ source }) => source.x)).toEqual(picks.map(({ source }) => source.x));
    for (const { x, z } of picks[0].receivers)
      expect(spreads[0].receivers.find((one) => one.x === x)!.z).toBeCloseTo(z, 1);
    expect(readPicks({ file: 'field/koenigsee.sgt' }, context()).flatMap(({ times }) => times)).toHaveLength(
      714,
    );
  });
});
