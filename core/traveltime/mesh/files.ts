/** The .node and .ele files of Triangle and TetGen. Their last coordinate is the vertical. */
import { basename } from 'node:path';
import { InputError } from '../../data/errors';
import { readText } from '../../formats/text';
import type { MeshGeometry } from './mesh';

const LARGEST_FILE = 500e6;

export interface MeshFiles extends MeshGeometry {
  /** Each cell's last attribute, which is where both programs put its region. */
  attributes?: Float64Array;
  /** The number that the files give their first cell: 0 or 1. */
  firstCell: number;
}

interface Listing {
  header: number[];
  /** Calls `take` with the numbers of each row, which must be at least `least`, and the row's place for messages. */
  eachRow(least: number, take: (numbers: number[], row: number, where: () => string) => void): void;
}

function listing(path: string, what: string): Listing {
  const name = basename(path);
  const lines = readText(path, LARGEST_FILE).split('\n');
  let line = 0;
  const where = (): string => `Line ${line} of ${name}`;
  function next(): number[] | undefined {
    while (line < lines.length) {
      const text = lines[line++].split('#')[0].trim();
      if (!text) continue;
      const numbers = text.split(/[\s,]+/).map(Number);
      if (numbers.every(Number.isFinite)) return numbers;
      throw new InputError(`${where()} holds something that is not a number. Correct it.`);
    }
    return undefined;
  }
  const header = next() ?? [];
  const [count] = header;
  if (!(Number.isInteger(count) && count > 0 && count < lines.length)) {
    throw new InputError(
      `${name} should begin with its number of ${what}, but has ${count ?? 'nothing'} there and ${lines.length} lines. Copy the file again.`,
    );
  }
  return {
    header,
    eachRow(least, take) {
      for (let row = 0; row < count; row++) {
        const numbers = next();
        if (!numbers)
          throw new InputError(`${name} announces ${count} ${what}, and has ${row}. Copy the file again.`);
        if (numbers.length < least) {
          throw new InputError(`${where()} has ${numbers.length} numbers, and needs ${least}. Correct it.`);
        }
        take(numbers, row, where);
      }
      if (next())
        throw new InputError(`${where()} lies beyond the ${count} ${what} announced. Correct the count.`);
    },
  };
}

/** `down` is 1 where the files' vertical is depth, and −1 where it is elevation. */
export function readMeshFiles(nodePath: string, cellPath: string, down: 1 | -1): MeshFiles {
  const nodes = listing(nodePath, 'nodes');
  const [nodeCount, dimension] = nodes.header;
  if (dimension !== 2 && dimension !== 3) {
    throw new InputError(
      `${basename(nodePath)} says that it has ${dimension} dimensions. Give a mesh with 2 or 3.`,
    );
  }
  const points = new Float64Array(3 * nodeCount);
  let firstNode = 0;
  nodes.eachRow(1 + dimension, (numbers, row, where) => {
    if (row === 0) firstNode = numbers[0];
    if (numbers[0] !== firstNode + row) {
      throw new InputError(
        `${where()} has node ${numbers[0]} where ${firstNode + row} is due. Number the nodes in order.`,
      );
    }
    points.set([numbers[1], dimension === 3 ? numbers[2] : 0, down * numbers[dimension] + 0], 3 * row);
  });

  const elements = listing(cellPath, 'cells');
  const corners = dimension === 2 ? 3 : 4;
  const [count, listed = corners, attributeCount = 0] = elements.header;
  // Cells of second order list their corners first.
  if (listed !== corners && listed !== (dimension === 2 ? 6 : 10)) {
    throw new InputError(
      `The cells of ${basename(cellPath)} have ${listed} nodes, and in ${dimension}D they need ${corners}. Check that the two files belong together.`,
    );
  }
  const cells = new Int32Array(corners * count);
  const attributes = attributeCount ? new Float64Array(count) : undefined;
  let firstCell = 0;
  elements.eachRow(1 + listed + attributeCount, (numbers, row, where) => {
    if (row === 0) firstCell = numbers[0];
    for (let k = 0; k < corners; k++) {
      const node = numbers[1 + k] - firstNode;
      if (!(Number.isInteger(node) && node >= 0 && node < nodeCount)) {
        throw new InputError(
          `${where()} names node ${numbers[1 + k]}, and the nodes are ${firstNode} to ${firstNode + nodeCount - 1}. Check that the two files belong together.`,
        );
      }
      cells[corners * row + k] = node;
    }
    if (attributes) attributes[row] = numbers[listed + attributeCount];
  });
  return { corners, points, cells, attributes, firstCell };
}
