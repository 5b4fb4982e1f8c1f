/** A field's value with every digit, and an exponent where that spares a long row of zeros. */
export function numberText(value: unknown): string {
  if (typeof value !== 'number' || Math.abs(value) < 1e6) return String(value);
  const short = value.toExponential().replace('e+', 'e');
  return short.length + 2 < String(value).length ? short : String(value);
}
