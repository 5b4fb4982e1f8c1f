import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMatrixMarket } from '../../core/formats/matrix-market';
import { blockOf } from '../../core/reduction/blocks';
import { scratchFolder } from '../support/scratch';

function read(kind: string, body: string): number[] {
  const path = join(scratchFolder(), 'a.mtx');
  writeFileSync(
    path,
    `\ufeff%%MatrixMarket matrix ${kind}\r\n% a comment\r\n\r\n${body.replaceAll('/', '\r\n')}`,
  );
  return [...blockOf(readMatrixMarket(path)).re];
}

test.each([
  ['coordinate real general', '2 3 3/1 3 1.5D1/2\t1  -2/2 1 -1', [0, 0, 15, -3, 0, 0]],
  ['Coordinate Integer Symmetric', '2 2 2/1 1 4/2 1 7', [4, 7, 7, 0]],
  ['coordinate pattern general', '2 2 1/1 2', [0, 1, 0, 0]],
  ['array real general', '2 2/1/2/3/4', [1, 3, 2, 4]],
  ['array real symmetric', '2 2/1/2/3', [1, 2, 2, 3]],
  ['array real skew-symmetric', '3 3/1/2/3', [0, -1, -2, 1, 0, -3, 2, 3, 0]],
])('reads %s', (kind, body, expected) => expect(read(kind, body)).toEqual(expected));

test.each([
  ['coordinate complex general', '1 1 1/1 1 1 1', /says "complex"/],
  ['coordinate real general', '2 2 2/1 1 1', /should have 2 entries.*has 1/],
  ['coordinate real general', '2 2 1/0 1 1', /Line 5.*outside.*from 1/],
  ['coordinate real general', '2 2 1/1 1 1,5', /Line 5.*"1,5"/],
  ['coordinate real symmetric', '2 2 2/2 1 1/1 2 1', /one triangle only/],
])('refuses %s with %s', (kind, body, message) => expect(() => read(kind, body)).toThrow(message));
