import type { Device } from '../stencil/device';
import { acousticPropagator } from './acoustic';
import type { Medium, Scheme } from './medium';
import type { Propagator } from './propagator';

/** The wave equation that a medium calls for. */
export function createPropagator(device: Device, medium: Medium, scheme: Scheme): Propagator {
  return acousticPropagator(device, medium, scheme);
}
