/**
 * A frozen packet of nonlinear internal waves, which lifts the water by η = η₀ W(z) (2 dn²(k₀ (r − D) / 2, s) − 1 + s²) I(r)
 * (Zabotin, Godin, Sava and Zabotina, 2014, equations 34 to 36).
 *
 * The paper does not give its modulus s(r). Ours is 1 at the leading wave, and s² falls evenly to ½ over the
 * packet's length, where the recovery I fades the packet out.
 */
import type { Triple } from '../vectors';

export interface InternalWave {
  /** The centre of the circular crests, and the radius D of the leading one. */
  x: number;
  y: number;
  radius: number;
  length: number;
  /** η₀, half the leading wave's displacement. */
  amplitude: number;
  wavenumber: number;
  /** The z at which the displacement is greatest, and those between which there is any. */
  thermocline: number;
  top: number;
  bottom: number;
}

/** dn² of the Jacobi function with parameter m = s², by Landen's descending transformation. */
export function squaredDn(u: number, m: number): number {
  const sn = (argument: number, parameter: number): number => {
    if (parameter < 1e-14) return Math.sin(argument);
    const complement = Math.sqrt(1 - parameter);
    const lower = (1 - complement) / (1 + complement);
    const value = sn(argument / (1 + lower), lower * lower);
    return ((1 + lower) * value) / (1 + lower * value * value);
  };
  return m < 1 ? 1 - m * sn(u, m) ** 2 : 1 / Math.cosh(u) ** 2;
}

export function displacement(wave: InternalWave, [x, y, z]: Triple): number {
  const { length, thermocline, top, bottom } = wave;
  const shape = Math.min((z - top) / (thermocline - top), (bottom - z) / (bottom - thermocline));
  const behind = wave.radius - Math.hypot(x - wave.x, y - wave.y);
  if (shape <= 0 || behind > 3 * length) return 0;
  const m = 1 - Math.min(1, Math.max(0, behind / length)) / 2;
  const recovery = (1 + Math.tanh((4 * (length - behind)) / length)) / 2;
  return wave.amplitude * shape * (2 * squaredDn((wave.wavenumber * behind) / 2, m) - (1 - m)) * recovery;
}
