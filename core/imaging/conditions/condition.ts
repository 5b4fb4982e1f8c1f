/** What an imaging condition is given, and what it gives back. S is the source field, R the receiver field. */
import type { Device } from '../../stencil/device';
import type { Box, View } from '../../stencil/view';
import type { Medium } from '../../wave/medium';

/** Looks at a wavefield on the model's nodes, at the `sample`th of its regular times. */
export type Observer = (sample: number, pressure: View, region: Box) => void;

/** Times at which conditions look at the fields. */
export interface Sampling {
  /** Time levels between samples. */
  interval: number;
  /** Seconds between samples. */
  step: number;
  count: number;
}

/** Nyquist sampling suffices to correlate the fields. Finding a peak takes the fine one. */
export type SamplingName = 'nyquist' | 'fine';

/** Work that several conditions of one shot may share. */
export type Shared<T> = (shot: ImagingShot) => T;

export interface ImagingShot {
  device: Device;
  /** On the shot's aperture. */
  medium: Medium;
  /** The model's nodes. */
  box: Box;
  sampling: Record<SamplingName, Sampling>;
  /** The wavelet's period at its peak frequency. */
  period: number;
  /** A local window holds this many Nyquist samples on each side of its centre. */
  halfWindow: number;
  /** A field of zeros over the model's nodes. */
  field(): View;
  /** When the wavelet's peak first arrives at each node, in seconds from the first sample. */
  firstArrivals(): View;
  /** S at a Nyquist sample, during the backward pass. Absent where no condition asked for the full field. */
  snapshot?: (sample: number) => View;
  /** The reflection angle in degrees, at the backward pass's present sample. Absent where nothing asked for it. */
  angle?: View;
  onForward(sampling: SamplingName, observe: Observer): void;
  /** Runs between the two passes. */
  onTurn(work: () => void): void;
  onBackward(sampling: SamplingName, observe: Observer): void;
  /** Sets up shared work once, however many conditions ask for it. */
  shared<T>(work: Shared<T>): T;
}

export interface Condition {
  title: string;
  /** Whether it needs S at every Nyquist sample. */
  fullWavefield: boolean;
  /** Whether dividing it by the source illumination makes sense. */
  normalisable: boolean;
  /** Whether it needs the reflection angle. */
  needsAngles?: boolean;
  /** Whether its image is free of backscatter, and so is not filtered. */
  rejectsBackscatter?: boolean;
  /** How many fields over the model it keeps of S when it runs alone, full snapshots aside. */
  storedFields(halfWindow: number): number;
  /** Registers its observers, and returns a function that gives the image after both passes. */
  start(shot: ImagingShot): () => View;
}

/** What a condition that declares `fullWavefield`, and perhaps `needsAngles`, can count on. */
export function fullField({ snapshot, angle }: ImagingShot): {
  snapshot(sample: number): View;
  angle(): View;
} {
  if (!snapshot) throw new Error('The full source wavefield was not kept.');
  return {
    snapshot,
    angle() {
      if (!angle) throw new Error('Reflection angles were not measured.');
      return angle;
    },
  };
}
