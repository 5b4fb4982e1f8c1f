/** A repeatable stream of random numbers. */
export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** Mean 0, variance 1. */
  normal(): number;
}

function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** Each `stream` of a seed is independent, so a shot's noise does not depend on which worker drew it. */
export function seededRandom(seed: number, stream = 0): Random {
  const key = scramble(scramble(seed + 1) + stream);
  let counter = 0;
  const uniform = (): number => {
    counter = (counter + 0x9e3779b9) | 0;
    return (scramble(scramble(counter) ^ key) >>> 0) / 2 ** 32;
  };
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}
