// Notation as a tree, before it is known which types must be shown and where brackets go.
import { ATOM, type Side } from './signs.js';
import type { Slot } from './slots.js';

/** A part of the text that a page can link or set apart. */
export interface Mention {
  readonly text: string;
  readonly kind: 'constant' | 'type' | 'class' | 'variable';
  /** The full name. */
  readonly name: string;
}

export type Span = string | Mention;

export const textOf = (spans: readonly Span[]): string =>
  spans.map(span => (typeof span === 'string' ? span : span.text)).join('');

/** Where a phrase stands. */
export interface Place {
  /** It needs brackets unless its priority is higher, or is this one and it has the same side. */
  readonly above: number;
  readonly side?: Side;
  /** What comes next: a comma or a closing bracket, more of the term, or whatever follows the whole. */
  readonly next: 'delimiter' | 'term' | 'unknown';
}

export const DELIMITED: Place = { above: -1, next: 'delimiter' };
export const ARGUMENT: Place = { above: ATOM - 1, next: 'term' };

export interface Operand {
  readonly phrase: Phrase;
  readonly place: Place;
}

/** A type that is printed in any case. */
export interface ShownType {
  readonly shown: Slot;
}

export type Part = Span | Operand | ShownType;

/** The phrases that may show their types. The lower, the sooner one is chosen. */
export const enum Preference {
  Binder,
  Numeral,
  BoundedBinder,
  Constant,
  Compound,
}

export interface Phrase {
  readonly parts: readonly Part[];
  readonly priority: number;
  readonly side?: Side;
  /** It ends in a term that would seem to reach over whatever follows. */
  readonly isOpen?: boolean;
  readonly typed?: { readonly slot: Slot; readonly preference: Preference };
}

export const atom = (...parts: Part[]): Phrase => ({ parts, priority: ATOM });

export const isOperand = (part: Part): part is Operand =>
  typeof part !== 'string' && 'phrase' in part;
export const isShownType = (part: Part): part is ShownType =>
  typeof part !== 'string' && 'shown' in part;

export function joined<T>(items: readonly (readonly T[])[], separator: T): T[] {
  return items.flatMap((item, i) => (i > 0 ? [separator, ...item] : item));
}

/** `open a, b, c close` */
export function enumeration(open: string, items: readonly Phrase[], close: string): Phrase {
  const operands = items.map((phrase): Part[] => [{ phrase, place: DELIMITED }]);
  return atom(open, ...joined<Part>(operands, ', '), close);
}

/** Before `::`, only an application or an arithmetical term goes without brackets. */
const BEFORE_TYPE: Place = { above: 59, next: 'term' };

/** Writes phrases out, with the brackets that they need. */
export class Layout {
  constructor(
    private readonly annotated: ReadonlySet<Phrase>,
    private readonly typeSpans: (slot: Slot) => Span[],
  ) {}

  of(phrase: Phrase): Span[] {
    const spans: Span[] = [];
    this.write(spans, phrase, { above: -1, next: 'unknown' }, false);
    return spans;
  }

  private write(out: Span[], phrase: Phrase, place: Place, isLastFollowed: boolean): void {
    const showsType = phrase.typed !== undefined && this.annotated.has(phrase);
    const { above, side, next } = showsType ? BEFORE_TYPE : place;
    const isFollowed = next === 'term' || (next === 'unknown' && isLastFollowed);
    const isTight =
      phrase.priority > above ||
      (phrase.priority === above && side !== undefined && phrase.side === side);
    const isBracketed = !isTight || (phrase.isOpen === true && isFollowed);
    const isTypeBracketed = showsType && place.next !== 'delimiter';
    if (isTypeBracketed) out.push('(');
    if (isBracketed) out.push('(');
    for (const part of phrase.parts) {
      if (isOperand(part)) this.write(out, part.phrase, part.place, isFollowed && !isBracketed);
      else if (isShownType(part)) this.append(out, part.shown);
      else out.push(part);
    }
    if (isBracketed) out.push(')');
    if (showsType) {
      out.push(' :: ');
      this.append(out, phrase.typed.slot);
    }
    if (isTypeBracketed) out.push(')');
  }

  private append(out: Span[], slot: Slot): void {
    for (const span of this.typeSpans(slot)) out.push(span);
  }
}
