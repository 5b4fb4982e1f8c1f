/** A volume as SEG-Y: inlines count along y and crosslines along x. */
import { column, coordinates } from '../../data/grid';
import { pointAlong } from '../../data/map-line';
import type { Quantity } from '../../data/outputs';
import type { Volume } from '../../data/volume';
import { gridCards } from './text-header';
import { scalarFor, segyFileHeader, traceBytes } from './write';

export function* segyVolume(volume: Volume, title: string, quantity?: Quantity): Generator<Uint8Array> {
  const { x, y, z } = volume;
  const points = coordinates(y).flatMap((across) =>
    coordinates(x).map((along) => {
      if (!x.map || !y.map) return { x: along, y: across };
      // A survey that is turned on the map has both its axes there, from one corner.
      const [inline, crossline] = [pointAlong(x.map, along), pointAlong(y.map, across)];
      return { x: inline.x + crossline.x - y.map.x, y: inline.y + crossline.y - y.map.y };
    }),
  );
  const { scalar, stored } = scalarFor(points.flatMap((point) => [point.x, point.y]));
  yield segyFileHeader(z, [
    `TITLE ${title}`,
    'INLINES COUNT ALONG Y, CROSSLINES ALONG X.',
    ...gridCards({ z, quantity }),
  ]);
  for (let i = 0; i < points.length; i++) {
    const lines = { inline: Math.floor(i / x.count) + 1, crossline: (i % x.count) + 1 };
    const position = { coordinateScalar: scalar, cdpX: stored(points[i].x), cdpY: stored(points[i].y) };
    yield traceBytes(i, z, column(volume, i), { cdp: i + 1, ...lines, ...position }, 'segy');
  }
}
