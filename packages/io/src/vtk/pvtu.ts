import { encodeText } from '../decoding/bytes.js';
import type { VtkFields, VtuData } from './write.js';
import { escapeXml, vtkHeader } from './xml.js';

/** A parallel grid (.pvtu): the list of some .vtu files, relative to it, whose arrays are like those of `piece`. */
export function writePvtu({ dimension, pointData = {}, cellData = {} }: VtuData, files: readonly string[]): Uint8Array {
  const section = (tag: string, fields: VtkFields): string => {
    const arrays = Object.entries(fields).map(([name, { components }]) => {
      const width = components === 2 && dimension === 2 ? 3 : components;
      return `<PDataArray type="Float64" Name="${escapeXml(name)}" NumberOfComponents="${width}"/>\n`;
    });
    return `<${tag}>\n${arrays.join('')}</${tag}>\n`;
  };
  const body = [
    section('PPointData', pointData),
    section('PCellData', cellData),
    section('PPoints', { Points: { components: 3, values: [] } }),
    ...files.map((file) => `<Piece Source="${escapeXml(file)}"/>\n`),
  ];
  return encodeText(
    `${vtkHeader('PUnstructuredGrid')}<PUnstructuredGrid GhostLevel="0">\n${body.join('')}</PUnstructuredGrid>\n</VTKFile>\n`,
  );
}
