/**
 * Huygens wavefront tracing in a moving medium (Zabotin, Godin, Sava and Zabotina, 2014). In a step ε a point of the
 * front moves by d + εu, where |d| = εc, and d touches the envelope of the wavelets of its neighbours:
 * d·g = −εc Δ(εc) along two tangents g of the carried front. It is of first order in ε.
 */
import type { Triple } from '../vectors';
import { cross, inner, plus, times, unit } from '../vectors';

export interface MovingMedium {
  speed(point: Triple): number;
  flow(point: Triple): Triple;
  /** The z of a reflecting boundary above or below. */
  top?(x: number, y: number): number;
  bottom?(x: number, y: number): number;
}

export interface Tracing {
  source: Triple;
  /** Of the launched wave normals, in radians: from +x towards +y, and down from the horizontal. */
  azimuths: number[];
  dips: number[];
  step: number;
  /** How far aside a ray's virtual neighbours lie: well under the medium's scale. */
  reach: number;
  /** `rays` takes the next rays of the fan for neighbours (equations 10 to 12), and cannot pass a caustic or a reflection. */
  neighbours?: 'virtual' | 'rays';
  /** The effective sound speed approximation: the flow along a ray's launch azimuth is added to c, and then dropped. */
  effective?: boolean;
}

/** A ray's latest reflection. */
export interface Reflection {
  /** T for the top and B for the bottom, for this and all before it. */
  path: string;
  point: Triple;
  normal: Triple;
}

export interface RayEnd {
  position: Triple;
  /** The wave normal. */
  normal: Triple;
  /** εu of the last step. */
  drift: Triple;
  reflection?: Reflection;
}

/** Dips vary fastest. A ray that has stopped is undefined. */
export type Front = (RayEnd | undefined)[];

/** A tangent g, and the value of d·g. */
interface Touch {
  tangent: Triple;
  along: number;
}

const STILL: Triple = [0, 0, 0];

/** The image of a point and a wave normal in a reflection's tangent plane. */
export function mirrored(end: RayEnd, { point, normal }: Reflection): RayEnd {
  return {
    ...end,
    position: plus(end.position, normal, -2 * inner(plus(end.position, point, -1), normal)),
    normal: plus(end.normal, normal, -2 * inner(end.normal, normal)),
  };
}

function reflected(end: RayEnd, { top, bottom }: MovingMedium, reach: number): RayEnd {
  if (!top && !bottom) return end;
  const [x, y, z] = end.position;
  const boundary = top && z < top(x, y) ? top : bottom && z > bottom(x, y) ? bottom : undefined;
  if (!boundary) return end;
  const reflection: Reflection = {
    path: (end.reflection?.path ?? '') + (boundary === top ? 'T' : 'B'),
    point: [x, y, boundary(x, y)],
    normal: unit([
      boundary(x + reach, y) - boundary(x - reach, y),
      boundary(x, y + reach) - boundary(x, y - reach),
      -2 * reach,
    ]),
  };
  return { ...mirrored(end, reflection), reflection };
}

/** The direction of the d of a given length that meets both conditions, on the side of `ahead`. */
function envelopeNormal(
  { tangent: first, along: alongFirst }: Touch,
  { tangent: second, along: alongSecond }: Touch,
  radius: number,
  ahead: Triple,
): Triple | undefined {
  const normal = cross(first, second);
  const square = inner(normal, normal);
  const aside = plus(
    times(cross(second, normal), alongFirst / (square * radius)),
    cross(normal, first),
    alongSecond / (square * radius),
  );
  const rest = 1 - inner(aside, aside);
  return rest >= 0
    ? plus(aside, normal, Math.sign(inner(normal, ahead)) * Math.sqrt(rest / square))
    : undefined;
}

/** Equations 14 and 15. */
function virtualTouches(
  { position, normal }: RayEnd,
  medium: MovingMedium,
  radius: number,
  { step, reach }: Tracing,
): Touch[] {
  const first = unit(cross(normal, Math.abs(normal[2]) < 0.7 ? [0, 0, 1] : [1, 0, 0]));
  return [first, cross(normal, first)].map((tangent) => {
    const ahead = plus(position, tangent, reach);
    const behind = plus(position, tangent, -reach);
    const shear = plus(medium.flow(ahead), medium.flow(behind), -1);
    return {
      tangent: plus(times(tangent, 2 * reach), shear, step),
      along: -radius * step * (medium.speed(ahead) - medium.speed(behind)),
    };
  });
}

/** Equations 11 and 12, with one-sided differences at the edges of the fan. */
function rayTouches(
  front: Front,
  ray: number,
  medium: MovingMedium,
  radius: number,
  { step, azimuths, dips }: Tracing,
): Touch[] | undefined {
  const own = front[ray] as RayEnd;
  const hastening = plus(times(medium.flow(own.position), step), own.drift, -1);
  const touches: Touch[] = [];
  for (const [index, count, stride] of [
    [ray % dips.length, dips.length, 1],
    [Math.floor(ray / dips.length), azimuths.length, dips.length],
  ]) {
    const middle = index === 0 ? 1 : index === count - 1 ? -1 : 0;
    let tangent = STILL;
    let quickening = 0;
    for (const offset of [-1, 0, 1]) {
      const other = front[ray + (middle + offset) * stride];
      if (!other) return undefined;
      const weight = offset + middle * (offset ? -2 : 4);
      tangent = plus(tangent, plus(other.position, medium.flow(other.position), step / 2), weight);
      quickening += weight * step * medium.speed(other.position);
    }
    touches.push({ tangent, along: (inner(hastening, tangent) - radius * quickening) / 2 });
  }
  return touches;
}

function effectiveMedium(medium: MovingMedium, azimuth: number): MovingMedium {
  const heading: Triple = [Math.cos(azimuth), Math.sin(azimuth), 0];
  return {
    ...medium,
    speed: (point) => medium.speed(point) + inner(medium.flow(point), heading),
    flow: () => STILL,
  };
}

function copyOf({ position, normal, drift, reflection }: RayEnd): RayEnd {
  return { position: [...position], normal: [...normal], drift: [...drift], reflection };
}

/** In place: a large front that is made anew at each step spends most of its time in garbage collection. */
function overwrite(end: RayEnd, next: RayEnd): void {
  for (let axis = 0; axis < 3; axis++) {
    end.position[axis] = next.position[axis];
    end.normal[axis] = next.normal[axis];
    end.drift[axis] = next.drift[axis];
  }
  end.reflection = next.reflection;
}

/** The front at the source, and then after every so many steps, without end. */
export function* traceFronts(medium: MovingMedium, tracing: Tracing, every: number): Generator<Front, never> {
  const { source, azimuths, dips, step, reach } = tracing;
  const media = azimuths.map((azimuth) => (tracing.effective ? effectiveMedium(medium, azimuth) : medium));
  const front: Front = azimuths.flatMap((azimuth) =>
    dips.map((dip) => {
      const normal: Triple = [
        Math.cos(dip) * Math.cos(azimuth),
        Math.cos(dip) * Math.sin(azimuth),
        Math.sin(dip),
      ];
      return copyOf({ position: source, normal, drift: STILL });
    }),
  );
  const snapshot = (): Front => front.map((end) => end && copyOf(end));
  for (let taken = 0; ; taken++) {
    if (taken % every === 0) yield snapshot();
    const before = tracing.neighbours === 'rays' ? snapshot() : undefined;
    front.forEach((end, ray) => {
      if (!end) return;
      const own = media[Math.floor(ray / dips.length)];
      const radius = step * own.speed(end.position);
      let normal: Triple | undefined = end.normal;
      if (taken) {
        const touches = before
          ? rayTouches(before, ray, own, radius, tracing)
          : virtualTouches(end, own, radius, tracing);
        normal = touches && envelopeNormal(touches[0], touches[1], radius, end.normal);
      }
      if (!normal) return void (front[ray] = undefined);
      const drift = times(own.flow(end.position), step);
      const position = plus(plus(end.position, drift), normal, radius);
      overwrite(end, reflected({ position, normal, drift, reflection: end.reflection }, medium, reach));
    });
  }
}

/** The triangles of a fan, each as three ray numbers in rising order. */
export function fanTriangles(azimuths: number, dips: number): number[][] {
  const triangles: number[][] = [];
  for (let ray = 0; ray < (azimuths - 1) * dips; ray++) {
    if (ray % dips < dips - 1)
      triangles.push([ray, ray + 1, ray + dips + 1], [ray, ray + dips, ray + dips + 1]);
  }
  return triangles;
}
