import type { Axis } from './grid';
import { coordinate } from './grid';
import type { Overlay, Table } from './outputs';
import type { Spread, Station } from './survey';

/** The first arrivals of one shot. Its receivers are those that have a pick. */
export interface ShotPicks extends Spread {
  /** In seconds, one for each receiver. */
  times: number[];
  /** Their standard deviations, where they are known. */
  errors?: number[];
}

export type Picks = ShotPicks[];

export interface Pick {
  source: Station;
  receiver: Station;
  time: number;
  error?: number;
}

/** Names a station, to the millimetre. */
export function stationKey({ x, y = 0, z }: Station): string {
  return [x, y, z].map((value) => Math.round(value * 1000)).join(' ');
}

/** Gathers picks by source position. Shots are numbered from 1 as they first appear. */
export function picksByShot(list: Pick[]): Picks {
  const shots = new Map<string, ShotPicks>();
  for (const { source, receiver, time, error } of list) {
    const shot: ShotPicks = shots.get(stationKey(source)) ?? {
      id: shots.size + 1,
      source,
      receivers: [],
      times: [],
    };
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
  const withY = picks.some(({ source }) => source.y !== undefined);
  const coordinates = withY ? ['x', 'y', 'elevation'] : ['x', 'elevation'];
  const position = ({ x, y = 0, z }: Station): number[] => (withY ? [x, y, 0 - z] : [x, 0 - z]);
  return {
    columns: [
      ...['Source', 'Receiver'].flatMap((who) =>
        coordinates.map((name) => ({ label: `${who} ${name}`, unit: 'm' })),
      ),
      ...(withErrors ? ['Time', 'Error'] : ['Time']).map((label) => ({ label, unit: 's' })),
    ],
    rows: pickList(picks).map(({ source, receiver, time, error }) => [
      ...position(source),
      ...position(receiver),
      ...(withErrors ? [time, error as number] : [time]),
    ]),
  };
}

/** A shot's picks from a time for each of its receivers, NaN where there is none. */
export function pickedSpread({ id, source, receivers }: Spread, times: number[]): ShotPicks {
  return {
    id,
    source,
    receivers: receivers.filter((_, r) => times[r] >= 0),
    times: times.filter((time) => time >= 0),
  };
}

/** A time for each trace along an axis, NaN where there is none, to draw on a gather. */
export function pickOverlay(traces: Axis, times: number[]): Overlay {
  const points = times.map((z, r) => ({ x: coordinate(traces, r), z })).filter(({ z }) => Number.isFinite(z));
  return { kind: 'points', label: 'First breaks', marker: 'dot', points };
}
