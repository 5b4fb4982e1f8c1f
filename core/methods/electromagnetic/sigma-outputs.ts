/** The tables and pictures of `sigma-log`. */
import type { CurvesOutput, Series, TableOutput } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import type { Bed } from '../../em/sigma/forward';
import { apparentSigma } from '../../em/sigma/forward';
import type { Appraisal, Decay, Uncertainty } from '../../em/sigma/inversion';
import { modelledCounts } from '../../em/sigma/inversion';
import type { Detector } from '../../em/sigma/tables';
import { csvOf } from '../../formats/csv';
import { layerSeries } from './profiles';
import { DEGREE } from './sigma-files';

const SIGMA = { label: 'Sigma', unit: 'c.u.' };

export function bedTable(tops: number[], beds: Bed[], uncertainties: Uncertainty[]): TableOutput {
  const columns = [
    ['Bed', ''],
    ['Top', 'm'],
    ['Virgin sigma', 'c.u.'],
    ['± sigma', 'c.u.'],
    ['Invasion', 'm'],
    ['± invasion', 'm'],
    ['Correlation', ''],
  ];
  const rows = beds.map(({ virginSigma, invadedSigma, invasion }, i) => {
    const own = uncertainties[i];
    return [
      i + 1,
      tops[i],
      virginSigma,
      own.virginSigma,
      ...(invadedSigma === undefined ? ['', '', ''] : [invasion, own.invasion, own.correlation]),
    ];
  });
  return {
    kind: 'table',
    name: 'beds',
    title: 'Beds, with standard deviations',
    columns: columns.map(([label, unit]) => ({ label, unit })),
    rows,
  };
}

/** Down the beds, from `ends[0]` to `ends[1]`. */
export function profiles(tops: number[], ends: number[], beds: Bed[]): CurvesOutput[] {
  const boundaries = [Math.min(ends[0], tops[0]), ...tops.slice(1), Math.max(ends[1], tops[tops.length - 1])];
  const steps = (name: string, value: (bed: Bed) => number, style?: Series['style']): Series =>
    layerSeries(name, beds.map(value), boundaries, style);
  const down = { kind: 'curves', y: { label: 'Depth across the beds', unit: 'm', reversed: true } } as const;
  const invaded = steps('Invaded zone', ({ invadedSigma }) => invadedSigma ?? NaN, 'dashed');
  return [
    {
      ...down,
      name: 'sigma',
      title: 'Sigma',
      x: SIGMA,
      series: [steps('Virgin', ({ virginSigma }) => virginSigma), invaded],
    },
    {
      ...down,
      name: 'invasion',
      title: 'Invasion',
      x: { label: 'From the wall', unit: 'm' },
      series: [steps('Invasion', ({ invasion }) => invasion)],
    },
  ];
}

/** The log's first sector as apparent sigma, and with `beds` the modelled one too. */
export function apparentLog(decays: Decay[], tool: Map<number, Detector>, beds?: Bed[]): CurvesOutput {
  const { azimuth } = decays[0].view;
  const series: Series[] = [];
  const fitted: Series = { name: 'Fitted', x: [], y: [] };
  for (const [id, detector] of tool) {
    const own = decays
      .filter(({ view }) => view.detector === detector && view.azimuth === azimuth)
      .sort((a, b) => a.view.depth - b.view.depth);
    if (!own.length) continue;
    const x = own.map(({ view }) => view.depth);
    series.push({
      name: `Detector ${id}`,
      x,
      y: own.map((decay) => apparentSigma(detector, decay)),
      style: 'points',
    });
    if (!beds) continue;
    const y = own.map((decay) => apparentSigma(detector, { ...decay, counts: modelledCounts(decay, beds) }));
    fitted.x = [...fitted.x, ...x, x[0]];
    fitted.y = [...fitted.y, ...y, NaN];
  }
  const title = `Apparent sigma in the sector at ${formatNumber(azimuth / DEGREE)}°`;
  return {
    kind: 'curves',
    name: 'apparent-sigma',
    title,
    x: { label: 'Depth along the well', unit: 'm' },
    y: SIGMA,
    series: beds ? [...series, fitted] : series,
  };
}

/** Each window's χ² at each step. */
export function misfitCurves(misfits: number[][]): CurvesOutput {
  return {
    kind: 'curves',
    name: 'convergence',
    title: 'Misfit in the first pass',
    x: { label: 'Iteration', unit: '' },
    y: { label: 'χ² for each count', unit: '', log: true },
    series: misfits.map((y, i) => ({ name: `Window ${i + 1}`, x: [...y.keys()], y })),
  };
}

export function covarianceCsv({ unknowns, covariance }: Appraisal): string {
  const columns = unknowns.map(({ bed, key }) =>
    key === 'invasion'
      ? { label: `Invasion ${bed + 1}`, unit: 'm' }
      : { ...SIGMA, label: `Sigma ${bed + 1}` },
  );
  return csvOf({
    columns: [{ label: 'Unknown', unit: '' }, ...columns],
    rows: columns.map(({ label }, i) => [
      label,
      ...covariance.re.subarray(i * columns.length, (i + 1) * columns.length),
    ]),
  });
}
