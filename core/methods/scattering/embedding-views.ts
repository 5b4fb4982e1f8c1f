import type { CurvesOutput, Output, Series } from '../../data/outputs';
import { VELOCITY } from '../../data/outputs';
import { abs } from '../../numerics/complex';
import { kreinMass, kreinVelocity } from '../../rom/direct/embedding';
import type { LossyLadder } from '../../rom/direct/ladder';
import { modalResponse, nodesOf } from '../../rom/direct/ladder';
import type { RationalFit, ResponseSample } from '../../rom/direct/vector-fit';
import { profileSeries } from './modes';

const DEPTH = { label: 'Depth', unit: 'm' };

export function depthCurves(
  name: string,
  title: string,
  y: CurvesOutput['y'],
  series: Series[],
): CurvesOutput {
  return { kind: 'curves', name, title, x: DEPTH, y, series };
}

export function responseCurves(samples: ResponseSample[], fit?: RationalFit): CurvesOutput {
  const x = samples.map(({ s }) => s.im / (2 * Math.PI));
  const series: Series[] = [{ name: 'Measured', x, y: samples.map(({ value }) => abs(value)) }];
  if (fit)
    series.push({
      name: 'Fitted',
      x,
      y: samples.map(({ s }) => abs(modalResponse(fit.modes, s))),
      style: 'dashed',
    });
  return {
    kind: 'curves',
    name: 'response',
    title: 'Response',
    x: { label: 'Frequency', unit: 'Hz' },
    y: { label: 'Magnitude', unit: 'm/s', log: true },
    series,
  };
}

export function stringViews(ladder: LossyLadder, velocities: Series[]): Output[] {
  const depths = nodesOf(ladder.primary);
  return [
    depthCurves('velocity', 'Velocity', VELOCITY, [
      ...velocities,
      profileSeries('Krein string', kreinVelocity(ladder), 'dashed'),
    ]),
    depthCurves('mass', 'Integrated squared slowness', { label: '∫ dz / v²', unit: 's²/m' }, [
      profileSeries('Mass', kreinMass(ladder), 'line'),
    ]),
    {
      kind: 'table',
      name: 'ladder',
      title: 'Weights of the reduced model',
      columns: [
        DEPTH,
        { label: 'Step', unit: 'm' },
        { label: 'Mass', unit: 's²/m' },
        { label: 'Loss at the node', unit: '1/s' },
        { label: 'Loss in the step', unit: '1/s' },
      ],
      rows: ladder.primary.map((step, j) => [
        depths[j],
        step,
        ladder.dual[j],
        ladder.dualLoss[j],
        ladder.primaryLoss[j],
      ]),
    },
  ];
}
