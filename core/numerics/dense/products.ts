import type { Matrix } from './matrix';
import { zerosLike } from './matrix';
import type { View } from './view';
import { addProduct, addUpperGram, adjointOf, transposed, viewOf } from './view';

/** How a factor enters a product: as it is (N), transposed (T), or conjugated and transposed (H). */
export type Form = 'N' | 'T' | 'H';

export function viewIn(form: string, a: Matrix): View {
  if (form === 'N') return viewOf(a);
  return form === 'T' ? transposed(viewOf(a)) : adjointOf(viewOf(a));
}

/** A · B. With `forms` 'TN' it is Aᵀ · B, with 'NH' A · Bᴴ, and so on, without copies. */
export function multiply<A extends Matrix, B extends Matrix>(
  a: A,
  b: B,
  forms: `${Form}${Form}` = 'NN',
): A & B {
  const left = viewIn(forms[0], a);
  const right = viewIn(forms[1], b);
  const result = zerosLike(a.im ? a : b, left.rows, right.columns);
  addProduct(viewOf(result), left, right);
  return result as A & B;
}

/** Aᴴ A, in half the time of the product. */
export function gram<M extends Matrix>(a: M): M {
  const n = a.columns;
  const result = zerosLike(a, n, n);
  addUpperGram(viewOf(result), viewOf(a), 1);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      result.re[i * n + j] = result.re[j * n + i];
      if (result.im) result.im[i * n + j] = -result.im[j * n + i];
    }
  }
  return result;
}

/** Zᴴ A Z. */
export function project<A extends Matrix, Z extends Matrix>(a: A, basis: Z): A & Z {
  return multiply(basis, multiply(a, basis), 'HN');
}
