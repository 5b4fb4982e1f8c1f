import { describe, expect, test } from 'vitest';
import { timeAxis } from '../../core/data/grid';
import { correlation, extent } from '../../core/data/statistics';
import { ricker } from '../../core/data/wavelet';
import { CONDITION_IDS } from '../../core/imaging/conditions';
import { createMigrator } from '../../core/imaging/rtm';
import type { RtmSettings } from '../../core/imaging/rtm-plan';
import { modellingTiming, modelShot } from '../../core/wave/shot';
import { modelOf, relativeError, schemeOf, testDevice } from '../support/waves';

const device = await testDevice();
const wavelet = ricker(15, 0.1);
const time = timeAxis(301, 0.004);
const scheme = schemeOf(8, 0.001, 2100, 15);
const [nx, nz] = [561, 121];
const spread = {
  id: 1,
  source: { x: 1400, z: 10 },
  receivers: Array.from({ length: 281 }, (_, i) => ({ x: 10 * i, z: 10 })),
};
// The node at 400 m lies on the interface, and has the mean slowness squared.
const truth = modelOf(nx, nz, 5, 5, (_, z) =>
  z < 400 ? 2000 : z > 400 ? 2100 : Math.sqrt(2 / (2000 ** -2 + 2100 ** -2)),
);
const recorded = modelShot(
  device,
  { medium: { velocity: truth, top: 'absorbing' }, scheme, spread },
  modellingTiming(wavelet, time, 0.001),
);

function migrate(changes: Partial<RtmSettings>, scale = 1) {
  const settings: RtmSettings = {
    medium: { velocity: modelOf(nx, nz, 5, 5, () => 2000), top: 'absorbing' },
    scheme,
    wavelet,
    time,
    conditions: CONDITION_IDS,
    directWave: 'subtract',
    normalise: false,
    window: 3,
    aperture: 1000,
    taper: 0.1,
    historyBudget: Infinity,
    ...changes,
  };
  return createMigrator(device, settings)(
    { ...spread, time, samples: Float32Array.from(recorded, (v) => v * scale) },
    0,
  );
}
const underSource = (image: Float32Array) => image.subarray(280 * nz, 281 * nz);
const together = migrate({});

describe.each(CONDITION_IDS.map((id, index) => ({ id, image: together.images[index] })))(
  '$id',
  ({ id, image }) => {
    test('images a velocity increase as a zero-phase positive peak at its depth', () => {
      const trace = underSource(image).subarray(68, 93);
      expect(trace.indexOf(extent(trace)[1])).toBe(12);
      // A wavelet rotated by an angle correlates with its mirror image as the cosine of twice that angle.
      expect(Math.acos(correlation(trace, trace.slice().reverse())) / 2).toBeLessThan((12 * Math.PI) / 180);
    });

    test('gives the same image alone as with the others', () => {
      expect(relativeError(migrate({ conditions: [id] }).images[0], image)).toBeLessThan(2e-3);
    });
  },
);

test('normalised images have the amplitude of the reflection coefficient', () => {
  const { images } = migrate({ normalise: true });
  images.forEach((image, i) => {
    // Deconvolution counts the longest waves in full, and the spread is too short to rebuild them.
    const tolerance = CONDITION_IDS[i] === 'dic' ? 0.2 : 0.1;
    expect(Math.abs(underSource(image)[80] / (100 / 4100) - 1)).toBeLessThan(tolerance);
  });
});

test('checkpoints give the image of snapshots in far less memory', () => {
  const checkpointed = migrate({ historyBudget: 0 });
  checkpointed.images.forEach((image, i) =>
    expect(relativeError(image, together.images[i])).toBeLessThan(1e-6),
  );
  expect(checkpointed.deviceBytes).toBeLessThan(0.8 * together.deviceBytes);
});

test('a run stores only what its conditions need', () => {
  const bytes = (['eaic', 'elncic', 'snccic'] as const).map(
    (id) => migrate({ conditions: [id] }).deviceBytes,
  );
  const snapshot = nx * 128 * 4;
  expect(bytes[1] - bytes[0]).toBeLessThan(20 * snapshot);
  expect(bytes[2] - bytes[0]).toBeGreaterThan(90 * snapshot);
});

test('muting the direct wave keeps the reflector', () => {
  const [muted] = migrate({ conditions: ['zlccic'], directWave: 'mute' }).images;
  expect(
    relativeError(underSource(muted).subarray(68), underSource(together.images[0]).subarray(68)),
  ).toBeLessThan(0.05);
});

test.each([1e-20, 1e20])('traces scaled by %d give the image scaled alike', (scale) => {
  const [image] = migrate({ conditions: ['snccic'] }, scale).images;
  expect(
    relativeError(
      image.map((value) => value / scale),
      together.images[1],
    ),
  ).toBeLessThan(1e-3);
});
