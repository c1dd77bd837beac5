// A fact disproves a goal if it contradicts an instance of the goal's universal closure.
//
// - The instance may choose types, but only such as have the sorts of the goal's type variables, and a
//   type variable that remains must have a sort with a member.
// - It must hold for whatever fills the holes. So the proof uses no definition of a constant that is
//   one, and a schematic variable, which may depend on the goal's variables, is under `∃` or left free.
// - Its definitions must agree with every axiom of the task, whether or not it uses that axiom.
// - The other conditions are those of a proof.
import { Tag, type TermId, type TypeId } from '../kernel/index.js';
import type { Fact } from '../ledger/entries.js';
import { type Attempt, best, type Comparison } from './comparison.js';
import type { Axiom, Workbench } from '../terms/index.js';
import { Formulas, type Matrix } from './formulas.js';
import { variableHoles } from './holes.js';
import { type Instance, Matcher, MAX_SEARCH_STEPS } from './matcher.js';
import type { Boundary } from './meaning.js';
import { isWellFormed, type Problem, type Statement } from '../reliance/index.js';
import { mismatch } from './same-meaning.js';
import { itemName } from '../axioms/index.js';
import { SortCheck } from './sort-check.js';

class Refutation {
  private readonly bench: Workbench;
  private readonly holes: readonly TermId[];

  constructor(
    private readonly comparison: Comparison,
    private readonly formulas: Formulas,
    private readonly goal: Fact,
    private readonly statement: Statement,
    private readonly formula: TermId,
    private readonly isHole: Boundary,
  ) {
    this.bench = comparison.task.bench;
    this.holes = variableHoles(this.bench, goal, statement.prop);
  }

  by(fact: Fact): Attempt | undefined {
    const { comparison, goal } = this;
    if (fact.conditional || !isWellFormed(fact.entry)) return undefined;
    const stated = comparison.answer.statementOf(fact.entry);
    const instance =
      stated &&
      this.bench.terms.within(MAX_SEARCH_STEPS, () => this.instanceRefutedBy(stated.prop));
    if (!stated || !instance) return undefined;
    const evidence = this.sortEvidence(fact, stated, instance);
    if (!evidence) {
      const reason = 'it is about a type that is not known to have the sort that the goal asks for';
      return { fact, problems: [mismatch(fact.entry.name, reason)] };
    }
    const facts = [fact, ...evidence];
    const sameMeaning = comparison.sameMeaning(goal, fact);
    const asked = comparison.itemsIn(goal.entry.theory, this.statement);
    const items = [
      ...asked.map(item => this.bench.instantiate(item, instance.types)),
      ...facts
        .flatMap(({ entry }) =>
          comparison.itemsIn(entry.theory, comparison.answer.statementOf(entry) ?? stated),
        )
        .filter(item => sameMeaning.isDeclaredByTask(item)),
    ];
    const problems = comparison.problemsOf(goal, { facts, items, holes: this.isHole });
    const { used } = comparison.basisOf(facts);
    return {
      fact,
      problems: [...problems, ...this.usesOfHoles(used), ...sameMeaning.ofAxioms(used)],
    };
  }

  private instanceRefutedBy(prop: TermId): Instance | undefined {
    const { formulas } = this;
    const proved = formulas.atomize(prop);
    if (!proved) return undefined;
    return [formulas.contrary(proved), formulas.not(proved)]
      .map(refuted => this.instanceThatIs(formulas.matrix(refuted)))
      .find(found => found !== undefined);
  }

  private instanceThatIs(refuted: Matrix): Instance | undefined {
    const { bench, formulas, holes } = this;
    const match = (formula: TermId): Instance | undefined =>
      new Matcher(bench, new Set()).match([formulas.matrix(formula).body], [refuted.body]);
    const closed = match(holes.reduceRight((body, x) => formulas.exists(x, body), this.formula));
    if (closed || holes.length === 0) return closed;
    const instance = match(this.formula);
    return instance && this.leavesHolesFree(instance) ? instance : undefined;
  }

  /** Whether it refutes every value of the holes, at fixed values of the other variables. */
  private leavesHolesFree({ terms }: Instance): boolean {
    const { bench, formulas, holes } = this;
    const values = holes.flatMap(hole => terms.get(hole) ?? []);
    const others = [...terms].filter(([x]) => formulas.isFree(x) && !holes.includes(x));
    const chosen = bench.store.collect<TermId>(Tag.Fv, bench.store.list(others.map(([, t]) => t)));
    return (
      new Set(values).size === holes.length &&
      values.every(value => formulas.isFree(value)) &&
      chosen.every(variable => formulas.isFree(variable) && !values.includes(variable))
    );
  }

  private sortEvidence(fact: Fact, stated: Statement, { types }: Instance): Fact[] | undefined {
    const { bench } = this;
    const check = new SortCheck(this.comparison, this.goal, fact);
    const sortOf = (variable: TypeId): string[] =>
      bench.store.classesOf(bench.store.right(variable));
    const evidence = [
      ...bench.typeVariables(this.statement.prop).map(variable => {
        const type = types.get(variable);
        return type ? check.hasSort(type, sortOf(variable)) : check.isInhabited(sortOf(variable));
      }),
      ...bench.typeVariables(stated.prop).map(variable => check.isInhabited(sortOf(variable))),
    ];
    return evidence.includes(undefined) ? undefined : evidence.flatMap(facts => facts ?? []);
  }

  private usesOfHoles(used: ReadonlySet<Axiom>): Problem[] {
    const { shapes } = this.comparison.task.meanings.classifier;
    return [...used].flatMap(axiom =>
      shapes
        .of(axiom)
        .defines.filter(this.isHole)
        .map(item =>
          mismatch(
            axiom.name,
            `the disproof holds for one value of ${itemName(this.bench, item)} only`,
          ),
        ),
    );
  }
}

/** The answer's best attempt to disprove the goal, under any name, if it makes one. */
export function disproofOf(
  comparison: Comparison,
  goal: Fact,
  isHole: Boundary,
): Attempt | undefined {
  const { task, answer } = comparison;
  const isRefutable = isWellFormed(goal.entry) && !goal.conditional;
  const statement = isRefutable ? task.statementOf(goal.entry) : undefined;
  const formulas = Formulas.of(task.bench, task.meanings.classifier.notation(goal.entry.theory));
  const formula = statement && formulas?.atomize(statement.prop);
  if (!statement || !formulas || !formula) return undefined;
  const refutation = new Refutation(comparison, formulas, goal, statement, formula, isHole);
  return best(answer.ownFacts.flatMap(fact => refutation.by(fact) ?? []));
}
