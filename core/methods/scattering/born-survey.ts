/** A survey's traces as the responses of an array of colocated sensors, and back as gathers. */
import { InputError, inField } from '../../data/errors';
import type { Axis, Point } from '../../data/grid';
import { distance, sameAxis, valueAt } from '../../data/grid';
import { counted, formatNumber } from '../../data/quantities';
import { extent, median } from '../../data/statistics';
import type { Gather, Spread, Survey } from '../../data/survey';
import { openSurvey } from '../../formats/shots-source';
import { zeros } from '../../numerics/dense';
import type { Responses } from '../../rom/born/array';
import { periodOf } from '../../rom/born/shaping';
import { sensorArray } from '../../rom/inversion/array';
import type { Term } from '../../rom/inversion/line';
import { checkStations } from '../../wave/station-checks';
import type { PlanContext } from '../method';
import type { BornJob } from './born-parameters';
import type { Physics, Records } from './born-physics';

/** In dominant wavelengths: the spacing above which sensors alias. */
const WIDEST_SENSORS = 0.75;

/** Shots, and how their traces make each response. */
export interface Arrangement {
  spreads: Spread[];
  terms: Term[][][];
}

export interface ArraySurvey {
  time: Axis;
  sensors: Point[];
  /** The shots that were recorded, and those of the sensors themselves, which may be the same object. */
  recorded: Arrangement;
  ideal: Arrangement;
  read(): Records;
  responses(records: Records, arrangement: Arrangement, time: Axis): Responses;
  /** One pair of components, with a shot at each sensor. */
  gathers(responses: Responses, pair: number, time: Axis): Gather[];
}

function openComponents({ pairs, model }: Physics, planning: PlanContext): Survey[] {
  const surveys = pairs.map(({ source, key }) => inField(key, () => openSurvey(source, planning, model)));
  const stations = ({ spreads }: Survey): string =>
    JSON.stringify(spreads.map(({ source, receivers }) => [source, receivers]));
  const odd = surveys.findIndex(
    (survey) => !sameAxis(survey.time, surveys[0].time) || stations(survey) !== stations(surveys[0]),
  );
  if (odd > 0)
    throw new InputError(
      'Its stations or sampling are not those of shots. Give all components in the same order and length.',
      pairs[odd].key,
    );
  return surveys;
}

export function planSurvey(job: BornJob, physics: Physics, planning: PlanContext): ArraySurvey {
  const { wavelet, model, components, density, quantity } = physics;
  const surveys = openComponents(physics, planning);
  const { spreads, time } = surveys[0];
  checkStations(physics.medium, spreads, 'shots');
  const [slowest] = extent(spreads.map(({ source }) => valueAt(model, source.x, source.z)));
  // Shear waves are about half as long.
  const wavelength = slowest * periodOf(wavelet) * (quantity === 'velocity' ? 0.5 : 1);
  const { sensors, responses: terms } = sensorArray(spreads, {
    ...job.array,
    spacing: job.array.spacing ?? wavelength / (2 * periodOf(wavelet) * wavelet.maxFrequency),
    wavelength: slowest / wavelet.maxFrequency,
    remedy:
      'Filter the shots and the wavelet to a lower band, or set physics to layered to treat each trace as a plane wave.',
  });
  if (sensors.length < spreads.length) {
    planning.warn(
      `Of ${counted(spreads.length, 'shot')}, the ${sensors.length} from x = ${formatNumber(sensors[0].x, 7)} to ${formatNumber(sensors[sensors.length - 1].x, 7)} m ` +
        'form the array, and the results hold only those. Choose others with array.',
    );
  }
  const gap = median(sensors.slice(1).map((sensor, i) => distance(sensor, sensors[i])));
  if (gap > WIDEST_SENSORS * wavelength) {
    planning.warn(
      `Sensors ${formatNumber(gap, 3)} m apart alias waves ${formatNumber(wavelength, 3)} m long, so much of each multiple stays. ` +
        `They should be ${formatNumber(wavelength / 2, 2)} m apart, or filter the shots and the wavelet to a lower band.`,
    );
  }
  const used = [...new Set(terms.flat(2).map(({ shot }) => shot))];
  const own = (pair: Term[], s: number): boolean =>
    pair.every(({ shot }) => distance(spreads[shot].source, sensors[s]) < gap / 2);
  if (components > 1 && !terms.every((row, s) => row.every((pair) => own(pair, s)))) {
    throw new InputError(
      'Two-component data need each shot recorded at every other shot. Narrow array to where they are, or give the vertical component alone.',
      ['array'],
    );
  }
  const recorded = {
    spreads: used.map((shot) => spreads[shot]),
    terms: terms.map((row) =>
      row.map((pair) => pair.map((term) => ({ ...term, shot: used.indexOf(term.shot) }))),
    ),
  };
  const at = (point: Point, sensor: number): boolean => distance(point, sensors[sensor]) < 1e-5 * wavelength;
  const colocated = terms.every((row, s) =>
    row.every(
      ([{ shot, receiver }, other], r) =>
        !other && at(spreads[shot].source, s) && at(spreads[shot].receivers[receiver], r),
    ),
  );
  const ideal = {
    spreads: sensors.map((source, s) => ({ id: s + 1, source, receivers: sensors })),
    terms: sensors.map((_, shot) => sensors.map((_, receiver) => [{ shot, receiver, weight: 1 }])),
  };
  // A pressure source is reciprocal once it is weighted by the density around it.
  const weightAt = ({ x, z }: Point): number =>
    quantity === 'pressure' ? valueAt(density, x, z) / density.values[0] : 1;
  const count = sensors.length;
  const rowOf = (pair: number, s: number, r: number): number =>
    (Math.floor(pair / components) * count + s) * components * count + (pair % components) * count + r;

  return {
    time,
    sensors,
    recorded,
    ideal: colocated ? recorded : ideal,
    read: () => surveys.map((survey) => used.map((shot) => survey.read(shot).samples)),
    responses(records, arrangement, axis) {
      const responses = zeros((components * count) ** 2, axis.count);
      const add = (pair: number, row: number, { shot, receiver, weight }: Term): void => {
        const { source, receivers } = arrangement.spreads[shot];
        const samples = records[pair][shot];
        const first = (receiver * samples.length) / receivers.length;
        const factor = weight * weightAt(source);
        for (let k = 0; k < axis.count; k++)
          responses.re[row * axis.count + k] += factor * samples[first + k];
      };
      records.forEach((_, pair) =>
        arrangement.terms.forEach((row, s) =>
          row.forEach((sum, r) => sum.forEach((term) => add(pair, rowOf(pair, s, r), term))),
        ),
      );
      return responses;
    },
    gathers: ({ re, columns }, pair, axis) =>
      ideal.spreads.map((spread, s) => {
        const weight = weightAt(spread.source);
        const samples = new Float32Array(count * axis.count).map(
          (_, i) => re[rowOf(pair, s, Math.floor(i / axis.count)) * columns + (i % axis.count)] / weight,
        );
        return { ...spread, time: axis, samples };
      }),
  };
}
