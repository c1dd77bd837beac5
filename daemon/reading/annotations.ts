// Which types a statement must show. A type that is not shown is the most general one that fits,
// with a different variable of the logic's base class for each unknown.
import type { TypeId } from '../kernel/index.js';
import { isOperand, isShownType, type Phrase, Preference } from './phrases.js';
import type { Slot } from './slots.js';
import type { Variable } from './terms.js';

export interface Annotations {
  readonly variables: ReadonlySet<Variable>;
  readonly phrases: ReadonlySet<Phrase>;
  /** If not, notation hides a constant whose type nothing else fixes. */
  readonly isComplete: boolean;
}

export interface Needs {
  /** Whether a reader would take an unknown for this type, if it is the only such unknown. */
  readonly isImplied: (type: TypeId) => boolean;
  /** The variables whose types are shown in any case. */
  readonly isListed: (variable: Variable) => boolean;
  readonly sizeOf: (type: TypeId) => number;
}

/** In the order of the text, but with the end of a list or an interval first: `[1, 2 :: nat]`. */
function phrasesIn(roots: readonly Phrase[]): Phrase[] {
  const phrases: Phrase[] = [];
  const todo = roots.toReversed();
  for (let phrase = todo.pop(); phrase; phrase = todo.pop()) {
    phrases.push(phrase);
    const operands = phrase.parts.filter(isOperand);
    const isEnclosed = operands.at(-1)?.place.next === 'delimiter';
    for (const operand of isEnclosed ? operands : operands.reverse()) todo.push(operand.phrase);
  }
  return phrases;
}

function misleadingUnknowns(slots: readonly Slot[], { isImplied }: Needs): Set<Slot> {
  const unknowns = new Set(slots.flatMap(slot => slot.unknowns()));
  const counts = new Map<TypeId, number>();
  for (const unknown of unknowns)
    for (const type of unknown.variables()) counts.set(type, (counts.get(type) ?? 0) + 1);
  return new Set([...unknowns].filter(({ type }) => !isImplied(type) || counts.get(type) !== 1));
}

/** `slots` are those of all variables and constants. */
export function annotate(
  roots: readonly Phrase[],
  variables: readonly Variable[],
  slots: readonly Slot[],
  needs: Needs,
): Annotations {
  const misleading = misleadingUnknowns(slots, needs);
  const show = (slot: Slot): boolean => {
    for (const unknown of slot.unknowns()) misleading.delete(unknown);
    slot.revealAll();
    return true;
  };
  const helps = (slot: Slot): boolean =>
    misleading.size > 0 && slot.unknowns().some(unknown => misleading.has(unknown));

  const phrases = phrasesIn(roots);
  for (const { parts } of phrases) for (const { shown } of parts.filter(isShownType)) show(shown);

  const listed = new Set(variables.filter(needs.isListed));
  for (const { slot } of listed) show(slot);
  const bySize = (a: { slot: Slot }, b: { slot: Slot }): number =>
    needs.sizeOf(a.slot.type) - needs.sizeOf(b.slot.type);
  for (const variable of variables.toSorted(bySize))
    if (helps(variable.slot) && show(variable.slot)) listed.add(variable);

  // `(f x :: real)` is plainer than `(f :: nat ⇒ real) x`.
  const rank = ({ preference }: { preference: Preference }): number =>
    Math.min(preference, Preference.Constant);
  const candidates = phrases
    .flatMap(phrase => (phrase.typed ? [{ phrase, ...phrase.typed }] : []))
    .sort((a, b) => rank(a) - rank(b) || bySize(a, b) || a.preference - b.preference);
  const annotated = new Set<Phrase>();
  for (const { phrase, slot } of candidates) if (helps(slot) && show(slot)) annotated.add(phrase);
  return { variables: listed, phrases: annotated, isComplete: misleading.size === 0 };
}
