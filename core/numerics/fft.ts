import FFT from 'fft.js';

/** Transforms between `size` real samples and their size / 2 + 1 complex bins, stored re, im, re, im. */
export interface RealFft {
  size: number;
  /** X(k) = Σ x(n) exp(−2πi kn / size). Shorter input is padded with zeros. */
  forward(samples: ArrayLike<number>): Float64Array;
  /** The inverse of `forward`. Missing bins count as zero. */
  inverse(spectrum: ArrayLike<number>): Float64Array;
}

/** A transform whose size is the first power of two that holds `length` samples. */
export function realFft(length: number): RealFft {
  const size = 2 ** Math.max(2, Math.ceil(Math.log2(length)));
  const fft = new FFT(size);
  const input = new Float64Array(size);
  const output = new Float64Array(2 * size);
  return {
    size,
    forward(samples) {
      input.fill(0).set(samples);
      fft.realTransform(output, input);
      return output.slice(0, size + 2);
    },
    inverse(spectrum) {
      // By way of the Hartley transform, which is real and its own inverse: half the work of a complex FFT.
      input.fill(0);
      for (let k = 0; k < spectrum.length / 2; k++) {
        const imaginary = k === 0 || k === size / 2 ? 0 : spectrum[2 * k + 1];
        input[k] = spectrum[2 * k] - imaginary;
        input[(size - k) % size] = spectrum[2 * k] + imaginary;
      }
      fft.realTransform(output, input);
      const samples = new Float64Array(size);
      for (let n = 0; n <= size / 2; n++) {
        samples[n] = (output[2 * n] - output[2 * n + 1]) / size;
        samples[(size - n) % size] = (output[2 * n] + output[2 * n + 1]) / size;
      }
      return samples;
    },
  };
}

export function magnitudes(spectrum: Float64Array): Float64Array {
  const result = new Float64Array(spectrum.length / 2);
  for (let k = 0; k < result.length; k++)
    result[k] = Math.sqrt(spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
  return result;
}

/** Magnitudes from 0 to the Nyquist frequency, of the samples padded to at least `length`. */
export function amplitudeSpectrum(samples: ArrayLike<number>, length = samples.length): Float64Array {
  return magnitudes(realFft(length).forward(samples));
}
