// Text and errors
export { decodeText } from './decoding/text.js';
export { FormatError, type FilePlace } from './format-error.js';

// Meshes, surfaces and fields
export { readGeometryParts, type GeometryPart } from './faces/read-parts.js';
export { writeGmsh } from './gmsh/write.js';
export { readGeometry, readMesh, readSurface, type ReadMeshOptions } from './mesh/read-mesh.js';
export { writePvd } from './vtk/pvd.js';
export { writePvtu } from './vtk/pvtu.js';
export { writeVtp, writeVtu, type VtkData, type VtkFields, type VtpData, type VtuData } from './vtk/write.js';

// Tables
export { csvLine } from './tables/csv.js';
export { readWaveform, type ReadWaveformOptions, type WaveformFile } from './tables/waveform.js';

// Matrices
export type { MatrixKind } from './matrix-market/kind.js';
export { readMatrixMarket, type MatrixFile } from './matrix-market/read.js';
export { writeMatrixMarket, type WriteMatrixMarketOptions } from './matrix-market/write.js';

// SimVascular's settings
export { readRcrt, type RcrOutlet } from './simvascular/rcrt.js';
export { readXmlSettings, type XmlSetting } from './simvascular/xml-settings.js';
