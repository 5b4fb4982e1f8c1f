/** Complex scalars, for closed forms and small loops. Roots and logarithms take principal values. */

export interface Complex {
  re: number;
  im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function add(a: Complex, b: Complex): Complex {
  return complex(a.re + b.re, a.im + b.im);
}

export function sub(a: Complex, b: Complex): Complex {
  return complex(a.re - b.re, a.im - b.im);
}

export function mul(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

export function div(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return complex((a.re * b.re + a.im * b.im) / square, (a.im * b.re - a.re * b.im) / square);
}

export function scale(a: Complex, factor: number): Complex {
  return complex(a.re * factor, a.im * factor);
}

export function abs(a: Complex): number {
  return Math.sqrt(a.re * a.re + a.im * a.im);
}

export function sqrt(a: Complex): Complex {
  const larger = Math.sqrt((abs(a) + Math.abs(a.re)) / 2);
  if (larger === 0) return complex(0);
  const smaller = Math.abs(a.im) / (2 * larger);
  const sign = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? complex(larger, sign * smaller) : complex(smaller, sign * larger);
}

export function exp(a: Complex): Complex {
  const size = Math.exp(a.re);
  return complex(size * Math.cos(a.im), size * Math.sin(a.im));
}

export function log(a: Complex): Complex {
  return complex(Math.log(abs(a)), Math.atan2(a.im, a.re));
}
