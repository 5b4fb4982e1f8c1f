/** Dispersion laws of the permittivity, each as what it adds to the relative value at high frequency. */
import type { Branch } from '../reduction/medium';
import { VACUUM_PERMITTIVITY } from './constants';

/** Frequencies are in hertz, and `damping` is the rate γ in 1/s. */
export type DispersionLaw =
  /** ωp² / (s² + γ s) */
  | { law: 'drude'; plasmaFrequency: number; damping: number }
  /** Δε ω₀² / (s² + γ s + ω₀²) */
  | { law: 'lorentz'; strength: number; frequency: number; damping: number }
  /** Δε / (1 + s τ) */
  | { law: 'debye'; strength: number; relaxationTime: number };

export function branchOf(law: DispersionLaw, share: ArrayLike<number>): Branch {
  if (law.law === 'drude') {
    const inductance = 1 / (VACUUM_PERMITTIVITY * (2 * Math.PI * law.plasmaFrequency) ** 2);
    return { inductance, resistance: inductance * law.damping, elastance: 0, share };
  }
  const elastance = 1 / (VACUUM_PERMITTIVITY * law.strength);
  if (law.law === 'debye')
    return { inductance: 0, resistance: elastance * law.relaxationTime, elastance, share };
  const inductance = elastance / (2 * Math.PI * law.frequency) ** 2;
  return { inductance, resistance: inductance * law.damping, elastance, share };
}
