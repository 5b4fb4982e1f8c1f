export const LIGHT_SPEED = 299792458;
export const VACUUM_PERMEABILITY = 4e-7 * Math.PI;
export const VACUUM_PERMITTIVITY = 1 / (VACUUM_PERMEABILITY * LIGHT_SPEED ** 2);

export const DIRECTIONS = ['x', 'y', 'z'] as const;
export type Direction = (typeof DIRECTIONS)[number];
