import { dataToBorn } from './data-to-born';
import { impedance1d } from './impedance';
import { optimalGrid } from './optimal-grid';
import { romEmbedding } from './rom-embedding';

export const SCATTERING_METHODS = [dataToBorn, impedance1d, romEmbedding, optimalGrid];
