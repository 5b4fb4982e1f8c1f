/** pyGIMLi's unified data format for traveltimes: a count and a list of points, then a count and a list of picks. */
import { InputError } from '../data/errors';
import type { Pick, Picks } from '../data/picks';
import { pickList, stationKey } from '../data/picks';
import { extent } from '../data/statistics';
import type { Station } from '../data/survey';
import { columnsOf, TIME_COLUMN, X_COLUMN } from './table-source';
import type { Line } from './tables/dialect';
import { isComment } from './tables/dialect';
import type { TableOptions, TextTable } from './tables/table';
import { quoted, tableOf } from './tables/table';

const COUNT = /^\s*"?(\d+)"?[\s,;"]*(#.*)?$/;

/** By its name, or where the first line that is no comment holds a count alone, and so does the line after that many. */
export function isSgt(path: string, lines: Line[]): boolean {
  if (/\.sgt$/i.test(path)) return true;
  const rows = lines.filter(({ text }) => !isComment(text));
  const count = Number(COUNT.exec(rows[0]?.text ?? '')?.[1]);
  return count > 0 && !COUNT.test(rows[1]?.text ?? '') && COUNT.test(rows[count + 1]?.text ?? '');
}

/** Takes a count and that many rows off the front of `lines`. */
function takeBlock(path: string, lines: Line[], what: string, options: TableOptions): TextTable {
  const start = lines.findIndex(({ text }) => /^\s*"?[-+.\d]/.test(text));
  const count = Number(COUNT.exec(lines[start]?.text ?? '')?.[1]);
  if (!count) {
    const found =
      start < 0 ? `${path} ends` : `Line ${lines[start].number} of ${path} is ${quoted(lines[start].text)}`;
    throw new InputError(
      `${found} where the number of ${what} should be. Check the counts against the lists.`,
    );
  }
  let [end, rows] = [start + 1, 0];
  for (; end < lines.length && rows < count && !COUNT.test(lines[end].text); end++) {
    if (!isComment(lines[end].text)) rows++;
  }
  if (rows < count) {
    throw new InputError(
      `Line ${lines[start].number} of ${path} announces ${count} ${what}, and ${rows} follow. Correct the count, or copy the file again.`,
    );
  }
  return tableOf(path, lines.splice(0, end).slice(start + 1), options);
}

function pointsOf(table: TextTable, withY?: boolean): Station[] {
  const { x, y, z } = columnsOf(
    table,
    {
      x: X_COLUMN,
      y: { names: /^y$/, unit: 'm', optional: true },
      z: { names: /^z$/, unit: 'm', optional: true },
    },
    {
      layouts: [
        ['x', 'y'],
        ['x', 'y', 'z'],
      ],
    },
  );
  const varies = (values: number[] = [0]): boolean => extent(values)[0] < extent(values)[1];
  if (y && z && (withY || (varies(y) && varies(z))))
    return x.map((east, i) => ({ x: east, y: y[i], z: 0 - z[i] }));
  const elevation = varies(y) || !z?.some(Boolean) ? y : z;
  return x.map((along, i) => ({ x: along, z: 0 - (elevation?.[i] ?? 0) }));
}

/** Three coordinates are x, y and elevation where all vary, or `withY` says so. */
export function parseSgt(path: string, all: Line[], options: TableOptions, withY?: boolean): Pick[] {
  const lines = [...all];
  const points = pointsOf(takeBlock(path, lines, 'points', options), withY);
  const table = takeBlock(path, lines, 'picks', options);
  const surplus = lines.find(({ text }) => !isComment(text));
  // A third block, of topography, may follow.
  if (surplus && !COUNT.test(surplus.text)) {
    throw new InputError(
      `${path} has more picks than the ${table.lines.length} that it announces, from line ${surplus.number} on. Correct the count.`,
    );
  }
  const { s, g, t, err, valid } = columnsOf(
    table,
    {
      s: { names: /^(s|shot|source)$/ },
      g: { names: /^(g|geophone|receiver)$/ },
      t: TIME_COLUMN,
      err: { names: /^(err|error)$/, unit: 's', optional: true },
      valid: { names: /^valid$/, optional: true },
    },
    {
      layouts: [
        ['s', 'g', 't'],
        ['s', 'g', 't', 'err'],
      ],
    },
  );
  const point = (index: number, row: number): Station => {
    if (points[index - 1]) return points[index - 1];
    throw new InputError(
      `Line ${table.lines[row]} of ${path} names point ${index}, and the points are numbered 1 to ${points.length}. Correct it.`,
    );
  };
  const invalid = valid?.filter((flag) => !flag).length;
  if (invalid) options.warn(`${path} marks ${invalid} of its picks as not valid. They are left out.`);
  const errors = err?.some(Boolean) ? err : undefined;
  return t.flatMap((time, i) =>
    valid?.[i] === 0 ? [] : [{ source: point(s[i], i), receiver: point(g[i], i), time, error: errors?.[i] }],
  );
}

export function sgtOf(picks: Picks): string {
  const list = pickList(picks);
  const stations = new Map(
    list.flatMap(({ source, receiver }) => [source, receiver]).map((at) => [stationKey(at), at]),
  );
  const points = [...stations.values()].sort((a, b) => a.x - b.x || a.z - b.z);
  const numbers = new Map(points.map((at, i) => [stationKey(at), i + 1]));
  const withErrors = picks.every(({ errors }) => errors);
  const withY = points.some(({ y }) => y !== undefined);
  const short = (value = 0): number => Number(value.toPrecision(12));
  return [
    `${points.length} # shot/geophone points`,
    withY ? '#x y z' : '#x y',
    ...points.map(({ x, y, z }) => (withY ? [x, y, -z] : [x, -z]).map((value) => short(value)).join(' ')),
    `${list.length} # measurements`,
    `#s g t${withErrors ? ' err' : ''}`,
    ...list.map(({ source, receiver, time, error }) =>
      [
        numbers.get(stationKey(source)),
        numbers.get(stationKey(receiver)),
        short(time),
        ...(withErrors ? [short(error)] : []),
      ].join(' '),
    ),
    '',
  ].join('\n');
}
