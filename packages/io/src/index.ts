export { FormatError, type Place } from './format-error.js';
export { decodeText } from './text.js';
export { csvLine } from './csv.js';

export { readGeometry, readMesh, readSurface, type MeshOptions } from './read-mesh.js';
export { readGeometryParts, type GeometryPart } from './faces/read-parts.js';
export { writeGmsh } from './gmsh/write.js';

export { writePvd } from './vtk/pvd.js';
export { writeVtp, writeVtu, type VtkData, type VtkFields, type VtpData, type VtuData } from './vtk/write.js';

export { readWaveform, type WaveformFile, type WaveformFileOptions } from './table-waveform.js';

export type { MatrixKind } from './matrix-market/kind.js';
export { readMatrixMarket, type MatrixFile } from './matrix-market/read.js';
export { writeMatrixMarket, type MatrixMarketOptions } from './matrix-market/write.js';

export { readRcrt, type RcrOutlet } from './rcrt.js';
export { readXmlSettings, type XmlSetting } from './xml-settings.js';
