import type { Lettering, Painter, Raster } from './painter';

export interface CanvasSetting {
  pixelRatio: number;
  /** A CSS font. */
  fontOf(lettering: Lettering): string;
  /** Turns pixels into something that the context can draw. */
  imageOf(raster: Raster): CanvasImageSource;
}

/** Paints on a 2D context, in the window or under Node. */
export function canvasPainter(
  context: CanvasRenderingContext2D,
  { pixelRatio, fontOf, imageOf }: CanvasSetting,
): Painter {
  const isolated = (draw: () => void): void => {
    context.save();
    draw();
    context.restore();
  };
  context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
  return {
    pixelRatio,
    path: (lines, { stroke, width = 1, dash = [], fill, opacity = 1 }) =>
      isolated(() => {
        context.globalAlpha = opacity;
        context.beginPath();
        for (const line of lines) {
          context.moveTo(line[0], line[1]);
          for (let i = 2; i < line.length; i += 2) context.lineTo(line[i], line[i + 1]);
        }
        if (fill) {
          context.fillStyle = fill;
          context.fill();
        }
        if (!stroke) return;
        context.strokeStyle = stroke;
        context.lineWidth = width;
        context.lineJoin = 'round';
        context.setLineDash(dash);
        context.stroke();
      }),
    text: (text, x, y, lettering) =>
      isolated(() => {
        context.font = fontOf(lettering);
        context.translate(x, y);
        if (lettering.upright) context.rotate(-Math.PI / 2);
        context.fillStyle = lettering.colour;
        context.textAlign = lettering.align ?? 'left';
        context.fillText(text, 0, 0.36 * lettering.size);
      }),
    image: (raster, { left, top, width, height }) =>
      context.drawImage(imageOf(raster), left, top, width, height),
    clip: ({ left, top, width, height }, draw) =>
      isolated(() => {
        context.beginPath();
        context.rect(left, top, width, height);
        context.clip();
        draw();
      }),
    measure(text, lettering) {
      context.font = fontOf(lettering);
      return context.measureText(text).width;
    },
  };
}
