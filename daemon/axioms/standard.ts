// Decides whether an axiom is one of a standard logic, and which names are reserved.
import { eqAxs, Tag, type TermId } from '../kernel/index.js';
import { AxiomBuilder } from './axiom-builder.js';
import type { Item, Workbench } from '../terms/index.js';
import { type Axioms, firstOrder, higherOrder, pure } from './logics.js';

export const LOGICS = ['Pure', 'FOL', 'ZF', 'HOL'] as const;
export type Logic = (typeof LOGICS)[number];

/** The class that every type variable in an axiom of the logic must have. */
export const BASE_CLASS: Record<Logic, string | undefined> = {
  Pure: undefined,
  FOL: 'IFOL.term',
  ZF: 'IFOL.term',
  HOL: 'HOL.type',
};

export interface StandardAxiom {
  /** Ours, whatever the recording calls the axiom. */
  readonly label: string;
  readonly logic: Logic;
}

/**
 * The standard logics. Their axioms have a model in which their constants and types have their
 * usual meaning. So those names are reserved: any other definition of one could contradict the axioms.
 */
export class Standard {
  private readonly builder: AxiomBuilder;
  /** By canonical form. */
  private readonly axioms = new Map<TermId, StandardAxiom>();

  constructor(private readonly bench: Workbench) {
    this.builder = new AxiomBuilder(bench);
    const metalogic = pure(this.builder);
    for (const [label, prop] of Object.entries(eqAxs(bench.store)))
      this.axioms.set(bench.canonical(prop), { label, logic: 'Pure' });
    for (const [logic, axioms] of Object.entries({
      ...firstOrder(metalogic),
      HOL: higherOrder(metalogic),
    }) as [Logic, Axioms][]) {
      for (const [label, { id }] of Object.entries(axioms))
        this.axioms.set(bench.canonical(id), { label, logic });
    }
  }

  /** `body` has no class premises and no outer quantifiers. */
  axiom(body: TermId): StandardAxiom | undefined {
    return this.axioms.get(this.bench.canonical(body));
  }

  reserves(item: Item): boolean {
    return (
      this.bench.store.tag(item) === Tag.Ty ? this.builder.types : this.builder.constants
    ).has(this.bench.nameOf(item));
  }

  isDefined(item: Item): boolean {
    return this.builder.definitions.has(this.bench.nameOf(item));
  }

  /** `equation` has no variable on its left. */
  isDefinition(name: string, equation: TermId): boolean {
    const expected = this.builder.definitions.get(name);
    return (
      expected !== undefined && this.bench.canonical(expected) === this.bench.canonical(equation)
    );
  }
}
