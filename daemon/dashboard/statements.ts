import { Classifier } from '../axioms/index.js';
import type { Axiom } from '../terms/index.js';
import { messageOf } from '../base/errors.js';
import type { Entry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { printStatement } from '../print/statements.js';
import { Reader, textOf } from '../reading/index.js';
import { printable } from '../base/printable.js';

const STATEMENT_LENGTH = 4000;
const classifiers = new WeakMap<Ledger, Classifier>();
const readers = new WeakMap<Ledger, Reader>();

export function classifierOf(ledger: Ledger): Classifier {
  if (!classifiers.has(ledger)) classifiers.set(ledger, new Classifier(ledger));
  return classifiers.get(ledger) as Classifier;
}

function readerOf(ledger: Ledger): Reader {
  const reader = readers.get(ledger) ?? new Reader(ledger, classifierOf(ledger));
  readers.set(ledger, reader);
  return reader;
}

/** After a broken stream, a block may not be well-formed. */
function show(print: () => string): string {
  try {
    const text = print();
    return text.length > STATEMENT_LENGTH ? `${text.slice(0, STATEMENT_LENGTH)}…` : text;
  } catch (error) {
    return `(the statement cannot be shown: ${printable(messageOf(error))})`;
  }
}

/** Notation comes from a theory that is known to be well-formed, as it is once the entry has a verdict. */
export function factText(ledger: Ledger, entry: Entry): string {
  const block = ledger.statementOf(entry);
  if (!block) return '(no statement was recorded)';
  if (!entry.verdict) return show(() => printStatement(block, { maxLength: STATEMENT_LENGTH }));
  return show(() => textOf(readerOf(ledger).fact(entry)));
}

/** For an axiom that a replayed proof used. */
export function axiomText(ledger: Ledger, axiom: Axiom): string {
  return show(() => textOf(readerOf(ledger).axiom(axiom)));
}
