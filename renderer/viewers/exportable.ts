import type { ItemQuery } from '../../core/api/items';
import type { ItemRef } from '../../core/api/project';
import type { Figure } from '../../core/figure/figure';

/** What a view offers for export, each by its label. */
export interface Exportable {
  /** The stem of suggested file names. */
  name: string;
  figures: Record<string, Figure>;
  data: Record<string, { item: ItemRef; query?: ItemQuery; extensions: string[] }>;
}

export const SECTION_EXTENSIONS = ['sgy', 'npy', 'csv', 'su', 'rsf'];
