/** Basis functions on the reference simplex, whose vertices are the origin and the unit points. */
export interface ReferenceElement {
  /** Each node's reference coordinates. */
  readonly nodes: readonly (readonly number[])[];
  /**
   * For each node, the local vertices whose mean it is, with repeats. Cells that have a node's vertices in common
   * share that node. An element without these is discontinuous.
   */
  readonly supports?: readonly (readonly number[])[];
  /** Each basis function at a point, differentiated along the listed reference axes. */
  tabulate(point: readonly number[], derivative?: readonly number[]): number[];
}

/** A family of elements, for cells of any dimension. */
export interface Element {
  readonly name: string;
  readonly degree: number;
  on(dimension: number): ReferenceElement;
}
