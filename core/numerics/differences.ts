/** Taylor weights of centred finite differences of even order, on a grid of unit spacing. */

/** Weights w[k − 1] of f(k) − f(−k) in the first derivative. */
export function firstDerivativeWeights(order: number): number[] {
  const radius = order / 2;
  let ratio = -1;
  return Array.from({ length: radius }, (_, i) => {
    const k = i + 1;
    ratio *= -(radius - k + 1) / (radius + k);
    return ratio / k;
  });
}

/** Weights w[k] of f(k) + f(−k) in the second derivative; w[0] weighs f(0) once. */
export function secondDerivativeWeights(order: number): number[] {
  const sides = firstDerivativeWeights(order).map((weight, i) => (2 * weight) / (i + 1));
  return [-2 * sides.reduce((sum, weight) => sum + weight), ...sides];
}

/** What the second difference makes of k², for a wave of `wavenumber` radians per node. */
export function secondDerivativeSymbol(order: number, wavenumber: number): number {
  const weights = secondDerivativeWeights(order);
  return -weights.reduce((sum, weight, k) => sum + (k ? 2 : 1) * weight * Math.cos(k * wavenumber), 0);
}

/** Weights w[k − 1] of f(k − ½) − f(½ − k) in the first derivative on a staggered grid. */
export function staggeredWeights(order: number): number[] {
  const offsets = Array.from({ length: order / 2 }, (_, i) => 2 * i + 1);
  return offsets.map((own) =>
    offsets.reduce((weight, other) => (other === own ? weight : weight / (1 - (own / other) ** 2)), 1 / own),
  );
}
