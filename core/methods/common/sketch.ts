/** Pictures of a job before it runs. */
import type { Grid } from '../../data/grid';
import { coordinates } from '../../data/grid';
import type { CurvesOutput, GridOutput, Overlay } from '../../data/outputs';
import { AMPLITUDE, VELOCITY } from '../../data/outputs';
import type { Spread } from '../../data/survey';
import { stationOverlays } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import { spectrumOf } from '../../data/wavelet';

export function stationsOnModel(velocity: Grid, spreads: Spread[], more: Overlay[] = []): GridOutput {
  const overlays = [...more, ...stationOverlays(spreads)];
  return {
    kind: 'grid',
    name: 'survey',
    title: 'Model and stations',
    role: 'model',
    quantity: VELOCITY,
    grid: velocity,
    overlays,
  };
}

export function waveletCurves({ time, samples, maxFrequency }: Wavelet): CurvesOutput[] {
  const { frequency, amplitude } = spectrumOf(samples, time.step);
  const band = coordinates(frequency).filter((value) => value <= 1.2 * maxFrequency);
  const curves = (
    name: string,
    title: string,
    axis: CurvesOutput['x'],
    x: number[],
    y: Float64Array,
  ): CurvesOutput => ({
    kind: 'curves',
    name,
    title,
    x: axis,
    y: AMPLITUDE,
    series: [{ name: title, x, y: Array.from(y.subarray(0, x.length)) }],
  });
  return [
    curves('wavelet', 'Wavelet', time, coordinates(time), samples),
    curves('spectrum', 'Spectrum', frequency, band, amplitude),
  ];
}
