import { buffer } from 'node:stream/consumers';
import type { Size } from '../figure';
import type { Lettering, Painter } from '../painter';
import { pathData } from '../painter';
import { canvasOf, fontFile } from './canvas';

const POINTS_PER_PIXEL = 0.75;

/** Lines and text stay vectors, and the font is embedded. */
export async function pdfOf(
  { width, height }: Size,
  pixelRatio: number,
  draw: (painter: Painter) => void,
): Promise<Buffer> {
  const { default: Document } = await import('pdfkit');
  const page = new Document({
    size: [width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL],
    margin: 0,
    font: fontFile(),
    info: { Creator: 'Echolith' },
  });
  const measure = (text: string, { size, bold }: Lettering): number =>
    page.font(fontFile(bold)).fontSize(size).widthOfString(text);
  page.scale(POINTS_PER_PIXEL).lineJoin('round');
  draw({
    pixelRatio,
    measure,
    path(lines, { stroke, width: lineWidth = 1, dash, fill, opacity = 1 }) {
      if (!lines.length) return;
      page.save().opacity(opacity).lineWidth(lineWidth);
      if (dash?.length) page.dash(dash[0], { space: dash[1] });
      page.path(pathData(lines));
      if (fill && stroke) page.fillAndStroke(fill, stroke);
      else if (fill) page.fill(fill);
      else page.stroke(stroke);
      page.restore();
    },
    text(text, x, y, lettering) {
      const shift = measure(text, lettering) * { left: 0, center: 0.5, right: 1 }[lettering.align ?? 'left'];
      page
        .save()
        .translate(x, y)
        .rotate(lettering.upright ? -90 : 0)
        .fillColor(lettering.colour);
      page.text(text, -shift, 0.36 * lettering.size, { lineBreak: false, baseline: 'alphabetic' }).restore();
    },
    image: (raster, { left, top, ...size }) =>
      page.image(canvasOf(raster).toBuffer('image/png'), left, top, size),
    clip(rect, inside) {
      page.save().rect(rect.left, rect.top, rect.width, rect.height).clip();
      inside();
      page.restore();
    },
  });
  page.end();
  return buffer(page);
}
