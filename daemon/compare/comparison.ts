// Owns: an answer that passes has proved the task's goal, in the task's sense.
//
// Take a model of the task: of its axioms and definitions, with the standard logics in their usual
// sense, in which the oracles and sessions that the policy allows are right. Keep its meaning for all
// that the goal and the proof's assumptions depend on, and give the rest the answer's definitions.
//
// - PERMITTED PROOF: the kernel has replayed the proof, from standard axioms, from definitions that
//   neither overlap nor form a cycle, and from assumptions that the policy allows. So "the rest" exists.
// - TASK'S ASSUMPTIONS: each assumption is one of the task, so it is true in the task's model.
// - ASSUMPTIONS KEEP THEIR MEANING: no definition of the answer touches what they depend on, at any
//   type. So they are true in the new model, like all else that the proof uses, and so is its result.
// - SAME STATEMENT: that result is the goal.
// - GOAL KEEPS ITS MEANING: the two models agree on it. So it is true in the task's model.
// - EVERY GAP IS A GOAL: `Task` leaves none out, and one that nothing answers fails.
import { Tag } from '../kernel/index.js';
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import { isAssumed } from '../ledger/verdicts.js';
import { readable } from '../print/names.js';
import type { Classifier, Conflicts } from '../axioms/index.js';
import { append } from '../base/lists.js';
import type { Axiom, Item } from '../terms/index.js';
import { differsByImpliedClasses } from './implied-classes.js';
import type { Boundary } from './meaning.js';
import {
  asList,
  basisOf,
  hasUnknownInputs,
  isWellFormed,
  type Objections,
  type Development,
  faultyParts,
  type Problem,
  type Statement,
} from '../reliance/index.js';
import { isSameAxiom, mismatch, SameMeaning } from './same-meaning.js';
import type { Task } from './task.js';

/** What an answer offers for a goal. It passes if there is no problem. */
export interface Attempt {
  readonly fact?: Fact;
  readonly problems: readonly Problem[];
}

/** What the facts of an answer are said to show. */
export interface Claim {
  /** The first one's theory sees those of the others. */
  readonly facts: readonly Fact[];
  /** The task's items that it is about. */
  readonly items: readonly Item[];
  /** The constants that the answer may define. */
  readonly holes?: Boundary;
}

/** What a proof takes for granted. Those that are not the task's are problems. */
interface Assumptions {
  readonly items: Item[];
  readonly problems: Problem[];
}

type Assertion = [entry: Entry, isFact: boolean];

const withoutTheory = (name: string): string => name.slice(name.indexOf('.') + 1);
const baseName = ({ name }: TheoryEntry): string => name.slice(name.lastIndexOf('.') + 1);

/** The locale of an `experiment` has a number: its place in the theory, or with a stock Pure any. */
const EXPERIMENT = /\.experiment\d+/;

/** Whether an answer can know the goal's name. */
export function hasStableName({ unnamed, entry }: Fact): boolean {
  return !unnamed && !EXPERIMENT.test(entry.name);
}

/** The first that passes, or else the first. */
export function best<T extends Attempt>(attempts: Iterable<T>): T | undefined {
  let first: T | undefined;
  for (const attempt of attempts) {
    if (attempt.problems.length === 0) return attempt;
    first ??= attempt;
  }
  return first;
}

/** Compares the theorems of one answer with the goals of a task. */
export class Comparison {
  private readonly classifier: Classifier;
  private readonly pairs = new Map<string, SameMeaning>();
  private readonly byName = new Map<string, Fact[]>();
  private readonly inTask: Objections;
  private readonly open: ReadonlySet<Entry>;
  private granted?: Assertion[];

  constructor(
    readonly task: Task,
    goals: readonly Fact[],
    readonly answer: Development,
    private readonly objections: Objections,
  ) {
    this.classifier = task.meanings.classifier;
    this.inTask = objections.withInputs(task.oracleInputs);
    this.open = faultyParts(goals);
    for (const fact of answer.ownFacts) append(this.byName, withoutTheory(fact.entry.name), fact);
  }

  /** The answer's facts that may be meant for a goal: its namesakes, or any if it has no name. */
  candidates(goal: Fact): Fact[] {
    const { name, theory } = goal.entry;
    const { facts, ownFacts } = this.answer;
    const isBeside = ({ entry }: Fact): boolean => baseName(entry.theory) === baseName(theory);
    if (!hasStableName(goal)) return [...new Set([...facts.filter(isBeside), ...ownFacts])];
    const similar = this.byName.get(withoutTheory(name)) ?? [];
    const named = ({ entry }: Fact): boolean => entry.name === name;
    // A theory of another name may answer, but not with a theorem that only happens to be so called.
    const isRenamed = !this.answer.theories.some(own => baseName(own) === baseName(theory));
    const mayDiffer = isRenamed || (goal.holes ?? []).length > 0;
    const others = similar.filter(fact => mayDiffer || this.isSameStatement(goal, fact));
    return [...new Set([...similar.filter(named), ...others, ...facts.filter(named)])];
  }

  proofOf(goal: Fact): Attempt {
    const candidates = this.candidates(goal).filter(
      fact => hasStableName(goal) || this.isSameStatement(goal, fact),
    );
    return best(candidates.map(fact => this.attempt(goal, fact))) ?? this.unanswered(goal);
  }

  unanswered(goal: Fact): Attempt {
    const reason = EXPERIMENT.test(this.task.print(goal))
      ? 'the submitted recording has no such theorem in the same experiment: keep their order, and do without --stock-pure'
      : 'the submitted recording has no such theorem';
    return { problems: [mismatch(goal.entry.name, reason)] };
  }

  private attempt(goal: Fact, fact: Fact): Attempt {
    const statement = this.task.statementOf(goal.entry);
    if (!statement || !this.isSameStatement(goal, fact)) return this.misstated(goal, fact);
    const items = this.itemsIn(goal.entry.theory, statement);
    return { fact, problems: this.problemsOf(goal, { facts: [fact], items }) };
  }

  /** SAME STATEMENT: up to βη and the names of variables, with the hypotheses and the sorts. */
  isSameStatement(goal: Fact, fact: Fact): boolean {
    const identity = this.task.identityOf(goal.entry);
    const offered = this.answer.identityOf(fact.entry);
    if (identity === undefined || offered === undefined) return false;
    if (identity === offered) return true;
    const { bench, declarations } = this.classifier;
    const theories = declarations.ancestorsOf(fact.entry.theory);
    return differsByImpliedClasses(bench, identity, offered, theories);
  }

  /** For a fact that is not known to state the goal. */
  misstated(goal: Fact, fact: Fact): Attempt {
    const { name } = goal.entry;
    const objections = this.objections.to(fact.entry, this.conflicts(goal, fact));
    if (!this.task.ledger.statementOf(goal.entry)) {
      const reason = 'the trusted recording lacks its statement, so nothing can answer it';
      return { fact, problems: [{ kind: 'unchecked', name, reason, chain: [] }] };
    }
    if (!isWellFormed(fact.entry) && objections.length > 0) return { fact, problems: objections };
    const reason = 'the trusted recording states it differently';
    return {
      fact,
      problems: [{ ...mismatch(name, reason), ...this.task.spell(goal) }, ...objections],
    };
  }

  itemsIn(theory: TheoryEntry, statement: Statement): Item[] {
    const { bench, declarations } = this.classifier;
    return declarations.itemsIn(theory, asList(bench, statement));
  }

  conflicts(goal: Fact, fact: Fact): Conflicts {
    return this.classifier.conflictsBeyond(goal.entry.theory, fact.entry.theory);
  }

  sameMeaning(goal: Fact, fact: Fact): SameMeaning {
    const key = JSON.stringify([goal.entry.theory.key, fact.entry.theory.key]);
    const pair =
      this.pairs.get(key) ??
      new SameMeaning(this.task.meanings, goal.entry.theory, fact.entry.theory, this.task.readings);
    this.pairs.set(key, pair);
    return pair;
  }

  /** All the conditions but SAME STATEMENT. */
  problemsOf(goal: Fact, { facts, items, holes }: Claim): Problem[] {
    const conflicts = this.conflicts(goal, facts[0]);
    const sameMeaning = this.sameMeaning(goal, facts[0]);
    const { used, unproved } = this.basisOf(facts);
    const assumptions: Assumptions = { items: [], problems: [] };
    this.assumeAxioms(goal, used, conflicts, assumptions);
    this.assumeStandardAxioms(goal, used, assumptions);
    this.assumeLemmas(goal, facts, unproved, assumptions);
    const goalKeepsItsMeaning = sameMeaning.ofGoal(items, used, holes);
    const assumptionsKeepTheirMeaning = sameMeaning.ofAssumptions(assumptions.items, used);
    const permittedProof = facts.flatMap(({ entry }) => this.objections.to(entry, conflicts));
    const problems = [
      ...assumptions.problems,
      ...goalKeepsItsMeaning,
      ...assumptionsKeepTheirMeaning,
      ...permittedProof,
    ];
    return [...new Map(problems.map(one => [`${one.name} ${one.reason}`, one])).values()];
  }

  /** A lemma of a trusted session may rest on any axiom that its theory sees. */
  basisOf(facts: readonly Fact[]): { used: Set<Axiom>; unproved: readonly Entry[] } {
    const { declarations } = this.classifier;
    const entries = facts.map(({ entry }) => entry);
    const { axioms, unproved } = basisOf(this.classifier, entries);
    const trusted = new Set(unproved.filter(isAssumed).map(({ theory }) => theory));
    const seen = new Set([...trusted].flatMap(theory => [...declarations.ancestorsOf(theory)]));
    return { used: new Set([...axioms, ...declarations.axiomsDeclaredBy([...seen])]), unproved };
  }

  /** TASK'S ASSUMPTIONS: a policy allows an axiom by its name, so the task says what that stands for. */
  private assumeAxioms(
    { entry: { theory } }: Fact,
    used: ReadonlySet<Axiom>,
    conflicts: Conflicts,
    { items, problems }: Assumptions,
  ): void {
    const { classifier } = this;
    const { declarations } = classifier;
    for (const axiom of used) {
      const { name } = axiom;
      const classification = classifier.classify(axiom, conflicts);
      if (classification.kind !== 'plain') continue;
      const own = declarations.axiom(theory, name);
      if (!own || !isSameAxiom(classifier, own, axiom)) {
        problems.push(mismatch(name, 'the trusted recording has no such axiom'));
        continue;
      }
      for (const item of classifier.shapes.mentions(own)) items.push(item);
      // The session in a rule is the task's, whatever the answer calls its own.
      const reason = this.objections.policy.objection(name, classification, own.theory.session);
      if (
        reason !== undefined &&
        !this.objections.policy.objection(name, classification, axiom.theory.session)
      )
        problems.push({ kind: 'axiom', name, reason, chain: [] });
    }
  }

  /** TASK'S ASSUMPTIONS: a standard axiom is none, unless the task has its own use for a name in it. */
  private assumeStandardAxioms(
    { entry: { theory } }: Fact,
    used: ReadonlySet<Axiom>,
    { problems }: Assumptions,
  ): void {
    const { classifier } = this;
    const { bench, declarations, shapes } = classifier;
    for (const axiom of used) {
      const { kind } = shapes.of(axiom);
      if (kind !== 'standard' || declarations.sees(theory, axiom.theory)) continue;
      const constants = bench.store.collect(Tag.Ct, declarations.propositionOf(axiom));
      const own = constants.find(
        constant =>
          !bench.nameOf(constant).startsWith('Pure.') && classifier.isImpostor(theory, constant),
      );
      if (own !== undefined)
        problems.push(
          mismatch(axiom.name, `the trusted recording has its own ${readable(bench.nameOf(own))}`),
        );
    }
  }

  /** TASK'S ASSUMPTIONS: the name of a session or an oracle is only the sender's word. */
  private assumeLemmas(
    goal: Fact,
    facts: readonly Fact[],
    unproved: readonly Entry[],
    { items, problems }: Assumptions,
  ): void {
    const { policy } = this.objections;
    for (const entry of unproved) {
      const { theory, oracle = '' } = entry;
      if (isAssumed(entry)) {
        const reason = 'the trusted recording has no such lemma from a session of this name';
        const { trustedLemmas } = this.task;
        const own = trustedLemmas.counterpart(entry, this.answer.ledger.statementOf(entry));
        const asserted = own && trustedLemmas.isAsserted(own) && this.task.statementOf(own, false);
        if (!own) problems.push(mismatch(theory.session, reason));
        if (asserted) for (const item of this.itemsIn(theory, asserted)) items.push(item);
      } else if (policy.allows('oracle', oracle) && isWellFormed(entry)) {
        const isFact = facts.some(fact => fact.entry === entry);
        const granted = this.grantedAssertion(goal, entry, isFact);
        const statement = granted && this.task.statementOf(...granted);
        const reason = 'the trusted recording does not grant what this oracle asserts';
        if (granted) problems.push(...this.doubtsAbout(granted[0]));
        if (!statement) problems.push({ kind: 'oracle', name: oracle, reason, chain: [] });
        else for (const item of this.itemsIn(goal.entry.theory, statement)) items.push(item);
      }
    }
  }

  /** The same use of an oracle in the task, where the goal can see it, unless a goal is to replace it. */
  private grantedAssertion(goal: Fact, entry: Entry, isFact: boolean): Assertion | undefined {
    const { task, open } = this;
    this.granted ??= task.assertions().filter(([own]) => !open.has(own) && isWellFormed(own));
    const same = this.granted.filter(
      ([own, isOwnFact]) =>
        own.oracle === entry.oracle &&
        goal.entry.theory.lineage.includes(own.theory.lineage) &&
        task.identityOf(own, isOwnFact) === this.answer.identityOf(entry, isFact),
    );
    return same.find(([own]) => this.doubtsAbout(own).length === 0) ?? same.at(0);
  }

  /** What an oracle asserts in the task is only as good as all that it could have used there. */
  private doubtsAbout(use: Entry): Problem[] {
    if (!hasUnknownInputs(use)) return [];
    const { oracleInputs } = this.task;
    const goals = oracleInputs.gaps.filter(({ entry }) => this.open.has(entry));
    const circles = oracleInputs.gapsSeenBy(use, goals).map(({ entry, fact }): Problem => {
      const reason = `in the trusted recording it could have used the goal ${readable((fact?.entry ?? entry).name)}`;
      return { kind: 'oracle', name: use.oracle ?? '', reason, chain: [] };
    });
    return [...circles, ...this.inTask.to(use, this.classifier.conflictsIn(use.theory))];
  }
}
