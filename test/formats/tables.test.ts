import { describe, expect, it } from 'vitest';
import { distanceAxis } from '../../core/data/grid';
import { picksByShot, tableOfPicks } from '../../core/data/picks';
import { csvOf } from '../../core/formats/csv';
import { picksSource, readPicks } from '../../core/formats/picks-source';
import { sgtOf } from '../../core/formats/sgt';
import { ELEVATION_COLUMN, readColumns, tableSource, X_COLUMN } from '../../core/formats/table-source';
import { readYaml } from '../../core/formats/yaml';
import { bench, refused } from './support';

function topography(content: string | Uint8Array, keys = {}) {
  const { write, context } = bench();
  const source = tableSource.parse({ file: write('ground.txt', content), ...keys });
  const { x, elevation } = readColumns(source, context, { x: X_COLUMN, elevation: ELEVATION_COLUMN });
  return { x, elevation };
}

function picks(name: string, content: string, keys = {}) {
  const { write, context } = bench();
  return readPicks(picksSource.parse({ file: write(name, content), ...keys }), context);
}

describe('text tables', () => {
  it.each<[string, string | Uint8Array]>([
    ['blanks', '0 10.5\n  1250   -2.25\n2500 3\n'],
    ['commas and CRLF', 'x,elevation\r\n0,10.5\r\n1250,-2.25\r\n2500,3\r\n'],
    ['semicolons and decimal commas', 'sep=;\nx;Höhe\n0;10,5\n1.250;-2,25\n2.500,0;3\n;\n'],
    ['blanks and decimal commas', '0 10,5\n1250 -2,25\n2500 3'],
    ['quoted numbers', '"0","10.5"\n"1,250","-2.25"\n"2,500.0","3"'],
    ['a title with numbers, and comments', 'Line 7 of 2022\n\n# x z\n0 10.5 # start\n1250 −2.25\n2.5D3 3\n'],
    ['a total', 'A,0,10.5\nB,1250,-2.25\nC,2500,3\nTotal,3750,11.25\n'],
    ['a count', '3\n0 10.5\n1250 -2.25\n2500 3\n'],
    [
      'names and swapped columns',
      'Station\tElevation (m)\tX (km)\nA 1\t10.5\t0\nA 2\t-2.25\t1.25\nB\t3\t2.5\n',
    ],
    ['a row of units', 'x depth\nkm m\n0 -10.5\n1.25 2.25\n2.5 -3\n'],
    ['UTF-16', Buffer.from('\ufeffx\tz\r\n0\t10.5\r\n1250\t-2.25\r\n2500\t3\r\n', 'utf16le')],
    ['Windows-1252', Buffer.from('Gelände\n0|10.5\n1250|-2.25\n2500|3\n', 'latin1')],
  ])('reads %s', (_, content) => {
    expect(topography(content)).toEqual({ x: [0, 1250, 2500], elevation: [10.5, -2.25, 3] });
  });

  it('keeps the headings of a table whose last column is empty, and says that it is', () => {
    const { write, context, warnings } = bench();
    const file = write('ground.csv', 'z,x,depth\n7,0,\n8,5,\n');
    expect(readColumns({ file }, context, { x: X_COLUMN }).x).toEqual([0, 5]);
    expect(warnings.join()).toMatch(/no values under "depth"/);
  });

  it('asks which columns to use, and takes them by number', () => {
    const content = '0 566245.8 7632624.4 606.4\n5 566249.8 7632627.3 605.4\n';
    expect(refused(() => topography(content)).field).toEqual(['columns']);
    expect(topography(content, { columns: [1, 4] })).toEqual({ x: [0, 5], elevation: [606.4, 605.4] });
  });

  it('asks about a comma that may mark decimals or thousands', () => {
    const content = '0\t606,457\n5\t605,464\n';
    expect(refused(() => topography(content)).message).toMatch(/606,457 on line 1/);
    expect(topography(content, { decimal: 'comma' }).elevation).toEqual([606.457, 605.464]);
  });

  it.each([
    ['0 1\n5 2O\n10 3\n15 4', /Line 2 .* "2O" in column 2/],
    ['0 l\n5 2\n10 3\n15 4', /Line 1 .* "l" in column 2/],
    ['0,1\n5,\n10,3', /Line 2 .* has no elevation/],
    ['0.5;1,5\n1.5;2,5\n', /0.5 on line 1 and 1,5 on line 1/],
    ['name,x,z\nA,#DIV/0!,1\nB,5,2\nC,10,3', /Line 2 .* in column 2/],
    ['A,0 m,1\nB,5 m,2', /1 column of numbers, besides text such as "A" and "0 m"/],
    ['just words', /no rows of numbers/],
  ])('names the fault in %j', (content, message) => {
    expect(refused(() => topography(content)).message).toMatch(message);
  });
});

describe('picks', () => {
  const [a, b, c] = [-2.5, 0, 5].map((x, i) => ({ x, z: -600 - i }));
  const given = picksByShot([
    { source: a, receiver: b, time: 0.005, error: 0.001 },
    { source: c, receiver: b, time: 0.011, error: 0.002 },
    { source: a, receiver: c, time: 0.015, error: 0.001 },
  ]);

  it('reads back what it writes, as .sgt and as CSV', () => {
    expect(given.map(({ times }) => times)).toEqual([[0.005, 0.015], [0.011]]);
    expect(picks('p.sgt', sgtOf(given))).toEqual(given);
    expect(picks('p.dat', sgtOf(given))).toEqual(given);
    expect(picks('p.csv', csvOf(tableOfPicks(given)))).toEqual(given);
  });

  it("follows the headings of pyGIMLi's files, and their flags", () => {
    const text = '2\n# x y z\n0 7 0\n10 8 0\n2\n# g s t valid\n2 1 0.02 1\n1 2 0.5 0\n0\n';
    expect(picks('p.sgt', text, { datum: 10 })).toEqual([
      { id: 1, source: { x: 0, z: 3 }, receivers: [{ x: 10, z: 2 }], times: [0.02] },
    ]);
  });

  it('keeps y for a 3D model, and refuses it for a 2D one', () => {
    const spatial = picksByShot(
      [1, 2].map((y) => ({ source: { ...a, y: 0 }, receiver: { ...c, y }, time: 0.01 })),
    );
    const { write, context } = bench();
    for (const file of [write('p.sgt', sgtOf(spatial)), write('p.csv', csvOf(tableOfPicks(spatial)))]) {
      expect(readPicks({ file }, context, { y: distanceAxis(2, 1) })).toEqual(spatial);
      expect(refused(() => readPicks({ file }, context)).message).toMatch(/vary in y/);
    }
  });

  it('asks before it takes milliseconds for seconds', () => {
    expect(refused(() => picks('p.txt', '0 10 20\n0 20 35\n')).field).toEqual(['timeUnit']);
    expect(picks('p.txt', '0 10 20\n0 20 35\n', { timeUnit: 'ms' })[0].times).toEqual([0.02, 0.035]);
    expect(picks('p.txt', 'sx gx t_ms\n0 10 20\n0 20 35\n')[0].times).toEqual([0.02, 0.035]);
  });

  it.each([
    ['2\n0 0\n5 0\n2\n1 2 0.01\n', /announces 2 picks, and 1 follow/],
    ['2\n0 0\n5 0\n1\n1 2 0.01\n2 1 0.01\n', /more picks than the 1/],
    ['2\n0 0\n5 0\n1\n0 1 0.01\n', /Line 5 .* point 0/],
  ])('names the fault in %j', (content, message) => {
    expect(refused(() => picks('p.sgt', content)).message).toMatch(message);
  });
});

describe('job files', () => {
  const text = "method: rtm\r\nmodel:\r\n  file: 'D:\\Gelände\\v.sgy'\r\n  origin: { z: −100 }\r\n";

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252', Buffer.from(text.replace('−', '-').replace('\n  ', '\n\u00a0\u00a0'), 'latin1')],
  ])('reads %s', (_, bytes) => {
    expect(readYaml(bench().write('job.yaml', bytes))).toEqual({
      method: 'rtm',
      model: { file: 'D:\\Gelände\\v.sgy', origin: { z: -100 } },
    });
  });

  it.each([
    ['model:\n\tfile: v.sgy', /Indent with spaces/],
    ['model: "C:\\Users\\v.sgy"', /without double quotes/],
  ])('names the fault in %j', (content, message) => {
    expect(refused(() => readYaml(bench().write('job.yaml', content))).message).toMatch(message);
  });
});
