/** Parsers of option values. */
import { InvalidArgumentError } from 'commander';

export function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `Give a whole number from ${least}${most < Infinity ? ` to ${most}` : ' up'}.`,
    );
  };
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('Give a number above 0.');
}

/** "4G" and "4GB" are 4e9 bytes, and "4GiB" is 4 × 2³⁰. */
export function byteCount(text: string): number {
  const [, number, prefix, binary] = /^(\d+\.?\d*)\s*([KMGT])(i?)B?$/i.exec(text) ?? [];
  if (!Number(number)) throw new InvalidArgumentError('Give a size such as 500M or 4G.');
  return Number(number) * (binary ? 1024 : 1000) ** ('KMGT'.indexOf(prefix.toUpperCase()) + 1);
}
