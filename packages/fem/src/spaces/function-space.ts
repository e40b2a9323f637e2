import { cellCount, facetsPerCell, localityOrder, TupleIndex, verticesPerCell, type Mesh } from '@oseen/geometry';
import type { Element, ReferenceElement } from '../elements/element.js';
import { nodePositions } from './node-positions.js';

/** Functions on a mesh, given by values at nodes. Component c of node k is entry `k * components + c`. */
export interface FunctionSpace {
  readonly mesh: Mesh;
  readonly element: Element;
  readonly reference: ReferenceElement;
  readonly components: number;
  readonly nodeCount: number;
  /** `nodeCount * components` */
  readonly size: number;
  readonly nodesPerCell: number;
  /** The nodes of each cell in turn. Nodes that are close in space have close numbers. */
  readonly cellNodes: Int32Array;
  /** `mesh.dimension` coordinates per node. */
  readonly points: Float64Array;
}

type Nodes = Pick<FunctionSpace, 'nodeCount' | 'cellNodes' | 'points'>;

const nodesByMesh = new WeakMap<Mesh, Map<string, Nodes>>();

/**
 * A space of scalars, or of vectors if `components` is above 1. A form tells its unknowns apart by their spaces, so
 * make one for each; those with the same element share their nodes and patterns.
 */
export function functionSpace(mesh: Mesh, element: Element, components = 1): FunctionSpace {
  if (!Number.isInteger(components) || components < 1) {
    throw new RangeError(`A space needs a whole number of components, not ${components}.`);
  }
  const reference = element.on(mesh.dimension);
  const known = nodesByMesh.get(mesh) ?? new Map<string, Nodes>();
  const nodes = known.get(element.name) ?? numberNodes(mesh, reference);
  nodesByMesh.set(mesh, known.set(element.name, nodes));
  const size = nodes.nodeCount * components;
  return { ...nodes, mesh, element, reference, components, size, nodesPerCell: reference.nodes.length };
}

function numberNodes(mesh: Mesh, reference: ReferenceElement): Nodes {
  const { supports } = reference;
  const perCell = reference.nodes.length;
  const cellNodes = new Int32Array(cellCount(mesh) * perCell);
  let nodeCount = cellNodes.length;
  if (supports) {
    const index = new TupleIndex(supports[0].length, cellCount(mesh));
    const tuple = new Int32Array(index.width);
    const corners = verticesPerCell(mesh);
    for (const cell of localityOrder(mesh)) {
      for (let i = 0; i < perCell; i++) {
        for (let k = 0; k < tuple.length; k++) tuple[k] = mesh.cells[cell * corners + supports[i][k]];
        cellNodes[cell * perCell + i] = index.add(tuple);
      }
    }
    nodeCount = index.size;
  } else cellNodes.forEach((_, node) => (cellNodes[node] = node));
  return { nodeCount, cellNodes, points: nodePositions(mesh, reference, cellNodes, nodeCount) };
}

/** The local nodes that lie on the facet opposite local vertex `facet`. */
export function localFacetNodes({ reference, element }: FunctionSpace, facet: number): number[] {
  if (!reference.supports) throw new TypeError(`The ${element.name} element has no nodes on facets.`);
  return reference.supports.flatMap((support, i) => (support.includes(facet) ? [] : [i]));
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

export function nodePoint({ points, mesh: { dimension } }: FunctionSpace, node: number): number[] {
  return Array.from(points.subarray(node * dimension, (node + 1) * dimension));
}
