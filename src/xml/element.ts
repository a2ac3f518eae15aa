// An XML element that remembers what has been read of it, so that the rest can be reported.
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { ConfigError } from '../errors.js';
import { didYouMean, suggest } from '../model/suggest.js';
import { describeValue } from '../problem/describe.js';

const ATTRIBUTES = ':@';
const TEXT = '#text';

type Parsed = Readonly<Record<string, unknown>>;

export class Element {
  readonly children: Element[];
  isRead = false;
  private readonly content: string;
  private readonly asked = new Set<string>();

  constructor(
    readonly name: string,
    readonly path: string,
    nodes: readonly Parsed[],
    readonly attributes: Readonly<Record<string, string | undefined>> = {},
  ) {
    this.content = nodes.map((node) => node[TEXT] ?? '').join('');
    this.children = nodes.flatMap((node) => {
      const child = Object.keys(node).find((key) => key !== ATTRIBUTES && key !== TEXT);
      if (child === undefined) return [];
      const attributes = node[ATTRIBUTES] as Element['attributes'] | undefined;
      return new Element(child, path ? `${path}/${child}` : child, node[child] as Parsed[], attributes);
    });
  }

  /** The children with any of these names, in the file's order. */
  all(...names: string[]): Element[] {
    for (const name of names) this.asked.add(name);
    const found = this.children.filter(({ name }) => names.includes(name));
    for (const child of found) child.isRead = true;
    return found;
  }

  one(name: string): Element | undefined {
    const [first, second] = this.all(name);
    if (second) throw new ConfigError(`${second.path} appears twice.`);
    return first;
  }

  text(): string {
    return this.content;
  }

  number(): number {
    const value = this.content === '' ? NaN : Number(this.content);
    if (Number.isFinite(value)) return value;
    throw new ConfigError(`${this.path} is ${describeValue(this.content)}, but it must be a number.`);
  }

  /** What the text stands for. */
  choice<T>(meanings: Readonly<Record<string, T>>): T {
    if (Object.hasOwn(meanings, this.content)) return meanings[this.content]!;
    const hint = suggest(this.content, Object.keys(meanings));
    throw new ConfigError(`${this.path} is ${describeValue(this.content)}, which is not supported.${hint}`);
  }

  flag(): boolean {
    return this.choice({ true: true, false: false });
  }

  /** Accepts a child only where it asks for what plankiln does anyway. */
  allowOnly(name: string, ...values: string[]): void {
    this.one(name)?.choice(Object.fromEntries(values.map((value) => [value, true])));
  }

  /** The paths of the unread elements that may be ignored. Any other unread element is an error. */
  leftOver(mayIgnore: (name: string) => boolean): string[] {
    return this.children.flatMap((child) => {
      if (child.isRead) return child.leftOver(mayIgnore);
      if (mayIgnore(child.name)) return [child.path];
      throw new ConfigError(`<${child.name}> in ${this.path} is not supported.${didYouMean(child.name, this.asked)}`);
    });
  }
}

function parse(text: string): Parsed[] {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    removeNSPrefix: true,
    ignoreDeclaration: true,
    ignorePiTags: true,
    parseTagValue: false,
  });
  try {
    return parser.parse(text) as Parsed[];
  } catch (error) {
    throw new ConfigError(`The XML cannot be read: ${(error as Error).message}`);
  }
}

export function parseRoot(text: unknown, name: string): Element {
  if (typeof text !== 'string') throw new ConfigError(`The XML is ${describeValue(text)}, but it must be text.`);
  if (/<!DOCTYPE/i.test(text.replace(/<!--.*?(-->|$)/gs, ''))) throw new ConfigError('<!DOCTYPE> is not supported.');
  const verdict = XMLValidator.validate(text);
  if (verdict !== true)
    throw new ConfigError(`The XML is not well formed at line ${verdict.err.line}: ${verdict.err.msg}`);
  const roots = new Element('', '', parse(text)).children;
  if (roots.length === 1 && roots[0]!.name === name) return roots[0]!;
  throw new ConfigError(
    `The root element must be one <${name}>, but it is ${roots.map((root) => `<${root.name}>`).join(', ')}.`,
  );
}
