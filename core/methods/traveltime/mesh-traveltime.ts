/** Method `mesh-traveltime`: first arrivals on triangles or tetrahedra (Lelièvre, Farquharson and Hurich, 2011). */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { CurvesOutput } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { Located } from '../../traveltime/mesh/locate';
import { interpolated, locate, packed, packedNodes } from '../../traveltime/mesh/locate';
import { meshMarcher } from '../../traveltime/mesh/marching';
import type { Mesh, MeshQuality } from '../../traveltime/mesh/mesh';
import { ANGLE_BIN, cellCount, centroid, meshQuality } from '../../traveltime/mesh/mesh';
import { meshLines } from '../../traveltime/mesh/slices';
import type { Shot } from '../../traveltime/space';
import { crossAxis, nodeCount, positionText } from '../../traveltime/space';
import { allowanceFor } from '../common/budget';
import type { RunContext } from '../method';
import { defineMethod } from '../method';
import { arrivalFields, ArrivalReport, PICTURE_SECONDS, picturedShots } from './arrivals';
import { hillMesh, oreBlocks } from './forward-examples';
import { forwardFields } from './forward-job';
import { fileMesh, meshField, modelMesh } from './mesh-input';
import type { Scenery } from './pictures';
import { surveyPicture } from './pictures';
import { checkShots, placedShots, recordedShots } from './stations';
import { groundSlowness, readVelocityKey, spaceModelField, terrainUnder } from './terrain';

const SECONDS_PER_CELL = 6e-7;
const BYTES_PER_CELL = 80;
/** Beyond this many cells across a section, their edges would only blacken it. */
const MOST_DRAWN_CELLS = 40_000;
const MOST_NAMED_CELLS = 10;
/** The starting ball may differ by this share from the source's slowness without a warning. */
const START_CONTRAST = 0.1;

function checkCells(mesh: Mesh, { degenerate }: MeshQuality, firstCell: number): void {
  if (!degenerate.length) return;
  const named = degenerate
    .slice(0, MOST_NAMED_CELLS)
    .map((cell) => cell + firstCell)
    .join(', ');
  throw new InputError(
    `The mesh has ${counted(degenerate.length, 'cell')} with no ${mesh.corners === 4 ? 'volume' : 'area'}: ${named}` +
      `${degenerate.length > MOST_NAMED_CELLS ? ' and more' : ''}. The first is at ${positionText(centroid(mesh, degenerate[0]))}. Remove them, or mesh again.`,
    ['mesh'],
  );
}

function sourceCells(mesh: Mesh, shots: Shot[]): Int32Array {
  const { cells } = locate(mesh, packed(shots.map(({ source }) => source)));
  const lost = shots[cells.indexOf(-1)];
  if (!lost) return cells;
  throw new InputError(
    `Source ${lost.id} (${positionText(lost.source)}) lies in no cell of the mesh. Move it inside.`,
    ['sources'],
  );
}

/** Extrapolates each trace one node above the mesh, so that rays can leave stations on the surface. */
function withSkin(times: Float64Array, depth: number): Float64Array {
  for (let top = 0; top < times.length; top += depth) {
    const first = times.subarray(top, top + depth - 1).findIndex(Number.isFinite);
    if (first > 0) times[top + first - 1] = Math.abs(2 * times[top + first] - times[top + first + 1]);
  }
  return times;
}

function angleCurves({ angles }: MeshQuality, inSpace: boolean): CurvesOutput {
  const total = angles.reduce((sum, count) => sum + count);
  const x = angles.flatMap((_, bin) => [bin * ANGLE_BIN, (bin + 1) * ANGLE_BIN]);
  const y = angles.flatMap((count) => Array(2).fill((100 * count) / total));
  const label = inSpace ? 'Dihedral angle' : 'Angle';
  return {
    kind: 'curves',
    name: 'angles',
    title: 'Angles of the cells',
    x: { label, unit: '°' },
    y: { label: 'Share', unit: '%' },
    series: [{ name: label, x, y }],
  };
}

async function showMesh(context: RunContext, mesh: Mesh, scenery: Scenery, shots: Shot[]): Promise<void> {
  const { y = 0 } = shots[0].source;
  const inSpace = mesh.corners === 4;
  const drawable = (inSpace ? 2 * cellCount(mesh) ** (2 / 3) : cellCount(mesh)) <= MOST_DRAWN_CELLS;
  // A plane on the mesh's far side has no node beyond it, so the cut is moved towards the middle.
  const { origin, count, step } = crossAxis(scenery.model);
  const lines = drawable ? meshLines(mesh, y + 1e-6 * (origin + ((count - 1) * step) / 2 - y)) : [];
  const where = inSpace ? `, cut at y = ${formatNumber(y)} m` : '';
  await context.output({
    ...surveyPicture(scenery, inSpace ? [{ ...shots[0], receivers: [] }] : shots, [
      { kind: 'lines', label: 'Cells', lines, colour: '#ffffff80' },
    ]),
    name: 'mesh',
    title: `Mesh of ${counted(cellCount(mesh), 'cell')}${where}${drawable ? '' : ', too fine to draw'}`,
  });
}

export const meshTraveltime = defineMethod({
  id: 'mesh-traveltime',
  title: 'Traveltimes on a mesh',
  summary: 'First arrivals on triangles or tetrahedra that follow topography and the shapes of bodies.',
  family: 'Traveltimes',
  parameters: z.strictObject({
    ...forwardFields,
    model: field(spaceModelField.optional(), { title: 'Velocity model', unit: 'm/s', file: 'grid' }),
    mesh: meshField,
    cellSize: field(positive.optional(), {
      title: 'Cell size',
      unit: 'm',
      description: "Of a mesh made from the model. By default the model's spacing.",
    }),
    radius: field(z.number().nonnegative().optional(), {
      title: 'Starting radius',
      unit: 'm',
      description: 'Nodes this near a source get straight-ray times. By default three cells.',
    }),
    reopen: advanced(z.boolean().default(false), {
      title: 'Reopen nodes',
      description:
        'Marches again from any node that improves, which mends the order that obtuse cells break.',
    }),
    ...arrivalFields,
  }),
  examples: [hillMesh, oreBlocks],

  plan(parameters, planning) {
    const { model, mesh: files, surface, cellSize, reopen, pictured } = parameters;
    if (files && (surface || cellSize)) {
      throw new InputError('A mesh from files has its own surface and cells. Remove surface and cellSize.', [
        'mesh',
      ]);
    }
    const velocity = model && readVelocityKey(model, planning);
    const recorded = velocity && recordedShots(parameters, planning, velocity);
    const terrain = velocity && terrainUnder(velocity, surface, planning, recorded?.spreads);
    const input = files ? fileMesh(files, planning, terrain) : terrain && modelMesh(terrain, cellSize);
    if (!input) throw new InputError('Give a model to mesh, or a mesh.', ['model']);
    const { space } = input;
    const survey = recorded ?? recordedShots(parameters, planning, space);
    const shots = survey?.spreads ?? placedShots(parameters, space, input.levels);
    if (terrain && !files) checkShots(groundSlowness(terrain), shots, survey && 'shots');
    picturedShots({ shots, pictured });
    const radius = parameters.radius ?? 3 * input.size;
    const sharedBytes = BYTES_PER_CELL * input.cells + 80 * nodeCount(space);
    return {
      seconds: (2 + shots.length) * (input.cells * SECONDS_PER_CELL + PICTURE_SECONDS),
      memoryBytes: allowanceFor({ shots: 1, shotBytes: 0, sharedBytes }, planning).total(0),
      facts: {
        Mesh: files
          ? counted(input.cells, 'cell')
          : `about ${counted(Number(input.cells.toPrecision(2)), 'cell')}`,
        Survey: counted(shots.length, 'source'),
      },
      chosen: { radius, ...(!files && { cellSize: input.size }) },
      sketch: terrain && (() => [surveyPicture(terrain, shots)]),
      async run(context) {
        context.progress(0, 'Meshing');
        const mesh = input.make();
        const quality = meshQuality(mesh);
        checkCells(mesh, quality, input.firstCell);
        const cells = sourceCells(mesh, shots);
        const onGrid = locate(mesh, packedNodes(space));
        const values = Float32Array.from(onGrid.cells, (cell) => 1 / mesh.slowness[cell]);
        const scenery = { model: { ...space, values }, surfaces: files ? undefined : terrain?.surfaces };
        await showMesh(context, mesh, scenery, shots);
        await context.output(angleCurves(quality, Boolean(space.y)));
        const report = new ArrivalReport(context, { ...parameters, ...scenery, shots, survey });
        const march = meshMarcher(mesh, { radius, reopen });
        const crossing: number[] = [];
        let located: Located | undefined;
        for (const [index, { id, source, receivers }] of shots.entries()) {
          const { times, startContrast } = march({ position: source, cell: cells[index] });
          if (startContrast > START_CONTRAST) crossing.push(id);
          if (!located || receivers !== shots[index - 1].receivers) located = locate(mesh, packed(receivers));
          const atReceivers = Array.from(interpolated(mesh, located, times));
          await report.add(
            index,
            { ...space, source, times: withSkin(interpolated(mesh, onGrid, times), space.z.count) },
            { atReceivers },
          );
        }
        if (crossing.length) {
          context.warn(
            `Velocity changes by over ${100 * START_CONTRAST}% within the starting radius (${formatNumber(radius)} m) of source ${crossing.join(', ')}. Lower radius.`,
          );
        }
        const sizes = {
          nodes: mesh.points.length / 3,
          cells: cellCount(mesh),
          obtuseShare: quality.obtuseShare,
        };
        return { ...sizes, ...(await report.finish()) };
      },
    };
  },
});
