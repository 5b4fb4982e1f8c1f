import {
  interpolateCividis,
  interpolateMagma,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';

const LEVELS = 256;

/** Signed maps show positive values dark or red, as seismic sections usually do. */
export const COLOUR_MAPS = {
  grey: { title: 'Grey', at: (t: number) => `rgb(${Array(3).fill(Math.round(255 * (1 - t)))})` },
  seismic: { title: 'Seismic', at: (t: number) => interpolateRdBu(1 - t) },
  viridis: { title: 'Viridis', at: interpolateViridis },
  cividis: { title: 'Cividis', at: interpolateCividis },
  magma: { title: 'Magma', at: interpolateMagma },
  turbo: { title: 'Turbo', at: interpolateTurbo },
};

export type ColourMapName = keyof typeof COLOUR_MAPS;

const tables = new Map<ColourMapName, Uint32Array>();

function channels(colour: string): number[] {
  if (colour.startsWith('#')) return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return (colour.match(/\d+/g) ?? []).map(Number);
}

/** A map's opaque RGBA pixels, from its low end to its high. */
export function colourTable(name: ColourMapName): Uint32Array {
  const table =
    tables.get(name) ??
    new Uint32Array(
      Uint8Array.from(
        Array.from({ length: LEVELS }, (_, i) => [
          ...channels(COLOUR_MAPS[name].at(i / (LEVELS - 1))),
          255,
        ]).flat(),
      ).buffer,
    );
  tables.set(name, table);
  return table;
}
