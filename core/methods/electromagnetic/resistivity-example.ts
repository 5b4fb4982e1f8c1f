/** The example of `resistivity-inversion`. */
import { VACUUM_PERMEABILITY } from '../../em/constants';
import { columnOfLayers, decayOf, exactModes } from '../../em/layered';
import { csvOf } from '../../formats/csv';
import { logSpaced } from '../../reduction/shifts';
import type { Example } from '../method';

export const layeredDecayExample: Example = {
  name: 'layered-decay',
  title: 'Three layers from one decay',
  summary: 'A conductor between two resistive layers, from an H₂-optimal model of order 6.',
  prepare(folder) {
    const geometry = { tops: [0, 40, 90], depth: 200, nodes: 200 };
    const times = logSpaced(1e-10, 3e-2, 120);
    const column = columnOfLayers({ ...geometry, source: [0, 20] });
    const diffusivities = [50, 5, 30].map((resistivity) => resistivity / VACUUM_PERMEABILITY);
    const values = decayOf(exactModes(column, diffusivities), times);
    return {
      method: 'resistivity-inversion',
      data: folder.text(
        'decay.csv',
        csvOf({
          columns: [
            { label: 'Time', unit: 's' },
            { label: 'Value', unit: '' },
          ],
          rows: times.map((time, i) => [time, values[i]]),
        }),
      ),
      layers: geometry.tops.map((top) => ({ top, resistivity: 20 })),
      depth: geometry.depth,
      source: { top: 0, bottom: 20 },
      shifts: 'irka',
    };
  },
};
