/** Indexing a 2 GB SEG-Y file against reading it once, and showing its shots. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { timeAxis } from '../data/grid';
import type { Survey } from '../data/survey';
import { gatherGrid } from '../data/survey';
import { histogramOf, defaultDisplay, limitsOf } from '../figure/display';
import { fullExtent, rasterOf } from '../figure/raster';
import { readingFrom } from '../formats/dataset';
import { openSurvey } from '../formats/shots-source';
import { writeSurvey } from '../formats/write';
import { fileSize, withReader } from '../system/files';
import { builtFile } from '../system/paths';
import type { Benchmark } from './benchmark';
import { bestOf } from './benchmark';

const SHOTS = 668;
const CHANNELS = 480;
const TIME = timeAxis(1500, 0.004);
const CHUNK_BYTES = 2 ** 20;
const PIXELS: [number, number] = [1200, 800];

/** A streamer survey. Every shot holds the same samples, which costs a reader no less. */
function streamerSurvey(): Survey {
  const samples = Float32Array.from({ length: CHANNELS * TIME.count }, (_, i) => Math.sin(0.3 * i));
  const spreads = Array.from({ length: SHOTS }, (_, i) => ({
    id: i + 1,
    source: { x: 25 * i, z: 6 },
    receivers: Array.from({ length: CHANNELS }, (_, r) => ({ x: 25 * i + 100 + 12.5 * r, z: 8 })),
  }));
  return { time: TIME, spreads, read: (i) => ({ ...spreads[i], time: TIME, samples }) };
}

function readOnce(path: string): void {
  const size = fileSize(path);
  withReader(path, (read) => {
    for (let at = 0; at < size; at += CHUNK_BYTES) read(at, CHUNK_BYTES);
  });
}

function show(survey: Survey, index: number): void {
  const grid = gatherGrid(survey.read(index));
  const display = defaultDisplay('gather');
  const limits = limitsOf(histogramOf(grid.values, 'gather'), 'gather', display);
  rasterOf(grid, fullExtent(grid), PIXELS, { colours: display.colours, limits });
}

/** The peak memory of a whole process that indexes the file and draws a shot, in bytes. */
function peakOfPlot(path: string, picture: string): number {
  const report = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  const { stdout } = spawnSync(
    process.execPath,
    ['--import', report, builtFile('echolith.js'), 'plot', path, '--out', picture],
    {
      encoding: 'utf8',
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    },
  );
  return 1024 * Number(/(\d+)\s*$/.exec(stdout)?.[1]);
}

export const segyBenchmark: Benchmark = {
  id: 'segy',
  title: 'A 2 GB SEG-Y file',
  async run({ scratch, report }) {
    const path = join(scratch, 'streamer.sgy');
    writeSurvey(path, streamerSurvey(), 'Streamer survey');
    const open = (): Survey => openSurvey({ file: [path] }, readingFrom(scratch));
    const reading = await bestOf(5, () => readOnce(path));
    const seconds = await bestOf(5, open);
    report({
      title: 'Indexing',
      value: seconds / reading,
      unit: 'times one read from the system’s cache',
      seconds,
      target: { atMost: 2 },
    });
    const peak = peakOfPlot(path, join(scratch, 'shot.png'));
    report({
      title: 'Peak memory of a process that indexes it and draws a shot',
      value: peak / 1e6,
      unit: 'MB',
      target: { atMost: 200 },
    });
    const survey = open();
    let slowest = 0;
    for (const index of [0, 400, 133, SHOTS - 1])
      slowest = Math.max(slowest, await bestOf(2, () => show(survey, index)));
    report({
      title: 'Reading and colouring the slowest of four shots',
      value: 1000 * slowest,
      unit: 'ms',
      target: { atMost: 200 },
    });
  },
};
