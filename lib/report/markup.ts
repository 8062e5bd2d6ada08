/** Markup that is safe to put in a page. Only `html` makes it, and that escapes everything else. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.reduce((text, literal, index) => text + render(values[index - 1]) + literal));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.reduce<string>((text, item) => text + render(item), '');
  if (content === false || content === undefined) return '';
  return typeof content === 'number'
    ? String(content)
    : content.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function joined(items: readonly Content[], separator: Content): Content {
  return items.map((item, index) => [index > 0 && separator, item]);
}
