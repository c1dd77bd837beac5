// HOL's rules, taken apart and matched. All terms are closed and in normal form.
import type { Workbench } from '../../terms/index.js';
import { type NodeId, Tag, type TermId, type TypeId } from '../../kernel/index.js';
import type { Fact, TheoryEntry } from '../../ledger/entries.js';
import type { Vocabulary } from '../vocabulary.js';
import type { KnownFacts } from './known-facts.js';

/** `⋀variables. premises ⟹ conclusion`, with new variables. */
export interface Rule {
  readonly variables: readonly TermId[];
  readonly premises: readonly TermId[];
  readonly conclusion: TermId;
}

export type Binding = ReadonlyMap<TermId, TermId>;

/** `cases ⟹ predicate x₁ … xₙ`, for all values of the `x`. */
export interface Induction {
  readonly predicate: TermId;
  /** With those of the other parts of a mutual induction. */
  readonly predicates: readonly TermId[];
  readonly cases: readonly Case[];
}

/** `⋀variables. hypotheses ⟹ predicate patterns` */
export interface Case {
  readonly variables: readonly TermId[];
  readonly hypotheses: readonly TermId[];
  readonly predicate: TermId;
  readonly patterns: readonly TermId[];
}

/** The means to read rules from within one theory of HOL. */
export class Rules {
  constructor(
    readonly bench: Workbench,
    readonly vocabulary: Vocabulary,
    private readonly facts: KnownFacts,
  ) {}

  lists(home: TheoryEntry, name: RegExp): Fact[][] {
    return this.facts.lists(this.vocabulary.theory, home, name);
  }

  /** For a fact that `lists` gave. */
  propositionOf(fact: Fact): TermId {
    return this.facts.propositionOf(fact) as TermId;
  }

  areSound(facts: readonly Fact[]): boolean {
    return facts.every(fact => this.facts.isSound(this.vocabulary.theory, fact));
  }

  /** The arguments, if the term applies the library's constant of this name to so many. */
  argumentsOf(term: TermId | undefined, name: string, count: number): TermId[] | undefined {
    const args = this.bench.argumentsOf(term, name, count);
    return args && this.vocabulary.isGenuine(name) ? args : undefined;
  }

  formulaOf(prop: TermId): TermId | undefined {
    return this.argumentsOf(prop, 'HOL.Trueprop', 1)?.[0];
  }

  /** The sides of an equation without premises. */
  sidesOf(prop: TermId): TermId[] | undefined {
    return this.argumentsOf(this.formulaOf(prop), 'HOL.eq', 2);
  }

  type(name: string, ...args: TypeId[]): TypeId {
    const s = this.bench.store;
    return s.ty(s.name(name), s.list(args));
  }

  /** The constant at the type that its arguments and result give it. */
  apply(name: string, result: TypeId, ...args: TermId[]): TermId {
    const { bench } = this;
    const s = bench.store;
    const type = args.reduceRight((range, arg) => s.fun(bench.typeOf(arg), range), result);
    return args.reduce((fun, arg) => s.app(fun, arg), s.ct(s.name(name), type));
  }

  formula(name: string, ...args: TermId[]): TermId {
    return this.apply(name, this.type('HOL.bool'), ...args);
  }

  /** A function at so many new variables. */
  atNewVariables(fun: TermId, count: number): [variables: TermId[], body: TermId] {
    const { bench } = this;
    const variables: TermId[] = [];
    let body = fun;
    while (variables.length < count) {
      const variable = bench.newVariable(bench.store.domain(bench.typeOf(body)));
      variables.push(variable);
      body = bench.terms.apply(body, variable);
    }
    return [variables, body];
  }

  open(prop: TermId): Rule {
    const s = this.bench.store;
    const variables: TermId[] = [];
    const premises: TermId[] = [];
    for (let rest = prop; ;) {
      if (s.quantifiedType(rest)) {
        const [[variable], body] = this.atNewVariables(s.right(rest), 1);
        variables.push(variable);
        rest = body;
      } else if (s.premiseOf(rest)) {
        premises.push(s.premiseOf(rest));
        rest = s.right(rest);
      } else {
        return { variables, premises, conclusion: rest };
      }
    }
  }

  variablesOf(...terms: TermId[]): TermId[] {
    return this.bench.store.collect(Tag.Fv, this.bench.store.list(terms));
  }

  /** Whether a constant of this one's name occurs, at any type. */
  mentions(term: NodeId, constant: TermId): boolean {
    const s = this.bench.store;
    return s.collect(Tag.Ct, term).some(other => this.isInstanceOf(other, constant));
  }

  /** Another instance of an overloaded constant is another constant. */
  isInstanceOf(other: NodeId, constant: TermId): boolean {
    const s = this.bench.store;
    if (s.tag(other) !== Tag.Ct || s.left(other) !== s.left(constant)) return false;
    return this.bench.overlap(s.right(other), s.right(constant));
  }

  /** First-order matching. It extends `binding` to the `flexible` variables of the pattern. */
  match(
    pattern: NodeId,
    instance: NodeId,
    flexible: readonly TermId[],
    binding: Binding = new Map(),
  ): Binding | undefined {
    const { bench } = this;
    const s = bench.store;
    const result = new Map(binding);
    const todo = [[pattern, instance]] as TermId[][];
    for (let pair = todo.pop(); pair; pair = todo.pop()) {
      const [part, image] = pair;
      bench.terms.step();
      if (flexible.includes(part)) {
        const fits = s.loose(image) === 0 && bench.typeOf(image) === s.right(part);
        if (!fits || (result.get(part) ?? image) !== image) return undefined;
        result.set(part, image);
      } else if (!s.contains(part, Tag.Fv) || s.tag(part) === Tag.Fv) {
        if (part !== image) return undefined;
      } else {
        if (s.tag(part) !== s.tag(image)) return undefined;
        todo.push([s.right(part), s.right(image)], [s.left(part), s.left(image)]);
      }
    }
    return result;
  }

  /** The same statement with `part` at the types of `target`, if it holds at those. */
  specialise(prop: TermId, part: NodeId, target: NodeId): TermId | undefined {
    const { bench } = this;
    const s = bench.store;
    const matching = bench.match(part, target);
    const { baseSort } = this.vocabulary;
    const fits = ([variable, type]: [NodeId, TypeId]): boolean =>
      s.classesOf(s.right(variable)).every(name => baseSort.includes(name)) ||
      (s.tag(type) === Tag.Tv && s.right(type) === s.right(variable));
    return matching && [...matching].every(fits) ? bench.instantiate(prop, matching) : undefined;
  }

  /** A class can be empty, so a fact says nothing of a constant if it asks for a class elsewhere. */
  hasOnlySortsOf(prop: TermId, constant: TermId): boolean {
    const { bench, vocabulary } = this;
    const s = bench.store;
    const own = bench.typeVariables(constant);
    const isPlain = (variable: TypeId): boolean =>
      s.classesOf(s.right(variable)).every(name => vocabulary.baseSort.includes(name));
    return bench.typeVariables(prop).every(one => own.includes(one) || isPlain(one));
  }

  /** Each premise must conclude that a variable holds of some terms. */
  casesOf(premises: readonly TermId[]): Case[] | undefined {
    const cases: Case[] = [];
    for (const premise of premises) {
      const { variables, premises: hypotheses, conclusion } = this.open(premise);
      const formula = this.formulaOf(conclusion);
      if (formula === undefined) return undefined;
      const [predicate, patterns] = this.bench.spine(formula);
      const isFree = this.bench.store.tag(predicate) === Tag.Fv && !variables.includes(predicate);
      if (!isFree || this.variablesOf(...patterns).includes(predicate)) return undefined;
      cases.push({ variables, hypotheses, predicate, patterns });
    }
    return cases;
  }

  /** The predicate and the distinct variables of `P x₁ … xₙ`. */
  generalClaim(conclusion: TermId): [predicate: TermId, variables: TermId[]] | undefined {
    const formula = this.formulaOf(conclusion);
    if (formula === undefined) return undefined;
    const [predicate, args] = this.bench.spine(formula);
    const isGeneral = this.bench.areDistinctVariables([predicate, ...args], Tag.Fv);
    return isGeneral ? [predicate, args] : undefined;
  }

  induction(prop: TermId): Induction | undefined {
    const { premises, conclusion } = this.open(prop);
    const claim = this.generalClaim(conclusion);
    const cases = claim && this.casesOf(premises);
    if (!cases) return undefined;
    const [predicate, args] = claim;
    const predicates = [...new Set([predicate, ...cases.map(one => one.predicate)])];
    const isClosed = this.variablesOf(...premises).every(one => predicates.includes(one));
    const isApart = !args.some(arg => predicates.includes(arg));
    return isClosed && isApart ? { predicate, predicates, cases } : undefined;
  }

  /** The types of a function's first arguments. */
  domains(type: TypeId, count = Infinity): TypeId[] {
    const s = this.bench.store;
    const domains: TypeId[] = [];
    for (let rest = type; s.isFun(rest) && domains.length < count; rest = s.range(rest))
      domains.push(s.domain(rest));
    return domains;
  }
}
