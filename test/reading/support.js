import { Classifier } from '../../dist/daemon/axioms/classifier.js';
import { textOf } from '../../dist/daemon/reading/phrases.js';
import { Reader, trustSigns } from '../../dist/daemon/reading/reader.js';
import { formOf, readBack, TheoryView } from './read-back.js';

export function readerOf(ledger, { trustsSigns } = {}) {
  if (trustsSigns) trustSigns(ledger);
  return new Reader(ledger, new Classifier(ledger));
}

/** Prints facts and reads them back. Returns those that came back changed. */
export function roundTrips(reader, facts, options) {
  const views = new Map();
  const faults = [];
  for (const { entry } of facts) {
    const block = reader.ledger.statementOf(entry);
    if (!block) continue;
    if (!views.has(entry.theory)) views.set(entry.theory, new TheoryView(reader, entry.theory));
    const text = textOf(reader.fact(entry, options));
    const [store, root] = reader.load(block, 'sequent');
    try {
      if (readBack(text, views.get(entry.theory)) !== formOf(store, store.items(root)))
        faults.push(`${entry.name} reads as another statement: ${text}`);
    } catch (error) {
      faults.push(`${entry.name}: ${error.message}: ${text}`);
    }
  }
  return faults;
}
