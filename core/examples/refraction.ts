/** A hammer survey over a hill: soil on level bedrock, as direct and head waves under ground roll and noise. */
import type { Point } from '../data/grid';
import { coordinates, distance, timeAxis } from '../data/grid';
import type { Survey } from '../data/survey';
import { seededRandom } from '../numerics/random';

const SOIL = 500;
const BEDROCK = { velocity: 2200, z: -92 };
const ROLL = { velocity: 190, frequency: 22, amplitude: 3 };
const FREQUENCY = 60;
const NOISE = 0.002;

export function hillElevation(x: number): number {
  return 100 + 3 * Math.exp(-(((x - 70) / 30) ** 2));
}

export function firstArrival(source: Point, receiver: Point): number {
  const thickness = 2 * BEDROCK.z - source.z - receiver.z;
  const head =
    Math.abs(receiver.x - source.x) / BEDROCK.velocity +
    thickness * Math.sqrt(SOIL ** -2 - BEDROCK.velocity ** -2);
  return Math.min(distance(source, receiver) / SOIL, head);
}

/** A damped sine that starts at t = 0. */
function blow(frequency: number, t: number): number {
  return t > 0 ? Math.sin(2 * Math.PI * frequency * t) * Math.exp(-1.2 * frequency * t) : 0;
}

export function refractionSurvey(): Survey {
  const time = timeAxis(1200, 0.00025);
  const onGround = (x: number): Point => ({ x, z: -hillElevation(x) });
  const receivers = Array.from({ length: 48 }, (_, r) => onGround(3 * r));
  const spreads = [-1.5, 34.5, 70.5, 106.5, 142.5].map((x, i) => ({
    id: i + 1,
    source: onGround(x),
    receivers,
  }));
  function read(index: number): ReturnType<Survey['read']> {
    const { source } = spreads[index];
    const random = seededRandom(7, index);
    const traces = receivers.flatMap((receiver) => {
      const [offset, arrival] = [distance(source, receiver), firstArrival(source, receiver)];
      return coordinates(time).map((t) => {
        const body = (5 * blow(FREQUENCY, t - arrival)) / (offset + 2);
        const roll =
          (ROLL.amplitude * blow(ROLL.frequency, t - offset / ROLL.velocity)) / Math.sqrt(offset + 2);
        return body + roll + NOISE * random.normal();
      });
    });
    return { ...spreads[index], time, samples: Float32Array.from(traces) };
  }
  return { time, spreads, read };
}
