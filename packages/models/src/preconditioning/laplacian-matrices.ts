import {
  assembleDiagonal,
  assembleVector,
  cellDiameter,
  cellVolume,
  div,
  dot,
  grad,
  inner,
  mass,
  normal,
  pow,
  term,
} from '@oseen/fem';
import type { Expression, Form, Unknowns } from '@oseen/fem';
import { topology } from '@oseen/geometry';
import type { Arena } from '@oseen/kernels';
import { distributed, type Halo, sparseProduct, toCsr, transpose, type SparseMatrix } from '@oseen/linalg';
import { multiplyEntries, rounded } from '@oseen/linalg/internal';
import type { FlowVariables } from '../flow/variables.js';
import type { Lift } from './projection.js';
import { reducedForm } from './reduced-form.js';

interface Parts {
  /** On a part of a mesh, this process's summand. */
  readonly matrix: SparseMatrix;
  border(facets: Int32Array): Float64Array;
  /** Changes M in `matrix` and `border` to suit the projection, and gives its lift. */
  toProjection?(owner: Arena): Lift;
}

function onUnknowns({ free }: Unknowns, space: number, values: Float64Array): Float64Array {
  const vector = new Float64Array(free[space].size);
  free[space].restrict(values, vector);
  return vector;
}

/** A linear form's values on the unknowns of one space. */
const reducedVector = (unknowns: Unknowns, space: number, form: (test: Expression) => Form): Float64Array =>
  onUnknowns(unknowns, space, assembleVector(unknowns.spaces[space], form, unknowns.assembler));

/** Takes the blocked directions out of each row of the divergence. */
function removeBlocked({ pattern, values, block }: SparseMatrix, { blocked }: Unknowns): void {
  if (blocked.length === 0) return;
  const n = block.columns;
  const directions = new Map<number, Float64Array[]>();
  for (const { indices, values: direction } of blocked)
    directions.set(indices[0] / n, [...(directions.get(indices[0] / n) ?? []), direction]);
  for (let k = 0; k < pattern.entries; k++) {
    for (const direction of directions.get(pattern.columnIndex[k]) ?? []) {
      const part = direction.reduce((sum, x, c) => sum + x * values[k * n + c], 0);
      direction.forEach((x, c) => (values[k * n + c] -= part * x));
    }
  }
}

/** The share of the stiffness in the projection's diagonal. */
const VISCOUS_SHARE = 0.5;

/**
 * Small and flat cells are ruled by viscosity, where the mass alone would let the projection's velocities peak. So
 * the stiffness's diagonal is mixed in, scaled to the same sum: the result still holds no parameter of the flow.
 */
function blendWithStiffness(inverseMass: Float64Array, stiffness: Float64Array, halo: Halo): void {
  const ratio = halo.total(inverseMass.map((entry) => 1 / entry)) / halo.total(stiffness);
  inverseMass.forEach(
    (entry, i) => (inverseMass[i] = 1 / ((1 - VISCOUS_SHARE) / entry + VISCOUS_SHARE * ratio * stiffness[i])),
  );
}

/** L = B M^-1 B^T. The caller owns the matrix. */
export function product(
  temporary: Arena,
  { mesh, velocity, u, q }: FlowVariables,
  unknowns: Unknowns,
  open: Int32Array,
): Parts {
  const isOpen = new Set(open);
  const facets = topology(mesh).exteriorFacets.filter((facet) => !isOpen.has(facet));
  const slip = unknowns.blocked.length > 0 ? [term('slip', dot(u, normal(mesh)).times(q).negated(), { facets })] : [];
  const system = reducedForm(temporary, unknowns, [div(u).times(q), ...slip]);
  const [B] = system.partsOf(1, 0);
  removeBlocked(B, unknowns);
  const diagonal = (form: (u: Expression, v: Expression) => Form): Float64Array =>
    onUnknowns(unknowns, 0, assembleDiagonal(velocity, form, unknowns.assembler));
  const [ofVelocity, ofPressure] = unknowns.free.map(({ halo }) => halo);
  const inverseMass = ofVelocity.clear(diagonal((u, v) => [mass(u, v)]).map((entry) => 1 / entry));
  const transposed = temporary.own(transpose(B));
  const matrix = sparseProduct(B, transposed, inverseMass);
  return {
    matrix,
    border(facets) {
      const push = reducedVector(unknowns, 0, (v) => [term('push', dot(v, normal(mesh)), { facets })]);
      const border = new Float64Array(B.rows);
      multiplyEntries(inverseMass, push, push);
      B.apply(push, border);
      return ofPressure.addToOwners(border);
    },
    toProjection(owner) {
      blendWithStiffness(
        inverseMass,
        diagonal((u, v) => [inner(grad(u), grad(v))]),
        ofVelocity,
      );
      matrix.refresh();
      const { pattern, values, valuesPerEntry: n } = transposed;
      for (let node = 0; node < pattern.rows; node++) {
        for (let k = n * pattern.rowStart[node]; k < n * pattern.rowStart[node + 1]; k++)
          values[k] *= inverseMass[n * node];
      }
      const divergence = owner.own(distributed(owner.own(rounded(B)), ofPressure, ofVelocity));
      const potentialFlow = owner.own(distributed(owner.own(rounded(transposed)), ofVelocity, ofPressure));
      return { divergence, potentialFlow, inverseMass: owner.copy(inverseMass) };
    },
  };
}

/** With equal orders B M^-1 B^T is singular, and the ordinary Laplacian takes its place, held weakly on open facets. */
export function stiffness(
  temporary: Arena,
  { mesh, p, q }: FlowVariables,
  unknowns: Unknowns,
  open: Int32Array,
): Parts {
  const penalty = pow(cellDiameter(mesh), mesh.dimension - 1).over(cellVolume(mesh));
  const form = [inner(grad(p), grad(q)), term('outlets', mass(p, q).times(penalty), { facets: open })];
  const [local] = reducedForm(temporary, unknowns, form).partsOf(1, 1);
  const owns = unknowns.free[1].halo.clear(new Float64Array(local.rows).fill(1));
  return {
    matrix: toCsr({
      rows: owns.length,
      columns: owns.length,
      // The owners of its row and of its column each take half of an entry.
      forEachEntry: (visit) => local.forEachEntry((i, j, value) => visit(i, j, (value * (owns[i] + owns[j])) / 2)),
    }),
    border: (facets) => reducedVector(unknowns, 1, (q) => [term('push', q.times(penalty), { facets })]),
  };
}
