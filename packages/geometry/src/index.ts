// Meshes and surfaces
export { createMesh } from './mesh/create-mesh.js';
export { matchFacets, type FacetMatch } from './mesh/match-facets.js';
export { cellCount, cellVertices, facetsPerCell, vertexCount, verticesPerCell } from './mesh/mesh.js';
export type { Boundary, CellShape, CurvedCells, Mesh, Region, RoundShape, RoundSurface, Tag } from './mesh/mesh.js';
export { MeshError } from './mesh/mesh-error.js';
export type { CurvedEdges, MeshInput } from './mesh/mesh-input.js';
export { referenceCells, type ReferenceCell } from './mesh/reference-cell.js';
export { facetVertices, topology, type Topology } from './mesh/topology.js';
export type { NoticeListener, NoticeOptions } from './notices.js';
export { boundarySurface } from './surface/boundary-surface.js';
export { isSurface, type Patch, type Surface } from './surface/surface.js';
export type { Vector } from './vector.js';

// Generators
export { BOX_PATTERNS, boxMesh, type BoxOptions, type BoxPattern } from './generators/box.js';
export { extrude, type ExtrusionOptions } from './generators/extrude.js';
export { pipeMesh, type PipeOptions } from './generators/pipe.js';
export type { PipeProfile, RadiusProfile } from './generators/pipe-profile.js';
export type { PipeShapes, Stretch } from './generators/pipe-shapes.js';

// Measures and point location
export { boundingBox, cellMeasure, meshMeasure, surfaceMeasures, type SurfaceMeasures } from './measures/measures.js';
export { meshQuality, type MeshQuality } from './measures/quality.js';
export { pointLocator, type CellLocation, type NearestLocation, type PointLocator } from './search/point-locator.js';

// The maps of cells, and curved cells
export { curveBoundaries } from './curved/round-shapes.js';
export { cellNodes, cellPosition, facetNormal } from './maps/mesh-maps.js';

// Refinement
export { refineLocally } from './refinement/bisection.js';
export type { Refinement } from './refinement/refinement.js';
export { refineBarycentric, splitIntoQuadrilaterals, splitIntoSimplices } from './refinement/splits.js';
export { refineUniformly } from './refinement/uniform.js';

// Parts, cuts and moved copies
export { mapPoints } from './derived/map-points.js';
export { scaleMesh } from './derived/scale.js';
export { slice, type Slice, type SliceOptions } from './derived/slice.js';
export { submesh, type Submesh } from './derived/submesh.js';
