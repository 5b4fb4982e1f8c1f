/** Curves of layered models. */
import type { Series } from '../../data/outputs';

/** A value for each layer against depth. There is one more boundary than there are layers. */
export function layerSeries(
  name: string,
  values: number[],
  boundaries: number[],
  style?: Series['style'],
): Series {
  return {
    name,
    x: values.flatMap((value) => [value, value]),
    y: values.flatMap((_, i) => [boundaries[i], boundaries[i + 1]]),
    style,
  };
}
