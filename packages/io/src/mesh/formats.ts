import type { NoticeListener } from '@oseen/geometry';
import { encodeText } from '../decoding/bytes.js';
import { isDolfin, readDolfin } from '../dolfin.js';
import type { Elements } from './element-list.js';
import { FormatError } from '../format-error.js';
import { isBinaryGmsh, isGmsh, readGmsh } from '../gmsh/read.js';
import { unpack } from '../decoding/limits.js';
import { isMedit, readMedit } from '../medit.js';
import { isBinaryStl, isTextStl, readBinaryStl, readTextStl, resemblesBinaryStl } from '../stl.js';
import { decodeText } from '../decoding/text.js';
import { isBinaryLegacyVtk, isLegacyVtk, readLegacyVtk } from '../vtk/read-legacy.js';
import { isVtkXml, readVtkXml } from '../vtk/read-xml.js';

const HEAD_BYTES = 65_536;

/** Tells the format from the content, and reads it. */
export function readElements(packed: Uint8Array, file: string, onNotice: NoticeListener): Elements {
  const { content: bytes, allowance } = unpack(packed, file);
  const head = decodeText(bytes.subarray(0, HEAD_BYTES));
  const text = (): Uint8Array => encodeText(decodeText(bytes, { onNotice }));
  if (isBinaryStl(bytes)) return readBinaryStl(bytes, file, onNotice);
  if (isBinaryLegacyVtk(head)) return readLegacyVtk(bytes, file, true, onNotice);
  if (isLegacyVtk(head)) return readLegacyVtk(text(), file, false, onNotice);
  if (isDolfin(head)) return readDolfin(text(), file);
  if (isBinaryGmsh(head)) return readGmsh(bytes, file, true);
  if (isGmsh(head)) return readGmsh(text(), file, false);
  if (isMedit(head)) return readMedit(text(), file, onNotice);
  const start = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  if (isVtkXml(start)) return readVtkXml(bytes, file, allowance, onNotice);
  if (isVtkXml(head)) return readVtkXml(text(), file, allowance, onNotice);
  if (resemblesBinaryStl(bytes)) return readBinaryStl(bytes, file, onNotice);
  if (isTextStl(head)) return readTextStl(decodeText(bytes, { onNotice }), file, onNotice);
  if (head.startsWith('version https://git-lfs')) {
    throw new FormatError(file, undefined, 'it is a Git LFS pointer, not the mesh itself', 'Run "git lfs pull"');
  }
  const problem = bytes.length === 0 ? 'it is empty' : 'it is not in a known mesh format';
  throw new FormatError(file, undefined, problem, 'Save it as Gmsh, VTK (.vtu, .vtp, .vtk), STL, Medit or Dolfin XML');
}
