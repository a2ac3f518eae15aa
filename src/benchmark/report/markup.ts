// HTML in which whatever is not marked up stays text.

class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };
type Content = Markup | string | number | false | readonly Content[];

/** For code of our own, and never for anything that a user wrote. */
export const verbatim = (text: string): Markup => new Markup(text);

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  return content === false ? '' : String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A template tag that escapes its values. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return verbatim(parts.reduce((text, part, index) => text + render(values[index - 1]!) + part));
}

/** JSON that cannot end the script element that holds it. */
export const scriptData = (data: unknown): Markup => verbatim(JSON.stringify(data).replaceAll('<', '\\u003c'));
