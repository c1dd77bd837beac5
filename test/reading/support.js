import { Classifier } from '../../dist/daemon/audit/classifier.js';
import { textOf } from '../../dist/daemon/reading/phrases.js';
import { Reader } from '../../dist/daemon/reading/reader.js';
import { formOf, readBack, TheoryView } from './read-back.js';

export const readerOf = (ledger, options) => new Reader(ledger, new Classifier(ledger), options);

/** Prints facts and reads them back. Returns how many there were, and those that came back changed. */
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
