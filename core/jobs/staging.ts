/** Outputs are written aside, and moved into the output folder together once the run has succeeded. */
import { closeSync, constants, fsyncSync, openSync, renameSync, writeSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { Warn } from '../data/errors';
import type { Output, StoredOutput } from '../data/outputs';
import { AMPLITUDE } from '../data/outputs';
import { sceneText } from '../data/scene';
import { gatherGrid } from '../data/survey';
import { writeFigure } from '../figure/export/write';
import type { Figure } from '../figure/figure';
import { figureOf } from '../figure/figure';
import { csvOf, tableOfCurves } from '../formats/csv';
import { surveyOf } from '../formats/dataset';
import { writeNpy } from '../formats/npy';
import { openTraceFile } from '../formats/open';
import { segyGather, segyShotsHeader, segyTraceBytes } from '../formats/segy/write';
import { writeGrid } from '../formats/write';
import type { RunContext } from '../methods/method';
import { accessing, sameFile, writeAtomically } from '../system/files';

export interface Staging extends Pick<RunContext, 'output' | 'figure' | 'file' | 'gathers'> {
  publish(out: string, inputs: string[], warn: Warn): StoredOutput[];
}

function writeData(folder: string, output: Output): StoredOutput {
  const picture = `${output.name}.png`;
  const file = `${output.name}.${{ grid: 'sgy', frames: 'npy', curves: 'csv', table: 'csv', scene: 'json' }[output.kind]}`;
  const path = join(folder, file);
  if (output.kind === 'grid') {
    const { grid, ...notes } = output;
    writeGrid(path, grid, output.title, output.quantity);
    return { ...notes, x: grid.x, z: grid.z, file, picture };
  }
  if (output.kind === 'frames') {
    const { values, ...notes } = output;
    writeNpy(path, [output.along.count, output.x.count, output.z.count], [values]);
    return { ...notes, file, picture };
  }
  if (output.kind === 'scene') {
    const { fixed, frames, ...notes } = output;
    writeAtomically(path, sceneText(output));
    return { ...notes, file, picture };
  }
  writeAtomically(path, csvOf(output.kind === 'table' ? output : tableOfCurves(output)));
  return { ...output, file, picture };
}

/** Writes into a file at a position, and waits until the disk has it. */
function writeAt(path: string, position: number, bytes: Uint8Array): void {
  accessing('write', path, () => {
    const descriptor = openSync(path, constants.O_WRONLY | constants.O_CREAT);
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

export function openStaging(folder: string): Staging {
  const staged = new Map<string, StoredOutput>();
  async function add(output: StoredOutput, figure: Figure): Promise<void> {
    await writeFigure(join(folder, output.picture), figure);
    staged.set(output.name, output);
  }
  return {
    output: (output) => add(writeData(folder, output), figureOf([output])),
    figure: (name, title, figure) =>
      add({ kind: 'figure', name, title, file: `${name}.png`, picture: `${name}.png` }, figure),
    file(file, title, content) {
      writeAtomically(join(folder, file), content);
      staged.set(file, { kind: 'file', name: file, title, file, picture: '' });
    },
    gathers(name, title, time) {
      const file = `${name}.sgy`;
      const path = join(folder, file);
      const header = segyShotsHeader(time, title);
      writeAt(path, 0, header);
      return {
        write: (gather, firstTrace) =>
          writeAt(path, header.length + firstTrace * segyTraceBytes(time), segyGather(gather, firstTrace)),
        finish() {
          const survey = surveyOf(openTraceFile(path));
          const shots = survey.spreads.length;
          const gather = survey.read(shots >> 1);
          const shown = figureOf([
            {
              kind: 'grid',
              name,
              title: `${title}, shot ${gather.id}`,
              role: 'gather',
              quantity: AMPLITUDE,
              grid: gatherGrid(gather),
            },
          ]);
          return add({ kind: 'gathers', name, title, shots, file, picture: `${name}.png` }, shown);
        },
      };
    },
    publish(out, inputs, warn) {
      const moved = new Map([['', '']]);
      const move = (file: string): string => {
        let name = moved.get(file);
        if (name !== undefined) return name;
        name = file;
        for (let n = 2; inputs.some((input) => sameFile(input, join(out, name as string))); n++) {
          name = `${file.slice(0, -extname(file).length)}-${n}${extname(file)}`;
        }
        if (name !== file) warn(`${file} is an input of this job, so the output is named ${name}.`);
        const target = join(out, name);
        accessing('write', target, () => renameSync(join(folder, file), target));
        moved.set(file, name);
        return name;
      };
      return [...staged.values()].map((output) => ({
        ...output,
        file: move(output.file),
        picture: move(output.picture),
      }));
    },
  };
}
