/** Which traces a plot of curves shows, since more than a few cannot be told apart. */
export const MOST_CURVES = 8;

/** The indices of a few of so many traces, spread over all. */
export function shownTraces(count: number): number[] {
  const every = Math.ceil(count / MOST_CURVES);
  return Array.from({ length: Math.ceil(count / every) }, (_, i) => i * every);
}
