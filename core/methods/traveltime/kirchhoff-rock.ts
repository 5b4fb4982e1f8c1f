/** The job's `anisotropy` and `attenuation` in `kirchhoff`, on the tables' grid. */
import type { z } from 'zod';
import { InputError } from '../../data/errors';
import type { Grid } from '../../data/grid';
import { gridFrom, nearestIndex } from '../../data/grid';
import { groundOf, withoutAir } from '../../data/surface';
import type { ReadContext } from '../../formats/trace-file';
import { coarsened } from '../../imaging/kirchhoff/tables';
import { readModel } from '../media/models';
import { readThomsen } from '../media/thomsen';
import type { kirchhoffParameters } from './kirchhoff-parameters';
import type { TableSetup } from './kirchhoff-tables';

export function readRock(
  { anisotropy, attenuation, traveltimes }: z.output<typeof kirchhoffParameters>,
  { fine, coarse, surface }: Pick<TableSetup, 'fine' | 'coarse' | 'surface'>,
  context: ReadContext,
): Pick<TableSetup, 'anisotropy' | 'loss'> {
  const repair = surface && ((grid: Grid): Grid => withoutAir(grid, surface));
  const blurred = (values: Float32Array): Float32Array => coarsened({ ...fine, values }, coarse).values;
  const q =
    attenuation &&
    readModel(attenuation.q, context, { key: ['attenuation', 'q'], name: 'Q', like: fine, above: 1, repair });
  const loss = q && blurred(q.values.map((value) => 0.5 / value));
  if (!anisotropy) return { loss };
  if (traveltimes !== 'fast-marching') {
    throw new InputError(
      `Anisotropic tables come from fast marching, not ${traveltimes}. Remove traveltimes.`,
      ['traveltimes'],
    );
  }
  const rock = readThomsen(fine, anisotropy, { context, within: ['anisotropy'], repair });
  const [c11, c13, c33, c44] = [rock.c11, rock.c13, rock.c33, rock.c44].map(blurred);
  // An axis and its opposite are the same, so axes cannot be averaged.
  const axis = rock.axis.map(
    (values) =>
      gridFrom(coarse, (x, z) => values[nearestIndex(fine.x, x) * fine.z.count + nearestIndex(fine.z, z)])
        .values,
  );
  return {
    loss,
    anisotropy: {
      x: coarse.x,
      z: coarse.z,
      c11,
      c13,
      c33,
      c44,
      axis,
      ground: surface && groundOf(surface, coarse),
    },
  };
}
