/** Drawing to pixels under Node, in a font that ships with the package so that figures look alike everywhere. */
import { createRequire } from 'node:module';
import type { Canvas } from '@napi-rs/canvas';
import { createCanvas, GlobalFonts, ImageData } from '@napi-rs/canvas';
import { canvasPainter } from '../canvas-painter';
import type { Size } from '../figure';
import type { Painter, Raster } from '../painter';

/** Each weight is a family of its own, since Skia does not tell condensed weights apart. */
const familyOf = (bold?: boolean): string => (bold ? 'EcholithBold' : 'EcholithRegular');

export function fontFile(bold?: boolean): string {
  return createRequire(import.meta.url).resolve(
    `dejavu-fonts-ttf/ttf/DejaVuSansCondensed${bold ? '-Bold' : ''}.ttf`,
  );
}

export function canvasOf({ width, height, data }: Raster): Canvas {
  const canvas = createCanvas(width, height);
  canvas.getContext('2d').putImageData(new ImageData(data, width, height), 0, 0);
  return canvas;
}

export function openCanvas(
  { width, height }: Size,
  pixelRatio: number,
): { canvas: Canvas; painter: Painter } {
  if (!GlobalFonts.has(familyOf())) {
    for (const bold of [false, true]) GlobalFonts.registerFromPath(fontFile(bold), familyOf(bold));
  }
  const canvas = createCanvas(Math.round(width * pixelRatio), Math.round(height * pixelRatio));
  // Skia's canvas has the browser's methods under types of its own.
  const painter = canvasPainter(canvas.getContext('2d') as unknown as CanvasRenderingContext2D, {
    pixelRatio,
    fontOf: ({ size, bold }) => `${size}px ${familyOf(bold)}`,
    imageOf: (raster) => canvasOf(raster) as unknown as CanvasImageSource,
  });
  return { canvas, painter };
}
