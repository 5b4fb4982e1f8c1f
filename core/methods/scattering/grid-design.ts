/** `optimal-grid` on a known earth. */
import { InputError, inField } from '../../data/errors';
import type { Range } from '../../data/grid';
import type { Series } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { TableSource } from '../../formats/table-source';
import { readColumns } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { complex } from '../../numerics/complex';
import { logSpaced } from '../../reduction/shifts';
import { valueAlong } from '../../rom/direct/embedding';
import type { GeneralLayer } from '../../rom/direct/grid-design';
import {
  equidistantGrid,
  gridByIntegrals,
  gridByPoints,
  ladderOnGrid,
  standardForm,
} from '../../rom/direct/grid-design';
import type { Ladder } from '../../rom/direct/ladder';
import { ladderResponse, nodesOf } from '../../rom/direct/ladder';
import type { Layer } from '../../rom/direct/layers';
import { layeredResponse } from '../../rom/direct/layers';
import { approximant, ladderOfMeasure, layeredMeasure } from '../../rom/direct/pade';
import { PROCESS_BYTES } from '../common/budget';
import type { Plan, PlanContext } from '../method';
import type { GridParameters } from './grid-parameters';

const DEFAULT_NODES = 8;
const MOST_LAYERS = 5000;
/** The greatest wavenumber times the depth. */
const WIDEST_BAND = 3e4;

function readLayers(source: TableSource, bottom: number, context: ReadContext): GeneralLayer[] {
  const { depth, conductivity, beta, eta, lines } = readColumns(source, context, {
    depth: { names: /^(depth|top|z)$/, unit: 'm' },
    conductivity: { names: /^(conductivity|sigma|σ|alpha)$/ },
    beta: { names: /^beta$/, optional: true },
    eta: { names: /^eta$/, optional: true },
  });
  if (depth[0] !== 0 || depth.length > MOST_LAYERS) {
    throw new InputError(
      `${source.file} has ${counted(depth.length, 'layer')} from ${depth[0]} m down. Start at 0, and give at most ${MOST_LAYERS}.`,
    );
  }
  return depth.map((top, i) => {
    const layer = {
      thickness: (depth[i + 1] ?? bottom) - top,
      alpha: conductivity[i],
      beta: beta?.[i] ?? conductivity[i],
      eta: eta?.[i] ?? 0,
    };
    if (layer.thickness > 0 && layer.alpha > 0 && layer.beta > 0 && layer.eta >= 0) return layer;
    throw new InputError(
      `Line ${lines[i]} of ${source.file} is no layer. Tops must rise and lie above the depth of ${bottom} m, conductivity and beta be positive, and eta not negative.`,
    );
  });
}

export function planDesign(
  { depth, wavenumbers, nodes = DEFAULT_NODES, scheme, placement }: GridParameters,
  source: TableSource,
  planning: PlanContext,
): Plan {
  if (!depth) throw new InputError('A design needs the depth at which the grid ends, in metres.', ['depth']);
  if (!wavenumbers || wavenumbers[0] >= wavenumbers[1])
    throw new InputError('A design needs its least and greatest wavenumber, in that order.', ['wavenumbers']);
  const { layers, trueDepths } = standardForm(
    inField(['profile'], () => readLayers(source, depth, planning)),
  );
  const boundaries = nodesOf(layers.map(({ thickness }) => thickness));
  const length = boundaries[layers.length];
  if (wavenumbers[1] * length > WIDEST_BAND || layers.some(({ conductivity }) => !(conductivity < 1e100))) {
    throw new InputError(
      `At ${wavenumbers[1]} /m the field dies away far above ${depth} m. Lower depth to ${formatNumber((WIDEST_BAND * depth) / length / wavenumbers[1], 2)} m or less, or lower eta.`,
      ['depth'],
    );
  }
  const interval: Range = [wavenumbers[0] ** 2, wavenumbers[1] ** 2];
  const design = (earth: Layer[]): Ladder =>
    ladderOfMeasure(approximant(layeredMeasure(earth, interval), scheme, interval, nodes));
  return {
    seconds: 1 + 1e-6 * layers.length * Math.max(2000, 3 * wavenumbers[1] * length),
    memoryBytes: PROCESS_BYTES,
    facts: { Earth: counted(layers.length, 'layer'), Nodes: String(nodes) },
    chosen: { nodes },
    async run(context) {
      const ladder = design(layers);
      if (ladder.primary.length < nodes)
        throw new InputError(
          `Rounding spoils a design of ${nodes} nodes on this band, where fewer are already exact. Lower nodes.`,
          ['nodes'],
        );
      const grid = (placement === 'integrals' ? gridByIntegrals : gridByPoints)(ladder, layers);
      const [primary, dual] = [grid.primary, grid.dual].map((steps) =>
        nodesOf(steps).map((z) => valueAlong({ position: boundaries, value: trueDepths }, z)),
      );
      const x = logSpaced(wavenumbers[0], wavenumbers[1], 300);
      const errors = (name: string, trial: Ladder): Series => ({
        name,
        x,
        y: x.map((k) =>
          Math.abs(ladderResponse(trial, complex(k)).re / layeredResponse(layers, complex(k)).re - 1),
        ),
      });
      const series = [
        errors('Optimal grid', ladder),
        errors('Optimal if uniform', ladderOnGrid(design([{ thickness: length, conductivity: 1 }]), layers)),
        errors('Equidistant grid', ladderOnGrid(equidistantGrid(nodes, length), layers)),
      ];
      await context.output({
        kind: 'curves',
        name: 'error',
        title: `Error at the surface, on ${counted(nodes, 'node')}`,
        x: { label: 'Wavenumber', unit: '1/m', log: true },
        y: { label: 'Relative error', unit: '', log: true },
        series,
      });
      await context.output({
        kind: 'table',
        name: 'grid',
        title: 'Optimal grid',
        columns: [
          { label: 'Primary node', unit: 'm' },
          { label: 'Dual node', unit: 'm' },
          { label: 'Next primary node', unit: 'm' },
          { label: 'Resistance γ', unit: 'Ω m²' },
          { label: 'Conductance γ̂', unit: 'S' },
        ],
        rows: ladder.primary.map((weight, j) => [
          primary[j],
          dual[j + 1],
          primary[j + 1],
          weight,
          ladder.dual[j],
        ]),
      });
      const [optimal, uniform, equidistant] = series.map(({ y }) => Math.max(...y));
      return { nodes, lastNode: primary[nodes], largestError: { optimal, uniform, equidistant } };
    },
  };
}
