import type { Size } from '../figure';
import type { Painter } from '../painter';
import { pathData } from '../painter';
import { canvasOf, openCanvas } from './canvas';

const ANCHORS = { left: 'start', center: 'middle', right: 'end' };

function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function attributes(values: Record<string, string | number | false | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value || value === 0);
  return given.map(([name, value]) => ` ${name}="${escaped(String(value))}"`).join('');
}

/** Lines and text stay vectors; sections are embedded as PNG. */
export function svgOf({ width, height }: Size, pixelRatio: number, draw: (painter: Painter) => void): Buffer {
  const parts: string[] = [];
  draw({
    pixelRatio,
    measure: openCanvas({ width: 1, height: 1 }, 1).painter.measure,
    path(lines, pen) {
      const style = {
        fill: pen.fill ?? 'none',
        stroke: pen.stroke,
        'stroke-width': pen.width,
        'stroke-dasharray': pen.dash?.join(' '),
        opacity: pen.opacity,
      };
      if (lines.length) parts.push(`<path${attributes({ d: pathData(lines), ...style })}/>`);
    },
    text(text, x, y, { size, colour, align = 'left', bold, upright }) {
      const transform = `translate(${x.toFixed(2)} ${y.toFixed(2)})${upright ? ' rotate(-90)' : ''}`;
      const style = {
        'font-size': size,
        'font-weight': bold && 'bold',
        'text-anchor': ANCHORS[align],
        fill: colour,
      };
      parts.push(
        `<text${attributes({ transform, y: (0.36 * size).toFixed(2), ...style })}>${escaped(text)}</text>`,
      );
    },
    image(raster, { left, top, ...size }) {
      const link = canvasOf(raster).toDataURL('image/png');
      parts.push(
        `<image${attributes({ x: left, y: top, ...size, preserveAspectRatio: 'none', 'xlink:href': link })}/>`,
      );
    },
    clip({ left, top, ...size }, inside) {
      const id = `clip${parts.length}`;
      parts.push(
        `<clipPath id="${id}"><rect${attributes({ x: left, y: top, ...size })}/></clipPath><g clip-path="url(#${id})">`,
      );
      inside();
      parts.push('</g>');
    },
  });
  const root = attributes({
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': "'DejaVu Sans Condensed', Arial, sans-serif",
    'stroke-linejoin': 'round',
  });
  return Buffer.from(`<svg${root}>\n${parts.join('\n')}\n</svg>\n`);
}
