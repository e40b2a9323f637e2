import type { CellShape } from '@oseen/geometry';

export type Point = readonly number[];

/** A degree of freedom: the sum of a function's values at some points, with one weight for each of its entries. */
export type Functional = readonly { readonly point: Point; readonly weights: readonly number[] }[];

/** Basis functions on a reference cell. */
export interface ReferenceElement {
  /** Each node's reference coordinates. */
  readonly nodes: readonly Point[];
  /**
   * For each node, the local vertices whose mean it is, with repeats. Cells that have a node's vertices in common
   * share that node, and a node with all vertices is its cell's own. An element without these is discontinuous.
   */
  readonly supports?: readonly (readonly number[])[];
  /** What the value of each node means. By default it is the function's value there. */
  readonly functionals?: readonly Functional[];
  /** The degree that quadrature counts: the total one on a simplex, and that along one axis on the other cells. */
  readonly degree: number;
  /** The functions are vectors, mapped by Piola's transform J u / det J, which keeps their flux. */
  readonly piola?: boolean;
  /** The two cells of a facet see the nodes on it with opposite signs. */
  readonly signed?: boolean;
  /** Each basis function at a point, differentiated along the listed reference axes; of vectors, one entry. */
  tabulate(point: Point, derivative?: readonly number[], entry?: number): number[];
}

/** A family of elements, for cells of several shapes. */
export interface FiniteElement {
  readonly name: string;
  /** The degree up to which it holds all polynomials. */
  readonly degree: number;
  /** @throws RangeError if the family has no element for this shape. */
  on(shape: CellShape): ReferenceElement;
}

export const SIMPLICES: readonly CellShape[] = ['triangle', 'tetrahedron'];
const ALL_SHAPES: readonly CellShape[] = [...SIMPLICES, 'quadrilateral', 'hexahedron'];

const built = new Map<string, ReferenceElement>();

/** A family whose reference elements are built once. Its name tells it from all others. */
export function family(
  name: string,
  degree: number,
  build: (shape: CellShape) => ReferenceElement,
  shapes = ALL_SHAPES,
): FiniteElement {
  const on = (shape: CellShape): ReferenceElement => {
    if (!shapes.includes(shape))
      throw new RangeError(`The ${name} element needs cells of the shape ${shapes.join(' or ')}, not ${shape}.`);
    const key = `${name} on ${shape}`;
    const element = built.get(key) ?? build(shape);
    built.set(key, element);
    return element;
  };
  return { name, degree, on };
}

export function checkDegree(degree: number, lowest: number, highest: number): void {
  if (Number.isInteger(degree) && degree >= lowest && degree <= highest) return;
  throw new RangeError(`The degree must be a whole number from ${lowest} to ${highest}, not ${degree}.`);
}
