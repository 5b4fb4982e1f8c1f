/** Where `mesh-traveltime` gets its mesh: from a gridded model, or from Triangle or TetGen files. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { field, fileOr, positive } from '../../data/fields';
import { axisEnd, depthAxis, distanceAxis } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { crosslineAxis } from '../../data/volume';
import type { ReadContext } from '../../formats/trace-file';
import type { MeshFiles } from '../../traveltime/mesh/files';
import { readMeshFiles } from '../../traveltime/mesh/files';
import { meshTops } from '../../traveltime/mesh/locate';
import type { Mesh } from '../../traveltime/mesh/mesh';
import { boundsOf, cellCount, centroid } from '../../traveltime/mesh/mesh';
import { resampledAxis, sampledSlowness, tetrahedronMesh, triangleMesh } from '../../traveltime/mesh/meshing';
import type { Space } from '../../traveltime/space';
import { finestStep, positionText, slownessModel, spaceOf } from '../../traveltime/space';
import type { Levels } from './stations';
import type { Terrain } from './terrain';
import { groundLevel } from './terrain';

const MOST_CELLS = 100e6;
/** Nodes along the longest side of the grid on which a file's mesh is shown, in 2D and in 3D. */
const SHOWN_NODES = [601, 81];

export const meshField = field(
  fileOr(
    z.strictObject({
      file: field(z.string().regex(/\.(node|ele)$/i, 'Name the .node or the .ele file.'), {
        title: 'File',
        description: 'The .node or .ele file. The other lies beside it.',
      }),
      vertical: field(z.enum(['elevation', 'depth']).default('elevation'), {
        title: 'The last coordinate is',
        labels: { elevation: 'Elevation, up', depth: 'Depth, down' },
      }),
      regions: field(
        z
          .array(z.tuple([z.number(), positive]))
          .min(1)
          .optional(),
        {
          title: 'Regions',
          description:
            'Pairs of a cell attribute and its velocity in m/s. Without them the attribute is the velocity.',
        },
      ),
    }),
  ).optional(),
  { title: 'Mesh', description: 'From Triangle or TetGen. Without it the model is meshed.', file: 'other' },
);

export interface MeshInput {
  /** The grid that results are shown on. */
  space: Space;
  levels: Levels;
  /** An estimate, until the mesh is made. */
  cells: number;
  /** The length of a typical edge. */
  size: number;
  /** The number by which the user knows cell 0. */
  firstCell: number;
  make(): Mesh;
}

export function modelMesh(terrain: Terrain, size = finestStep(terrain.model)): MeshInput {
  const { filled, surfaces } = terrain;
  const { x, y, z } = filled;
  const boxes = [x, y, z].reduce(
    (count, axis) => count * (axis ? resampledAxis(axis, size).count - 1 : 1),
    1,
  );
  const cells = Math.round(boxes * (y ? 6 : 4 / Math.sqrt(3)));
  if (cells > MOST_CELLS) {
    throw new InputError(
      `Cells of ${size} m would number ${cells}, and a mesh may have ${MOST_CELLS}. Raise cellSize.`,
      ['cellSize'],
    );
  }
  return {
    space: spaceOf(filled),
    levels: (points) => points.map((point) => groundLevel(terrain, point.x, point.y)),
    cells,
    size,
    firstCell: 1,
    make() {
      const surface = surfaces?.[0] ?? { points: [{ x: x.origin, z: z.origin }] };
      const geometry = y
        ? tetrahedronMesh(filled, (east, north) => groundLevel(terrain, east, north), size)
        : triangleMesh(filled, surface, size);
      return { ...geometry, slowness: sampledSlowness(geometry, slownessModel(filled)) };
    },
  };
}

function attributeSlowness({ attributes, firstCell }: MeshFiles, regions?: [number, number][]): Float64Array {
  if (!attributes)
    throw new InputError('The cells have no attribute to take a velocity from. Give a model too.');
  const velocities = new Map(regions);
  return attributes.map((attribute, cell) => {
    const velocity = regions ? velocities.get(attribute) : attribute;
    if (velocity && (regions || velocity >= 100)) return 1 / velocity;
    const fault = regions
      ? 'which is not among the regions. Add it'
      : 'which is no velocity in m/s. Give each attribute its velocity in regions';
    throw new InputError(`Cell ${cell + firstCell} has the attribute ${formatNumber(attribute)}, ${fault}.`, [
      'regions',
    ]);
  });
}

function modelSlowness(files: MeshFiles, { filled }: Terrain): Float64Array {
  if (Boolean(filled.y) !== (files.corners === 4)) {
    throw new InputError(`The mesh is ${files.corners - 1}D and the model is not. Give both in one space.`);
  }
  for (let cell = 0; cell < cellCount(files); cell++) {
    const centre = centroid(files, cell);
    const outside = (['x', 'y', 'z'] as const).some((name) => {
      const axis = filled[name];
      return axis && (centre[name] < axis.origin - axis.step || centre[name] > axisEnd(axis) + axis.step);
    });
    if (outside) {
      throw new InputError(
        `Cell ${cell + files.firstCell} (${positionText(centre)}) lies outside the model. Check vertical, or set model.origin.`,
      );
    }
  }
  return sampledSlowness(files, slownessModel(filled));
}

/** Velocity comes from the model where there is one, and otherwise from the cells' attributes. */
export function fileMesh(
  source: NonNullable<z.output<typeof meshField>>,
  context: ReadContext,
  terrain?: Terrain,
): MeshInput {
  return inField(['mesh'], () => {
    const [nodePath, cellPath] = ['.node', '.ele'].map((end) =>
      context.input(source.file.replace(/\.\w+$/, end)),
    );
    const files = readMeshFiles(nodePath, cellPath, source.vertical === 'depth' ? 1 : -1);
    if (terrain && source.regions)
      throw new InputError('Give velocities by regions or by a model, not both.', ['regions']);
    const slowness = terrain ? modelSlowness(files, terrain) : attributeSlowness(files, source.regions);
    const bounds = boundsOf(files.points);
    const spans = bounds.map(([low, high]) => high - low);
    const dimension = files.corners - 1;
    if (spans.filter(Boolean).length < dimension)
      throw new InputError('All the nodes lie in one plane or line. Check the .node file.');
    const step = Math.max(...spans) / (SHOWN_NODES[dimension - 2] - 1);
    const [x, y, z] = [distanceAxis, crosslineAxis, depthAxis].map((axis, k) =>
      resampledAxis(axis(2, spans[k], bounds[k][0]), step),
    );
    const measure = spans.reduce((product, span) => product * (span || 1), 1);
    return {
      space: dimension === 3 ? { x, y, z } : { x, z },
      levels: (points) => meshTops(files, points).map((top) => (top < Infinity ? top : z.origin)),
      cells: slowness.length,
      size: ((measure * (dimension === 3 ? 6 : 2)) / slowness.length) ** (1 / dimension),
      firstCell: files.firstCell,
      make: () => ({ ...files, slowness }),
    };
  });
}
