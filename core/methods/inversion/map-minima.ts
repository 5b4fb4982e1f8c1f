/** The minima of a misfit's samples, which run in columns of `rows`. NaN is no value. */

export interface Minima {
  /** The samples that are lower than all their neighbours, those on the edge included. */
  minima: number[];
  /** The share of the samples from which steps to the lowest neighbour end at the lowest sample. */
  basin: number;
}

const AROUND = [-1, 0, 1];

export function minimaOf(values: number[], rows: number): Minima {
  const known = [...values.keys()].filter((i) => !Number.isNaN(values[i]));
  const lower = (a: number, b: number): number => (values[b] < values[a] ? b : a);
  const neighbours = (i: number): number[] =>
    AROUND.filter((down) => (i % rows) + down >= 0 && (i % rows) + down < rows)
      .flatMap((down) => AROUND.map((across) => i + across * rows + down))
      .filter((j) => j !== i);
  function descended(i: number): number {
    const next = neighbours(i).reduce(lower, i);
    return next === i ? i : descended(next);
  }
  const best = known.reduce(lower, known[0]);
  return {
    minima: known.filter((i) => !neighbours(i).some((j) => values[j] <= values[i])),
    basin: known.filter((i) => descended(i) === best).length / values.length,
  };
}
