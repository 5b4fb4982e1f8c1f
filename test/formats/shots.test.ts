import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { shotTitle } from '../../core/data/survey';
import { holdsShots } from '../../core/formats/dataset';
import { readGrid } from '../../core/formats/grid-source';
import { writeNpy } from '../../core/formats/npy';
import { openTraceFile } from '../../core/formats/open';
import { indexSurvey, openSurvey, shotsSource } from '../../core/formats/shots-source';
import { writeGrid, writeSurvey } from '../../core/formats/write';
import type { Fields } from './segy-bytes';
import { seg2Bytes, segyBytes } from './segy-bytes';
import { bench, refused } from './support';

/** Trace i holds the samples i + 1 and −1. */
function shots(headers: Fields[], keys = {}, binary: Fields = {}, tables: Record<string, string> = {}) {
  const at = bench();
  const file = at.write(
    'shots.sgy',
    segyBytes(
      headers.map((header, i) => ({ values: [i + 1, -1], header })),
      binary,
    ),
  );
  for (const [name, text] of Object.entries(tables)) at.write(name, text);
  const source = shotsSource.parse({ file, ...keys });
  return { ...at, file, source, open: () => openSurvey(source, at.context) };
}

const at = (x: number, z: number) => ({ x, z });
const UNPLACED = [1, 1, 2, 2].map((record, i) => ({ 9: record, 13: 1 + (i % 2) }));

describe('stations from headers', () => {
  it("applies each trace's own scalars, and gathers unsorted shots", () => {
    const survey = shots([
      { 9: 7, 71: -100, 73: 1050, 81: 2025, 69: -10, 45: 105, 49: 20, 41: -35 },
      { 9: 8, 71: 10, 73: 3, 81: 4 },
      { 9: 7, 71: -10, 73: 105, 81: 300, 69: -100, 45: 1050, 49: 200, 41: 50 },
    ]).open();
    expect(survey.spreads).toEqual([
      { id: 7, source: at(10.5, -8.5), receivers: [at(20.25, 3.5), at(30, -0.5)] },
      { id: 8, source: at(30, 0), receivers: [at(40, 0)] },
    ]);
    expect([...survey.read(0).samples]).toEqual([1, -1, 3, -1]);
  });

  it('converts feet, and measures z from the datum', () => {
    const [spread] = shots([{ 73: 1000, 81: 2000, 45: 100, 41: -100 }], { datum: 50 }, { 3255: 2 }).open()
      .spreads;
    expect([spread.source.x, spread.receivers[0].x]).toEqual([304.8, 609.6]);
    expect(spread.source.z).toBeCloseTo(19.52, 9);
    expect(spread.receivers[0].z).toBeCloseTo(80.48, 9);
  });

  it('suggests that level, positive elevations are depths', () => {
    const headers = [10, 20].map((x) => ({ 73: 5, 81: x, 45: 20, 41: 50 }));
    const asGiven = shots(headers);
    expect(asGiven.open().spreads[0].source.z).toBe(-20);
    expect(asGiven.warnings.join()).toMatch(/set elevations to depth/);
    expect(shots(headers, { elevations: 'depth' }).open().spreads[0]).toMatchObject({
      source: at(5, 20),
      receivers: [at(10, 50), at(20, 50)],
    });
  });

  it('leaves out dead and auxiliary traces, and says so', () => {
    const given = shots([1, 2, 4, 0].map((kind, i) => ({ 29: kind, 81: 10 * (i + 1) })));
    expect(given.open().spreads[0].receivers).toEqual([at(10, 0), at(40, 0)]);
    expect(given.warnings).toEqual(['Left out: 1 dead trace and 1 auxiliary.']);
  });

  it('puts traces of different delays on one time axis', () => {
    const survey = shots(
      [
        { 81: 1, 109: -20, 215: -10 },
        { 81: 2, 109: 2 },
      ],
      {},
      { 3501: ['u8', 1] },
    ).open();
    expect(survey.time).toMatchObject({ origin: -0.002, step: 0.002, count: 4 });
    expect([...survey.read(0).samples]).toEqual([1, -1, 0, 0, 0, 0, 2, -1]);
  });

  it('follows a map of header bytes, in the job or saved', () => {
    const headers: Fields[] = [{ 73: 999, 181: ['f32', 12.5], 233: ['i32', 40] }];
    const expected = [{ id: 1, source: at(12.5, 0), receivers: [at(40, 0)] }];
    expect(shots(headers, { headerMap: { sourceX: '181 float32', receiverX: 233 } }).open().spreads).toEqual(
      expected,
    );
    const saved = { 'map.yaml': 'sourceX: 181 float32\r\nreceiverX: 233\r\n' };
    expect(shots(headers, { headerMap: 'map.yaml' }, {}, saved).open().spreads).toEqual(expected);
    expect(refused(shots(headers, { headerMap: { sourceX: 239 } }).open).field).toEqual([
      'headerMap',
      'sourceX',
    ]);
  });

  it('turns seconds of arc into metres', () => {
    const [spread] = shots([{ 89: 2, 73: 36_000, 77: 162_000, 81: 36_000, 85: 162_060 }]).open().spreads;
    // A minute of latitude at 45° is a nautical mile, to 0.2 m.
    expect(spread.receivers[0].x - spread.source.x).toBeCloseTo(1852.2, 1);
  });
});

describe('map coordinates', () => {
  /** Centimetres in UTM, at a distance along and to the left of a line. */
  const utm = (azimuth: number, along: number, left = 0) => {
    const [sin, cos] = [Math.sin, Math.cos].map((f) => f((azimuth * Math.PI) / 180));
    return [566_000 + along * sin - left * cos, 7_632_000 + along * cos + left * sin].map((value) =>
      Math.round(100 * value),
    );
  };
  const line = (azimuth: number, left = [0, 0, 0, 0]) =>
    left.map((side, i): Fields => {
      const [source, receiver] = [utm(azimuth, 100), utm(azimuth, 200 + 100 * i, side)];
      return { 71: -100, 73: source[0], 77: source[1], 81: receiver[0], 85: receiver[1] };
    });

  it.each([0, 53.3, 135, 179])('projects a line at azimuth %d', (azimuth) => {
    const [{ source, receivers }] = shots(line(azimuth)).open().spreads;
    expect(source.x).toBe(0);
    receivers.forEach(({ x }, i) => expect(x).toBeCloseTo(100 * (i + 1), 1));
  });

  it("projects onto the model's line, reports the scatter, and writes the map coordinates back", () => {
    const given = shots(line(233, [3, -3, 3, -3]));
    const x = { ...distanceAxis(30, 25), map: { x: 566_000, y: 7_632_000, azimuth: 233 } };
    writeGrid(
      given.path('v.su'),
      gridFrom({ x, z: depthAxis(3, 25) }, () => 2000),
      'Velocity',
    );
    const model = readGrid({ file: 'v.su' }, given.context);
    const survey = openSurvey(given.source, given.context, model);
    expect(survey.spreads[0].source.x).toBeCloseTo(100, 1);
    expect(survey.spreads[0].receivers[3].x).toBeCloseTo(500, 1);
    expect(survey.facts['Cross-line scatter']).toMatch(/^2\.1\d m rms, 3(\.0\d)? m at most/);
    writeSurvey(given.path('again.sgy'), survey, 'Shots');
    expect(openTraceFile(given.path('again.sgy')).stations!().receiverY).toEqual(
      openTraceFile(given.file).stations!().receiverY,
    );
  });

  it('places stations in a volume that is turned on the map', () => {
    const given = shots(line(30, [50, 50, 80, 80]));
    const [x, y] = [30, 300].map((azimuth) => ({
      ...distanceAxis(9, 100),
      map: { x: 566_000, y: 7_632_000, azimuth },
    }));
    const station = openSurvey(given.source, given.context, { x, y }).spreads[0].receivers[2];
    expect([station.x, station.y!].map(Math.round)).toEqual([400, 80]);
  });

  it('asks before it flattens a 3D survey, and keeps its y', () => {
    const given = shots(line(90, [300, -300, 300, -300]));
    expect(refused(given.open).field).toEqual(['line']);
    const survey = openSurvey(given.source, given.context, { x: distanceAxis(2, 1), y: distanceAxis(2, 1) });
    writeSurvey(given.path('again.sgy'), survey, 'Shots');
    expect(survey.spreads[0].receivers[1]).toEqual({ x: 566_300, y: 7_631_700, z: 0 });
    expect(openTraceFile(given.path('again.sgy')).stations!().receiverY[1]).toBe(7_631_700);
    expect(shotTitle(indexSurvey(given.source, given.context).spreads[0])).toMatch(
      /x = 566\d+ m, y = 763\d+ m$/,
    );
  });
});

describe('geometry that the headers lack', () => {
  it('shows the shots, and asks for geometry only when it is needed', () => {
    const given = shots(UNPLACED);
    expect(holdsShots(openTraceFile(given.file))).toBe(true);
    expect(indexSurvey(given.source, given.context).spreads.map(({ receivers }) => receivers.length)).toEqual(
      [2, 2],
    );
    expect(refused(given.open).message).toMatch(/no source and receiver coordinates/);
  });

  const expected = [
    { id: 1, source: at(0, 0), receivers: [at(10, 0), at(20, 0)] },
    { id: 2, source: at(5, 0), receivers: [at(15, 0), at(25, 0)] },
  ];

  it.each([
    [{ geometry: 'g.csv' }, '0,10\n0,20\n5,15\n5,25\n'],
    [{ geometry: 'g.csv' }, 'FFID;Channel;GX;SX\n2;2;25;5\n2;1;15;5\n1;1;10;0\n1;2;20;0\n'],
    [{ spread: { sourceX: [0, 5], receiverX: { first: 10, step: 10, count: 2 }, moving: true } }, ''],
  ])('takes it from %j', (keys, table) => {
    expect(shots(UNPLACED, keys, {}, { 'g.csv': table }).open().spreads).toEqual(expected);
  });

  it('refuses a table of another length', () => {
    const { message, field } = refused(
      shots(UNPLACED, { geometry: 'g.csv' }, {}, { 'g.csv': '0,10\n0,20\n' }).open,
    );
    expect([field, message]).toEqual([['geometry'], expect.stringMatching(/2 rows for 4 traces/)]);
  });

  it('reads a .npy of shots, receivers and samples', () => {
    const { path, context } = bench();
    writeNpy(path('d.npy'), [2, 2, 3], [Float32Array.from({ length: 12 }, (_, i) => i)]);
    const spread = { sourceX: [0, 5], receiverX: [10, 20], moving: true };
    const survey = openSurvey(shotsSource.parse({ file: 'd.npy', sampleInterval: 0.004, spread }), context);
    expect([survey.spreads, [...survey.read(1).samples]]).toEqual([expected, [6, 7, 8, 9, 10, 11]]);
  });

  it('reads SEG-2 files in their natural order, descaled, with elevations from a topography', () => {
    const { write, context } = bench();
    for (const shot of [9, 10]) {
      const strings = [
        `SOURCE_LOCATION ${shot}`,
        'RECEIVER_LOCATION 15,0',
        'SAMPLE_INTERVAL 0.001',
        'DELAY -0.01',
        'DESCALING_FACTOR 2.5E-001',
      ];
      write(`${shot}.dat`, seg2Bytes([{ values: [4, shot], strings }], ['UNITS METERS']));
    }
    write('ground.txt', '0 100\n20 120\n');
    const survey = openSurvey(
      shotsSource.parse({ file: '*.dat', topography: 'ground.txt', datum: 120 }),
      context,
    );
    expect(survey.read(1)).toMatchObject({
      source: at(10, 10),
      receivers: [at(15, 5)],
      time: { origin: -0.01 },
      samples: Float32Array.of(1, 2.5),
    });
  });
});
