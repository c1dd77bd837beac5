import type { Readings } from '../reliance/index.js';
import { textOf } from './phrases.js';
import type { Reader } from './reader.js';

/** What a comparison is given, so that it can word its findings without knowing the printer. */
export function readingsOf(reader: Reader): Readings {
  const { store } = reader.classifier.bench;
  return {
    axiom: (axiom, theory) => textOf(reader.axiom(axiom, {}, theory)),
    goal: ({ entry, holes }) =>
      textOf(reader.fact(entry, { allVariables: true, exactNames: holes !== undefined })),
    value: (term, theory) => textOf(reader.sequent(theory, store, [term], { expands: true })),
  };
}
