import { expect, it } from 'vitest';
import { minimaOf } from '../../core/methods/inversion/map-minima';

it("counts a map's minima, and the starts that lead to the lowest", () => {
  expect(minimaOf([3, 0, 2, 5, 1, 4], 6)).toEqual({ minima: 2, basin: 3 / 6 });
  // The end of one column is no neighbour of the next one's start, and a level edge is no minimum.
  const columns = [
    [5, 6, 1],
    [0, 7, 8],
    [4, 9, NaN],
    [3, 3, 3],
  ];
  expect(minimaOf(columns.flat(), 3)).toEqual({ minima: 2, basin: 6 / 12 });
});
