/** The solves that a transient needs, by factorisation or by conjugate gradients. */
import { add } from '../numerics/dense';
import type { Matrix } from '../numerics/dense';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { combineSparse, diagonalSparse, SparseBuilder, transposeSparse } from '../numerics/sparse/matrix';
import { applied } from '../reduction/blocks';
import { incompleteInverse } from '../reduction/iterative/incomplete';
import { iterativeInverter } from '../reduction/iterative/inverter';
import type { Inverter, MemoryLimit } from '../reduction/pencil';
import { directInverter } from '../reduction/pencil';
import { VACUUM_PERMEABILITY } from './constants';
import { gradientMatrix, stiffnessMatrix, unknownPositions } from './curl-curl';
import type { Mesh } from './mesh';
import { eachUnknown, moved, spanOf, volumeOf } from './mesh';
import { congruence } from './sparse-products';

/** A reduced model solves for its own residual, and the projection mends what a rough solve leaves. */
const FIELD_TOLERANCE = 1e-4;

export interface CurlSolvers {
  /** Of A + s B(s): exactly, and well enough for a reduced model's basis. */
  field: Inverter;
  roughField: Inverter;
  /** Of the steady potential's equation. */
  potential: Inverter;
  /** Of B∞. */
  mass: Inverter;
}

export function directSolvers(mesh: Mesh, limit?: MemoryLimit): CurlSolvers {
  const field = directInverter(limit, unknownPositions(mesh));
  return {
    field,
    roughField: field,
    potential: directInverter(limit),
    mass: directInverter(limit),
  };
}

/** −∇² / μ₀ of each component. On fields without divergence it is the curl-curl operator. */
function vectorLaplacian(mesh: Mesh): SparseMatrix {
  const builder = new SparseBuilder(mesh.unknowns);
  eachUnknown(mesh, (row, component, point) => {
    for (let axis = 0; axis < 3; axis++) {
      for (const side of [-1, 1]) {
        const between = moved(point, axis, side);
        if (between[axis] === 0 || between[axis] === 2 * mesh.cells[axis]) continue;
        const link = volumeOf(mesh, between) / spanOf(mesh, axis, between) ** 2 / VACUUM_PERMEABILITY;
        const neighbour = mesh.unknown(component, moved(between, axis, side));
        builder.add(row, row, link);
        if (neighbour >= 0) builder.add(row, neighbour, -link);
      }
    }
  });
  return builder.build();
}

function diagonalOf({ rows, starts, indices }: SparseMatrix, values?: Float64Array): Float64Array {
  return Float64Array.from({ length: rows }, (_, i) => values?.[indices.indexOf(i, starts[i])] ?? 0);
}

/**
 * Incomplete factors of the curl-curl operator itself miss its null space. So one set serves the vector Laplacian, and
 * another the gradients: (L + D)⁻¹ + G (Gᵀ D G)⁻¹ Gᵀ, where D is the size of the diagonal of s B(s).
 */
function curlPreconditioner(mesh: Mesh): (matrix: SparseMatrix) => (vector: Matrix) => Matrix {
  const stiffness = stiffnessMatrix(mesh);
  const stiffDiagonal = diagonalOf(stiffness, stiffness.re);
  const laplacian = vectorLaplacian(mesh);
  const gradient = gradientMatrix(mesh);
  const divergence = transposeSparse(gradient);
  return (matrix) => {
    const im = diagonalOf(matrix, matrix.im);
    const sizes = diagonalOf(matrix, matrix.re).map((re, i) => Math.hypot(re - stiffDiagonal[i], im[i]));
    const damping = diagonalSparse({ re: sizes });
    const ofFields = incompleteInverse(
      combineSparse([laplacian, damping].map((term) => ({ matrix: term, re: 1 }))),
    );
    const ofPotentials = incompleteInverse(congruence(damping, gradient));
    return (vector) => add(ofFields(vector), applied(gradient, ofPotentials(applied(divergence, vector))));
  };
}

/** With these a rational model factorises nothing. */
export function iterativeSolvers(mesh: Mesh, limit?: MemoryLimit): CurlSolvers {
  return {
    ...directSolvers(mesh, limit),
    roughField: iterativeInverter('cg', {
      preconditioner: curlPreconditioner(mesh),
      tolerance: FIELD_TOLERANCE,
    }),
    potential: iterativeInverter('cg'),
  };
}
