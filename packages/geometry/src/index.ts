export { cellCount, cellVertices, facetsPerCell, vertexCount, verticesPerCell } from './mesh.js';
export type { Boundary, CellShape, CurvedCells, Mesh, Region, RoundShape, RoundSurface, Tag } from './mesh.js';
export { TupleIndex } from './tuple-index.js';
export { formatPoint, MeshError } from './mesh-error.js';
export { createMesh } from './create-mesh.js';
export type { CurvedEdges, MeshInput, NoticeListener } from './mesh-input.js';
export { referenceCells, type ReferenceCell } from './reference-cell.js';
export { facetVertices, topology, type Topology } from './topology.js';
export { boundingBox, cellMeasure, meshMeasure, surfaceMeasures, type SurfaceMeasures } from './measures.js';
export { matchFacets, type FacetMatch } from './match-facets.js';
export { mapPoints } from './map-points.js';
export { meshQuality, type MeshQuality } from './quality.js';
export { submesh, type Submesh } from './submesh.js';
export { scaleMesh } from './scale.js';
export { slice, type Slice, type SliceOptions } from './slice.js';

export { cellNodes, cellPosition, facetNormal } from './maps/mesh-maps.js';
export { curveBoundaries } from './curved/round-shapes.js';

export type { Refinement } from './refinement/refinement.js';
export { refineUniformly } from './refinement/uniform.js';
export { refineLocally } from './refinement/bisection.js';
export { refineBarycentric, splitIntoQuadrilaterals, splitIntoSimplices } from './refinement/splits.js';

export * as vectors from './vector.js';
export type { Vector } from './vector.js';

export { BoxTree } from './search/box-tree.js';
export { closestWeights } from './search/closest-point.js';
export { localityOrder } from './search/locality-order.js';
export { pointLocator, type Location, type NearestLocation, type PointLocator } from './search/point-locator.js';

export { boxMesh, boxPatterns, type BoxOptions, type BoxPattern } from './generators/box.js';
export { extrude, type ExtrusionOptions } from './generators/extrude.js';
export { pipeMesh, type PipeOptions } from './generators/pipe.js';
export type { PipeProfile, RadiusProfile } from './generators/pipe-profile.js';
export type { PipeShapes } from './generators/pipe-shapes.js';

export { isSurface, type Patch, type Surface } from './surface.js';
export { boundarySurface } from './boundary-surface.js';
