export { cellCount, facetsPerCell, vertexCount, verticesPerCell } from './mesh.js';
export type { Boundary, CellShape, Mesh, Region, Tag } from './mesh.js';
export { TupleIndex } from './tuple-index.js';
export { MeshError } from './mesh-error.js';
export { createMesh, type MeshInput, type NoticeListener } from './create-mesh.js';
export { referenceCells, type ReferenceCell } from './reference-cell.js';
export { facetVertices, topology, type Topology } from './topology.js';
export { boundingBox, cellMeasure, meshMeasure, surfaceMeasures, type SurfaceMeasures } from './measures.js';
export { refineUniformly, type Refinement } from './refine.js';
export { slice, type Slice, type SliceOptions } from './slice.js';

export { localityOrder } from './search/locality-order.js';
export { pointLocator, type Location, type NearestLocation, type PointLocator } from './search/point-locator.js';

export { boxMesh, type BoxOptions } from './generators/box.js';
export { pipeMesh, type PipeOptions } from './generators/pipe.js';
export type { PipeProfile, RadiusProfile } from './generators/pipe-profile.js';
