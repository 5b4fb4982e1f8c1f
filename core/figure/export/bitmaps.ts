/** PNG and TIFF files that state their resolution, so that they print at the size asked for. */
import { crc32, deflateSync } from 'node:zlib';
import type { Canvas } from '@napi-rs/canvas';

const AFTER_PNG_HEADER = 33;
const INCH = 0.0254;

export function pngOf(canvas: Canvas, dpi: number): Buffer {
  const png = canvas.toBuffer('image/png');
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write('pHYs', 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dpi / INCH), at);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, AFTER_PNG_HEADER), chunk, png.subarray(AFTER_PNG_HEADER)]);
}

const [SHORT, LONG, RATIONAL] = [3, 4, 5];
const [BITS_AT, RESOLUTION_AT, DIRECTORY_AT, PIXELS_AT] = [8, 16, 24, 192];

/** RGB in one deflated strip. */
export function tiffOf(canvas: Canvas, dpi: number): Buffer {
  const { width, height } = canvas;
  const rgba = canvas.getContext('2d').getImageData(0, 0, width, height).data;
  const strip = deflateSync(rgba.filter((_, i) => i % 4 < 3));
  const tags = {
    width: [256, LONG, 1, width],
    height: [257, LONG, 1, height],
    bitsPerSample: [258, SHORT, 3, BITS_AT],
    deflated: [259, SHORT, 1, 8],
    rgb: [262, SHORT, 1, 2],
    stripOffset: [273, LONG, 1, PIXELS_AT],
    samplesPerPixel: [277, SHORT, 1, 3],
    rowsPerStrip: [278, LONG, 1, height],
    stripBytes: [279, LONG, 1, strip.length],
    xResolution: [282, RATIONAL, 1, RESOLUTION_AT],
    yResolution: [283, RATIONAL, 1, RESOLUTION_AT],
    inches: [296, SHORT, 1, 2],
  };
  const head = Buffer.alloc(PIXELS_AT);
  head.write('II*');
  head.writeUInt32LE(DIRECTORY_AT, 4);
  for (let i = 0; i < 3; i++) head.writeUInt16LE(8, BITS_AT + 2 * i);
  head.writeUInt32LE(Math.round(dpi), RESOLUTION_AT);
  head.writeUInt32LE(1, RESOLUTION_AT + 4);
  let at = head.writeUInt16LE(Object.keys(tags).length, DIRECTORY_AT);
  for (const [tag, type, count, value] of Object.values(tags)) {
    at = head.writeUInt16LE(tag, at);
    at = head.writeUInt16LE(type, at);
    at = head.writeUInt32LE(count, at);
    at = head.writeUInt32LE(value, at);
  }
  return Buffer.concat([head, strip]);
}
