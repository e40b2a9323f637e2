import { FormatError, readXmlSettings, type XmlSetting } from '@oseen/io';
import type { Host } from '../stages/host.js';
import { folderOf } from './geometry-files.js';

/** Puts what each Include_xml holds in its place. */
function withIncludes(setting: XmlSetting, locate: (path: string) => string, host: Host): XmlSetting {
  const children = setting.children.flatMap((child) => {
    if (child.name !== 'Include_xml') return withIncludes(child, locate, host);
    const root = readXmlSettings(host.read(locate(child.text)), locate(child.text));
    return root.name === setting.name ? root.children : root;
  });
  return { ...setting, children };
}

const labelOf = ({ name, attributes }: XmlSetting): string => [name, ...attributes.values()].join(' ');

/** The settings of svMultiPhysics, which remember those that have been taken, so that all others can be listed. */
export class Settings {
  readonly root: XmlSetting;
  private taken = new Set<XmlSetting>();

  constructor(
    host: Host,
    private readonly file: string,
  ) {
    this.root = withIncludes(readXmlSettings(host.read(file), file), (path) => this.locate(path), host);
  }

  /** A path of the settings as the host knows it. */
  locate(path: string): string {
    return /^([/\\]|[a-z]:)/i.test(path) ? path : folderOf(this.file) + path;
  }

  fail({ file, line }: XmlSetting, problem: string, remedy = 'Correct the file'): never {
    throw new FormatError(file, { line }, problem, remedy);
  }

  all(parent: XmlSetting | undefined, name: string): XmlSetting[] {
    return parent?.children.filter((child) => child.name === name) ?? [];
  }

  take(parent: XmlSetting | undefined, name: string): XmlSetting | undefined {
    const setting = this.all(parent, name).at(-1);
    if (setting) this.taken.add(setting);
    return setting;
  }

  need(parent: XmlSetting, name: string): XmlSetting {
    return this.take(parent, name) ?? this.fail(parent, `<${parent.name}> lacks its <${name}>`);
  }

  /** In lower case, as svMultiPhysics compares most choices. */
  choice(parent: XmlSetting, name: string, fallback = ''): string {
    return this.take(parent, name)?.text.toLowerCase() ?? fallback;
  }

  flag(parent: XmlSetting, name: string): boolean {
    const value = this.choice(parent, name, 'false');
    if (/^(true|t|1|on|yes)$/.test(value)) return true;
    return /^(false|f|0|off|no)$/.test(value)
      ? false
      : this.fail(this.need(parent, name), `<${name}> is neither true nor false`);
  }

  /** Without a fallback, the number must be there. */
  number(parent: XmlSetting, name: string, fallback?: number): number {
    if (fallback !== undefined && this.all(parent, name).length === 0) return fallback;
    const setting = this.need(parent, name);
    const value = setting.text ? Number(setting.text.replace(/d/i, 'e')) : NaN;
    if (Number.isFinite(value)) return value;
    this.fail(setting, `<${name}> holds ${JSON.stringify(setting.text.slice(0, 40))}, which is not a number`);
  }

  /** Puts back all that `convert` took, if it gives nothing. */
  attempt<T>(convert: () => T | undefined): T | undefined {
    const before = this.taken;
    this.taken = new Set();
    const result = convert();
    if (result !== undefined) for (const setting of this.taken) before.add(setting);
    this.taken = before;
    return result;
  }

  /** The outermost settings of which nothing was taken. */
  rest(parent = this.root): string[] {
    const isTouched = (setting: XmlSetting): boolean => this.taken.has(setting) || setting.children.some(isTouched);
    return parent.children.flatMap((setting) => {
      if (isTouched(setting)) return this.rest(setting);
      const file = setting.file === this.file ? '' : ` of ${setting.file}`;
      return `${labelOf(setting)}${setting.text && `: ${setting.text.slice(0, 60)}`} (line ${setting.line}${file})`;
    });
  }
}
