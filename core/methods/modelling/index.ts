import { model } from './model';
import { topography } from './topography';

export const MODELLING_METHODS = [model, topography];
