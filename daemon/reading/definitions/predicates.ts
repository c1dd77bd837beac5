// Rules determine a predicate or a set as the least one that is closed under them, if they hold of
// it and an induction rule has a case for each of them and no other.
import { Tag, type TermId } from '../../kernel/index.js';
import type { Fact, TheoryEntry } from '../../ledger/entries.js';
import type { Case, Rules } from './rules.js';

/** The arguments of these keep the truth of the whole if they become truer. */
const MONOTONE: readonly [name: string, arity: number, ...places: number[]][] = [
  ['Pure.all', 1, 0],
  ['Pure.imp', 2, 1],
  ['HOL.Trueprop', 1, 0],
  ['HOL.All', 1, 0],
  ['HOL.Ex', 1, 0],
  ['HOL.implies', 2, 1],
  ['HOL.conj', 2, 0, 1],
  ['HOL.disj', 2, 0, 1],
  ['HOL.If', 3, 1, 2],
  ['Set.Ball', 2, 1],
  ['Set.Bex', 2, 1],
  ['List.list.list_all', 2, 0],
  ['List.list.list_all2', 3, 0],
];

/** `member ⟹ cases ⟹ predicate variables`, where `member` says that the variables are in the set. */
interface Leastness {
  readonly constant: TermId;
  readonly member: TermId;
  readonly variables: readonly TermId[];
  readonly predicate: TermId;
  readonly cases: readonly Case[];
}

export interface Closure {
  readonly constant: TermId;
  readonly facts: readonly Fact[];
}

export class PredicateSearch {
  constructor(private readonly rules: Rules) {}

  /** The constant has the type of its definition. */
  determining(target: TermId, home: TheoryEntry): Closure | undefined {
    const { rules } = this;
    for (const induction of rules.lists(home, /\.induct$/).flat()) {
      const leastness = this.leastness(rules.propositionOf(induction), target);
      if (!leastness) continue;
      const facts = rules
        .lists(home, /\.intros$/)
        .find(list => this.agree(list, leastness) && rules.areSound([induction, ...list]));
      if (facts) return { constant: leastness.constant, facts };
    }
    return undefined;
  }

  private leastness(prop: TermId, target: TermId): Leastness | undefined {
    const { rules } = this;
    const { bench } = rules;
    const { premises, conclusion } = rules.open(prop);
    const member = premises.length > 0 ? rules.formulaOf(premises[0]) : undefined;
    const claim = rules.generalClaim(conclusion);
    if (member === undefined || !claim) return undefined;
    const [predicate, variables] = claim;
    const [element, set = member] = rules.argumentsOf(member, 'Set.member', 2) ?? [];
    const [constant, args] = bench.spine(set);
    const isTarget = bench.store.tag(constant) === Tag.Ct && bench.match(constant, target);
    if (!isTarget || !bench.match(target, constant)) return undefined;
    if (!rules.hasOnlySortsOf(prop, constant)) return undefined;
    const parts = element === undefined ? args : [...args, ...this.components(element)];
    const cases = rules.casesOf(premises.slice(1));
    const parameters = parts.filter(part => !variables.includes(part));
    const isGeneral =
      bench.areDistinctVariables([predicate, ...parts], Tag.Fv) &&
      parameters.length + variables.length === parts.length &&
      rules
        .variablesOf(...premises.slice(1))
        .every(variable => variable === predicate || parameters.includes(variable));
    return isGeneral && cases ? { constant, member, variables, predicate, cases } : undefined;
  }

  private components(tuple: TermId): TermId[] {
    const pair = this.rules.argumentsOf(tuple, 'Product_Type.Pair', 2);
    return pair ? pair.flatMap(part => this.components(part)) : [tuple];
  }

  private agree(facts: readonly Fact[], leastness: Leastness): boolean {
    const { cases, predicate } = leastness;
    return (
      facts.length === cases.length &&
      cases.every(
        (one, i) =>
          one.predicate === predicate &&
          this.isCaseOf(this.rules.propositionOf(facts[i]), one, leastness),
      )
    );
  }

  /**
   * Take for the predicate "in this set, and in another that is closed under the rules". Then the
   * case holds if its hypotheses give each premise of the rule for both sets.
   */
  private isCaseOf(general: TermId, one: Case, leastness: Leastness): boolean {
    const { rules } = this;
    const { store: s, terms } = rules.bench;
    const { constant, member, variables } = leastness;
    const own = s.collect<TermId>(Tag.Ct, general).find(some => rules.isInstanceOf(some, constant));
    const prop = own && rules.specialise(general, own, constant);
    if (!prop || rules.mentions(s.list(one.patterns), constant)) return false;
    if (!rules.hasOnlySortsOf(prop, constant)) return false;
    const { premises, conclusion } = rules.open(prop);
    const flexible = rules.variablesOf(conclusion, ...premises);
    const claim = terms.rewrite(member, new Map(variables.map((x, i) => [x, one.patterns[i]])));
    const formula = rules.formulaOf(conclusion);
    const start = formula && rules.match(formula, claim, flexible);
    if (!start) return false;
    const given = one.hypotheses.map(hypothesis => this.weakened(hypothesis, leastness));
    const follows = ([premise, ...rest]: readonly TermId[], binding = start): boolean =>
      premise === undefined ||
      given.some(hypothesis => {
        const extended = hypothesis && rules.match(premise, hypothesis, flexible, binding);
        return extended !== undefined && follows(rest, extended);
      });
    return follows(premises);
  }

  /**
   * The hypothesis with membership in the place of the predicate. Nothing, unless it stays true when
   * the predicate grows, and mentions the set only beside the predicate.
   */
  private weakened(term: TermId, leastness: Leastness): TermId | undefined {
    const { rules } = this;
    const { bench } = rules;
    const s = bench.store;
    const { constant, member, variables, predicate } = leastness;
    const isInert = (part: TermId): boolean =>
      !rules.mentions(part, constant) && !rules.variablesOf(part).includes(predicate);
    const membership = (part: TermId): TermId | undefined => {
      const [head, args] = bench.spine(part);
      if (head !== predicate || args.length !== variables.length || !args.every(isInert))
        return undefined;
      return bench.terms.rewrite(member, new Map(variables.map((x, i) => [x, args[i]])));
    };
    bench.terms.step();
    if (isInert(term)) return term;
    if (s.isFun(bench.typeOf(term))) {
      const [[variable], body] = rules.atNewVariables(term, 1);
      const inner = this.weakened(body, leastness);
      return inner && bench.lambda(variable, inner);
    }
    const both = rules.argumentsOf(term, 'HOL.conj', 2);
    const direct = both && membership(both[1]) === both[0] ? both[0] : membership(term);
    if (direct) return direct;
    const [head, args] = bench.spine(term);
    const [, , ...places] = MONOTONE.find(([name, arity]) =>
      rules.argumentsOf(term, name, arity),
    ) ?? ['', 0];
    let result: TermId | undefined = head;
    for (const [i, arg] of args.entries()) {
      const image = places.some(place => place === i)
        ? this.weakened(arg, leastness)
        : isInert(arg) && arg;
      result = result && image ? s.app(result, image) : undefined;
    }
    return isInert(head) ? result : undefined;
  }
}
