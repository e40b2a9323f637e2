import { facetsPerCell, referenceCells, type Mesh } from '@oseen/geometry';
import type { FiniteElement, ReferenceElement } from '../elements/element.js';
import { nodePositions } from './node-positions.js';
import { nodeSigns, numberNodes } from './numbering.js';

/** Functions on a mesh, given by values at nodes. Component c of node k is entry `k * components + c`. */
export interface FunctionSpace {
  readonly mesh: Mesh;
  readonly element: FiniteElement;
  readonly reference: ReferenceElement;
  readonly components: number;
  readonly nodeCount: number;
  /** `nodeCount * components` */
  readonly size: number;
  readonly nodesPerCell: number;
  /** The nodes of each cell in turn. Nodes that are close in space have close numbers. */
  readonly cellNodes: Int32Array;
  /** For a signed element, the sign with which the cell sees each of `cellNodes`: 1 on the boundary. */
  readonly signs?: Int8Array;
  /** `mesh.dimension` coordinates per node. */
  readonly points: Float64Array;
}

type Nodes = Pick<FunctionSpace, 'nodeCount' | 'cellNodes' | 'signs' | 'points'>;

const nodesByMesh = new WeakMap<Mesh, Map<string, Nodes>>();

/**
 * A space of scalars, or of vectors if `components` is above 1. A form tells its unknowns apart by their spaces, so
 * make one for each; those with the same element share their nodes and patterns.
 */
export function functionSpace(mesh: Mesh, element: FiniteElement, components = 1): FunctionSpace {
  if (!Number.isInteger(components) || components < 1) {
    throw new RangeError(`A space needs a whole number of components, not ${components}.`);
  }
  const reference = element.on(mesh.shape);
  if (reference.piola && components > 1)
    throw new RangeError(`The ${element.name} element is a vector already, so its space has one component.`);
  const known = nodesByMesh.get(mesh) ?? new Map<string, Nodes>();
  const nodes = known.get(element.name) ?? nodesOf(mesh, reference);
  nodesByMesh.set(mesh, known.set(element.name, nodes));
  const size = nodes.nodeCount * components;
  return { ...nodes, mesh, element, reference, components, size, nodesPerCell: reference.nodes.length };
}

function nodesOf(mesh: Mesh, reference: ReferenceElement): Nodes {
  const { cellNodes, nodeCount } = numberNodes(mesh, reference);
  const points = nodePositions(mesh, reference, cellNodes, nodeCount);
  return { nodeCount, cellNodes, points, signs: reference.signed ? nodeSigns(cellNodes, nodeCount) : undefined };
}

/** The number of entries in a value of a space's functions. */
export const valueSize = ({ reference, mesh, components }: FunctionSpace): number =>
  reference.piola ? mesh.dimension : components;

/** The local nodes that lie on a local facet. */
export function localFacetNodes({ reference, element, mesh }: FunctionSpace, facet: number): number[] {
  if (!reference.supports) throw new TypeError(`The ${element.name} element has no nodes on facets.`);
  const corners = referenceCells[mesh.shape].facets[facet];
  return reference.supports.flatMap((support, i) => (support.every((vertex) => corners.includes(vertex)) ? [i] : []));
}

/** The nodes on some facets, in ascending order. */
export function facetNodes(space: FunctionSpace, facets: Iterable<number>): Int32Array {
  const perCell = facetsPerCell(space.mesh);
  const local = Array.from({ length: perCell }, (_, facet) => localFacetNodes(space, facet));
  const nodes = new Set<number>();
  for (const facet of facets) {
    const start = Math.floor(facet / perCell) * space.nodesPerCell;
    for (const i of local[facet % perCell]) nodes.add(space.cellNodes[start + i]);
  }
  return Int32Array.from(nodes).sort();
}

/** The coordinates of a node. */
export function nodePoint({ points, mesh: { dimension } }: FunctionSpace, node: number): number[] {
  return Array.from(points.subarray(node * dimension, (node + 1) * dimension));
}
