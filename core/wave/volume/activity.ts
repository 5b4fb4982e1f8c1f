/** Which sections of a volume matter at each time, and how deep. */
import { zeroGrid } from '../../data/grid';
import type { Station } from '../../data/survey';
import type { Activity, ActivityOptions } from '../activity';
import { causalActivity } from '../activity';
import type { Layout } from '../layout';
import type { Planes } from './layout';

/** No wave outruns its shadow on the y-z plane, where that moves at the highest velocity along x. */
function volumeActivity({ crossline, pitch }: Planes, options: ActivityOptions): Activity {
  const { x, z, values } = options.velocity;
  const velocity = zeroGrid(crossline.model);
  for (let column = 0; column * z.count < values.length; column++) {
    const to = Math.floor(column / x.count) * z.count;
    for (let iz = 0; iz < z.count; iz++)
      velocity.values[to + iz] = Math.max(velocity.values[to + iz], values[column * z.count + iz]);
  }
  const shadow = ({ y = 0, z: depth }: Station): Station => ({ x: y, z: depth });
  const active = causalActivity(crossline, {
    ...options,
    velocity,
    sources: options.sources.map(shadow),
    receivers: options.receivers.map(shadow),
  });
  return (n) => active(n).map((box) => ({ ...box, x0: box.x0 * pitch, x1: box.x1 * pitch }));
}

export function activityOf(layout: Layout, options: ActivityOptions): Activity {
  return layout.planes ? volumeActivity(layout.planes, options) : causalActivity(layout, options);
}
