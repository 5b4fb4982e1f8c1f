/** Method `transient-em`: the decay of 3D fields in anisotropic, polarisable ground after a dipole is switched off. */
import { InputError } from '../../data/errors';
import { counted } from '../../data/quantities';
import { directSolvers, iterativeSolvers } from '../../em/curl-solvers';
import { contoursOf, directDecays, nodeCount, reducedDecays, transientOf } from '../../em/transient';
import type { Matrix } from '../../numerics/dense';
import type { Metrics } from '../method';
import { defineMethod } from '../method';
import {
  convergenceCurves,
  convergenceMetrics,
  shareSettled,
  unsettledWarning,
} from '../reduction/convergence';
import { sectionOf } from '../reduction/properties';
import { overlaysOf } from '../reduction/stations';
import { readGround } from './ground';
import { anisotropicCubeExample, polarisedBodyExample } from './ground-examples';
import { CONDUCTIVITY, meshFact } from './meshes';
import { transientCost } from './transient-costs';
import type { Layout } from './transient-outputs';
import { decayCurves, decayTable, reversalsOf } from './transient-outputs';
import {
  checkedMesh,
  checkedSoundings,
  checkedTimes,
  checkResolution,
  transientParameters,
} from './transient-parameters';

const DEFAULT_ORDERS = { rational: 60, polynomial: 100000, direct: 1 };

export const transientEm = defineMethod({
  id: 'transient-em',
  title: 'Transient electromagnetics',
  summary:
    'Models decay curves in 3D ground with anisotropic conductivity and induced polarisation, from a few tens of solves.',
  family: 'Electromagnetic and borehole',
  parameters: transientParameters,
  examples: [polarisedBodyExample, anisotropicCubeExample],

  plan(parameters, planning) {
    const { subspace, shifts, tolerance, order = DEFAULT_ORDERS[subspace] } = parameters;
    const ground = readGround(parameters, planning);
    const { polarisations } = ground;
    if (subspace === 'polynomial' && (polarisations.length || ground.permittivity)) {
      throw new InputError(
        'A polynomial space takes no polarisation or permittivity. Set subspace to rational.',
        ['subspace'],
      );
    }
    const times = checkedTimes(parameters.times, ground);
    const { mesh, reach } = checkedMesh(parameters, ground, planning.warn);
    const soundings = checkedSoundings(parameters, ground);
    const layout: Layout = {
      times,
      pairs: soundings.flatMap(({ receivers }, i) =>
        receivers.map((_, j): [number, number] => [i + 1, (parameters.receivers ? j : i) + 1]),
      ),
      type: soundings[0].receivers[0].type,
    };

    const directSolves =
      subspace === 'direct' || parameters.check ? nodeCount(contoursOf(times, polarisations)) : 0;
    const cost = transientCost(parameters, { mesh, ground, soundings, order, directSolves }, planning);
    const { solver, directShare } = cost;
    const sources = soundings.map(({ source }) => source);
    checkResolution(times[0], ground, sources, planning.warn);
    const overlays = overlaysOf(sources, parameters.receivers ? soundings[0].receivers : []);
    const survey = sectionOf(ground.core, sources[0].y, CONDUCTIVITY, overlays);
    const label = subspace === 'polynomial' ? 'Lanczos steps' : 'Shifts';

    return {
      seconds: cost.seconds,
      memoryBytes: cost.memoryBytes,
      facts: { Mesh: meshFact(mesh), Survey: counted(layout.pairs.length, 'curve') },
      chosen: { order, reach, solver },
      sketch: () => [survey],
      async run(context) {
        const solvers = (solver === 'direct' ? directSolvers : iterativeSolvers)(mesh, cost.limit);
        const transient = transientOf({ ...ground, mesh }, soundings, { times, solvers });
        const solveDirectly = (): Matrix =>
          directDecays(transient, (fraction) => context.progress(directShare * fraction, 'Direct solves'));
        async function finish(decays: Matrix): Promise<Metrics> {
          await context.output(decayCurves(decays, layout));
          await context.output(decayTable(decays, layout));
          await context.output(survey);
          return { unknowns: mesh.unknowns, directSolves, reversals: reversalsOf(decays, times) };
        }
        if (subspace === 'direct') return finish(solveDirectly());

        const { decays, steps, converged } = reducedDecays(transient, {
          subspace,
          shifts,
          order,
          tolerance,
          reference: parameters.check ? solveDirectly() : undefined,
          observe(done, partial) {
            const share = shareSettled(done, { order, tolerance });
            context.progress(directShare + (1 - directShare) * share, 'Reduced model');
            context.preview(() => [decayCurves(partial, layout), convergenceCurves(done, label)]);
          },
        });
        if (!converged && tolerance) context.warn(unsettledWarning(steps, tolerance));
        const metrics = await finish(decays);
        await context.output(convergenceCurves(steps, label));
        return { ...metrics, ...convergenceMetrics(steps) };
      },
    };
  },
});
