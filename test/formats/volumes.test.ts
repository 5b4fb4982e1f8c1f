import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { bytesOf } from '../../core/formats/sample-types';
import { readVelocityVolume, readVolume } from '../../core/formats/volume-source';
import { writeVolume } from '../../core/formats/write';
import { bench, refused } from './support';

const shape = { x: distanceAxis(3, 10, 5), y: crosslineAxis(2, 20, -20), z: depthAxis(4, 1) };
const volume = volumeFrom(shape, (x, y, z) => 2000 + x + 10 * y + z / 4);

describe('volumes', () => {
  it.each(['v.sgy', 'v.rsf', 'v.npy'])('reads back %s', (file) => {
    const { path, context } = bench();
    writeVolume(path(file), volume);
    expect(readVolume({ file }, context, file === 'v.npy' ? shape : undefined)).toMatchObject(volume);
  });

  it('reads raw km/s with x fastest', () => {
    const { write, context } = bench();
    const values = [0, 1, 2, 3].flatMap((z) =>
      [-20, 0].flatMap((y) => [5, 15, 25].map((x) => 2 + (x + 10 * y + z / 4) / 1000)),
    );
    const file = write('v.bin', bytesOf(Float32Array.from(values)));
    const read = readVelocityVolume({ file, axes: 'zyx' }, context, shape);
    read.values.forEach((value, i) => expect(value).toBeCloseTo(volume.values[i], 2));
    expect(refused(() => readVolume({ file }, context)).message).toMatch(/Give nx, ny and nz/);
  });

  it('fills a shape with a constant', () => {
    expect(readVolume({ value: 0.2 }, bench().context, shape)).toEqual(volumeFrom(shape, () => 0.2));
  });
});
