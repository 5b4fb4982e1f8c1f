/** A straight 2D line on the map, and positions along and across it. */

/** Easting and northing, in metres. */
export interface MapPoint {
  x: number;
  y: number;
}

/** The map position of distance 0, and the direction of growing distance in degrees clockwise from north. */
export interface MapLine extends MapPoint {
  azimuth: number;
}

const DEGREE = Math.PI / 180;

export function azimuthOf(east: number, north: number): number {
  return (Math.atan2(east, north) / DEGREE + 360) % 360;
}

/** The unit vector of a line, exact along the map's axes. */
function heading({ azimuth }: MapLine): MapPoint {
  const [x, y] = [Math.sin(azimuth * DEGREE), Math.cos(azimuth * DEGREE)];
  return azimuth % 90 ? { x, y } : { x: Math.round(x), y: Math.round(y) };
}

export function pointAlong(line: MapLine, distance: number): MapPoint {
  const { x, y } = heading(line);
  return { x: line.x + distance * x, y: line.y + distance * y };
}

/** Gives distances along a line, and to its left. */
export function projectionOn(line: MapLine): Record<'along' | 'across', (x: number, y: number) => number> {
  const unit = heading(line);
  return {
    along: (x, y) => (x - line.x) * unit.x + (y - line.y) * unit.y,
    across: (x, y) => (y - line.y) * unit.x - (x - line.x) * unit.y,
  };
}
