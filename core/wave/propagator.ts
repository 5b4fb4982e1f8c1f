/** What every wave equation offers to the solvers above it. */
import type { Point } from '../data/grid';
import type { Device } from '../stencil/device';
import type { Box, View } from '../stencil/view';
import type { Layout } from './layout';
import type { Stations } from './stations';

/** Nodes `from` to `to` − 1 of an axis. */
export interface Span {
  from: number;
  to: number;
}

/** A part of a time step. Stages run in order, a region at a time. */
export interface Stage {
  /** How many columns to each side it reads of what earlier stages wrote. */
  reach: number;
  /** The runs of columns outside which it has no work. By default it has work everywhere. */
  spans?: Span[];
  /** In a volume, all of this describes one section. A stage that reads other sections has these too. */
  across?: {
    reach: number;
    spans?: Span[];
    /** Takes the place of `enqueue`, with a region counted within each of these sections. */
    enqueue(n: number, region: Box, sections: Span): void;
  };
  /** Queues its work for time level n, on a region of the solver's grid. */
  enqueue(n: number, region: Box): void;
}

/** One wavefield. It steps towards later or earlier time levels alike. */
export interface Wavefield {
  /** Level n, while the field stands at it. Level n + 1 names the one being made, in either direction. */
  pressure(n: number): View;
  /** The pressure, and any other field that is stepped with it. */
  unknowns(n: number): View[];
  /** Make the next level from level n, without sources. */
  stages: Stage[];
  /** All that must be saved in order to restart. */
  state: { view: View; box: Box }[];
}

/**
 * A wave equation on a device. It is reciprocal between points of the model, so running it backwards in time
 * is its exact adjoint.
 */
export interface Propagator {
  device: Device;
  layout: Layout;
  /** What a unit point source at a node adds to the next level: dt² / (m dx dz) in m p_tt − A p = f. */
  sourceGain: View;
  /** A new field at rest. */
  wavefield(): Wavefield;
  /** Stations that add their signals to the equation's right-hand side, as point sources. */
  sources(points: Point[]): Stations;
  receivers(points: Point[]): Stations;
}
