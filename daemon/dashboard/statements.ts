import { Classifier } from '../axioms/index.js';
import type { Axiom } from '../terms/index.js';
import { messageOf } from '../base/errors.js';
import type { Entry, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { printAxiom, printStatement } from '../print/statements.js';
import { printable } from '../base/printable.js';

const STATEMENT_LENGTH = 4000;
const classifiers = new WeakMap<Ledger, Classifier>();

export function classifierOf(ledger: Ledger): Classifier {
  if (!classifiers.has(ledger)) classifiers.set(ledger, new Classifier(ledger));
  return classifiers.get(ledger) as Classifier;
}

/** A logic's notation comes from a theory that is known to be well-formed. After a broken stream, a block may not be. */
function show(
  print: typeof printStatement,
  block: Uint8Array,
  ledger: Ledger,
  wellFormed: TheoryEntry | undefined,
): string {
  try {
    return print(block, {
      maxLength: STATEMENT_LENGTH,
      ...(wellFormed && classifierOf(ledger).vocabularyOf(wellFormed)),
    });
  } catch (error) {
    return `(the statement cannot be shown: ${printable(messageOf(error))})`;
  }
}

export function factText(ledger: Ledger, entry: Entry): string {
  const block = ledger.statementOf(entry);
  return block
    ? show(printStatement, block, ledger, entry.verdict && entry.theory)
    : '(no statement was recorded)';
}

/** For an axiom that a replayed proof used. */
export function axiomText(ledger: Ledger, { value, theory }: Axiom): string {
  return show(printAxiom, value, ledger, theory);
}
