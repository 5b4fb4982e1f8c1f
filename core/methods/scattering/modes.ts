/** A table of resonances, and the views of a staggered profile, for the direct inversions. */
import { InputError } from '../../data/errors';
import { field } from '../../data/fields';
import type { Series } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { TableSource } from '../../formats/table-source';
import { readColumns, tableSource } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { complex } from '../../numerics/complex';
import type { Profile, StaggeredProfile } from '../../rom/direct/embedding';
import type { Mode } from '../../rom/direct/ladder';

export const FREQUENCY_COLUMN = { names: /^(f|freq|frequency)$/ } as const;
const MOST_MODES = 400;

export const modesField = field(tableSource.optional(), {
  title: 'Modes',
  file: 'table',
  description:
    'The lowest resonances: frequency in Hz and residue, and for lossy ones decay in 1/s and the imaginary part of the residue.',
});

export function readModes(source: TableSource, context: ReadContext): Mode[] {
  const { frequency, residue, decay, imaginary, lines } = readColumns(source, context, {
    frequency: FREQUENCY_COLUMN,
    residue: { names: /^(residue|weight|y)$/ },
    decay: { names: /^(decay|damping)$/, optional: true },
    imaginary: { names: /^(imaginary|imag|im)$/, optional: true },
  });
  if (frequency.length < 2 || frequency.length > MOST_MODES) {
    throw new InputError(
      `${source.file} has ${counted(frequency.length, 'mode')}. Give from 2 to ${MOST_MODES}.`,
    );
  }
  const bad = frequency.findIndex(
    (value, j) => !(value > (frequency[j - 1] ?? 0)) || (decay ? decay[j] < 0 : residue[j] <= 0),
  );
  if (bad >= 0) {
    throw new InputError(
      `Line ${lines[bad]} of ${source.file} is no mode of a passive medium. Frequencies must rise from above 0, decays cannot be negative, and without them residues are positive.`,
    );
  }
  return frequency.map((value, j) => ({
    pole: complex(-(decay?.[j] ?? 0), 2 * Math.PI * value),
    residue: complex(residue[j], imaginary?.[j]),
  }));
}

export function missingModeWarning(omega: number): string {
  return (
    `The resonances are far apart below ${formatNumber(omega / (2 * Math.PI), 3)} Hz. If one is missing there, the whole profile is wrong: ` +
    'the inversion needs every mode from the lowest up.'
  );
}

/** Exactly one of some keys. */
export function chosenInput<Key extends string>(
  parameters: Partial<Record<Key, unknown>>,
  keys: readonly Key[],
): Key {
  const given = keys.filter((key) => parameters[key] !== undefined);
  if (given.length === 1) return given[0];
  throw new InputError(
    `Give one of ${keys.join(', ')}${given.length ? `, and not ${given.join(' with ')}` : ''}.`,
    [given[1] ?? keys[0]],
  );
}

/** Against depth or time, which runs along x. */
export function profileSeries(
  name: string,
  { position, value }: Profile,
  style: Series['style'] = 'points',
): Series {
  return { name, x: position, y: value, style };
}

export function staggeredSeries({ primary, dual }: StaggeredProfile): Series[] {
  return [profileSeries('Primary nodes', primary), profileSeries('Dual nodes', dual)];
}
