import { Classifier, withNotation } from '../axioms/index.js';
import type { Failure, Rejected, Sides } from '../checker/jobs.js';
import { importTable, PureStore, type Table } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { textOf } from './phrases.js';
import { attempt, Reader } from './reader.js';
import { type ReadingOptions, Statement } from './statement.js';
import type { Vocabulary } from './vocabulary.js';

const MAX_LENGTH = 2000;
/** The second is for terms that differ only by their types. */
const OPTIONS: readonly ReadingOptions[] = [
  { exactNames: true },
  { exactNames: true, allVariables: true, allTypeVariables: true },
];

const readers = new WeakMap<Ledger, Reader>();

/** One text for each term, no two of them equal. */
function readTerms(vocabulary: Vocabulary, terms: Table): string[] | undefined {
  const store = new PureStore();
  const nodes = store.items(importTable(store, terms));
  for (const options of OPTIONS) {
    const statement = new Statement(store, vocabulary, nodes, [], options);
    const conditions = statement.conditions();
    const texts = statement.terms.map(spans => textOf([...spans, ...conditions]));
    if (texts.some(text => text.length > MAX_LENGTH)) return undefined;
    if (new Set(texts).size === new Set(nodes).size) return texts;
  }
  return undefined;
}

/** A rejection whose terms have a reading too, if they are well-formed. */
export function withReading(rejected: Rejected, ledger: Ledger, theory: TheoryEntry): Failure {
  const failure = withNotation(rejected, ledger, theory);
  const terms = rejected.notated?.terms;
  if (!terms) return failure;
  // Later theories of the ledger may still be unchecked, so this classifier does not look ahead.
  const reader = readers.get(ledger) ?? new Reader(ledger, new Classifier());
  readers.set(ledger, reader);
  const texts = attempt(() => readTerms(reader.vocabularyOf(theory), terms));
  if (!texts) return failure;
  const reading: Sides = {
    ...(failure.expected && { expected: texts[0] }),
    ...(failure.found && { found: texts.at(-1) }),
  };
  return { ...failure, reading };
}
