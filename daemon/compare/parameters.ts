// Owns: the value of a hole mentions no variable that its goal binds with an outer `⋀`.
//
// Isabelle stores `⋀x. P ?y x` as `P ?y ?x`, like a goal with a free `x`, on which `?y` may depend.
// Only the box that closes the goal's proof has the statement as it was written, with all its parts.
import { RunError } from '../base/errors.js';
import { type NodeId, Tag, type TermId } from '../kernel/index.js';
import type { Entry, Fact } from '../ledger/entries.js';
import { readable } from '../print/names.js';
import { append } from '../base/lists.js';
import { spellings, statedName, variableHoles } from './holes.js';
import { faultyParts, isWellFormed } from '../reliance/index.js';
import type { Task } from './task.js';
import type { Workbench } from '../terms/index.js';

/** A part of a statement, with a new variable for each `⋀` that is not inside a premise. */
interface Rule {
  /** The premises, and then the conclusion. */
  readonly terms: readonly TermId[];
  readonly parameters: readonly TermId[];
}

function ruleOf(bench: Workbench, part: TermId): Rule {
  const s = bench.store;
  const premises: TermId[] = [];
  const parameters: TermId[] = [];
  for (let rest = part; ;) {
    if (s.quantifiedType(rest)) {
      const parameter = bench.newVariable(s.quantifiedType(rest));
      parameters.push(parameter);
      rest = bench.terms.apply(s.right(rest), parameter);
    } else if (s.premiseOf(rest)) {
      premises.push(s.premiseOf(rest));
      rest = s.right(rest);
    } else {
      return { terms: [...premises, rest], parameters };
    }
  }
}

/** The parts of a goal with holes, if this is its box. That has a further part `TERM ?x` for each. */
function partsIn(task: Task, box: Entry): TermId[] | undefined {
  const { bench } = task;
  const statement = isWellFormed(box) ? task.statementOf(box, false) : undefined;
  const parts = statement ? bench.conjuncts(statement.prop) : [];
  const claims = parts.filter(part => !bench.argumentsOf(part, 'Pure.term', 1));
  return claims.length < parts.length ? claims : undefined;
}

/** The outermost, since a step of the proof may have holes too. */
function boxOf(task: Task, goal: Fact): Entry | undefined {
  return [...faultyParts([goal])]
    .filter(part => part !== goal.entry)
    .sort((a, b) => b.place - a.place)
    .find(part => partsIn(task, part));
}

/** Whether a variable of a stored theorem is this free or schematic one of its box. */
function standsFor(bench: Workbench, goal: Fact, stored: NodeId, written: NodeId): boolean {
  const schematic = spellings(bench, written);
  const name = statedName(bench, goal, stored) ?? '';
  return schematic.length > 0 ? schematic.includes(name) : name === bench.nameOf(written);
}

/** The goal's variables for the rule's parameters, if it stores that rule. A box has other types. */
function parametersIn(task: Task, goal: Fact, { terms, parameters }: Rule): TermId[] | undefined {
  const { bench } = task;
  const s = bench.store;
  const statement = task.statementOf(goal.entry);
  // The assumptions of the goal's context come first.
  const stored = statement ? bench.splitRule(statement.prop).flat().slice(-terms.length) : [];
  if (stored.length !== terms.length) return undefined;
  const pairs = new Map<string, readonly [NodeId, NodeId]>();
  const compare = (written: NodeId, own: NodeId): void => {
    pairs.set(`${written} ${own}`, [written, own]);
  };
  terms.forEach((term, i) => compare(term, stored[i]));
  const found: TermId[] = [];
  for (const [written, own] of pairs.values()) {
    const tag = s.tag(written);
    if (tag !== s.tag(own)) return undefined;
    if (tag === Tag.App) compare(s.left(written), s.left(own));
    if (tag === Tag.App || tag === Tag.Abs) compare(s.right(written), s.right(own));
    else if (parameters.includes(written as TermId)) found.push(own as TermId);
    else if (tag === Tag.Fv && !standsFor(bench, goal, own, written)) return undefined;
    else if (tag !== Tag.Fv && s.left(written) !== s.left(own)) return undefined;
  }
  return found;
}

function refusal({ entry, file, line }: Fact): RunError {
  return new RunError(
    `${file}:${line}: the goal ${readable(entry.name)} cannot be graded, because it is not clear which variables its holes may depend on: state it with ∀ in place of an outer ⋀, and leave it as sorry`,
  );
}

/** Whether Isabelle has stored it with holes and with further variables. */
function isAffected(task: Task, goal: Fact): boolean {
  const { bench } = task;
  const statement = goal.statedNames && isWellFormed(goal.entry) && task.statementOf(goal.entry);
  if (!statement) return false;
  const variables = bench.store.collect(Tag.Fv, statement.prop);
  return variables.length > variableHoles(bench, goal, statement.prop).length;
}

/** For each goal, its variables that were bound as it was stated. It throws if that cannot be told. */
export function outerParameters(task: Task, goals: readonly Fact[]): Map<Fact, TermId[]> {
  const { bench } = task;
  const s = bench.store;
  const byBox = new Map<Entry, Fact[]>();
  for (const goal of goals.filter(one => isAffected(task, one))) {
    const box = boxOf(task, goal);
    if (!box) throw refusal(goal);
    append(byBox, box, goal);
  }
  const matters = ({ terms, parameters }: Rule): boolean => {
    const variables = s.collect<TermId>(Tag.Fv, s.list(terms));
    const hasHole = variables.some(variable => spellings(bench, variable).length > 0);
    return hasHole && parameters.some(parameter => variables.includes(parameter));
  };
  const bound = new Map<Fact, TermId[]>();
  for (const [box, facts] of byBox) {
    const rules = (partsIn(task, box) ?? []).map(part => ruleOf(bench, part));
    for (const rule of rules.filter(matters)) {
      const found = facts.map(fact => parametersIn(task, fact, rule));
      if (found.every(variables => variables === undefined)) throw refusal(facts[0]);
      for (const [i, variables = []] of found.entries())
        for (const variable of variables) append(bound, facts[i], variable);
    }
  }
  return bound;
}
