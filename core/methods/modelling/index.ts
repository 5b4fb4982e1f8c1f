import { model } from './model';

export const MODELLING_METHODS = [model];
