// Which definitions from outside the library give a constant of the library its meaning at a type.
import { type Classifier, type Definition, DefinitionIndex } from '../axioms/index.js';
import type { Item } from '../terms/index.js';
import { Tag } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import type { Libraries } from './libraries.js';

/** Past this many instances, all the additions count. */
const MAX_INSTANCES = 10_000;

/**
 * `plus` at a new type is defined by whoever makes the instance, and so is much that the library
 * builds on it, such as `sum` and `2`.
 */
export class AddedInstances {
  readonly all: readonly Definition[];
  private index?: DefinitionIndex;
  private readonly needs = new Map<Definition, readonly Item[]>();
  private readonly found = new Map<Item, readonly Definition[]>();

  constructor(
    private readonly classifier: Classifier,
    private readonly libraries: Libraries,
    private readonly theory: TheoryEntry,
  ) {
    const { bench, shapes, declarations } = classifier;
    const foreign = [...declarations.ancestorsOf(theory)].filter(one => !libraries.has(one));
    const { all } = new DefinitionIndex(bench, shapes, declarations.axiomsDeclaredBy(foreign));
    this.all = all.filter(({ item }) =>
      libraries.has(declarations.ownerOf(theory, item) ?? theory),
    );
  }

  /** A type variable stands for a type about which nothing is defined. */
  behind(root: Item): readonly Definition[] {
    const known = this.found.get(root) ?? this.search(root);
    this.found.set(root, known);
    return known;
  }

  private search(root: Item): readonly Definition[] {
    const { bench } = this.classifier;
    const added = new Set<Definition>();
    const items = new Set([root]);
    for (const item of items) {
      if (items.size > MAX_INSTANCES) return this.all;
      for (const definition of this.definitionsOf(item)) {
        const matching = bench.match(definition.item, item);
        if (!matching) continue;
        if (!this.libraries.has(definition.axiom.theory)) added.add(definition);
        else
          for (const need of this.needsOf(definition)) items.add(bench.instantiate(need, matching));
      }
    }
    return [...added];
  }

  private definitionsOf(item: Item): readonly Definition[] {
    const { bench, shapes, declarations } = this.classifier;
    this.index ??= new DefinitionIndex(bench, shapes, declarations.axiomsOf(this.theory));
    return this.index.withHeadOf(item);
  }

  /**
   * The overloaded constants that a definition of the library comes down to, as far as they depend
   * on its type variables. The library itself defines all others.
   */
  private needsOf(definition: Definition): readonly Item[] {
    const { bench } = this.classifier;
    const s = bench.store;
    const known = this.needs.get(definition);
    if (known) return known;
    this.needs.set(definition, []);
    const needs = new Set<Item>();
    for (const item of new Set(definition.uses)) {
      if (s.tag(item) !== Tag.Ct || !s.contains(item, Tag.Tv)) continue;
      const definitions = this.definitionsOf(item);
      const [only] = definitions;
      const isFixed = definitions.length === 1 && this.libraries.has(only.axiom.theory);
      const matching = isFixed && bench.match(only.item, item);
      if (matching)
        for (const need of this.needsOf(only)) needs.add(bench.instantiate(need, matching));
      else if (definitions.length > 0) needs.add(item);
    }
    this.needs.set(definition, [...needs]);
    return [...needs];
  }
}
