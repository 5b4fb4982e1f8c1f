/** Method `rom-embedding`: velocity against depth from one normal-incidence response (Zimmerling et al., 2024). */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Output } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { tableSource } from '../../formats/table-source';
import { kreinLosses, traveltimeOf, uniformLadder, velocityOnGrid } from '../../rom/direct/embedding';
import type { LossyLadder, Mode } from '../../rom/direct/ladder';
import { ladderOf, nodesOf } from '../../rom/direct/ladder';
import {
  countResonances,
  fitPairs,
  fitResponse,
  missingMode,
  mostPairs,
  standingModes,
  topOf,
  traveltimeOfModes,
} from '../../rom/direct/resonances';
import { embedOpen } from '../../rom/direct/open-bottom';
import type { RationalFit, ResponseSample } from '../../rom/direct/vector-fit';
import { PROCESS_BYTES } from '../common/budget';
import { waveletField } from '../common/wavelet';
import type { RunContext } from '../method';
import { defineMethod } from '../method';
import { closedEmbedding, openEmbedding } from './direct-examples';
import {
  chosenInput,
  missingModeWarning,
  modesField,
  profileSeries,
  readModes,
  staggeredSeries,
} from './modes';
import { depthCurves, responseCurves, stringViews } from './embedding-views';
import { tracesSource } from './plane-waves';
import { readResponse, responseOfTrace } from './response';

const parameters = z.strictObject({
  response: field(tableSource.optional(), {
    title: 'Frequency response',
    file: 'table',
    description:
      'Frequency in Hz, and the real and imaginary parts of pressure over particle velocity and density, in m/s.',
  }),
  trace: field(tracesSource.optional(), {
    title: 'Trace',
    file: 'other',
    description: 'In place of a response: the pressure under a rigid top, with its direct wave.',
  }),
  wavelet: field(waveletField.optional(), { title: "The trace's wavelet" }),
  modes: modesField,
  bottom: field(z.enum(['closed', 'open']).default('closed'), {
    title: 'Bottom',
    labels: { closed: 'Reflects all, with zero pressure', open: 'Lets waves go' },
  }),
  surfaceVelocity: field(positive.optional(), {
    title: 'Velocity at the surface',
    unit: 'm/s',
    description: 'Calibrates a trace, and the grid of a closed medium.',
  }),
  damping: advanced(z.number().nonnegative().default(0), {
    title: 'Damping',
    unit: '1/s',
    description: 'The real part of the Laplace frequency at which the response was sampled.',
  }),
  poles: advanced(z.number().int().min(2).optional(), {
    title: 'Pole pairs',
    description: 'By default as many as improve the fit.',
  }),
});

type Parameters = z.output<typeof parameters>;

/** A fit that misses by more than this is no measure of the medium. */
const WORST_MISFIT = 0.1;
const LEAST_NODES = 5;

async function fittedModes(
  samples: ResponseSample[],
  job: Parameters,
  context: RunContext,
): Promise<RationalFit> {
  let round = 0;
  const fit = job.poles
    ? fitPairs(samples, job.poles)
    : fitResponse(samples, (trial) => {
        context.progress(1 - 0.6 ** ++round, `Fitting ${trial.modes.length} poles`);
        context.preview(() => [responseCurves(samples, trial)]);
      });
  if (!(fit.misfit <= WORST_MISFIT)) {
    throw new InputError(
      `${counted(fit.modes.length, 'pole')} miss the response by ${formatNumber(100 * fit.misfit, 2)}%. ` +
        (job.poles
          ? 'Raise poles, or leave it out.'
          : 'Sample each resonance at least five times, and check that a delay makes the phase fall with frequency.'),
      job.poles ? ['poles'] : [],
    );
  }
  await context.output(responseCurves(samples, fit));
  return { ...fit, modes: job.bottom === 'closed' ? standingModes(fit, samples) : fit.modes };
}

interface Embedding {
  views: Output[];
  ladder: LossyLadder;
  traveltime?: number;
}

function checkLength({ primary }: LossyLadder): void {
  if (primary.length >= LEAST_NODES) return;
  throw new InputError(
    `The data give ${counted(primary.length, 'node')} that a medium could have, and a profile needs ${LEAST_NODES}. Widen the band, or lower poles if the data are noisy.`,
  );
}

/** `top` is the greatest angular frequency of the data. */
function openEmbeddingOf(modes: Mode[], top: number, context: RunContext): Embedding {
  const { whole, trusted, lossless } = embedOpen(modes, top);
  if (trusted.primary.length < whole.primary.length) {
    context.warn(
      `Below ${formatNumber(nodesOf(trusted.primary).at(-2) ?? 0, 3)} m the string takes escaping waves for losses, and is left out. The lossless profile goes on.`,
    );
  }
  const losses = depthCurves(
    'losses',
    'Losses that stand for escaping waves',
    { label: 'Loss in a cell', unit: '' },
    staggeredSeries(kreinLosses(whole)),
  );
  return {
    ladder: trusted,
    views: [...stringViews(trusted, [profileSeries('Lossless medium', lossless, 'line')]), losses],
  };
}

function closedEmbeddingOf(modes: Mode[], { surfaceVelocity }: Parameters, context: RunContext): Embedding {
  const ladder = ladderOf(modes);
  checkLength(ladder);
  const gap = missingMode(modes);
  if (gap) context.warn(missingModeWarning(gap));
  const spaced = traveltimeOfModes(modes);
  const traveltime = surfaceVelocity ? traveltimeOf(ladder, surfaceVelocity) : spaced;
  if (Math.abs(traveltime / spaced - 1) > 0.1) {
    throw new InputError(
      `The response is that of ${formatNumber(spaced / traveltimeOf(ladder, 1), 3)} m/s at the surface, and not of ${surfaceVelocity}. Check surfaceVelocity and the response's units.`,
      ['surfaceVelocity'],
    );
  }
  const velocity = velocityOnGrid(ladder, uniformLadder(modes.length, traveltime));
  return { ladder, traveltime, views: stringViews(ladder, staggeredSeries(velocity)) };
}

export const romEmbedding = defineMethod({
  id: 'rom-embedding',
  title: 'ROM embedding',
  summary:
    'Turns one normal-incidence response into velocity against depth, without iteration or a starting model.',
  family: 'Data-driven ROMs',
  parameters,
  examples: [closedEmbedding, openEmbedding],

  plan(job, planning) {
    const input = chosenInput(job, ['response', 'trace', 'modes']);
    const { response, trace, modes: table, poles } = job;
    const given = table && inField([input], () => readModes(table, planning));
    const samples = response
      ? inField([input], () => readResponse(response, job.damping, planning))
      : trace
        ? responseOfTrace({ ...job, trace }, planning)
        : [];
    if (job.bottom === 'closed' && given?.some(({ pole }) => pole.re))
      throw new InputError('These modes decay. Set bottom to open.', ['bottom']);
    if (!given && poles && poles > mostPairs(samples)) {
      throw new InputError(
        `${samples.length} samples can carry ${mostPairs(samples)} pole pairs, and not ${poles}. Lower poles.`,
        ['poles'],
      );
    }
    const top = given ? given[given.length - 1].pole.im * (1 + 0.5 / given.length) : topOf(samples);
    const pairs = given?.length ?? poles ?? countResonances(samples);
    return {
      seconds: 1 + 3e-6 * samples.length * pairs ** 2,
      memoryBytes: PROCESS_BYTES + 1000 * samples.length * pairs,
      facts: {
        Data: given
          ? counted(pairs, 'mode')
          : `${samples.length} samples, with ${counted(countResonances(samples), 'resonance')}`,
      },
      sketch: () => (given ? [] : [responseCurves(samples)]),
      async run(context) {
        const { modes, misfit } = given
          ? { modes: given, misfit: undefined }
          : await fittedModes(samples, job, context);
        const { views, ladder, traveltime } =
          job.bottom === 'open'
            ? openEmbeddingOf(modes, top, context)
            : closedEmbeddingOf(modes, job, context);
        for (const view of views) await context.output(view);
        return {
          modes: modes.length,
          misfit,
          nodes: ladder.primary.length,
          depth: nodesOf(ladder.primary).at(-1),
          traveltime,
        };
      },
    };
  },
});
