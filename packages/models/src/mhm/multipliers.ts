import { topology, type Mesh } from '@oseen/geometry';
import { sparseVector, type SparseVector } from '@oseen/linalg';
import { compositeRule, legendre, traceAt, type Edge } from './edge-polynomials.js';
import type { MhmData, MhmOseenOptions } from './problem.js';
import { facesOf, lineOf, sidesOf, subfacesOf, type MhmDivision } from './skeleton.js';
import { localNodes } from './submeshes.js';

/** Vectors in Pl on the subfaces of all faces but the open ones, numbered by face, subface, mode and component. */
export class Multipliers {
  readonly size: number;
  readonly subfaces: (face: number) => Edge[];
  private readonly firsts = new Map<number, number>();
  private readonly perSubface: number;

  constructor(
    private readonly mesh: Mesh,
    private readonly division: MhmDivision,
    private readonly options: Required<MhmOseenOptions>,
  ) {
    const [open, all] = [new Set(options.open), subfacesOf(division)];
    this.subfaces = (face) => (open.has(face) ? [] : all(face));
    this.perSubface = 2 * (options.faceDegree + 1);
    this.size = 0;
    for (const face of facesOf(mesh)) {
      this.firsts.set(face, this.size);
      this.size += this.subfaces(face).length * this.perSubface;
    }
  }

  /** The numbers of the multipliers on a face. */
  on(face: number): number[] {
    return Array.from(
      { length: this.subfaces(face).length * this.perSubface },
      (_, k) => (this.firsts.get(face) ?? 0) + k,
    );
  }

  /** The nodes of a cell's submesh along one of its sides, in the direction of the face. */
  trace(cell: number, side: number): Int32Array {
    const nodes = localNodes(this.division.depths[cell], this.options.degree).traces[side];
    return sidesOf(this.mesh, cell)[side].sign > 0 ? nodes : nodes.toReversed();
  }

  /** <s psi, v> on a cell's boundary, for each multiplier psi of its three faces. */
  loadsOn(cell: number): SparseVector[] {
    const { degree, faceDegree } = this.options;
    const depth = this.division.depths[cell];
    const { nodeCount } = localNodes(depth, degree).space;
    return sidesOf(this.mesh, cell).flatMap(({ face, sign }, side) => {
      const [nodes, { length }] = [this.trace(cell, side), lineOf(this.mesh, face)];
      return this.subfaces(face).flatMap((subface) => {
        const modes = Array.from({ length: faceDegree + 1 }, () => new Float64Array(nodeCount));
        for (const { place, weight } of compositeRule(subface, 2 ** depth)) {
          const psi = legendre(subface, faceDegree, place);
          for (const { node, weight: phi } of traceAt(nodes, degree, place))
            modes.forEach((mode, m) => (mode[node] += sign * length * weight * psi[m] * phi));
        }
        return modes
          .map((values) => sparseVector(values))
          .flatMap(({ indices, values }) =>
            [0, 1].map((c) => ({ values, indices: indices.map((node) => 2 * node + c) })),
          );
      });
    });
  }

  /** Adds <psi, g> on the boundary to the entry of each multiplier psi. */
  addBoundaryValues({ velocity }: MhmData, sums: Float64Array): void {
    const { faceDegree, dataPieces } = this.options;
    for (const face of velocity ? topology(this.mesh).exteriorFacets : []) {
      const [line, numbers] = [lineOf(this.mesh, face), this.on(face)];
      this.subfaces(face).forEach((subface, s) => {
        for (const { place, weight } of compositeRule(subface, dataPieces)) {
          const g = velocity?.(line.at(place), face) ?? [];
          legendre(subface, faceDegree, place).forEach((psi, m) => {
            for (const c of [0, 1]) sums[numbers[s * this.perSubface + 2 * m + c]] += line.length * weight * psi * g[c];
          });
        }
      });
    }
  }

  /** The multiplier with some coefficients, at a place on a face that is not open. */
  valueAt(coefficients: Float64Array, face: number, place: number): number[] {
    const subfaces = this.subfaces(face);
    const s = subfaces.findIndex(({ end }) => place <= end);
    const first = (this.firsts.get(face) ?? 0) + s * this.perSubface;
    const psi = legendre(subfaces[s], this.options.faceDegree, place);
    return [0, 1].map((c) => psi.reduce((sum, value, m) => sum + value * coefficients[first + 2 * m + c], 0));
  }
}
