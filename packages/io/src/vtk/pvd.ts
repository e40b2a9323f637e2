import { encodeText } from '../decoding/bytes.js';
import { escapeXml, vtkHeader } from './xml.js';

/** A ParaView collection: the time of each file, whose path is relative to the collection. */
export function writePvd(steps: readonly { time: number; file: string }[]): Uint8Array {
  const entries = steps.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escapeXml(file)}"/>\n`);
  return encodeText(`${vtkHeader('Collection')}<Collection>\n${entries.join('')}</Collection>\n</VTKFile>\n`);
}
