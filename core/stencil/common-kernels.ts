import { assign, field, kernel, scalar } from './expression';
import { formula } from './formula';

const to = field('to');
const from = field('from');

export const COPY = kernel('copy', assign(to, from));

/** to = factor × from */
export const SCALE = kernel('scale', assign(to, formula`${scalar('factor')} * ${from}`));

/** to += a × b */
export const ADD_PRODUCT = kernel('addProduct', assign(to, formula`${to} + ${field('a')} * ${field('b')}`));
