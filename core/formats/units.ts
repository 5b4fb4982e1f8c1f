/** Units that files use, as multiples of ours. */
export const FOOT = 0.3048;

const UNITS: [RegExp, 'm' | 's', number][] = [
  [/^(m|met(er|re)s?|masl)$/i, 'm', 1],
  [/^(km|kilomet(er|re)s?)$/i, 'm', 1000],
  [/^(cm|centimet(er|re)s?)$/i, 'm', 0.01],
  [/^mm$/i, 'm', 0.001],
  [/^(ft|feet|foot)$/i, 'm', FOOT],
  [/^kft$/i, 'm', 1000 * FOOT],
  [/^inch(es)?$/i, 'm', 0.0254],
  [/^(s|secs?|seconds?)$/i, 's', 1],
  [/^(ms|msec|milliseconds?)$/i, 's', 1e-3],
  [/^([uµμ]s|microseconds?)$/i, 's', 1e-6],
  [/^ns$/i, 's', 1e-9],
];

/** A unit of length or time in metres or seconds. */
export function inSi(name: string): { unit: 'm' | 's'; factor: number } | undefined {
  const known = UNITS.find(([pattern]) => pattern.test(name.trim()));
  return known && { unit: known[1], factor: known[2] };
}
