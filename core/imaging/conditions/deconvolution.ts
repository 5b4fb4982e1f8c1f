/**
 * Deconvolution (Claerbout, 1971): the mean over frequency of R S* / (|S|² + ε), which takes the wavelet out of the
 * image. The spectra are those of a tapered window around each node's largest |S|. Sample m is kept in slot m modulo
 * the window's length, which shifts the phases of S and R alike.
 */
import { largestMagnitude } from '../../data/statistics';
import { ADD_PRODUCT } from '../../stencil/common-kernels';
import type { Expression } from '../../stencil/expression';
import { assign, field, kernel, scalar, sum } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import type { Condition } from './condition';
import { fullField } from './condition';
import { strongestSample } from './local';

/** In Nyquist samples, the window is about four and a half periods of a Ricker wavelet. */
const HALF_WINDOW = 12;
const SLOTS = 2 * HALF_WINDOW + 1;
/** ε, as a share of the mean of |S|² over frequency: at the node itself, and at the best-lit node. */
const WATER_LEVELS = { own: 0.05, brightest: 1e-5 };
/** The slots of this many columns fit the cache while every frequency is taken from them. */
const STRIP_COLUMNS = 4;

const [s, r, sSlot, rSlot, image, resolved, energy] = [
  's',
  'r',
  'sSlot',
  'rSlot',
  'image',
  'resolved',
  'energy',
].map(field);

const KEEP_TAPERED = (() => {
  const u = formula`min(1, abs(${scalar('now')} - ${field('centre')}) * ${scalar('rate')})`;
  const flat = formula`1 - ${u} * ${u} * ${u}`;
  const taper = formula`${flat} * ${flat}`;
  return kernel(
    'keepTapered',
    assign(sSlot, formula`${sSlot} + ${taper} * ${s}`),
    assign(rSlot, formula`${rSlot} + ${taper} * ${r}`),
  );
})();

const DIVIDE_SPECTRA = (() => {
  const spectrum = (name: string): Expression[] =>
    ['cos', 'sin'].map((part) =>
      sum(Array.from({ length: SLOTS }, (_, m) => formula`${scalar(part + m)} * ${field(name + m)}`)),
    );
  const [[sRe, sIm], [rRe, rIm]] = ['s', 'r'].map(spectrum);
  const power = formula`${sRe} * ${sRe} + ${sIm} * ${sIm}`;
  const inverse = formula`1 / (${power} + ${WATER_LEVELS.own} * ${energy} + ${scalar('floor')})`;
  return kernel(
    'divideSpectra',
    assign(image, formula`${image} + (${rRe} * ${sRe} + ${rIm} * ${sIm}) * ${inverse}`),
    assign(resolved, formula`${resolved} + ${power} * ${inverse}`),
  );
})();

/** Where less than one frequency stands above ε, the image fades with the light. */
const AVERAGE = kernel('averageSpectra', assign(image, formula`${image} / max(1, ${resolved})`));

export const dic: Condition = {
  title: 'Deconvolution',
  fullWavefield: true,
  normalisable: false,
  storedFields: () => 2 * SLOTS + 4,
  start(shot) {
    const { device, box } = shot;
    const { step } = shot.sampling.nyquist;
    const { snapshot } = fullField(shot);
    const centre = shot.shared(strongestSample);
    const slots = Array.from({ length: SLOTS }, () => ({ sSlot: shot.field(), rSlot: shot.field() }));
    const rate = 1 / ((HALF_WINDOW + 0.5) * step);
    shot.onBackward('nyquist', (sample, pressure, region) => {
      const fields = { ...slots[sample % SLOTS], s: snapshot(sample), r: pressure };
      device.run(KEEP_TAPERED, region, { ...fields, centre, rate, now: sample * step });
    });
    return () => {
      const own = { image: shot.field(), resolved: shot.field(), energy: shot.field() };
      for (const slot of slots)
        device.run(ADD_PRODUCT, box, { to: own.energy, a: slot.sSlot, b: slot.sSlot });
      device.flush();
      const floor = WATER_LEVELS.brightest * largestMagnitude(own.energy.values) + 1e-30;
      const calls = Array.from({ length: HALF_WINDOW }, (_, k) => {
        const terms = slots.flatMap((slot, m) => {
          const phase = (2 * Math.PI * (k + 1) * m) / SLOTS;
          return Object.entries({
            [`s${m}`]: slot.sSlot,
            [`r${m}`]: slot.rSlot,
            [`cos${m}`]: Math.cos(phase),
            [`sin${m}`]: Math.sin(phase),
          });
        });
        return device.bind(DIVIDE_SPECTRA, { ...own, floor, ...Object.fromEntries(terms) });
      });
      for (let x0 = 0; x0 < box.x1; x0 += STRIP_COLUMNS) {
        for (const call of calls) device.enqueue(call, { ...box, x0, x1: x0 + STRIP_COLUMNS }, box);
      }
      device.run(AVERAGE, box, own);
      return own.image;
    };
  },
};
