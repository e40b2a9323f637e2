export { cellCount, facetsPerCell, vertexCount, verticesPerCell } from './mesh.js';
export type { Boundary, CellShape, Mesh, Region, Tag } from './mesh.js';
export { TupleIndex } from './tuple-index.js';
