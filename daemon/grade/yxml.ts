// Isabelle's encoding of values as XML trees, in its transfer syntax.

const X = '\x05';
const Y = '\x06';
const CLOSE = X + Y + X;

const node = (body: string): string => `${X}${Y}:${X}${body}${CLOSE}`;

export const NO_PROPERTIES = node('');

export const list = (items: readonly string[]): string => items.map(node).join('');

/** Pairs, nested to the right. */
export const tuple = (...parts: string[]): string =>
  parts.reduceRight((rest, part) => list([part, rest]));

/** As `XML.Encode.option`. */
export const optional = (item?: string): string => list(item === undefined ? [] : [item]);

/** What is within each of the outermost elements: the items of a list, or the parts of a pair. */
export function items(yxml: string): string[] {
  const found: string[][] = [];
  let depth = 0;
  for (const part of yxml.split(X)) {
    if (part === Y) depth--;
    if (depth > 0) found[found.length - 1].push(part);
    if (part === Y || !part.startsWith(Y)) continue;
    if (depth === 0) found.push([]);
    depth++;
  }
  return found.map(parts => parts.join(X));
}

export function withoutMarkup(yxml: string): string {
  const parts = yxml.split(X);
  return parts.filter(part => !part.startsWith(Y)).join('');
}

/** The name and the properties, as `name=value`, if the text starts with an element. */
export function markupOf(yxml: string): string[] | undefined {
  return yxml.startsWith(X + Y) ? yxml.split(X)[1].split(Y).slice(1) : undefined;
}
