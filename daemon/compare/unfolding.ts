// Decides what a term is once its defined constants are unfolded.
import { Tag, type TermId } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import type { Conflicts, Definition } from '../axioms/index.js';
import type { Meanings } from './meaning.js';

/** Unfolding can take exponentially many steps. */
const MAX_STEPS = 300_000;

/** Replaces constants by their definitions in one theory. */
export class Unfolding {
  constructor(
    private readonly meanings: Meanings,
    private readonly theory: TheoryEntry,
    private readonly conflicts: Conflicts,
  ) {}

  /** Through the definitions that pass `isWanted`. It gives nothing if that is too much work. */
  of(term: TermId, isWanted: (definition: Definition) => boolean): TermId | undefined {
    const { store, terms } = this.meanings.classifier.bench;
    return terms.within(MAX_STEPS, () => {
      let current = term;
      for (;;) {
        const values = store.collect<TermId>(Tag.Ct, current).flatMap(constant => {
          const value = this.valueOf(constant, isWanted);
          return value === undefined ? [] : [[constant, value] as const];
        });
        if (values.length === 0) return current;
        current = terms.rewrite(current, new Map(values));
      }
    });
  }

  /** One step, by a sound definition. */
  valueOf(constant: TermId, isWanted: (definition: Definition) => boolean): TermId | undefined {
    const { classifier } = this.meanings;
    const { bench, declarations, shapes } = classifier;
    const item = declarations.itemOf(this.theory, constant);
    for (const definition of this.meanings.definitionsIn(this.theory).withHeadOf(item)) {
      const { kind } = classifier.classify(definition.axiom, this.conflicts);
      const sides =
        kind === 'definition' && isWanted(definition) && shapes.definiens(definition.axiom);
      const matching = sides && bench.match(sides[0], constant);
      if (matching) return bench.instantiate(sides[1], matching);
    }
    return undefined;
  }
}
