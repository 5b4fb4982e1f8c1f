/** SEG-Y's text header: 40 cards of 80 characters, in EBCDIC or ASCII. */
import type { Axis } from '../../data/grid';
import type { Quantity } from '../../data/outputs';
import { TEXT_BYTES } from './headers';

const CARD_LENGTH = 80;
const LONGEST_LABEL = 60;
const EBCDIC_SPACE = 0x40;
/** The printable ASCII characters of code page 037, from its space on. */
const EBCDIC =
  '           .<(+|&         !$*); -/         ,%_>?         `:#@\'="' +
  ' abcdefghi       jklmnopqr       ~stuvwxyz      ^         []    ' +
  '{ABCDEFGHI      }JKLMNOPQR      \\ STUVWXYZ      0123456789      ';

export function decodeText(bytes: Uint8Array): string[] {
  const readings = [
    Array.from(bytes, (byte) => EBCDIC[byte - EBCDIC_SPACE] ?? '\0').join(''),
    Array.from(bytes, (byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '\0')).join(''),
  ];
  const [ebcdic, ascii] = readings.map((text) => text.replace(/[^A-Za-z0-9 ]/g, '').length);
  const text = readings[ebcdic > ascii ? 0 : 1].replaceAll('\0', ' ');
  return (text.match(/.{1,80}/g) ?? []).map((card) => card.trimEnd());
}

/** Numbers the lines as cards. What is not printable ASCII becomes '?', so no line can spill into the next. */
export function encodeText(lines: string[]): Uint8Array {
  const cards = Array.from({ length: TEXT_BYTES / CARD_LENGTH }, (_, i) =>
    `C${String(i + 1).padStart(2)} ${lines[i] ?? ''}`
      .normalize('NFKD')
      .replace(/[^ -~]/g, '?')
      .slice(0, CARD_LENGTH)
      .padEnd(CARD_LENGTH),
  );
  return Uint8Array.from(cards.join(''), (character) => EBCDIC_SPACE + EBCDIC.indexOf(character));
}

/** What our own files say of a grid, since the binary headers cannot hold its axes exactly. */
export interface GridCards {
  x?: Axis;
  z?: Axis;
  quantity?: Quantity;
}

/** Any text in printable ASCII, as in a URL. */
function escaped(text: string): string {
  const shown = [...text].slice(0, LONGEST_LABEL).join('');
  return shown.replace(/[^ -~]|[%[\]]| $/gu, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

function unescaped(text: string): string {
  return text.replace(/(%[0-9A-F]{2})+/g, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** A statement too long for a card ends in a backslash, and goes on in the next. */
function continued(statement: string): string[] {
  const parts = `ECHOLITH ${statement}`.match(/.{1,75}/g) ?? [];
  return parts.map((part, i) => (i + 1 < parts.length ? `${part}\\` : part));
}

export function gridCards({ x, z, quantity }: GridCards): string[] {
  const named = (key: string, given?: Quantity): string[] =>
    given ? [`${key} IS ${escaped(given.label)} [${escaped(given.unit)}]`] : [];
  const spaced = (key: string, given?: Axis): string[] =>
    given ? [`${key} FROM ${given.origin} BY ${given.step}`] : [];
  const map = x?.map ? [`X ZERO AT ${x.map.x} ${x.map.y} AZIMUTH ${x.map.azimuth}`] : [];
  return [
    ...spaced('X', x),
    ...spaced('Z', z),
    ...map,
    ...named('X', x),
    ...named('Z', z),
    ...named('VALUE', quantity),
  ].flatMap(continued);
}

export function parseGridCards(cards: string[], traces: number, samples: number): GridCards {
  const text = cards
    .slice(0, 40)
    .join('\n')
    .replace(/\\\nC[ \d]\d ?/g, (found, at, all) =>
      all.lastIndexOf('\n', at) === at - CARD_LENGTH ? '' : found,
    );
  const find = (pattern: string): string[] | undefined =>
    new RegExp(`^C[ \\d]\\d ECHOLITH ${pattern}$`, 'm').exec(text)?.slice(1);
  const named = (key: string): Quantity | undefined => {
    const [label, unit] = find(`${key} IS (.*) \\[(.*)\\]`)?.map(unescaped) ?? [];
    return label === undefined ? undefined : { label, unit };
  };
  const axis = (key: string, count: number): Axis | undefined => {
    const quantity = named(key);
    const [origin, step] = find(`${key} FROM (\\S+) BY (\\S+)`)?.map(Number) ?? [];
    return quantity && Number.isFinite(origin + step) && step !== 0
      ? { ...quantity, count, origin, step }
      : undefined;
  };
  const x = axis('X', traces);
  const [east, north, azimuth] = find('X ZERO AT (\\S+) (\\S+) AZIMUTH (\\S+)')?.map(Number) ?? [];
  if (x && Number.isFinite(east + north + azimuth)) x.map = { x: east, y: north, azimuth };
  return { x, z: axis('Z', samples), quantity: named('VALUE') };
}
