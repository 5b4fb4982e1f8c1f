/** Method `wavefronts`: fronts, rays and every arrival in a smooth, moving 3D medium. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import { axisEnd, timeAxis } from '../../data/grid';
import type { Overlay } from '../../data/outputs';
import { counted, formatDuration } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { crosslineAxis } from '../../data/volume';
import type { SpaceModel } from '../../formats/space-source';
import { rangesOf } from '../../traveltime/media/lattice';
import { tripleOf } from '../../traveltime/media/vectors';
import { Timefronts } from '../../traveltime/media/wavefronts/timefronts';
import type { MovingMedium, Tracing } from '../../traveltime/media/wavefronts/tracing';
import { traceFronts } from '../../traveltime/media/wavefronts/tracing';
import type { Shot } from '../../traveltime/space';
import { finestStep, positionText, slownessModel } from '../../traveltime/space';
import { defineMethod } from '../method';
import { surveyPicture } from '../traveltime/pictures';
import { checkShots, placedShots, stationFields } from '../traveltime/stations';
import { gridFact, spaceModelField } from '../traveltime/terrain';
import { memoryFor, readVelocityModel } from './models';
import { sourceField, sourceIn } from './point-source';
import { WAVEFRONT_EXAMPLES } from './wavefront-examples';
import { mediumFields, readMovingMedium } from './wavefront-medium';
import { arrivalOutputs, FrontAlbum } from './wavefront-pictures';

/** Rays are drawn, and arrivals sought, at about this many times. */
const SAMPLES = 240;
const LEAST_STEPS = 720;
const MOST_STEPS = 1e7;

function angles(
  title: string,
  description: string,
  limit: number,
  fallback: { from: number; to: number; count: number },
): z.ZodType<typeof fallback> {
  const angle = (name: string): z.ZodNumber =>
    field(z.number().min(-limit).max(limit), { title: name, unit: '°' });
  const count = field(z.number().int().min(1).max(20000), { title: 'Rays' });
  return field(z.strictObject({ from: angle('From'), to: angle('To'), count }).prefault(fallback), {
    title,
    description,
  });
}

const parameters = z.strictObject({
  model: field(spaceModelField, {
    title: 'Sound speed',
    unit: 'm/s',
    description: 'In 3D, or a section that continues along y. It must be smooth.',
  }),
  ...mediumFields,
  source: sourceField,
  receivers: field(stationFields.receivers, {
    title: 'Receivers',
    description: 'Each gets every arrival, with its angles.',
  }),
  duration: field(positive, { title: 'Duration', unit: 's' }),
  azimuths: angles('Launch azimuths', 'From +x towards +y.', 360, { from: -180, to: 180, count: 61 }),
  dips: angles('Launch dips', 'Down from the horizontal.', 90, { from: -90, to: 90, count: 31 }),
  frames: advanced(z.number().int().min(1).max(200).default(30), { title: 'Frames' }),
  timeStep: advanced(positive.optional(), {
    title: 'Time step',
    unit: 's',
    description: `Errors are in proportion to it. By default the time to cross a cell, and at most 1/${LEAST_STEPS} of the duration.`,
  }),
  effective: advanced(z.boolean().default(false), {
    title: 'Effective sound speed',
    description:
      "An approximation: the flow along each ray's launch azimuth is added to the sound speed, and the medium is still.",
  }),
  neighbours: advanced(z.enum(['virtual', 'rays']).default('virtual'), {
    title: 'Neighbours',
    description: 'Differences between the rays of the fan cannot pass a caustic or a reflection.',
    labels: { virtual: 'Virtual points beside each ray', rays: 'The next rays of the fan' },
  }),
});

type Parameters = z.output<typeof parameters>;

/** A section continues as far to either side of y = 0 as it is long. */
function extruded(model: SpaceModel): SpaceModel {
  if (model.y) return model;
  const width = axisEnd(model.x) - model.x.origin;
  const values = new Float32Array(2 * model.values.length).map(
    (_, node) => model.values[node % model.values.length],
  );
  return { ...model, y: crosslineAxis(2, 2 * width, -width), values };
}

function readShot(model: SpaceModel, { top, bottom }: MovingMedium, given: Parameters): Shot {
  const volume = extruded(model);
  const level = model.y ? {} : { y: 0 };
  const source = sourceIn(volume, { ...level, ...given.source });
  const stations = {
    sources: { ...given.source, y: source.y, patch: false },
    receivers: given.receivers && { ...level, ...given.receivers },
  };
  const [shot] = placedShots(stations, volume, (points) => points.map(() => model.z.origin));
  checkShots(slownessModel(volume), [shot]);
  for (const point of [source, ...shot.receivers]) {
    const [x, y, z] = tripleOf(point);
    const side =
      top && z < top(x, y) - 1e-6 ? 'top' : bottom && z > bottom(x, y) + 1e-6 ? 'bottom' : undefined;
    if (side)
      throw new InputError(
        `The station at ${positionText(point)} lies beyond the ${side} reflector. Move one or the other.`,
        [side],
      );
  }
  return shot;
}

function readFan(given: Parameters): Pick<Tracing, 'azimuths' | 'dips'> {
  const { azimuths, dips } = given;
  const least = given.neighbours === 'rays' ? 3 : given.receivers ? 2 : 1;
  const [first, second] = (['azimuths', 'dips'] as const).map((key) => {
    const { from, to, count } = given[key];
    if (count < Math.max(least, key === 'dips' ? 2 : 1) || (count > 1 && !(to > from && to - from <= 360))) {
      throw new InputError(
        `${counted(count, 'ray')} from ${from}° to ${to}° do not span the fan that this job needs. Give at least ${Math.max(least, 2)}, over rising angles within one turn.`,
        [key],
      );
    }
    return Array.from(
      { length: count },
      (_, i) => ((from + ((to - from) * i) / (count - 1 || 1)) * Math.PI) / 180,
    );
  });
  if (
    given.neighbours === 'rays' &&
    (given.top || given.bottom || given.effective || Math.max(-dips.from, dips.to) === 90)
  ) {
    throw new InputError(
      `Differences between the ${azimuths.count} × ${dips.count} rays fail at reflectors, at a dip of 90° and with an effective sound speed. Remove those, or use virtual neighbours.`,
      ['neighbours'],
    );
  }
  return { azimuths: first, dips: second };
}

function reflectorOverlays(model: SpaceModel, { top, bottom }: MovingMedium, y = 0): Overlay[] {
  const xs = Array.from(
    { length: 201 },
    (_, i) => model.x.origin + ((axisEnd(model.x) - model.x.origin) * i) / 200,
  );
  const lines = [top, bottom].flatMap((level) => (level ? [xs.map((x) => ({ x, z: level(x, y) }))] : []));
  return lines.length ? [{ kind: 'lines', label: 'Reflectors', lines, colour: '#000000' }] : [];
}

export const wavefronts = defineMethod({
  id: 'wavefronts',
  title: 'Wavefronts in moving media',
  summary:
    'Traces 3D fronts and rays through caustics and reflections, with currents or wind, and finds every arrival.',
  family: 'Traveltimes',
  parameters,
  examples: WAVEFRONT_EXAMPLES,

  plan(given, planning) {
    const { duration, frames } = given;
    const model = readVelocityModel(given.model, planning);
    const medium = readMovingMedium(model, given, planning);
    const shot = readShot(model, medium, given);
    const receivers = shot.receivers.map(tripleOf);
    const { timeStep = Math.min(duration / LEAST_STEPS, finestStep(model) / extent(model.values)[1]) } =
      given;
    const perFrame = Math.max(1, Math.round(Math.min(SAMPLES, duration / timeStep) / frames));
    const perSample = Math.ceil(duration / (timeStep * frames * perFrame) - 1e-9);
    const steps = frames * perFrame * perSample;
    if (steps > MOST_STEPS) {
      throw new InputError(
        `${duration} s in steps of ${formatDuration(timeStep)} is more than ${MOST_STEPS} steps. Give both in seconds.`,
        ['duration'],
      );
    }
    const tracing = {
      ...given,
      ...readFan(given),
      source: tripleOf(shot.source),
      step: duration / steps,
      reach: 0.01 * finestStep(model),
    };
    const rays = tracing.azimuths.length * tracing.dips.length;
    const reflectors = reflectorOverlays(model, medium, shot.source.y);

    return {
      seconds: 1 + rays * (steps * 3e-6 + SAMPLES * receivers.length * 2e-8),
      memoryBytes: memoryFor(
        40 * model.values.length + 2000 * rays + 3e6 * frames,
        planning,
        'launch fewer rays',
      ),
      facts: { ...gridFact(model), Rays: String(rays), 'Time step': formatDuration(tracing.step) },
      chosen: { timeStep: tracing.step },
      sketch: () => [surveyPicture({ model }, [shot], reflectors)],
      async run(context) {
        const album = new FrontAlbum(tracing, rangesOf(extruded(model)));
        const timefronts = new Timefronts(medium, tracing, receivers);
        const fronts = traceFronts(medium, tracing, perSample);
        const section = (): ReturnType<typeof surveyPicture> => ({
          ...surveyPicture({ model }, [shot], [...album.overlays(), ...reflectors]),
          name: 'section',
          title: 'Rays and fronts along x',
        });
        let stopped = 0;
        for (let step = 0; step <= steps; step += perSample) {
          const front = fronts.next().value;
          context.progress(step / steps, 'Tracing');
          album.extendRays(front, step / perSample);
          timefronts.add(front, step * tracing.step);
          if (step % (perSample * perFrame) === 0) album.addFrame(front);
          stopped = front.filter((end) => !end).length;
          context.preview(() => [section()]);
        }
        if (stopped)
          context.warn(
            `${stopped} of ${rays} rays stopped where the medium turned them too sharply. Smooth it, or shorten timeStep.`,
          );
        await context.output(
          album.scene(timeAxis(frames + 1, duration / frames), perFrame, receivers, medium),
        );
        await context.output(section());
        const { arrivals } = timefronts;
        const unreached = receivers.length - new Set(arrivals.map(({ receiver }) => receiver)).size;
        if (unreached) {
          context.warn(
            `${unreached} of ${receivers.length} receivers have no arrival. They lie in a shadow, outside the fan or beyond ${duration} s.`,
          );
        }
        for (const output of arrivals.length ? arrivalOutputs(arrivals, receivers) : [])
          await context.output(output);
        return { rays, steps, stopped, arrivals: arrivals.length, unreached };
      },
    };
  },
});
