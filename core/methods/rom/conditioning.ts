/** Chooses the regularisation of a ROM from its data, and says why. */
import { InputError } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import { firstSamples } from '../../rom/inversion/data';
import type { MassSpectra, NoisyData, Regulariser } from '../../rom/inversion/regularisation';
import {
  cleanEigenvalues,
  massSpectra,
  spectralProjection,
  sufficientLoad,
} from '../../rom/inversion/regularisation';
import type { InversionParameters } from './inversion-parameters';

type Settings = Pick<InversionParameters, 'regularisation' | 'rank'>;

export interface Conditioning extends Regulariser {
  kind: 'none' | 'truncation' | 'loading';
  /** The ROM's blocks. */
  rank: number;
  spectra: MassSpectra;
  reason: string;
}

/** A load above this share of the largest eigenvalue buries the signal. */
const HEAVIEST_LOAD = 0.3;
/** The least share of the blocks that an automatic truncation keeps. */
const LEAST_KEPT = 0.8;
const CAUSES =
  'Noise, gain that varies with time or trace, a mute, a wrong wavelet, or waves that are not those of a 2D acoustic medium can cause this.';

export function checkRank({ rank, regularisation }: Settings, snapshots: number): void {
  if (rank === undefined) return;
  if (rank > snapshots)
    throw new InputError(
      `A rank of ${rank} is more than the ${snapshots} snapshots. Lower it, or leave it out.`,
      ['rank'],
    );
  if (regularisation !== 'auto' && regularisation !== 'truncation') {
    throw new InputError(
      `A rank belongs to truncation, and regularisation is ${regularisation}. Remove one of the two.`,
      ['rank'],
    );
  }
}

/** What the mass matrix's spectrum allows. */
interface Diagnosis {
  spectra: MassSpectra;
  width: number;
  blocks: number;
  /** The whole blocks of eigenvalues that noise leaves usable, and how many eigenvalues are positive. */
  cleanBlocks: number;
  positive: number;
  /** The lowest eigenvalue over the largest. */
  lowest: string;
  state: string;
}

function diagnosisOf(data: NoisyData): Diagnosis {
  const spectra = massSpectra(data);
  const width = data.observed.values[0].rows;
  const order = spectra.observed.length;
  const clean = cleanEigenvalues(spectra);
  const lowest = formatNumber(spectra.observed[order - 1] / spectra.observed[0], 2);
  return {
    spectra,
    width,
    blocks: order / width,
    cleanBlocks: Math.floor(clean / width),
    positive: spectra.observed.filter((value) => value > 0).length,
    lowest,
    state: `${clean} of the mass matrix's ${order} eigenvalues stand clear of the noise; the lowest is ${lowest} of the largest.`,
  };
}

function plain({ spectra, blocks, positive, lowest, state }: Diagnosis): Conditioning {
  const order = spectra.observed.length;
  if (positive === order) return { kind: 'none', rank: blocks, spectra, reason: `None. ${state}` };
  throw new InputError(
    `The mass matrix is indefinite: ${order - positive} of its ${order} eigenvalues are negative, down to ${lowest} of the largest. ` +
      'The data are noisy, or the snapshots or sensors too close. Set regularisation to auto.',
    ['regularisation'],
  );
}

function loading({ spectra, blocks, cleanBlocks, state }: Diagnosis): Conditioning {
  const load = sufficientLoad(spectra);
  const share = load / spectra.observed[0];
  if (!(share > 0 && share < HEAVIEST_LOAD)) {
    throw new InputError(
      `The data's errors are too strong for a ROM. ${state} ${CAUSES} Give unprocessed shots, or set integrations to 0.`,
      ['shots'],
    );
  }
  const reason = `Loading by ${formatNumber(share, 2)} of the largest eigenvalue, where truncation would keep ${cleanBlocks} of ${blocks} blocks. ${state}`;
  return { kind: 'loading', rank: blocks, load, spectra, reason };
}

function truncation(diagnosis: Diagnosis, { observed }: NoisyData, rank: number): Conditioning {
  const { spectra, width, blocks, cleanBlocks, positive, state } = diagnosis;
  const projection = spectralProjection(observed, rank);
  if (!projection) {
    throw new InputError(
      `A rank of ${rank} keeps ${rank * width} eigenvalues of the mass matrix, and only ${positive} are positive. ` +
        `Set rank to about ${Math.max(1, cleanBlocks)}, or leave it out.`,
      ['rank'],
    );
  }
  const reason = `Truncation to ${rank} of ${blocks} blocks. ${state}`;
  return { kind: 'truncation', rank, projection, spectra, reason };
}

/** Of the whole record. */
export function conditioningOf({ regularisation, rank }: Settings, data: NoisyData): Conditioning {
  const diagnosis = diagnosisOf(data);
  const { blocks, cleanBlocks, state } = diagnosis;
  if (rank) return truncation(diagnosis, data, rank);
  const automatic = regularisation === 'auto';
  if (regularisation === 'none' || (automatic && cleanBlocks === blocks)) return plain(diagnosis);
  if (regularisation === 'loading' || (automatic && cleanBlocks < LEAST_KEPT * blocks))
    return loading(diagnosis);
  if (cleanBlocks >= 2) return truncation(diagnosis, data, cleanBlocks);
  throw new InputError(
    `Truncation would leave too little. ${state} ${CAUSES} Set regularisation to loading.`,
    ['regularisation'],
  );
}

/**
 * Of the first `blocks` snapshots. The eigenvectors of the whole record mix its late samples into the early blocks, which
 * undoes layer stripping. So each layer is truncated by itself, and a given rank is shared out among them.
 */
export function layerConditioning(
  { rank: given }: Settings,
  whole: Conditioning,
  { observed, modelled, noise }: NoisyData,
  blocks: number,
): Conditioning {
  if (whole.kind !== 'truncation') return { ...whole, rank: blocks };
  const window = {
    observed: firstSamples(observed, 2 * blocks),
    modelled: firstSamples(modelled, 2 * blocks),
    noise: firstSamples(noise, 2 * blocks),
  };
  const diagnosis = diagnosisOf(window);
  const rank = given ? Math.floor((given * 2 * blocks) / observed.values.length) : diagnosis.cleanBlocks;
  return truncation(diagnosis, window, Math.max(1, rank));
}

/** Whether the regularised mass matrix is conditioned well enough for wavefields in single precision. */
export function bearsSinglePrecision({ spectra: { observed }, load, projection }: Conditioning): boolean {
  return (load ?? (projection ? observed[projection.columns - 1] : 0)) > 1e-4 * observed[0];
}
