/**
 * The Data-to-Born transform (Borcea, Druskin, Mamonov and Zaslavsky, 2018): the data of the reference medium's
 * reduced model, linearised along the change of its factor L to that of the observed data.
 */
import { InputError } from '../../data/errors';
import { clamp } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import type { Matrix } from '../../numerics/dense';
import { symmetricEigen, symmetricEigenvalues } from '../../numerics/dense';
import { dataDifference, dataNorm, gramiansOf } from '../assembly';
import { linearisedData, modelData } from './chebyshev';
import type { ReducedModel } from './reduced-model';
import { staggeredFactor, symmetricFactor } from './reduced-model';
import type { ModelPair } from './regularisation';
import { loadedModel, truncatedModels } from './regularisation';

export const REGULARISATIONS = ['loading', 'shared', 'truncated', 'none'] as const;

export interface BornSettings {
  regularisation: (typeof REGULARISATIONS)[number];
  /** As a share of the mass matrix's largest eigenvalue. By default from its most negative one. */
  loading?: number;
  /** The blocks that a truncation keeps. By default those above the noise. */
  rank?: number;
  /** How the blocks of L are turned. */
  factor?: 'symmetric' | 'staggered';
}

/** Of the observed data, then of the reference. */
interface Factored {
  models: ReducedModel[];
  factors: Matrix[];
}

export interface BornTransform extends Factored {
  /** The singly scattered data. */
  scattered: Matrix[];
  /** Of the observed mass matrix, descending. */
  spectrum: Float64Array;
  /** What was used. */
  loading: number;
  rank: number;
  /** How far the observed data's model misses them, relative to their norm. */
  misfit: number;
}

/** The loading, and the truncation's threshold, over the size of the most negative eigenvalue. */
const LOADING_MARGIN = 4;
const THRESHOLD_MARGIN = 2;
/** Shares of the largest eigenvalue below which rounding rules. */
const LEAST_LOADING = 1e-10;
const LEAST_THRESHOLD = 1e-12;
/** Data that need more are not those of any lossless medium. */
const MOST_LOADING = 0.5;

/** Both factors, or which of the four factorisations failed. */
function factored(pair: ModelPair): Factored | string {
  const result: Factored = { models: [], factors: [] };
  for (const [i, model] of pair.entries()) {
    const whose = i ? 'reference' : 'observed';
    if (!model) return `The mass matrix of the ${whose} data is indefinite`;
    const factor = symmetricFactor(model);
    if (!factor) return `The propagator of the ${whose} data has a growing mode`;
    result.models.push(model);
    result.factors.push(factor);
  }
  return result;
}

function byLoading(
  data: (readonly Matrix[])[],
  settings: BornSettings,
): Factored & Pick<BornTransform, 'spectrum' | 'loading'> {
  const [spectrum, referenceSpectrum] = data.map((one) =>
    symmetricEigenvalues(gramiansOf(one).mass).reverse(),
  );
  const lowest =
    Math.min(...[spectrum, referenceSpectrum].map((values) => values[values.length - 1])) / spectrum[0];
  const given = settings.regularisation === 'none' ? 0 : settings.loading;
  for (
    let loading = given ?? clamp(-LOADING_MARGIN * lowest, LEAST_LOADING, MOST_LOADING);
    ;
    loading *= LOADING_MARGIN
  ) {
    const result = factored([
      loadedModel(data[0], loading * spectrum[0]),
      loadedModel(data[1], loading * spectrum[0]),
    ]);
    if (typeof result !== 'string') return { ...result, spectrum, loading };
    if (given === undefined && LOADING_MARGIN * loading <= MOST_LOADING) continue;
    const cause = `${result}: the lowest eigenvalue is ${formatNumber(lowest, 2)} of the highest.`;
    if (given === undefined)
      throw new InputError(
        `${cause} No lossless medium gives such data. Check scale and the wavelet, and undo any gain.`,
        ['wavelet'],
      );
    throw new InputError(
      `${cause} Noise, close sensors and a short interval all do this. ` +
        (settings.regularisation === 'none'
          ? 'Set regularisation to loading, or space the sensors wider.'
          : 'Raise loading, or leave it out to have it chosen.'),
      [settings.regularisation === 'none' ? 'regularisation' : 'loading'],
    );
  }
}

function byTruncation(
  data: (readonly Matrix[])[],
  settings: BornSettings,
): Factored & Pick<BornTransform, 'spectrum' | 'rank'> {
  const width = data[0][0].rows;
  const blocks = data[0].length / 2;
  if (settings.rank && settings.rank > blocks) {
    throw new InputError(
      `The record holds ${blocks} snapshots, fewer than the rank of ${settings.rank}. Lower rank.`,
      ['rank'],
    );
  }
  const gramians = data.map(gramiansOf);
  const eigen = symmetricEigen(gramians[0].mass);
  const spectrum = eigen.values.toReversed();
  const threshold = Math.max(LEAST_THRESHOLD * spectrum[0], -THRESHOLD_MARGIN * eigen.values[0]);
  const aboveNoise = Math.floor(spectrum.filter((value) => value > threshold).length / width);
  let cause = 'No block of the mass matrix rises above the noise';
  for (let rank = settings.rank ?? aboveNoise; rank > 0; rank--) {
    const result = factored(
      truncatedModels(gramians, eigen, { rank, width, shared: settings.regularisation === 'shared' }),
    );
    if (typeof result !== 'string') return { ...result, spectrum, rank };
    cause = `${result} at rank ${rank}`;
    if (settings.rank) break;
  }
  const remedy = settings.rank
    ? `Lower rank to ${Math.min(aboveNoise, settings.rank - 1)} or less, or leave it out to have it chosen.`
    : 'Set regularisation to loading.';
  throw new InputError(`${cause}. ${remedy}`, [settings.rank ? 'rank' : 'regularisation']);
}

/** Both data hold 2n symmetric samples. */
export function dataToBorn(
  observed: readonly Matrix[],
  reference: readonly Matrix[],
  settings: BornSettings,
): BornTransform {
  const count = observed.length;
  const truncates = settings.regularisation === 'shared' || settings.regularisation === 'truncated';
  const { models, factors, ...used } = (truncates ? byTruncation : byLoading)(
    [observed, reference],
    settings,
  );
  const [observedFactor, referenceFactor] =
    settings.factor === 'staggered'
      ? factors.map((factor, i) => staggeredFactor(factor, models[i].sensors).factor)
      : factors;
  const chosen = { loading: 0, rank: count / 2, ...used };
  const fitted = modelData(models[0].propagator, models[0].sensors, count);
  return {
    ...chosen,
    models,
    factors,
    scattered: linearisedData(referenceFactor, observedFactor, models[1].sensors, count),
    misfit: dataNorm(dataDifference(fitted, observed)) / dataNorm(observed),
  };
}
