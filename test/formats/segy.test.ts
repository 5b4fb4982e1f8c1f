import { describe, expect, it } from 'vitest';
import { describeFile } from '../../core/formats/describe';
import { openTraceFile } from '../../core/formats/open';
import type { Fields } from './segy-bytes';
import { block, seg2Bytes, segyBytes, suBytes, textRecord } from './segy-bytes';
import { bench, refused, tracesOf } from './support';

const VALUES = [
  [1, -2, 3],
  [4, 5.5, -6],
  [7, 8, 9],
  [-1, 0, 2],
];
const plain = (header: Fields = {}) => VALUES.map((values) => ({ values, header }));
const open = (bytes: Buffer, declared = {}, name = 'a.sgy') =>
  openTraceFile(bench().write(name, bytes), declared);
const REVISION_2: Fields = { 3501: ['u8', 2], 3502: ['u8', 1] };

describe('SEG-Y layouts', () => {
  it.each<[string, Buffer]>([
    ['little-endian', segyBytes(plain(), {}, { little: true })],
    ['junk in unassigned bytes', segyBytes(plain(), {}, { fill: 0xcc })],
    ['junk that claims revision 2', segyBytes(plain(), {}, { fill: 2 })],
    [
      'counted extended texts',
      segyBytes(plain(), { 3505: 2 }, { texts: [Buffer.alloc(3200), textRecord('B')] }),
    ],
    [
      'uncounted extended texts',
      segyBytes(plain(), { 3505: -1 }, { texts: [Buffer.alloc(3200), textRecord('((SEG: EndText))')] }),
    ],
    ['an undeclared extended text', segyBytes(plain(), {}, { texts: [textRecord('More words')] })],
    ['a text that is counted and absent', segyBytes(plain(), { 3505: 1 })],
    ['no count in the binary header', segyBytes(plain(), { 3221: 0 })],
    ['no count in the trace headers', segyBytes(plain({ 115: 0, 117: 0 }))],
    [
      'an offset to the first trace',
      segyBytes(plain(), { ...REVISION_2, 3521: ['u64', 3700] }, { texts: [Buffer.alloc(100)] }),
    ],
    [
      'a trailer',
      Buffer.concat([segyBytes(plain(), { ...REVISION_2, 3529: ['i32', 1] }), textRecord('End')]),
    ],
    [
      'uncounted trailers',
      Buffer.concat([
        segyBytes(plain(), { ...REVISION_2, 3513: ['u64', 4], 3529: ['i32', -1] }),
        textRecord('End'),
      ]),
    ],
    ['a tape label', Buffer.concat([Buffer.from('   1SY1.0RECORD'.padEnd(128)), segyBytes(plain())])],
    [
      "revision 2.0's count of extra headers",
      segyBytes(
        VALUES.map((values) => ({ values, extra: [Buffer.alloc(480)] })),
        { 3501: ['u8', 2], 3507: ['i32', 2] },
      ),
    ],
  ])('reads %s', (_, bytes) => {
    const file = open(bytes);
    expect(tracesOf(file)).toEqual(VALUES);
    expect(file.time?.step).toBe(0.002);
    expect([file.warnings, file.question]).toEqual([[], undefined]);
  });

  it.each<[number, string, number[]]>([
    [1, 'c276a000 42010000 00000000', [-118.625, 1, 0]],
    [3, '8000 7fff ffff', [-32768, 32767, -1]],
    [4, '00020006 0000ffff 00000000', [1.5, -1, 0]],
    [7, '800000 7fffff ffffff', [-8388608, 8388607, -1]],
    [12, '0000000100000000 0000000000000001 8000000000000000', [2 ** 32, 1, 2 ** 63]],
    [15, '800000 000001 ffffff', [8388608, 1, 16777215]],
  ])('decodes format %i in both byte orders', (format, hex, values) => {
    for (const little of [false, true]) {
      const words = hex.split(' ').map((word) => Buffer.from(word, 'hex'));
      const data = Buffer.concat(words.map((word) => (little ? word.reverse() : word)));
      expect(tracesOf(open(segyBytes([{ values, data }], { 3225: format }, { little })))).toEqual([values]);
    }
  });

  it('takes counts and intervals as unsigned', () => {
    const values = Array.from({ length: 40_000 }, (_, i) => i);
    const file = open(segyBytes([{ values, header: { 117: 50_000 } }], { 3217: 50_000 }));
    expect([file.samples, file.time?.step]).toEqual([40_000, 0.05]);
  });

  it.each([
    [segyBytes(plain(), { 3221: 66 }), /binary header says 66 samples and the trace headers 3\. .* fits 3/],
    [segyBytes(plain({ 115: 100 })), /binary header says 3 samples and the trace headers 100\. .* fits 3/],
    [segyBytes(plain(), { 3217: 4000 }), /interval of 4000 and the trace headers 2000/],
  ])('reconciles headers that disagree, and warns', (bytes, warning) => {
    expect(tracesOf(open(bytes))).toEqual(VALUES);
    expect(open(bytes).warnings.join()).toMatch(warning);
  });

  it('pads traces of varying length, even where their mean length fits the file', () => {
    const file = open(segyBytes([[1, 2], [3], [4, 5, 6]].map((values) => ({ values }))));
    expect(tracesOf(file)).toEqual([
      [1, 2, 0],
      [3, 0, 0],
      [4, 5, 6],
    ]);
    expect(file.warnings.join()).toMatch(/from 1 to 3 samples/);
  });

  it('prefers the exact values of a trace header extension', () => {
    const extension = block(240, { 97: ['f64', 0.125], 113: ['f64', 1e10], 145: ['f64', 62.5] });
    extension.write('SEG00001', 232);
    const file = open(
      segyBytes([{ values: [1], header: { 73: 7, 77: 9 }, extra: [extension] }], { ...REVISION_2, 3507: 1 }),
    );
    const { sourceX, sourceY, receiverX } = file.stations!();
    expect([sourceX[0], sourceY[0], receiverX[0], file.time?.step]).toEqual([0.125, 9, 1e10, 62.5e-6]);
  });

  it('suspects IEEE floats that are labelled IBM, and reads them when told', () => {
    const values = Array.from({ length: 300 }, (_, i) => Math.fround(Math.sin(i)));
    const bytes = segyBytes([{ values }], { 3225: 1 });
    expect(open(bytes).warnings.join()).toMatch(/set sampleFormat to float32/);
    expect(tracesOf(open(bytes, { sampleFormat: 'float32' }))).toEqual([values]);
  });
});

describe('damaged files', () => {
  const whole = segyBytes(plain());

  it('offers the whole traces of a file that is cut short', () => {
    const cut = whole.subarray(0, -5);
    expect(open(cut).question?.message).toMatch(/trace 4 is cut short .* 3 whole traces/);
    expect(open(cut, { wholeTraces: true }).question).toBeUndefined();
    expect(tracesOf(open(cut))).toEqual(VALUES.slice(0, 3));
    expect(describeFile(open(cut)).warnings.join()).toMatch(/trace 4/);
  });

  it('names the trace in which bytes were lost', () => {
    const inSecond = 3600 + 252 + 244;
    const file = open(Buffer.concat([whole.subarray(0, inSecond), whole.subarray(inSecond + 6)]));
    expect(file.question?.message).toMatch(/trace 2 is not followed by a trace header/);
    expect(tracesOf(file)).toEqual(VALUES.slice(0, 1));
  });

  it.each<[Buffer, RegExp]>([
    [Buffer.alloc(0), /is empty/],
    [whole.subarray(0, 3700), /too few/],
    [whole.subarray(0, 3845), /no whole trace/],
    [segyBytes(plain(), { 3225: 99 }), /sample format 99/],
    [segyBytes(plain({ 115: 0 }), { 3221: 0 }), /no number of samples/],
    [Buffer.from('version https://git-lfs.github.com/spec/v1\n'), /Git LFS pointer/],
  ])('gives each cause its own message', (bytes, message) => {
    expect(refused(() => open(bytes)).message).toMatch(message);
  });
});

describe('SU and SEG-2', () => {
  it.each([false, true])(
    'finds the byte order of SU whose count of samples reads the same in both',
    (little) => {
      const values = Array.from({ length: 1028 }, (_, i) => Math.fround(Math.sin(i / 7)));
      expect(tracesOf(open(suBytes([{ values }, { values }], little), {}, 'a.su'))).toEqual([values, values]);
    },
  );

  it.each<[string, Buffer]>([
    ['segy', segyBytes(plain())],
    ['su', suBytes(plain(), true)],
    ['seg2', seg2Bytes(VALUES.map((values) => ({ values, strings: [] })))],
    [
      'seg2',
      seg2Bytes(
        VALUES.map((values) => ({ values, strings: [] })),
        [],
        false,
      ),
    ],
  ])('recognises %s by its content', (format, bytes) => {
    const file = open(bytes, {}, 'record.dat');
    expect([file.format, tracesOf(file)]).toEqual([format, VALUES]);
  });

  it('offers the whole traces of SEG-2', () => {
    const file = open(
      seg2Bytes(VALUES.map((values) => ({ values, strings: [] }))).subarray(0, -1),
      {},
      'a.sg2',
    );
    expect(file.question?.message).toMatch(/trace 4 is cut short/);
  });
});
