/** info, convert and plot. */
import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { Option } from 'commander';
import { InputError } from '../data/errors';
import { AMPLITUDE } from '../data/outputs';
import { counted, formatNumber } from '../data/quantities';
import { gatherGrid } from '../data/survey';
import type { ColourMapName } from '../figure/colour-maps';
import { COLOUR_MAPS } from '../figure/colour-maps';
import type { Page } from '../figure/export/write';
import type { SectionPanel } from '../figure/section-panel';
import { convertFile } from '../formats/convert';
import { DECLARED_FORMATS } from '../formats/declared-file';
import { holdsShots, sectionOf, surveyOf } from '../formats/dataset';
import { describeFile, describeTable } from '../formats/describe';
import type { GridSource } from '../formats/grid-source';
import { guessHolding } from '../formats/inspect';
import { isText, openTraceFile } from '../formats/open';
import { sameFile } from '../system/files';
import { positiveNumber, wholeNumber } from './options';
import { print, printJson, tabulated, tell } from './terminal';

const warn = (message: string): void => tell(`Warning: ${message}`);

function info(path: string, { json, ...declared }: GridSource & { json?: boolean }): void {
  const isTable =
    !declared.nx && !declared.nz && !declared.axes && isText(path) && guessHolding(path) === 'table';
  const description = isTable
    ? describeTable(resolve(path), declared).description
    : describeFile(openTraceFile(resolve(path), declared), declared);
  if (json) return printJson(description);
  const { format, traces, samples, min, max, facts, warnings } = description;
  const overall = [
    ['Size', `${counted(traces, 'trace')} of ${counted(samples, 'sample')}`],
    ['Values', `${formatNumber(min, 7)} to ${formatNumber(max, 7)}`],
  ];
  print(
    tabulated([
      ['Format', format],
      ...(isTable ? [] : overall),
      ...Object.entries(facts),
      ...warnings.map((warning) => ['Warning', warning]),
    ]),
  );
}

interface PlotOptions extends GridSource, Page {
  out: string;
  shot?: number;
  title?: string;
  colours?: ColourMapName;
  clip?: number;
  wiggle?: boolean;
}

function panelFor(path: string, options: PlotOptions): SectionPanel {
  const file = openTraceFile(resolve(path), options);
  if (file.question && !file.shapes) throw file.question;
  file.warnings.forEach(warn);
  if (!holdsShots(file)) return { kind: 'section', title: basename(path), ...sectionOf(file, options) };
  const survey = surveyOf(file, { ...options, file: undefined });
  const ids = survey.spreads.map(({ id }) => id);
  const index = ids.indexOf(options.shot ?? ids[0]);
  if (index < 0)
    throw new InputError(`${path} has no shot ${options.shot}. Choose one from ${ids[0]} to ${ids.at(-1)}.`);
  return {
    kind: 'section',
    title: `${basename(path)}, shot ${ids[index]}`,
    role: 'gather',
    quantity: AMPLITUDE,
    grid: gatherGrid(survey.read(index)),
  };
}

async function plot(path: string, options: PlotOptions): Promise<void> {
  const { out, title, colours, clip, wiggle } = options;
  if (sameFile(path, out)) throw new InputError(`${out} is the file being read. Choose another name.`);
  const { writeFigure } = await import('../figure/export/write');
  const panel = panelFor(path, options);
  const display = {
    ...(colours && { colours }),
    ...(clip && { clip }),
    ...(wiggle && { mode: 'area' as const }),
  };
  await writeFigure(
    out,
    { columns: 1, panels: [{ ...panel, title: title ?? panel.title, display }] },
    options,
  );
  print(out);
}

function withShape(command: Command): Command {
  return command
    .option('--nx <n>', 'traces, where the file does not say', wholeNumber(1))
    .option('--nz <n>', 'samples per trace, likewise', wholeNumber(1))
    .option('--dx <m>', 'spacing in x', positiveNumber)
    .option('--dz <m>', 'spacing in depth', positiveNumber)
    .addOption(new Option('--axes <order>', 'the slowest axis first').choices(['xz', 'zx']))
    .addOption(
      new Option('--sample-format <name>', 'of raw numbers, or where a header is wrong').choices(
        DECLARED_FORMATS,
      ),
    )
    .addOption(new Option('--byte-order <order>', 'default: detected').choices(['little', 'big']))
    .addOption(
      new Option('--decimal <mark>', 'of a text file; default: detected').choices(['point', 'comma']),
    )
    .option('--whole-traces', 'accept a damaged file up to its first bad trace');
}

export function addFileCommands(program: Command): void {
  withShape(program.command('info'))
    .description('describe a file')
    .argument('<file>')
    .option('--json', 'print JSON')
    .action(info);
  withShape(program.command('convert'))
    .description('convert a file to the format that the new extension names')
    .argument('<in>')
    .argument('<out>')
    .action((from: string, to: string, declared: GridSource) => {
      convertFile(from, to, declared, warn);
      print(to);
    });
  withShape(program.command('plot'))
    .description('draw a model, image or shot as PNG, TIFF, SVG or PDF')
    .argument('<file>')
    .requiredOption('--out <figure>')
    .option('--shot <id>', 'default: the first', wholeNumber(0))
    .option('--title <text>')
    .addOption(new Option('--colours <map>').choices(Object.keys(COLOUR_MAPS)))
    .option('--clip <percentile>', 'where the colours saturate', (text) =>
      Math.min(100, positiveNumber(text)),
    )
    .option('--wiggle', 'draw variable-area wiggles')
    .option('--width <pixels>', 'at 96 an inch', wholeNumber(240))
    .option('--height <pixels>', 'at 96 an inch', wholeNumber(160))
    .option('--dpi <n>', 'default: 144', wholeNumber(24))
    .action(plot);
}
