/** A kind of element that mesh files hold. Its corners come first among its nodes. */
export interface ElementKind {
  /** In the plural, for messages. */
  readonly name: string;
  readonly dimension: number;
  readonly nodes: number;
  readonly supported: boolean;
}

const SHAPES = {
  points: { dimension: 0, supportedNodes: [1] },
  lines: { dimension: 1, supportedNodes: [2, 3] },
  triangles: { dimension: 2, supportedNodes: [3, 6] },
  quadrilaterals: { dimension: 2, supportedNodes: [] },
  tetrahedra: { dimension: 3, supportedNodes: [4, 10] },
  hexahedra: { dimension: 3, supportedNodes: [] },
  prisms: { dimension: 3, supportedNodes: [] },
  pyramids: { dimension: 3, supportedNodes: [] },
};

export type ElementShape = keyof typeof SHAPES;

export function elementKind(shape: ElementShape, nodes: number): ElementKind {
  const { dimension, supportedNodes } = SHAPES[shape];
  return { name: `${nodes}-node ${shape}`, dimension, nodes, supported: supportedNodes.some((n) => n === nodes) };
}

export const SUPPORTED_ELEMENTS = 'Mesh it with triangles or tetrahedra, of first or second order';
