/** Text that is already markup. */
export interface Markup {
  readonly markup: string;
}

export type Content = Markup | string | number | undefined | readonly Content[];

function toMarkup(content: Content): string {
  if (content === undefined) return '';
  if (typeof content !== 'object') return String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return 'markup' in content ? content.markup : content.map(toMarkup).join('');
}

/** A template that escapes whatever is put into it, except other templates. */
export const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup => ({
  markup: parts.map((part, k) => part + toMarkup(contents[k])).join(''),
});
