// Decides which definitions give a statement its meaning.
import { NIL, type NodeId } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import { type Classifier, type Definition, DefinitionIndex } from '../axioms/index.js';
import { append } from '../base/lists.js';
import type { Item } from '../terms/index.js';

export interface Meaning {
  readonly items: ReadonlySet<Item>;
  readonly definitions: ReadonlySet<Definition>;
}

/** Whether the definitions of an item are left out. */
export type Boundary = (item: Item) => boolean;

/** Past this many instances, a search takes it that what it looks for is among them. */
const MAX_INSTANCES = 100_000;

/**
 * The definitions that give statements their meaning, whether or not a proof uses them. All that a
 * definition mentions belongs to that meaning, its premises too.
 */
export class Meanings {
  private readonly indexes = new Map<string, DefinitionIndex>();
  private readonly overlaps = new Map<DefinitionIndex, Map<Item, readonly Definition[]>>();
  private readonly numbered = new Map<Item, Item>();

  constructor(readonly classifier: Classifier) {}

  /** Includes the irregular axioms that claim to be definitions. */
  definitionsIn(theory: TheoryEntry): DefinitionIndex {
    const { bench, shapes, declarations } = this.classifier;
    const index =
      this.indexes.get(theory.key) ??
      new DefinitionIndex(bench, shapes, declarations.axiomsOf(theory));
    this.indexes.set(theory.key, index);
    return index;
  }

  /** An overloaded constant at a type variable brings in all its instances, so this can be more than is needed. */
  of(theory: TheoryEntry, roots: readonly Item[], boundary?: Boundary): Meaning {
    const items = new Set(roots.map(item => this.renumbered(item)));
    const definitions = new Set<Definition>();
    for (const item of items) {
      for (const definition of boundary?.(item) ? [] : this.overlapping(theory, item)) {
        if (definitions.has(definition)) continue;
        definitions.add(definition);
        for (const used of this.mentions(definition)) items.add(this.renumbered(used));
      }
    }
    return { items, definitions };
  }

  /**
   * Whether the roots depend on an instance of the target's constant or type that passes `test`.
   * Unlike `of`, this keeps track of the types at which each definition is used.
   */
  reaches(
    theory: TheoryEntry,
    roots: readonly Item[],
    target: Item,
    test: (item: Item) => boolean,
    boundary?: Boundary,
  ): boolean {
    const { bench } = this.classifier;
    const conflicts = this.classifier.conflictsIn(theory);
    const heads = this.headsLeadingTo(target, this.of(theory, roots, boundary));
    const items = new Set(roots.map(item => this.renumbered(item)));
    for (const item of items) {
      if (items.size > MAX_INSTANCES) return true;
      if (bench.headOf(item) === bench.headOf(target) && test(item)) return true;
      for (const definition of boundary?.(item) ? [] : this.overlapping(theory, item)) {
        // A plain definition may lead to ever larger types, so it counts at all of them.
        const isSound = this.classifier.classify(definition.axiom, conflicts).kind !== 'plain';
        const matching = isSound && bench.match(definition.item, item);
        for (const used of this.mentions(definition))
          if (heads.has(bench.headOf(used)))
            items.add(this.renumbered(matching ? bench.instantiate(used, matching) : used));
      }
    }
    return false;
  }

  /** With each type variable replaced by a new type, which no definition is about. */
  atFreshTypes(items: readonly Item[]): Item[] {
    const { bench } = this.classifier;
    const s = bench.store;
    const variables = bench.typeVariables(s.list(items));
    const types = new Map<NodeId, NodeId>(
      variables.map((variable, i) => [variable, s.ty(s.fresh(i + 1), NIL)]),
    );
    return items.map(item => bench.replace(item, types));
  }

  /** What a sound definition mentions at types that the defined item does not determine. */
  looseItems(definition: Definition): Item[] {
    const { bench, shapes } = this.classifier;
    if (shapes.of(definition.axiom).kind === 'irregular') return [];
    const own = bench.typeVariables(definition.item);
    const isLoose = (node: NodeId): boolean =>
      bench.typeVariables(node).some(variable => !own.includes(variable));
    const items = this.mentions(definition);
    return isLoose(bench.store.list(items)) ? items.filter(isLoose) : [];
  }

  /** The type of a type definition does not depend on its morphisms. */
  private mentions({ axiom }: Definition): readonly Item[] {
    const { shapes } = this.classifier;
    const morphisms = shapes.of(axiom).defines.slice(1);
    return shapes.mentions(axiom).filter(item => !morphisms.includes(item));
  }

  private headsLeadingTo(target: Item, { definitions }: Meaning): Set<number> {
    const { bench } = this.classifier;
    const users = new Map<number, number[]>();
    for (const definition of definitions)
      for (const used of this.mentions(definition))
        append(users, bench.headOf(used), bench.headOf(definition.item));
    const heads = new Set([bench.headOf(target)]);
    for (const head of heads) for (const user of users.get(head) ?? []) heads.add(user);
    return heads;
  }

  private overlapping(theory: TheoryEntry, item: Item): readonly Definition[] {
    const index = this.definitionsIn(theory);
    const known = this.overlaps.get(index) ?? new Map<Item, readonly Definition[]>();
    const definitions = known.get(item) ?? index.overlapping(item);
    this.overlaps.set(index, known.set(item, definitions));
    return definitions;
  }

  private renumbered(item: Item): Item {
    const image = this.numbered.get(item) ?? this.classifier.bench.renumberTypes(item);
    this.numbered.set(item, image);
    return image;
  }
}
