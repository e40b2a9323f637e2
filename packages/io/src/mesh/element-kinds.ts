/** `nodes` lists the node counts of first and second order. */
const SHAPES = {
  points: { dimension: 0, nodes: [1] },
  lines: { dimension: 1, nodes: [2, 3] },
  triangles: { dimension: 2, nodes: [3, 6, 7] },
  quadrilaterals: { dimension: 2, nodes: [4, 8, 9] },
  polygons: { dimension: 2, nodes: [] },
  tetrahedra: { dimension: 3, nodes: [4, 10] },
  hexahedra: { dimension: 3, nodes: [8, 20, 24, 27] },
  prisms: { dimension: 3, nodes: [6, 12, 15, 18] },
  pyramids: { dimension: 3, nodes: [5, 13, 14] },
};

export type ElementShape = keyof typeof SHAPES;

/** A kind of element that mesh files hold. Its corners come first among its nodes. */
export interface ElementKind {
  readonly shape: ElementShape;
  /** In the plural, for messages. */
  readonly name: string;
  readonly dimension: number;
  readonly nodes: number;
  readonly corners: number;
  readonly supported: boolean;
}

/** Cutting a polygon into triangles takes a time that grows with the square of its corners. */
const MAX_CORNERS = 1000;

export function elementKind(shape: ElementShape, nodes: number): ElementKind {
  const { dimension, nodes: counts } = SHAPES[shape];
  const supported = shape === 'polygons' ? nodes <= MAX_CORNERS : counts.some((count) => count === nodes);
  return { shape, name: `${nodes}-node ${shape}`, dimension, nodes, corners: counts[0] ?? nodes, supported };
}

export const isSimplex = (kind: ElementKind): boolean => kind.corners === kind.dimension + 1;

export const SUPPORTED_ELEMENTS = 'Mesh it with cells of first or second order, best with triangles or tetrahedra';
