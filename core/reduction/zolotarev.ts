/** The real shifts that are optimal for any spectrum in an interval (Zaslavsky and Druskin, 2010, appendix A). */
import type { Range } from '../data/grid';

/**
 * dn(u K) for u up to ½, by descending Landen transformations from the complementary modulus: the modulus itself
 * rounds to 1 for wide intervals.
 */
function dnOfShare(share: number, complement: number): number {
  const moduli: number[] = [];
  for (let k = complement; 1 - k > 1e-15; k = (2 * Math.sqrt(k)) / (1 + k)) moduli.push(k);
  let cotangent = 1 / Math.tan((share * Math.PI) / 2);
  let dn = 1;
  for (const k of moduli.reverse()) {
    const scaled = (cotangent * (1 + k)) / 2;
    cotangent = scaled * dn;
    dn = Math.sqrt((cotangent ** 2 + k ** 2) / (cotangent ** 2 + 1));
  }
  return dn;
}

/** The shift that has a share of the optimal ones below it. The lower half mirrors the upper. */
export function zolotarevQuantile([low, high]: Range, share: number): number {
  return share < 0.5 ? low / dnOfShare(share, low / high) : high * dnOfShare(1 - share, low / high);
}

/** Ascending. */
export function zolotarevShifts(range: Range, count: number): number[] {
  return Array.from({ length: count }, (_, j) => zolotarevQuantile(range, (j + 0.5) / count));
}
