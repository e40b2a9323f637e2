/** Text for a quoted XML attribute. Control characters that XML forbids become U+FFFD. */
export const escapeXml = (text: string): string =>
  text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/\p{Cc}/gu, '\ufffd');

export const vtkHeader = (type: string): string =>
  `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`;
