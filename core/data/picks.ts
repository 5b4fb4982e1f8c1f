import type { Point } from './grid';
import type { Table } from './outputs';
import type { Spread } from './survey';

/** The first arrivals of one shot. Its receivers are those that have a pick. */
export interface ShotPicks extends Spread {
  /** In seconds, one for each receiver. */
  times: number[];
  /** Their standard deviations, where they are known. */
  errors?: number[];
}

export type Picks = ShotPicks[];

export interface Pick {
  source: Point;
  receiver: Point;
  time: number;
  error?: number;
}

/** Names a station, to the millimetre. */
export function stationKey({ x, z }: Point): string {
  return `${Math.round(x * 1000)} ${Math.round(z * 1000)}`;
}

/** Gathers picks by source position. Shots are numbered from 1 as they first appear. */
export function picksByShot(list: Pick[]): Picks {
  const shots = new Map<string, ShotPicks>();
  for (const { source, receiver, time, error } of list) {
    const shot: ShotPicks = shots.get(stationKey(source)) ?? { id: shots.size + 1, source, receivers: [], times: [] };
    shots.set(stationKey(source), shot);
    shot.receivers.push(receiver);
    shot.times.push(time);
    if (error !== undefined) (shot.errors ??= []).push(error);
  }
  return [...shots.values()];
}

export function pickList(picks: Picks): Pick[] {
  return picks.flatMap(({ source, receivers, times, errors }) =>
    receivers.map((receiver, r) => ({ source, receiver, time: times[r], error: errors?.[r] })),
  );
}

/** A table that reads back as the same picks. */
export function tableOfPicks(picks: Picks): Table {
  const withErrors = picks.every(({ errors }) => errors);
  const lengths = ['Source x', 'Source elevation', 'Receiver x', 'Receiver elevation'];
  return {
    columns: [
      ...lengths.map((label) => ({ label, unit: 'm' })),
      ...(withErrors ? ['Time', 'Error'] : ['Time']).map((label) => ({ label, unit: 's' })),
    ],
    rows: pickList(picks).map(({ source, receiver, time, error }) => [
      ...[source.x, 0 - source.z, receiver.x, 0 - receiver.z, time],
      ...(withErrors ? [error as number] : []),
    ]),
  };
}
