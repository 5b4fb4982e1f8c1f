/** What the engine hands to viewers. */
import type { Grid, Point } from '../data/grid';
import type { Overlay, SectionNotes } from '../data/outputs';
import type { Panel } from '../figure/figure';
import type { Extent } from '../figure/raster';

export type { FileHeaders, HeaderValue } from '../formats/trace-file';

/** The axis of a set of frames that pages run along. */
export type Slicing = 'along' | 'x' | 'z';

export interface ItemQuery {
  /** Which shot, frame or slice. */
  page?: number;
  slicing?: Slicing;
  /** The part wanted, of a section too large to send whole. */
  shown?: Extent;
  /** No more nodes are wanted than a screen shows, since the viewer asks again as it zooms. */
  forScreen?: boolean;
}

export interface Pages {
  index: number;
  count: number;
  /** Such as "Shot 14" or "Time 0.4 s". */
  text: string;
  /** The names of the axes that can be sliced. */
  slicings?: Record<Slicing, string>;
}

export interface SectionItem extends SectionNotes {
  kind: 'section';
  title: string;
  grid: Grid;
  /** The whole section's extent, where `grid` is a part or a coarser copy of it. */
  whole?: Extent;
  pages?: Pages;
  /** Of a shot. */
  stations?: { id: number; source: Point; receivers: Point[] };
  /** The stations of all the shots that this is one of. */
  survey?: Overlay[];
}

export type Item =
  | SectionItem
  | (Exclude<Panel, { kind: 'section' }> & { title: string })
  | { kind: 'picture'; title: string; png: Uint8Array }
  | { kind: 'text'; title: string; text: string; extension: string };
