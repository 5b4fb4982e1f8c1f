/** Method `induction-inversion`: conductivity tensors around a borehole from triaxial induction data. */
import type { Range } from '../../data/grid';
import { counted, formatNumber } from '../../data/quantities';
import { DIRECTIONS } from '../../em/constants';
import { InductionModel } from '../../em/induction';
import type { TensorIterate } from '../../em/induction-inversion';
import { invertTensors } from '../../em/induction-inversion';
import { abs } from '../../numerics/complex';
import { PROCESS_BYTES } from '../common/budget';
import { defineMethod } from '../method';
import { memoryLimit } from '../reduction/costs';
import { bedsExample, flanksExample, tensorExample } from './induction-examples';
import type { Search } from './induction-outputs';
import { convergenceOf, layoutCurves, tensorPictures, tensorTable } from './induction-outputs';
import type { Optimiser } from './induction-parameters';
import { checkedBlocks, checkedStart, inductionParameters, OPTIMISERS } from './induction-parameters';
import { inductionCsv, readInduction, regionFor, skinDepth, weightsOf } from './induction-survey';
import { curlFactorCost, meshFact } from './meshes';

/** The full solves of a search, for the estimate. */
const TYPICAL_SOLVES = 7;

/** A guess at the share done, from the solves spent and from how far the misfit has fallen. */
function shareDone(history: TensorIterate[], target: number, mostSolves: number): number {
  const { misfit, fullSolves } = history[history.length - 1];
  const fallen = Math.log(misfit / history[0].misfit) / Math.log(target / history[0].misfit) || 0;
  return Math.min(1, Math.max(fullSolves / mostSolves, fallen));
}

export const inductionInversion = defineMethod({
  id: 'induction-inversion',
  title: 'Induction inversion',
  summary: 'Finds 3D conductivity tensors from triaxial induction data, with few full solves.',
  family: 'Electromagnetic and borehole',
  parameters: inductionParameters,
  examples: [tensorExample, bedsExample, flanksExample],

  plan(parameters, planning) {
    const { background, anisotropy, solves, padding } = parameters;
    const data = readInduction(parameters.data, planning);
    const { survey, values, errors } = data;
    const { blocks, unknowns } = checkedBlocks(parameters);
    const start = checkedStart(parameters);
    const skin = skinDepth(Math.max(...survey.frequencies), background);
    const { cellSize = skin / 2 } = parameters;
    if (cellSize > skin) {
      planning.warn(
        `Cells of up to ${cellSize} m do not resolve the skin depth of ${formatNumber(skin, 2)} m. For measured data lower cellSize.`,
      );
    }
    const region = regionFor(
      {
        ranges: DIRECTIONS.map((name): Range => [parameters.region[name].from, parameters.region[name].to]),
        blocks: [blocks.x.count, blocks.y.count, blocks.z.count],
        background,
        components: anisotropy === 'full' ? 6 : 3,
        cellSize,
        padding,
        staggering: parameters.grid,
      },
      survey,
    );
    const weights = weightsOf(data);
    const size = Math.sqrt(values.reduce((sum, value, i) => sum + (weights[i] * abs(value)) ** 2, 0));
    const { target = errors ? Math.sqrt(2 * values.length) / size : 1e-4 } = parameters;

    const optimisers: Optimiser[] = [parameters.optimiser];
    if (parameters.compare) optimisers.push(parameters.optimiser === 'full' ? 'reduced' : 'full');

    const { mesh } = region;
    const factor = curlFactorCost(mesh, { complex: true, tilted: anisotropy === 'full' });
    const fieldBytes = 16 * mesh.unknowns * survey.dipoles.length * survey.frequencies.length;
    const held =
      fieldBytes * (optimisers.includes('reduced') ? 6 + 2 * solves : 6) +
      64 * unknowns * (unknowns + values.length);
    const limit = memoryLimit(planning, {
      factor: factor.bytes,
      held,
      remedy: `raise cellSize, shrink the region${parameters.grid === 'yee' ? '' : ', set grid to yee'} or lower solves`,
    });

    return {
      seconds: factor.seconds * survey.frequencies.length * TYPICAL_SOLVES * optimisers.length,
      memoryBytes: PROCESS_BYTES + held + factor.bytes,
      facts: {
        Data: counted(values.length, 'measurement'),
        Frequencies: String(survey.frequencies.length),
        Mesh: meshFact(mesh),
        Sought: counted(unknowns, 'value'),
      },
      chosen: { cellSize, target },
      sketch: () => [layoutCurves(survey, blocks)],
      async run(context) {
        const searches: Search[] = [];
        for (const optimiser of optimisers) {
          const history = invertTensors(new InductionModel(region, survey, limit), {
            ...parameters,
            data: values,
            weights,
            start,
            target,
            optimiser,
            mostSolves: solves,
            observe(done) {
              context.progress(
                (searches.length + shareDone(done, target, solves)) / optimisers.length,
                `${OPTIMISERS[optimiser]}: misfit ${formatNumber(done[done.length - 1].misfit, 2)}`,
              );
              context.preview(() => [
                ...tensorPictures(searches[0]?.history ?? done, blocks, anisotropy),
                convergenceOf([...searches, { optimiser, history: done }]),
              ]);
            },
          });
          searches.push({ optimiser, history });
        }
        const [{ history }] = searches;
        const [last, other] = searches.map((search) => search.history[search.history.length - 1]);
        if (last.misfit > target) {
          context.warn(
            `The misfit ended at ${formatNumber(last.misfit, 2)} after ${last.fullSolves} full solves, and the target is ${formatNumber(target, 2)}. ` +
              'If the data are that good, raise solves, lower regularisation or use more blocks.',
          );
        }
        for (const output of tensorPictures(history, blocks, anisotropy)) await context.output(output);
        await context.output(tensorTable(last.tensors, blocks));
        await context.output(convergenceOf(searches));
        context.file('predicted.csv', 'Predicted fields', inductionCsv({ survey, values: last.readings }));
        return {
          unknowns: mesh.unknowns,
          fullSolves: last.fullSolves,
          firstMisfit: history[0].misfit,
          misfit: last.misfit,
          compared: other && { fullSolves: other.fullSolves, misfit: other.misfit },
        };
      },
    };
  },
});
