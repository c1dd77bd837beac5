// Decides an answer's result, and that of each goal, from the problems that the comparison finds.
import { RunError } from '../base/errors.js';
import { type NodeId, Tag, type TermId } from '../kernel/index.js';
import type { Fact } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { readable } from '../print/names.js';
import { printAxiom } from '../print/statements.js';
import { Comparison, hasStableName } from './comparison.js';
import { Classifier } from '../axioms/index.js';
import { append } from '../base/lists.js';
import { disproofOf } from './disproof.js';
import { constantHoles, type FilledHole, Fillings, fillVariables, variableHoles } from './holes.js';
import { type Boundary, Meanings } from './meaning.js';
import { outerParameters } from './parameters.js';
import {
  isWellFormed,
  Objections,
  Development,
  type Policy,
  type Problem,
  type Readings,
} from '../reliance/index.js';
import { mismatch } from './same-meaning.js';
import { chooseProofs, type Proof } from './shared-holes.js';
import { Task } from './task.js';

export type { FilledHole };

/** From the worst to the best. An answer gets the first that one of its goals has. */
const RESULTS = ['wrong', 'disproved', 'incomplete', 'proved'] as const;
export type Result = (typeof RESULTS)[number];

export interface Outcome {
  readonly result: Result;
  /** One line of plain text. Names in it are the answer's, so escape it for a terminal or a page. */
  readonly reason: string;
  /** The answer's theorem, or the task's if nothing answers it. The path is as Isabelle wrote it. */
  readonly file: string;
  readonly line: number;
}

export interface GoalJudgement extends Outcome {
  /** The goal's name in the task, and its statement as the audit prints it. */
  readonly name: string;
  readonly statement: string;
  readonly reading?: string;
  /** The name of the answer's theorem that proves it, disproves it or tries to. */
  readonly answer?: string;
  readonly problems: readonly Problem[];
}

export interface Judgement extends Outcome {
  readonly goals: readonly GoalJudgement[];
  readonly holes: readonly FilledHole[];
}

export interface TaskOptions {
  readonly policy: Policy;
  /** Constants that the answer is to define, beside those that the task defines as `undefined`. */
  readonly holes?: readonly string[];
  /** The streams that make up the task, if its ledger holds answers too. */
  readonly taskStreams?: readonly string[];
  readonly readings?: (classifier: Classifier) => Readings;
}

const isFault = ({ kind }: Problem): boolean =>
  kind === 'mismatch' || kind === 'axiom' || kind === 'rejected';

function describe({ kind, name, reason }: Problem): string {
  if (kind === 'rejected' || kind === 'unchecked') return `a proof is ${kind}: ${reason}`;
  const subject = kind === 'mismatch' ? readable(name) : `${kind} ${readable(name)}`;
  return `${subject}: ${reason.replace('the trusted recording', 'the task')}`;
}

function outcomeOf(proof: Proof, isDisproof: boolean): Pick<Outcome, 'result' | 'reason'> {
  const { fact, problems, fillings } = proof;
  if (!fact) {
    const reason = problems[0].reason.replace('the submitted recording', 'the answer');
    return { result: 'incomplete', reason };
  }
  const fault = problems.find(isFault);
  if (fault) return { result: 'wrong', reason: describe(fault) };
  if (problems.length > 0) return { result: 'incomplete', reason: describe(problems[0]) };
  if (isDisproof)
    return { result: 'disproved', reason: `${readable(fact.entry.name)} proves its negation` };
  const hole = fillings?.holes.find(({ objection }) => objection !== undefined);
  if (!hole) return { result: 'proved', reason: '' };
  return {
    result: 'incomplete',
    reason: `the value of ${readable(hole.name)} is no answer: ${hole.objection}`,
  };
}

/**
 * Judges answers against one task. The goals are the gaps of the task's selected sessions.
 *
 * Make one `AnswerJudge` and ask it about every answer: the theories that they share with the task, such
 * as HOL, are classified once. An answer may have a ledger of its own, or be a sibling of the task
 * in one ledger, and then `taskStreams` and `answerStreams` say which streams are whose. Every
 * ledger must have settled without an error. The constructor throws a `RunError` for a bad task.
 */
export class AnswerJudge {
  private readonly task: Task;
  private readonly goals: readonly Fact[];
  private readonly holes: ReadonlySet<string>;
  private readonly parameters: ReadonlyMap<Fact, readonly TermId[]>;
  private readonly objections: Objections;
  private readonly isHole: Boundary;

  constructor(
    ledger: Ledger,
    private readonly options: TaskOptions,
  ) {
    const classifier = new Classifier();
    const { bench } = classifier;
    const readings = options.readings?.(classifier);
    this.task = new Task(new Meanings(classifier), ledger, options.taskStreams, readings);
    this.goals = this.task.gaps.filter(gap => this.task.ownsFact(gap));
    const selected = options.taskStreams ?? ledger.selected;
    const absent = ledger.absent.find(({ session }) => selected.includes(session));
    if (absent)
      throw new RunError(`theory ${absent.theory} of the task was not run: ${absent.reason}`);
    if (this.goals.length === 0) throw new RunError('the task leaves no theorem as sorry');
    this.holes = constantHoles(this.task, options.holes ?? []);
    this.parameters = outerParameters(this.task, this.goals);
    this.isHole = item => bench.store.tag(item) === Tag.Ct && this.holes.has(bench.nameOf(item));
    this.objections = new Objections(classifier, options.policy, axiom => ({
      statement: printAxiom(axiom.value, classifier.vocabularyOf(axiom.theory)),
      ...(readings && { reading: readings.axiom(axiom) }),
    }));
  }

  judge(ledger: Ledger, answerStreams?: readonly string[]): Judgement {
    if (ledger === this.task.ledger && !(answerStreams && this.options.taskStreams))
      throw new RunError('a task and an answer in one ledger need the names of their streams');
    const answer = new Development(this.task.bench, ledger, answerStreams);
    const comparison = new Comparison(this.task, this.goals, answer, this.objections);
    const choices = this.goals.map(goal => this.proofsOf(comparison, goal));
    const proofs = this.withOneValueEach(chooseProofs(this.goals, choices));
    const goals = this.goals.map((goal, i) => this.row(comparison, goal, proofs[i]));
    const holes = proofs.flatMap(({ fillings }) => fillings?.holes ?? []);
    const [worst] = RESULTS.flatMap(result => goals.filter(goal => goal.result === result));
    const { result, file, line } = worst;
    return {
      result,
      reason: result === 'proved' ? '' : `${readable(worst.name)}: ${worst.reason}`,
      file,
      line,
      goals,
      holes: [...new Map(holes.map(hole => [JSON.stringify(hole), hole])).values()],
    };
  }

  private row(comparison: Comparison, goal: Fact, proof: Proof): GoalJudgement {
    const disproof =
      proof.problems.length > 0 ? disproofOf(comparison, goal, this.isHole) : undefined;
    // A disproof that fails is reported only if the answer tries nothing else for this goal.
    const isDisproof =
      disproof !== undefined &&
      (disproof.problems.length === 0 || !proof.fact || proof.fact === disproof.fact);
    const attempt = isDisproof ? disproof : proof;
    const { file, line } = attempt.fact ?? goal;
    return {
      name: goal.entry.name,
      ...this.task.spell(goal),
      ...outcomeOf(attempt, isDisproof),
      file,
      line,
      ...(attempt.fact && { answer: attempt.fact.entry.name }),
      problems: attempt.problems,
    };
  }

  /** At least one. Those that pass come first, and among equals those whose values are answers. */
  private proofsOf(comparison: Comparison, goal: Fact): Proof[] {
    const proofs = comparison.candidates(goal).flatMap(fact => {
      const proof = this.attempt(comparison, goal, fact);
      if (proof) return [proof];
      return hasStableName(goal) ? [comparison.misstated(goal, fact)] : [];
    });
    const rank = ({ problems, fillings }: Proof): number =>
      2 * Number(problems.length > 0) +
      Number(fillings?.holes.some(({ objection }) => objection) ?? false);
    if (proofs.length === 0) return [comparison.unanswered(goal)];
    return proofs.toSorted((a, b) => rank(a) - rank(b));
  }

  /** Nothing, if the fact does not state the goal. */
  private attempt(comparison: Comparison, goal: Fact, fact: Fact): Proof | undefined {
    const { task } = this;
    const { bench } = task;
    const { theory } = goal.entry;
    const statement = task.statementOf(goal.entry);
    if (!statement || !isWellFormed(fact.entry)) return undefined;
    const variables = isWellFormed(goal.entry) ? variableHoles(bench, goal, statement.prop) : [];
    const stated = variables.length > 0 && comparison.answer.statementOf(fact.entry);
    const values = stated
      ? fillVariables(bench, variables, statement, stated, this.parameters.get(goal))
      : undefined;
    if (!values && !comparison.isSameStatement(goal, fact)) return undefined;
    const items = comparison.itemsIn(theory, statement);
    const fillings = new Fillings(comparison, this.holes, goal, statement.prop, fact);
    if (values) fillings.addVariables(values);
    const reached = [...task.meanings.of(theory, items, this.isHole).items].filter(this.isHole);
    for (const name of new Set(reached.map(item => bench.nameOf(item)))) fillings.addConstant(name);
    const claim = { facts: [fact], items: [...items, ...fillings.items], holes: this.isHole };
    const problems = [...fillings.problems, ...comparison.problemsOf(goal, claim)];
    if (reached.length > 0) problems.push(...this.valuesAgainstAxioms(comparison, goal, fact));
    return { fact, fillings, problems };
  }

  private valuesAgainstAxioms(comparison: Comparison, goal: Fact, fact: Fact): Problem[] {
    const sameMeaning = comparison.sameMeaning(goal, fact);
    const values = sameMeaning.added.all.filter(({ item }) => this.isHole(item));
    return sameMeaning.ofAxioms(new Set(values.map(({ axiom }) => axiom)));
  }

  /** Two theories of an answer could each fill a constant in the way that suits their own goal. */
  private withOneValueEach(proofs: readonly Proof[]): Proof[] {
    const values = new Map<string, NodeId[]>();
    for (const { fillings } of proofs)
      for (const [name, value] of fillings?.identities ?? []) append(values, name, value);
    return proofs.map(proof => {
      const clashes = [...(proof.fillings?.identities.keys() ?? [])]
        .filter(name => new Set(values.get(name)).size > 1)
        .map(name => mismatch(name, 'the answer gives it another value for another goal'));
      return { ...proof, problems: [...proof.problems, ...clashes] };
    });
  }
}
