import { elementKind, SUPPORTED_ELEMENTS, type ElementKind, type ElementShape } from '../mesh/element-kinds.js';
import type { Scanner } from '../decoding/scanner.js';

/** For each shape, the node count of each of Gmsh's type numbers. */
const TYPES: [ElementShape, Record<number, number>][] = [
  ['points', { 15: 1 }],
  ['lines', { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  ['triangles', { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  ['quadrilaterals', { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25 }],
  ['tetrahedra', { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 }],
  ['hexahedra', { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125 }],
  ['prisms', { 6: 6, 13: 18, 18: 15 }],
  ['pyramids', { 7: 5, 14: 14, 19: 13 }],
];

const KINDS = new Map(
  TYPES.flatMap(([shape, types]) =>
    Object.entries(types).map(([type, nodes]) => [Number(type), elementKind(shape, nodes)] as const),
  ),
);

export const kindOfType = (type: number, scanner: Scanner): ElementKind =>
  KINDS.get(type) ?? scanner.fail(`Gmsh element type ${type} is not supported`, SUPPORTED_ELEMENTS);

/** Goes between Gmsh's and VTK's order of a simplex's nodes: they differ in a tetrahedron's last two midpoints. */
export function swapNodeOrder(nodes: number[]): number[] {
  if (nodes.length === 10) [nodes[8], nodes[9]] = [nodes[9], nodes[8]];
  return nodes;
}
