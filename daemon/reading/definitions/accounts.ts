// The plainest true account of a definition: rules that determine it, or else the axiom itself.
import type { Classifier, Definition } from '../../axioms/index.js';
import { type NodeId, Tag, type TermId } from '../../kernel/index.js';
import type { Fact } from '../../ledger/entries.js';
import { type Datatype, DatatypeSearch } from './datatypes.js';
import { EquationSearch } from './equations.js';
import { PredicateSearch } from './predicates.js';
import type { Rules } from './rules.js';

export type Account =
  | { readonly by: 'datatype'; readonly datatype: Datatype }
  /** The facts determine the constants, at the types that their sorts allow. */
  | {
      readonly by: 'equations' | 'rules';
      readonly constants: readonly TermId[];
      readonly facts: readonly Fact[];
    }
  /** The facts are equations that hold, but are not known to determine it. */
  | { readonly by: 'axiom'; readonly facts: readonly Fact[] };

export const BY_AXIOM: Account = { by: 'axiom', facts: [] };
/** For the search about one definition. */
const MAX_STEPS = 2_000_000;

export class Accounts {
  private readonly datatypes = new Map<string, Datatype | undefined>();
  private readonly accounts = new Map<string, Account>();

  constructor(
    private readonly classifier: Classifier,
    readonly rules: Rules,
  ) {}

  of(definition: Definition): Account {
    const key = `${definition.axiom.name} ${definition.item}`;
    const account =
      this.accounts.get(key) ?? this.bounded(() => this.search(definition)) ?? BY_AXIOM;
    this.accounts.set(key, account);
    return account;
  }

  datatype(name: string): Datatype | undefined {
    const { rules } = this;
    if (!this.datatypes.has(name)) {
      const home = this.classifier.declarations.type(rules.vocabulary.theory, name)?.theory;
      this.datatypes.set(
        name,
        home && this.isHol ? new DatatypeSearch(rules).find(name, home) : undefined,
      );
    }
    return this.datatypes.get(name);
  }

  /** The datatype of which the constant is a constructor or the `case`. */
  datatypeWith(name: string): Datatype | undefined {
    const { bench, declarations } = this.classifier;
    const s = bench.store;
    let result = declarations.constantType(this.rules.vocabulary.theory, name);
    if (result === undefined) return undefined;
    const last = this.rules.domains(result).at(-1);
    while (s.isFun(result)) result = s.range(result);
    const of = (type: NodeId | undefined): Datatype | undefined =>
      type !== undefined && s.tag(type) === Tag.Ty ? this.datatype(bench.nameOf(type)) : undefined;
    const made = of(result);
    if (made?.constructors.some(({ constant }) => bench.nameOf(constant) === name)) return made;
    const taken = s.tag(result) === Tag.Tv ? of(last) : undefined;
    return taken?.caseName === name ? taken : undefined;
  }

  /** Nothing, if the work is too much. */
  bounded<T>(work: () => T): T | undefined {
    try {
      return this.classifier.bench.terms.within(MAX_STEPS, work);
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private get isHol(): boolean {
    return this.rules.vocabulary.judgement === 'HOL.Trueprop';
  }

  private search({ axiom, item }: Definition): Account {
    const { classifier, rules } = this;
    const { bench, declarations, shapes } = classifier;
    const { kind } = classifier.classify(axiom, classifier.conflictsIn(rules.vocabulary.theory));
    if (!this.isHol || kind === 'plain') return BY_AXIOM;
    if (bench.store.tag(item) === Tag.Ty) {
      const datatype = this.datatype(bench.nameOf(item));
      return datatype ? { by: 'datatype', datatype } : BY_AXIOM;
    }
    const constant = kind === 'definition' ? shapes.definiens(axiom)?.[0] : undefined;
    if (constant === undefined) return BY_AXIOM;
    const closure = new PredicateSearch(rules).determining(constant, axiom.theory);
    if (closure) return { by: 'rules', constants: [closure.constant], facts: closure.facts };
    const equations = new EquationSearch(rules, declarations);
    const candidates = equations.candidates(constant, axiom.theory);
    for (const candidate of candidates) {
      const group = equations.determining(candidate, axiom.theory);
      if (!group) continue;
      const constants = group.map(member => member.constant);
      return { by: 'equations', constants, facts: group.flatMap(({ facts }) => facts) };
    }
    return { by: 'axiom', facts: candidates.at(0)?.facts ?? [] };
  }
}
