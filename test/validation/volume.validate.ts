import { test } from 'vitest';
import { extent } from '../../core/data/statistics';
import { coordinates, timeAxis } from '../../core/data/grid';
import { rickerAt } from '../../core/data/wavelet';
import { readVolume } from '../../core/formats/volume-source';
import { writeSurvey } from '../../core/formats/write';
import { separation } from '../../core/traveltime/space';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';

const record = validationTable('volume');
const source = 'Closed-form 3D shot';

test('a shot on 200³ nodes migrates in under 4 GB, through checkpoints', async () => {
  const [velocity, frequency, depth] = [3000, 28, 500];
  const time = timeAxis(276, 0.002);
  const shot = { x: 1000, y: 1000, z: 20 };
  const receivers = Array.from({ length: 100 * 100 }, (_, i) => ({
    x: 20 * (i % 100),
    y: 20 * Math.floor(i / 100),
    z: 20,
  }));
  // A reflector of coefficient 0.1 returns that share of the wave of the source's mirror image.
  const samples = new Float32Array(receivers.length * time.count);
  receivers.forEach((receiver, r) => {
    const path = separation({ ...shot, z: 2 * depth - shot.z }, receiver);
    samples.set(
      coordinates(time).map(
        (t) => (0.1 * rickerAt(frequency, t - 1 / frequency - path / velocity)) / (4 * Math.PI * path),
      ),
      r * time.count,
    );
  });
  const folder = scratchFolder();
  const spread = { id: 1, source: shot, receivers };
  writeSurvey(
    `${folder}/shots.sgy`,
    { time, spreads: [spread], read: () => ({ ...spread, time, samples }) },
    'Reflection',
  );

  const model = { value: velocity, nx: 200, ny: 200, nz: 200, dx: 10, dy: 10, dz: 10 };
  const job = {
    method: 'rtm',
    model,
    shots: 'shots.sgy',
    wavelet: { frequency },
    directWave: 'keep',
    filter: 'none',
  };
  const { out, report, metrics } = await runJob(job, folder, { memory: 3.8e9 });
  const image = readVolume(
    { file: `${out}/snccic.sgy` },
    { folder, input: (path) => path, warn: () => undefined },
  );
  const log = image.values.subarray((100 * 200 + 100) * 200).subarray(20, 200);
  const peak = extent(log)[1];
  record({
    source,
    quantity: `\`rtm\` on 200³ nodes, with ${metrics.sourceWavefield}: peak memory (GB)`,
    ours: report.peakMemoryBytes / 1e9,
    atMost: 4,
  });
  record({
    source,
    quantity: 'Error in the depth of its reflector (m)',
    ours: Math.abs(10 * (20 + log.indexOf(peak)) - depth),
    atMost: 10,
  });
  record({
    source,
    quantity: 'Its `snccic` amplitude over the reflection coefficient',
    ours: peak / 0.1,
    atLeast: 0.8,
    atMost: 1.2,
  });
});
