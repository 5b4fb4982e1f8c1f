import { describe, expect, it } from 'vitest';
import { hookeTravel, inAxes, nearestIsotropic, nearestTti } from '../../core/traveltime/media/tti/hooke';
import type { Triple } from '../../core/traveltime/media/vectors';
import { apply, inner, transposed, unit } from '../../core/traveltime/media/vectors';
import { CRYSTAL } from './conformal';
import { hookeOf, OLIVINE, olivineTime } from './olivine';

const turned = (rock: typeof OLIVINE) => inAxes(hookeOf(rock), transposed(CRYSTAL));

describe('Hooke tensors', () => {
  it('give the tabulated times of mica, and those of olivine turned to have all 21 stiffnesses', () => {
    const diagonal = [
      [178, 42.4, 14.5],
      [42.4, 178, 14.5],
      [14.5, 14.5, 54.9],
    ];
    const mica = hookeOf({ diagonal, shear: [12.2, 12.2, 67.8], density: 2.79 });
    const offsets: Triple[] = [[0, 0, 1], unit([0.6, 0.8, 1]), [0, 1, 0]];
    expect(offsets.map((offset) => hookeTravel(mica, offset, false).time)).toEqual(
      [0.225432, 0.21141, 0.125196].map((time) => expect.closeTo(time, 6)),
    );
    for (const offset of offsets)
      expect(hookeTravel(turned(OLIVINE), offset, false).time).toBeCloseTo(
        olivineTime(apply(CRYSTAL, offset)),
        7,
      );
  });

  it('project olivine onto TTI rock about its first axis, and onto isotropic rock', () => {
    const hooke = turned({ ...OLIVINE, density: 1 });
    const { c11, c13, c33, c44, axis } = nearestTti(hooke);
    expect([c11, c13, c33, c44]).toEqual([213.46, 69, 323.7, 78.85].map((value) => expect.closeTo(value, 2)));
    expect(Math.abs(inner(axis, CRYSTAL[0]))).toBeCloseTo(1, 5);
    expect(nearestIsotropic(hooke).c11).toBeCloseTo(239.04, 2);
  });
});
