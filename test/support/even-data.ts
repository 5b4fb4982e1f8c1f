/** Exact even data of closed acoustic media, made without the product's time-domain solvers. */
import { depthAxis, distanceAxis, timeAxis } from '../../core/data/grid';
import { gaussianPulse, syntheticTrace } from '../../core/examples/layered-trace';
import type { Matrix } from '../../core/numerics/dense';
import { add, hermitianPart, matrixOf, scale, zeros } from '../../core/numerics/dense';
import { seededRandom } from '../../core/numerics/random';
import { multiplySparse } from '../../core/numerics/sparse/matrix';
import { dataDifference, dataNorm } from '../../core/rom/assembly';
import type { Layer } from '../../core/rom/direct/layers';
import { layeredResponse } from '../../core/rom/direct/layers';
import { nodePosition } from '../../core/traveltime/space';
import { helmholtzDomain } from '../../core/wave/frequency/domain';
import { helmholtz } from '../../core/wave/frequency/helmholtz';

/** Of a stack of layers in traveltime, for a Gaussian pulse of the given standard deviation. */
export function lineData(
  layers: Layer[],
  { tau, width, samples }: { tau: number; width: number; samples: number },
): Matrix[] {
  const pulse = gaussianPulse(width, tau / 4);
  const lead = (pulse.time.count - 1) / 2;
  const trace = syntheticTrace(
    (s) => layeredResponse(layers, s),
    pulse,
    timeAxis(lead + 4 * samples, tau / 4),
  );
  return Array.from({ length: samples }, (_, k) =>
    matrixOf(1, 1, () => trace[lead + 4 * k] + (trace[lead - 4 * k] ?? 0)),
  );
}

export interface ClosedBox {
  /** In units where the velocity is 1. */
  width: number;
  depth: number;
  cell: number;
  sensors: number[];
  /** The sample interval, and the Gaussian pulse's standard deviation. */
  tau: number;
  samples: number;
}

/** A rigid top with the sensors on it, and zero pressure on the other sides. `q` is the log impedance. */
export function boxData(box: ClosedBox, q: (x: number, z: number) => number): Matrix[] {
  const { cell, sensors, tau, samples } = box;
  const space = {
    x: distanceAxis(Math.round(box.width / cell) + 1, cell),
    z: depthAxis(Math.round(box.depth / cell) + 1, cell),
  };
  const domain = helmholtzDomain(space, { sides: 'dirichlet', top: 'neumann' });
  const buoyancy = new Float64Array(domain.size).map((_, node) =>
    Math.exp(-q(nodePosition(space, node).x, nodePosition(space, node).z)),
  );
  const medium = {
    squaredSlowness: buoyancy.map(() => 0),
    tensor: { xx: buoyancy, zz: buoyancy },
    layerVelocity: 1,
  };
  const { matrix, massWeights } = helmholtz(domain, medium, { re: 1, im: 0 });
  const substeps = Math.ceil((2 * tau) / cell);
  const gain = massWeights.re.map((share, node) => (tau / substeps) ** 2 / (share * buoyancy[node]));
  const nodes = sensors.map((x) => Math.round(x / cell) * space.z.count);
  const reach = 7 * substeps;
  const data = Array.from({ length: samples }, () => zeros(nodes.length, nodes.length));
  nodes.forEach((source, column) => {
    let [now, before] = [new Float64Array(domain.size), new Float64Array(domain.size)];
    now[source] = gain[source];
    // Level n is T_n of the leapfrog's propagator, and the pulse is convolved in afterwards.
    for (let n = 0; n <= (samples - 1) * substeps + reach; n++) {
      data.forEach((sample, k) => {
        const pulse = (level: number) => Math.exp(-0.5 * (level / substeps - k) ** 2);
        const weight = pulse(n) + (n ? pulse(-n) : 0);
        nodes.forEach((node, row) => (sample.re[row * nodes.length + column] += weight * now[node]));
      });
      const { re: pull } = multiplySparse(matrix, { re: now });
      for (let i = 0; i < now.length; i++) {
        before[i] = n ? 2 * now[i] - before[i] - gain[i] * pull[i] : now[i] - 0.5 * gain[i] * pull[i];
      }
      [now, before] = [before, now];
    }
  });
  return data.map(hermitianPart);
}

/** The observed and reference data, and the singly scattered data by central differences in q. */
export function boxExperiment(box: ClosedBox, q: (x: number, z: number) => number) {
  const [observed, reference, above, below] = [1, 0, 1e-3, -1e-3].map((share) =>
    boxData(box, (x, z) => share * q(x, z)),
  );
  const born = dataDifference(above, below).map((sample) => scale(sample, 500));
  return {
    observed,
    reference,
    born,
    error: (scattered: Matrix[], count = born.length) =>
      dataNorm(dataDifference(scattered, born).slice(0, count)) / dataNorm(born.slice(0, count)),
    /** With noise whose deviation is a share of the scattered data's rms. */
    noisy(share: number) {
      const width = box.sensors.length;
      const deviation =
        (share * dataNorm(dataDifference(observed, reference))) / (width * Math.sqrt(box.samples));
      const random = seededRandom(1);
      return observed.map((sample) =>
        add(sample, hermitianPart(matrixOf(width, width, random.normal)), deviation),
      );
    },
  };
}
