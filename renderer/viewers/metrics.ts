/** A report's metrics as people read them. They are stored in SI units, under names for scripts. */
import { formatBytes, formatDuration, formatNumber } from '../../core/data/quantities';
import { spelledOut } from '../forms/schema';

type Format = (value: number) => string;

const speed: Format = (value) => `${formatNumber(value)} m/s`;

/** The first pattern that a key matches tells its unit. */
const FORMATS: [RegExp, Format][] = [
  [/(^s|S)econds$|(^t|T)imeStep$|^(rms|startRms|pickRms|reciprocalRms)$/, formatDuration],
  [/(^b|B)ytes$/, formatBytes],
  [/^(slowest|fastest)$/, speed],
];

const LABELS: Record<string, string> = {
  rms: 'RMS residual',
  startRms: 'RMS residual at the start',
  pickRms: 'RMS residual of the picks',
  reciprocalRms: 'RMS difference of reciprocal picks',
  chiSquared: 'χ²',
  coreSeconds: 'Time on one core',
  misfitRatio: 'Misfit, as a share of the first',
};

export function metricRows(metrics: Record<string, unknown>): { label: string; text: string }[] {
  return Object.entries(metrics).flatMap(([key, value]) => {
    if (typeof value === 'object' || value === undefined) return [];
    const format = FORMATS.find(([pattern]) => pattern.test(key))?.[1] ?? formatNumber;
    const label = LABELS[key] ?? spelledOut(key.replace(/Seconds$/, 'Time').replace(/Bytes$/, 'Memory'));
    return [{ label, text: typeof value === 'number' ? format(value) : String(value) }];
  });
}
