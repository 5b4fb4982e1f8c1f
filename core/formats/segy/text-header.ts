/** SEG-Y's text header: 40 cards of 80 characters, in EBCDIC or ASCII. */
import type { Axis } from '../../data/grid';
import type { Quantity } from '../../data/outputs';
import { TEXT_BYTES } from './headers';

const CARD_LENGTH = 80;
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

export function gridCards({ x, z, quantity }: GridCards): string[] {
  const named = (key: string, { label, unit }: Quantity): string => `ECHOLITH ${key} IS ${label} [${unit}]`;
  const axis = (key: string, given?: Axis): string[] =>
    given ? [named(key, given), `ECHOLITH ${key} FROM ${given.origin} BY ${given.step}`] : [];
  return [...axis('X', x), ...axis('Z', z), ...(quantity ? [named('VALUE', quantity)] : [])];
}

export function parseGridCards(cards: string[], traces: number, samples: number): GridCards {
  const find = (pattern: string): string[] | undefined =>
    new RegExp(`^C[ \\d]\\d ECHOLITH ${pattern}$`, 'm').exec(cards.join('\n'))?.slice(1);
  const named = (key: string): Quantity | undefined => {
    const [label, unit] = find(`${key} IS (.*) \\[(.*)\\]`) ?? [];
    return label === undefined ? undefined : { label, unit };
  };
  const axis = (key: string, count: number): Axis | undefined => {
    const quantity = named(key);
    const [origin, step] = find(`${key} FROM (\\S+) BY (\\S+)`)?.map(Number) ?? [];
    return quantity && Number.isFinite(origin + step) && step !== 0
      ? { ...quantity, count, origin, step }
      : undefined;
  };
  return { x: axis('X', traces), z: axis('Z', samples), quantity: named('VALUE') };
}
