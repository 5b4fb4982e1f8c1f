/** What figures are drawn with. A canvas, SVG and PDF each implement it. Units are pixels at 96 an inch. */

export interface Rect {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** RGBA pixels, row after row. */
export interface Raster {
  width: number;
  height: number;
  data: Uint8ClampedArray<ArrayBuffer>;
}

export interface Pen {
  stroke?: string;
  width?: number;
  dash?: number[];
  /** A filled path is closed. */
  fill?: string;
  opacity?: number;
}

/** Text is centred vertically on its position. */
export interface Lettering {
  size: number;
  colour: string;
  align?: 'left' | 'center' | 'right';
  bold?: boolean;
  /** Reads upwards. */
  upright?: boolean;
}

export interface Painter {
  /** Raster pixels per unit. */
  pixelRatio: number;
  /** Each line is x0, y0, x1, y1 and so on. */
  path(lines: number[][], pen: Pen): void;
  text(text: string, x: number, y: number, lettering: Lettering): void;
  image(raster: Raster, rect: Rect): void;
  clip(rect: Rect, draw: () => void): void;
  measure(text: string, lettering: Lettering): number;
}

export interface Theme {
  paper: string;
  ink: string;
  rule: string;
  series: string[];
}

/** The series colours are those of Okabe and Ito (2008), which colour-blind readers can tell apart. */
export const LIGHT: Theme = {
  paper: '#ffffff',
  ink: '#23272e',
  rule: '#dfe2e7',
  series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#555555', '#8c6d31'],
};

export const DARK: Theme = {
  paper: '#17191d',
  ink: '#d5d9e0',
  rule: '#30343b',
  series: ['#56b4e9', '#f08a3c', '#2fc79b', '#e29ac4', '#f0e442', '#8f9bff', '#bbbbbb', '#c9a668'],
};

export function outline({ left, top, width, height }: Rect): number[] {
  return [left, top, left + width, top, left + width, top + height, left, top + height, left, top];
}

export function inset(rect: Rect, left: number, top: number, right: number, bottom: number): Rect {
  return {
    left: rect.left + left,
    top: rect.top + top,
    width: Math.max(1, rect.width - left - right),
    height: Math.max(1, rect.height - top - bottom),
  };
}

/** Shortens text with an ellipsis until it fits. */
export function fitted(painter: Painter, text: string, lettering: Lettering, width: number): string {
  const letters = [...text.replace(/\p{Cc}/gu, ' ')].slice(0, 400);
  const whole = letters.length;
  const shown = (): string => letters.join('') + (letters.length < whole ? '…' : '');
  while (letters.length && painter.measure(shown(), lettering) > width) letters.pop();
  return shown();
}

/** Lines as the data of an SVG path, which PDF also takes. */
export function pathData(lines: number[][]): string {
  const point = (line: number[], i: number): string => `${+line[i].toFixed(2)} ${+line[i + 1].toFixed(2)}`;
  let data = '';
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2) data += `${i ? 'L' : 'M'}${point(line, i)}`;
  }
  return data;
}
