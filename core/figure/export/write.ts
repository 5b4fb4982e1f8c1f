/** Writes a figure in the format that a path's extension names. */
import { extname } from 'node:path';
import { InputError } from '../../data/errors';
import { writeAtomically } from '../../system/files';
import type { Figure, Size } from '../figure';
import { drawFigure, naturalSize } from '../figure';
import type { Painter } from '../painter';
import { LIGHT } from '../painter';
import { pngOf, tiffOf } from './bitmaps';
import { openCanvas } from './canvas';
import { pdfOf } from './pdf';
import { svgOf } from './svg';

const SCREEN_DPI = 96;
const MOST_PIXELS = 200e6;

export interface Page extends Partial<Size> {
  dpi?: number;
}

type Encoder = (size: Size, pixelRatio: number, draw: (painter: Painter) => void) => Buffer | Promise<Buffer>;

function bitmap(encode: typeof pngOf): Encoder {
  return (size, pixelRatio, draw) => {
    const { canvas, painter } = openCanvas(size, pixelRatio);
    draw(painter);
    return encode(canvas, pixelRatio * SCREEN_DPI);
  };
}

const ENCODERS: Record<string, Encoder | undefined> = {
  '.png': bitmap(pngOf),
  '.tif': bitmap(tiffOf),
  '.tiff': bitmap(tiffOf),
  '.svg': svgOf,
  '.pdf': pdfOf,
};

export async function writeFigure(
  path: string,
  figure: Figure,
  { width, height, dpi = 144 }: Page = {},
): Promise<void> {
  const encode = ENCODERS[extname(path).toLowerCase()];
  if (!encode)
    throw new InputError(`Cannot tell what kind of figure ${path} is. End it in .png, .tif, .svg or .pdf.`);
  const natural = naturalSize(figure);
  const size = {
    width: width ?? natural.width,
    height: height ?? Math.round((natural.height * (width ?? natural.width)) / natural.width),
  };
  const pixelRatio = dpi / SCREEN_DPI;
  const pixels = size.width * size.height * pixelRatio ** 2;
  if (!(pixels >= 1 && pixels <= MOST_PIXELS)) {
    throw new InputError(
      `The figure would have ${Math.round(pixels)} pixels, and may have from 1 to ${MOST_PIXELS}. Change its size or resolution.`,
    );
  }
  writeAtomically(
    path,
    await encode(size, pixelRatio, (painter) => drawFigure(painter, LIGHT, figure, size)),
  );
}
