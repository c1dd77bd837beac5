// Constructors determine a type, up to isomorphism, if they are injective and distinct, and make
// every value in finitely many steps.
import { type NodeId, Tag, type TermId, type TypeId } from '../../kernel/index.js';
import type { TheoryEntry } from '../../ledger/entries.js';
import type { Case, Rules } from './rules.js';

/** For each argument of a container of the library, the set of the values that it holds. */
const SELECTORS = new Map([
  ['List.list', ['List.list.set']],
  ['Option.option', ['Option.option.set_option']],
  ['Product_Type.prod', ['Basic_BNFs.fsts', 'Basic_BNFs.snds']],
  ['Sum_Type.sum', ['Basic_BNFs.setl', 'Basic_BNFs.setr']],
  ['fun', ['', 'Set.image']],
]);
const CONTENTS = [...SELECTORS.values()].flat().filter(Boolean);

export interface Datatype {
  readonly type: TypeId;
  readonly constructors: readonly { readonly constant: TermId; readonly arity: number }[];
  /** The types that its induction rule covers as well, as in a mutual datatype. */
  readonly companions: readonly TypeId[];
  /** The constructors of them all, as that rule has them. */
  readonly family: string;
  /** The name of the constant that tells them apart, unless it is a record's. */
  readonly caseName?: string;
}

export class DatatypeSearch {
  constructor(private readonly rules: Rules) {}

  /** Mutual types must agree on each other's constructors. */
  find(name: string, home: TheoryEntry): Datatype | undefined {
    const found = this.first(name, home);
    const names = found?.companions.map(one => this.rules.bench.nameOf(one)) ?? [];
    const agrees = (other: string): boolean =>
      other === name || this.first(other, home)?.family === found?.family;
    return names.every(agrees) ? found : undefined;
  }

  private first(name: string, home: TheoryEntry): Datatype | undefined {
    const { rules } = this;
    for (const fact of rules.lists(home, /[._]induct$/).flat()) {
      const generated = this.generated(rules.propositionOf(fact), name);
      const free =
        generated && (this.withCase(generated, home) ?? this.withInjection(generated, home));
      if (free && rules.areSound([fact])) return free;
    }
    return undefined;
  }

  private generated(prop: TermId, name: string): Datatype | undefined {
    const { rules } = this;
    const { bench } = rules;
    const s = bench.store;
    const induction = rules.induction(prop);
    if (!induction) return undefined;
    const [type, ...more] = rules.domains(s.right(induction.predicate));
    if (type === undefined || more.length > 0 || s.tag(type) !== Tag.Ty) return undefined;
    const isGeneral =
      bench.areDistinctVariables(s.items(s.right(type))) && this.isUnconstrained(prop);
    if (bench.nameOf(type) !== name || !isGeneral) return undefined;
    const { cases, predicate, predicates } = induction;
    const companions = predicates.map(one => s.domain(s.right(one)));
    const isUniform = companions.every(
      one => s.tag(one) === Tag.Ty && s.right(one) === s.right(type),
    );
    if (!isUniform || new Set(companions).size < companions.length) return undefined;
    if (!cases.every(one => this.isStructural(one, predicates, companions))) return undefined;
    const constructors = cases
      .filter(one => one.predicate === predicate)
      .map(({ patterns, variables }) => ({
        constant: bench.spine(patterns[0])[0],
        arity: variables.length,
      }));
    const heads = cases.map(({ patterns }) => bench.nameOf(bench.spine(patterns[0])[0]));
    return { type, constructors, companions, family: JSON.stringify(heads.sort()) };
  }

  private isUnconstrained(prop: TermId): boolean {
    const { bench, vocabulary } = this.rules;
    return bench
      .typeVariables(prop)
      .flatMap(variable => bench.store.classesOf(bench.store.right(variable)))
      .every(name => vocabulary.baseSort.includes(name));
  }

  /** `C x₁ … xₙ`, given the claim for every value of these types that the `x` are or hold. */
  private isStructural(
    { variables, hypotheses, patterns }: Case,
    predicates: readonly TermId[],
    companions: readonly NodeId[],
  ): boolean {
    const { rules } = this;
    const { bench } = rules;
    const s = bench.store;
    if (patterns.length !== 1) return false;
    const [head, args] = bench.spine(patterns[0]);
    if (s.tag(head) !== Tag.Ct || s.list(args) !== s.list(variables)) return false;
    const given = hypotheses.map(one => this.pathOf(one, variables, predicates));
    const isCovered = (type: NodeId, path: string): boolean => {
      bench.terms.step();
      if (companions.includes(type)) return given.includes(path);
      if (s.tag(type) !== Tag.Ty) return true;
      const selectors = SELECTORS.get(bench.nameOf(type)) ?? [];
      return s.items(s.right(type)).every((arg, i) => isCovered(arg, `${path} ${selectors[i]}`));
    };
    return !given.includes(undefined) && variables.every((x, i) => isCovered(s.right(x), `${i}`));
  }

  /** The way from an argument to what a hypothesis is about, such as `1 List.list.set`. */
  private pathOf(
    hypothesis: TermId,
    args: readonly TermId[],
    predicates: readonly TermId[],
  ): string | undefined {
    const { rules } = this;
    const { variables, premises, conclusion } = rules.open(hypothesis);
    const paths = new Map(args.map((x, i) => [x, `${i}`]));
    for (const premise of premises) {
      const [member, set] = rules.argumentsOf(rules.formulaOf(premise), 'Set.member', 2) ?? [];
      const path = set && paths.get(this.containerOf(set) as TermId);
      if (!path || !variables.includes(member) || paths.has(member)) return undefined;
      paths.set(member, `${path} ${rules.bench.nameOf(rules.bench.spine(set)[0])}`);
    }
    const claim = rules.generalClaim(conclusion);
    const isOfOne = claim && predicates.includes(claim[0]) && claim[1].length === 1;
    return isOfOne ? paths.get(claim[1][0]) : undefined;
  }

  private containerOf(set: TermId): TermId | undefined {
    const { rules } = this;
    const range = rules.argumentsOf(set, 'Set.image', 2);
    if (range) return rules.argumentsOf(range[1], 'Orderings.top_class.top', 0) && range[0];
    return CONTENTS.map(name => rules.argumentsOf(set, name, 1)?.[0]).find(Boolean);
  }

  /** `c f₁ … fₙ (Cᵢ xs) = fᵢ xs`, for any type of result, gives both distinctness and injectivity. */
  private withCase(datatype: Datatype, home: TheoryEntry): Datatype | undefined {
    const { rules } = this;
    const { constructors } = datatype;
    for (const facts of rules.lists(home, /\.case$/)) {
      if (facts.length !== constructors.length) continue;
      const heads = facts.map((fact, i) => this.selector(rules.propositionOf(fact), datatype, i));
      const [caseName] = heads;
      const isOne = caseName !== undefined && heads.every(head => head === caseName);
      if (!isOne || !rules.areSound(facts)) continue;
      // A constant of another name has to show its own definition.
      return /\.case_[^.]*$/.test(caseName) ? { ...datatype, caseName } : datatype;
    }
    return undefined;
  }

  private selector(prop: TermId, { constructors }: Datatype, index: number): string | undefined {
    const { rules } = this;
    const { bench } = rules;
    const s = bench.store;
    const sides = rules.sidesOf(prop);
    if (!sides || !this.isUnconstrained(prop)) return undefined;
    const [head, args] = bench.spine(sides[0]);
    if (s.tag(head) !== Tag.Ct || args.length !== constructors.length + 1) return undefined;
    const value = args[constructors.length];
    const [constructor, parts] = bench.spine(value);
    const result = bench.typeOf(sides[1]);
    const { constant, arity } = constructors[index];
    const fits =
      bench.match(constructor, constant) &&
      parts.length === arity &&
      bench.areDistinctVariables([...args.slice(0, -1), ...parts], Tag.Fv) &&
      sides[1] === parts.reduce((fun, part) => s.app(fun, part), args[index]) &&
      s.tag(result) === Tag.Tv &&
      !bench.typeVariables(value).includes(result);
    return fits ? bench.nameOf(head) : undefined;
  }

  /** `C xs = C ys ⟷ x₁ = y₁ ∧ …`, for the only constructor. */
  private withInjection(datatype: Datatype, home: TheoryEntry): Datatype | undefined {
    const { rules } = this;
    const { bench } = rules;
    const [only, ...others] = datatype.constructors;
    if (only === undefined || only.arity === 0 || others.length > 0) return undefined;
    const [[xs, first], [ys, second]] = [0, 1].map(() =>
      rules.atNewVariables(only.constant, only.arity),
    );
    const equalParts = xs
      .map((x, i) => rules.formula('HOL.eq', x, ys[i]))
      .reduceRight((rest, equation) => rules.formula('HOL.conj', equation, rest));
    const claim = rules.formula('HOL.eq', rules.formula('HOL.eq', first, second), equalParts);
    const wanted = bench.canonical(rules.apply('HOL.Trueprop', bench.store.prop, claim));
    const isProved = rules
      .lists(home, /[._]inject$/)
      .flat()
      .some(
        fact => bench.canonical(rules.propositionOf(fact)) === wanted && rules.areSound([fact]),
      );
    return isProved ? datatype : undefined;
  }
}
