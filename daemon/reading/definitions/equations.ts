// Equations determine a function if an induction rule proves that any other solution is the same:
// there is an equation for each of its cases, and a hypothesis for each recursive call.
import type { Declarations } from '../../terms/index.js';
import { Tag, type TermId, type TypeId } from '../../kernel/index.js';
import type { Fact, TheoryEntry } from '../../ledger/entries.js';
import { type Call, CallSearch } from './calls.js';
import type { Binding, Case, Induction, Rules } from './rules.js';

const EQUATIONS = /\.(simps|sel|map|set|size|select_convs|update_convs)$/;
const INDUCTION = /[._]induct$/;
const MAX_MUTUAL = 5;

/** The equations of one list of facts that are about one constant. */
export interface Recursion {
  readonly constant: TermId;
  readonly arity: number;
  readonly facts: readonly Fact[];
  readonly equations: readonly { readonly args: readonly TermId[]; readonly value: TermId }[];
}

/** A predicate of the induction says that a function is unique at these arguments. */
interface Role {
  readonly recursion: Recursion;
  readonly predicate: TermId;
  readonly positions: readonly number[];
}

export class EquationSearch {
  constructor(
    private readonly rules: Rules,
    private readonly declarations: Declarations,
  ) {}

  /** The sound lists of equations for a constant, which has the type of its definition. */
  candidates(constant: TermId, home: TheoryEntry): Recursion[] {
    return this.rules
      .lists(home, EQUATIONS)
      .flatMap(facts => this.recursionOf(constant, facts) ?? [])
      .filter(({ facts }) => this.rules.areSound(facts));
  }

  /** With the functions that it calls and that call it, if their equations determine them all. */
  determining(first: Recursion, home: TheoryEntry): Recursion[] | undefined {
    const group = this.mutualGroup(first, home);
    const isUnique = (member: Recursion): boolean =>
      this.isFirstUnique([member, ...group.filter(other => other !== member)], home);
    return group.length <= MAX_MUTUAL && group.every(isUnique) ? group : undefined;
  }

  private isFirstUnique(group: readonly Recursion[], home: TheoryEntry): boolean {
    const { rules } = this;
    for (const fact of this.inductionsFor(group[0], home)) {
      const prop = rules.propositionOf(fact);
      const general = rules.induction(prop);
      if (!general) continue;
      for (const roles of this.castings(group, general.predicates, true))
        if (this.proves(prop, roles) && rules.areSound([fact])) return true;
    }
    return false;
  }

  private recursionOf(target: TermId, list: readonly Fact[]): Recursion | undefined {
    const { rules } = this;
    const { bench } = rules;
    const s = bench.store;
    const headOf = (prop: TermId): TermId | undefined => {
      const left = rules.sidesOf(prop)?.[0];
      return left && bench.spine(left)[0];
    };
    const isAboutTarget = (head: TermId | undefined): boolean =>
      head !== undefined && s.tag(head) === Tag.Ct && bench.match(head, target) !== undefined;
    const facts = list.filter(fact => isAboutTarget(headOf(rules.propositionOf(fact))));
    if (facts.length === 0) return undefined;
    const constant = headOf(rules.propositionOf(facts[0])) as TermId;
    const equations = facts.flatMap(fact => {
      const prop = rules.propositionOf(fact);
      const alike = rules.specialise(prop, headOf(prop) as TermId, constant);
      const sides = alike && rules.hasOnlySortsOf(alike, constant) && rules.sidesOf(alike);
      return sides ? [{ args: bench.spine(sides[0])[1], value: sides[1] }] : [];
    });
    const arity = equations[0].args.length;
    const isUniform = equations.filter(({ args }) => args.length === arity).length === facts.length;
    return isUniform && bench.match(target, constant)
      ? { constant, arity, facts, equations }
      : undefined;
  }

  private mutualGroup(first: Recursion, home: TheoryEntry): Recursion[] {
    const { rules, declarations } = this;
    const s = rules.bench.store;
    const calledBy = ({ equations }: Recursion): TermId[] =>
      s.collect(Tag.Ct, s.list(equations.map(({ value }) => value)));
    const reached = new Map([[first.constant, first]]);
    const tried = new Set([first.constant]);
    for (const recursion of reached.values()) {
      for (const constant of calledBy(recursion)) {
        const owner = declarations.constant(rules.vocabulary.theory, rules.bench.nameOf(constant));
        if (tried.has(constant) || owner?.theory.name !== home.name) continue;
        tried.add(constant);
        const found = this.candidates(constant, home).find(one => one.constant === constant);
        if (found) reached.set(constant, found);
      }
    }
    const group = new Set([first]);
    for (const member of group)
      for (const other of reached.values())
        if (calledBy(other).includes(member.constant)) group.add(other);
    return [...group];
  }

  /** Those of the function's own theory, and of the types of its arguments. */
  private inductionsFor({ constant, arity }: Recursion, home: TheoryEntry): Fact[] {
    const { rules, declarations } = this;
    const s = rules.bench.store;
    const owners = rules
      .domains(s.right(constant), arity)
      .filter(type => s.tag(type) === Tag.Ty)
      .flatMap(type => declarations.ownerOf(rules.vocabulary.theory, type) ?? []);
    return [...new Set([home, ...owners])].flatMap(theory => rules.lists(theory, INDUCTION).flat());
  }

  /** Each way to give the functions a predicate each. The first takes the rule's conclusion. */
  private *castings(
    [recursion, ...others]: readonly Recursion[],
    predicates: readonly TermId[],
    isFirst: boolean,
  ): Generator<Role[]> {
    const { rules } = this;
    const all = Array.from({ length: recursion.arity }, (_, i) => i);
    for (const predicate of isFirst ? predicates.slice(0, 1) : predicates) {
      const count = rules.domains(rules.bench.store.right(predicate)).length;
      const choices = count === 1 ? all.map(i => [i]) : count === all.length ? [all] : [];
      const unused = predicates.filter(other => other !== predicate);
      for (const positions of choices) {
        rules.bench.terms.step();
        const role = { recursion, predicate, positions };
        if (others.length === 0) yield [role];
        else for (const rest of this.castings(others, unused, false)) yield [role, ...rest];
      }
    }
  }

  private proves(prop: TermId, general: readonly Role[]): boolean {
    const { rules } = this;
    const s = rules.bench.store;
    const typeOf = ({ recursion, positions }: Role): TypeId => {
      const domains = rules.domains(s.right(recursion.constant));
      return positions.reduceRight<TypeId>(
        (range, i) => s.fun(domains[i], range),
        rules.type('HOL.bool'),
      );
    };
    const predicates = general.map(role => s.fv(s.left(role.predicate), typeOf(role)));
    const given = s.list(general.map(({ predicate }) => predicate));
    const special = rules.specialise(prop, given, s.list(predicates));
    const induction = special && rules.induction(special);
    if (!induction || new Set(predicates).size < predicates.length) return false;
    if (!rules.hasOnlySortsOf(special, general[0].recursion.constant)) return false;
    const roles = general.map((role, i) => ({ ...role, predicate: predicates[i] }));
    return induction.cases.every(one => this.covers(one, roles, induction));
  }

  /** A predicate without a function can be `True`. */
  private covers(one: Case, roles: readonly Role[], { predicates }: Induction): boolean {
    const { rules } = this;
    const { store: s, terms } = rules.bench;
    const role = roles.find(({ predicate }) => predicate === one.predicate);
    if (!role) return true;
    const patterns = s.list(one.patterns);
    const isPlain = !rules.variablesOf(...one.patterns).some(part => predicates.includes(part));
    if (!isPlain || roles.some(({ recursion }) => rules.mentions(patterns, recursion.constant)))
      return false;
    const arities = new Map(roles.map(({ recursion }) => [recursion.constant, recursion.arity]));
    return role.recursion.equations.some(({ args, value }) => {
      const chosen = role.positions.map(i => args[i]);
      const others = args.filter((_, i) => !role.positions.includes(i));
      const flexible = rules.variablesOf(...chosen);
      if (!rules.bench.areDistinctVariables([...others, ...flexible], Tag.Fv)) return false;
      const binding = rules.match(s.list(chosen), patterns, flexible);
      if (!binding) return false;
      // No variable of the equation may be taken for a predicate of the induction.
      const apart = new Map(binding);
      for (const x of rules.variablesOf(value))
        if (!apart.has(x)) apart.set(x, rules.bench.newVariable(s.right<TypeId>(x)));
      const calls = new CallSearch(rules, arities).callsIn(terms.rewrite(value, apart));
      return calls?.every(call => this.isSmaller(call, one, roles)) ?? false;
    });
  }

  private isSmaller(
    { constant, args, conditions }: Call,
    one: Case,
    roles: readonly Role[],
  ): boolean {
    const { rules } = this;
    const s = rules.bench.store;
    const { predicate, positions } = roles.find(
      role => role.recursion.constant === constant,
    ) as Role;
    const needed = positions.reduce<TermId>((fun, i) => s.app(fun, args[i]), predicate);
    const known = conditions.flatMap(condition => {
      const sides = rules.argumentsOf(condition, 'HOL.eq', 2);
      return sides ? [condition, rules.formula('HOL.eq', sides[1], sides[0])] : [condition];
    });
    return one.hypotheses.some(hypothesis => {
      const { variables, premises, conclusion } = rules.open(hypothesis);
      const follows = (
        [goal, ...rest]: readonly TermId[],
        from: TermId[],
        binding?: Binding,
      ): boolean => {
        if (goal === undefined) return true;
        const formula = rules.formulaOf(goal);
        return from.some(fact => {
          const extended = formula && rules.match(formula, fact, variables, binding);
          return extended !== undefined && follows(rest, known, extended);
        });
      };
      return follows([conclusion, ...premises], [needed]);
    });
  }
}
