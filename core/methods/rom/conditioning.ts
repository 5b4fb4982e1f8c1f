/** Chooses the regularisation of a ROM from its data, and says why. */
import { InputError } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import type { ArrayData } from '../../rom/inversion/data';
import type { MassSpectra, Regulariser } from '../../rom/inversion/regularisation';
import {
  cleanEigenvalues,
  massSpectra,
  spectralProjection,
  sufficientLoad,
} from '../../rom/inversion/regularisation';
import type { InversionParameters } from './inversion-parameters';

export interface Conditioning extends Regulariser {
  kind: 'none' | 'truncation' | 'loading';
  /** The ROM's blocks. */
  rank: number;
  spectra: MassSpectra;
  reason: string;
}

/** A load above this share of the largest eigenvalue buries the signal. */
const HEAVIEST_LOAD = 0.3;
const CAUSES =
  'Noise, gain that varies with time or trace, a mute, a wrong wavelet, or waves that are not those of a 2D acoustic medium can cause this.';

export function conditioningOf(
  { regularisation, rank: given }: Pick<InversionParameters, 'regularisation' | 'rank'>,
  { observed, noise }: { observed: ArrayData; noise: ArrayData },
  modelled: ArrayData,
): Conditioning {
  const width = observed.values[0].rows;
  const spectra = massSpectra(observed, modelled, noise);
  const order = spectra.observed.length;
  const blocks = order / width;
  const clean = cleanEigenvalues(spectra);
  const positive = spectra.observed.filter((value) => value > 0).length;
  const lowest = formatNumber(spectra.observed[order - 1] / spectra.observed[0], 2);
  const state = `${clean} of the mass matrix's ${order} eigenvalues stand clear of the noise; the lowest is ${lowest} of the largest.`;

  if (regularisation === 'none' || (regularisation === 'auto' && !given && clean === order)) {
    if (positive === order) return { kind: 'none', rank: blocks, spectra, reason: `None. ${state}` };
    throw new InputError(
      `The mass matrix is indefinite: ${order - positive} of its ${order} eigenvalues are negative, down to ${lowest} of the largest. ` +
        'The data are noisy, or the snapshots or sensors too close. Set regularisation to auto.',
      ['regularisation'],
    );
  }
  if (regularisation === 'loading' || (regularisation === 'auto' && !given)) {
    const load = sufficientLoad(spectra);
    const share = load / spectra.observed[0];
    if (!(share > 0 && share < HEAVIEST_LOAD)) {
      throw new InputError(
        `The data's errors are too strong for a ROM. ${state} ${CAUSES} Give unprocessed shots, or set integrations to 0.`,
        ['shots'],
      );
    }
    return {
      kind: 'loading',
      rank: blocks,
      load,
      spectra,
      reason: `Loading by ${formatNumber(share, 2)} of the largest eigenvalue. ${state}`,
    };
  }
  const rank = given ?? Math.floor(clean / width);
  if (rank * width > positive) {
    throw new InputError(
      `A rank of ${rank} keeps ${rank * width} eigenvalues of the mass matrix, and only ${positive} are positive. ` +
        `Set rank to about ${Math.max(1, Math.floor(clean / width))}, or leave it out.`,
      ['rank'],
    );
  }
  if (!given && rank < 2) {
    throw new InputError(
      `Truncation would leave too little. ${state} ${CAUSES} Set regularisation to loading.`,
      ['regularisation'],
    );
  }
  const projection = spectralProjection(observed, rank);
  return {
    kind: 'truncation',
    rank,
    projection,
    spectra,
    reason: `Truncation to ${rank} of ${blocks} blocks. ${state}`,
  };
}

/** Whether the regularised mass matrix is conditioned well enough for wavefields in single precision. */
export function bearsSinglePrecision({ spectra: { observed }, load, projection }: Conditioning): boolean {
  return (load ?? (projection ? observed[projection.columns - 1] : 0)) > 1e-4 * observed[0];
}
