import { encodeText } from '../decoding/bytes.js';
import { checkSmall } from '../decoding/limits.js';
import { Scanner } from '../decoding/scanner.js';
import { decodeText } from '../decoding/text.js';
import { unescapeXml, visitXml } from '../decoding/xml-reader.js';

/** An element of a small XML file. */
export interface XmlSetting {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Without blanks at its ends. */
  readonly text: string;
  readonly children: readonly XmlSetting[];
  readonly file: string;
  readonly line: number;
}

/** Reads another program's XML settings, such as svMultiPhysics's solver.xml, of up to 1 MiB. Gives the root. */
export function readXmlSettings(bytes: Uint8Array, fileName: string): XmlSetting {
  checkSmall(bytes, fileName);
  const scanner = new Scanner(encodeText(decodeText(bytes)), fileName);
  const decoder = new TextDecoder();
  const path: { text: string; children: XmlSetting[] }[] = [{ text: '', children: [] }];
  let [line, counted] = [1, 0];
  visitXml(scanner, {
    open({ name, attributes, offset }) {
      for (; counted < offset; counted++) if (scanner.bytes[counted] === 10) line++;
      const setting = { name, attributes, text: '', children: [], file: fileName, line };
      path[path.length - 1].children.push(setting);
      path.push(setting);
    },
    text: (start, end) =>
      (path[path.length - 1].text += unescapeXml(decoder.decode(scanner.bytes.subarray(start, end)))),
    close() {
      const [closed] = path.splice(-1);
      closed.text = closed.text.trim();
    },
  });
  return path[0].children[0];
}
