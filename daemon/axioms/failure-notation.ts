// Decides whether a rejection may be printed in the notation of a standard logic.
import { LimitReached } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Failure, Rejected } from '../checker/jobs.js';
import { Classifier } from './classifier.js';

const classifiers = new WeakMap<Ledger, Classifier>();

function notationOf(ledger: Ledger, theory: TheoryEntry): ReadonlySet<string> {
  const classifier = classifiers.get(ledger) ?? new Classifier(ledger);
  classifiers.set(ledger, classifier);
  try {
    return classifier.notation(theory);
  } catch (error) {
    // An axiom too large for this thread costs the notation, and not the verdict.
    if (error instanceof RangeError || error instanceof LimitReached) return new Set();
    throw error;
  }
}

/**
 * A rejection with its terms as the audit prints them. A worker cannot tell `False` from a constant
 * that only bears its name, so it prints them both ways and the classifier chooses.
 */
export function withNotation(
  { failure, notated }: Rejected,
  ledger: Ledger,
  theory: TheoryEntry,
): Failure {
  if (!notated) return failure;
  const standard = notationOf(ledger, theory);
  const applies = standard.size > 0 && notated.constants.every(name => standard.has(name));
  return applies ? { ...failure, ...notated.sides } : failure;
}
