// Decides what the holes of a task are, what an answer puts in them, and whether that is a value.
import { RunError } from '../base/errors.js';
import { type NodeId, Tag, type TermId } from '../kernel/index.js';
import type { Fact, TheoryEntry } from '../ledger/entries.js';
import { readable } from '../print/names.js';
import { printSequent } from '../print/statements.js';
import type { Comparison } from './comparison.js';
import type { Classifier, Definition } from '../axioms/index.js';
import type { Item, Workbench } from '../terms/index.js';
import { Matcher, MAX_SEARCH_STEPS } from './matcher.js';
import { asList, opened, type Problem, type Statement } from '../reliance/index.js';
import { QuestionFinder } from './question.js';
import { mismatch, type SameMeaning } from './same-meaning.js';
import type { Task } from './task.js';
import { Unfolding } from './unfolding.js';

/** What an answer put in the place of a constant or a schematic variable. */
export interface FilledHole {
  /** The full name of the constant, or `?x`. */
  readonly name: string;
  /** The goal, for a schematic variable. */
  readonly goal?: string;
  /** Printed, with the answer's own definitions unfolded. */
  readonly value: string;
  /** The same in ordinary notation. */
  readonly reading?: string;
  /** Why it does not count as an answer, such as that it repeats the question. */
  readonly objection?: string;
}

const VALUE_LENGTH = 4000;

function isDefinedAsUndefined({ bench, shapes }: Classifier, { axiom }: Definition): boolean {
  let body = shapes.definiens(axiom)?.[1];
  while (body !== undefined && bench.store.tag(body) === Tag.Abs)
    body = bench.store.right<TermId>(body);
  const head = body && bench.spine(body)[0];
  return bench.argumentsOf(head, 'HOL.undefined', 0) !== undefined;
}

/** The constants that the task's own theories define as `undefined`, and those that are `named`. */
export function constantHoles(task: Task, named: readonly string[]): Set<string> {
  const { classifier } = task.meanings;
  const { bench, shapes, declarations } = classifier;
  const theories = task.theories.filter(theory => task.ownsTheory(theory));
  const declared = theories.flatMap(({ message }) => message.constants.map(([name]) => name));
  const explicit = named.flatMap(wanted => {
    const isWanted = (name: string): boolean => `.${name}`.endsWith(`.${wanted}`);
    const found = new Set(declared.filter(name => isWanted(name) || isWanted(readable(name))));
    if (found.size === 1) return [...found];
    const fault = found.size === 0 ? 'no constant of the task' : `one of ${[...found].join(', ')}`;
    throw new RunError(`the hole ${wanted} is ${fault}`);
  });
  const implicit = declarations
    .axiomsDeclaredBy(theories)
    .flatMap(axiom => shapes.of(axiom).defines.map(item => ({ axiom, item, uses: [] })))
    .filter(definition => isDefinedAsUndefined(classifier, definition))
    .map(({ item }) => bench.nameOf(item))
    // Isabelle's tools define instances of their own classes as `undefined`.
    .filter(name => declared.includes(name) && !name.includes('_inst.'));
  return new Set([...explicit, ...implicit]);
}

/** `?x` or `?x1.2`, and `?x2` too where Isabelle writes it so. */
export function spellings({ store: s }: Workbench, variable: NodeId): string[] {
  const name = s.left(variable);
  if (s.tag(name) !== Tag.Name || s.right(name) === 0) return [];
  const text = s.text(s.make(Tag.Name, s.left(name), 0));
  const index = s.right(name) - 1;
  if (index === 0) return [`?${text}`, `?${text}.0`];
  return [`?${text}.${index}`, ...(/\d$/.test(text) ? [] : [`?${text}${index}`])];
}

/** The variables that were schematic as the goal was stated. The others became so only afterwards. */
export function variableHoles(bench: Workbench, { holes = [] }: Fact, prop: TermId): TermId[] {
  return bench.store
    .collect<TermId>(Tag.Fv, prop)
    .filter(variable => spellings(bench, variable).some(name => holes.includes(name)));
}

/** The name that the goal gave a variable, which is the same in all parts of its statement. */
export function statedName(bench: Workbench, goal: Fact, variable: NodeId): string | undefined {
  const names = spellings(bench, variable);
  return goal.statedNames?.find(([stored]) => names.includes(stored))?.[1];
}

export interface VariableValues {
  readonly values: ReadonlyMap<TermId, TermId>;
  /** The goal's variable for each of the answer's, of terms and of types. */
  readonly renaming: ReadonlyMap<NodeId, NodeId>;
  /** The holes whose values have a variable that the goal binds, which no value can. */
  readonly escaping: readonly TermId[];
}

/**
 * The value of each hole, if the answer's statement is the goal's with nothing else changed.
 * `parameters` are the variables of the goal that stand for an outer `⋀`.
 */
export function fillVariables(
  bench: Workbench,
  holes: readonly TermId[],
  goal: Statement,
  answer: Statement,
  parameters: readonly TermId[] = [],
): VariableValues | undefined {
  const s = bench.store;
  const [pattern, stated] = [goal, answer].map(statement =>
    asList(bench, opened(bench, statement)),
  );
  const matcher = new Matcher(bench, new Set(holes));
  const instance = bench.terms.within(MAX_SEARCH_STEPS, () =>
    matcher.match(s.items(pattern), s.items(stated)),
  );
  if (!instance) return undefined;
  const types = bench.typeVariables(pattern).map(type => [type, instance.types.get(type) ?? type]);
  const images = types.map(([, image]) => image);
  const areTypesRenamed =
    bench.areDistinctVariables(images) && types.every(([a, b]) => s.right(a) === s.right(b));
  const variables = s.collect<TermId>(Tag.Fv, pattern).filter(x => !holes.includes(x));
  const renamed = variables.map(x => instance.terms.get(x) ?? bench.instantiate(x, instance.types));
  const areVariablesRenamed = bench.areDistinctVariables(renamed, Tag.Fv);
  // A further type variable could have an empty sort, which makes any statement true.
  const hasNoFurtherType = bench.typeVariables(stated).every(type => images.includes(type));
  if (!areTypesRenamed || !areVariablesRenamed || !hasNoFurtherType) return undefined;
  const free = s.collect<TermId>(Tag.Fv, asList(bench, goal)).filter(x => !parameters.includes(x));
  const bound = renamed.filter((_, i) => !free.includes(variables[i]));
  const values = new Map(holes.map(hole => [hole, instance.terms.get(hole) ?? hole]));
  const hasBound = (value: TermId): boolean =>
    s.collect<TermId>(Tag.Fv, value).some(x => bound.includes(x));
  return {
    values,
    escaping: [...values].filter(([, value]) => hasBound(value)).map(([hole]) => hole),
    renaming: new Map<NodeId, NodeId>([
      ...types.map(([type, image]) => [image, type] as const),
      ...variables.map((x, i) => [renamed[i], x] as const),
    ]),
  };
}

/** The holes of one goal, as one fact of an answer fills them. */
export class Fillings {
  readonly holes: FilledHole[] = [];
  /** The task's items that the values are made of. */
  readonly items: Item[] = [];
  /** For each constant, its unfolded value up to the names of variables. */
  readonly identities = new Map<string, NodeId>();
  /** For each schematic variable, its unfolded value in terms of the goal's variables. */
  readonly variables = new Map<string, NodeId>();
  /** The values that Isabelle could not have put in their holes. */
  readonly problems: Problem[] = [];
  private readonly classifier: Classifier;
  private readonly sameMeaning: SameMeaning;
  private readonly unfolding: Unfolding;
  private readonly theory: TheoryEntry;

  constructor(
    private readonly comparison: Comparison,
    private readonly constants: ReadonlySet<string>,
    private readonly goal: Fact,
    private readonly prop: TermId,
    fact: Fact,
  ) {
    const { meanings } = comparison.task;
    this.classifier = meanings.classifier;
    this.theory = fact.entry.theory;
    this.sameMeaning = comparison.sameMeaning(goal, fact);
    this.unfolding = new Unfolding(meanings, this.theory, comparison.conflicts(goal, fact));
  }

  addVariables({ values, renaming, escaping }: VariableValues): void {
    const { bench } = this.classifier;
    for (const [hole, value] of values) {
      const name = statedName(bench, this.goal, hole) ?? spellings(bench, hole)[0];
      const unfolded = this.add({ name, goal: this.goal.entry.name }, value, atom => atom === hole);
      if (escaping.includes(hole))
        this.problems.push(mismatch(name, 'its value has a variable that the goal binds with ⋀'));
      const inGoal = bench.replace(unfolded, renaming);
      this.variables.set(name, this.asStated(this.asStated(inGoal, Tag.Fv), Tag.Tv));
    }
  }

  /**
   * With the variables of one kind as the statement calls them. One that this part lacks may stand
   * for anything, so it is taken for its namesake.
   */
  private asStated(value: TermId, tag: Tag.Fv | Tag.Tv): TermId {
    const { bench } = this.classifier;
    const s = bench.store;
    const images = s.collect(tag, value).map(variable => {
      const own = spellings(bench, variable).at(0)?.slice(1);
      const name = statedName(bench, this.goal, variable) ?? own;
      const image = name === undefined ? variable : s.make(tag, s.name(name), s.right(variable));
      return [variable, image] as const;
    });
    return bench.replace(value, new Map(images));
  }

  addConstant(name: string): void {
    const { bench, declarations } = this.classifier;
    const s = bench.store;
    const type = declarations.constantType(this.theory, name);
    if (type === undefined) return;
    const isHole = (atom: TermId): boolean => s.tag(atom) === Tag.Ct && bench.nameOf(atom) === name;
    // An overloaded hole has a value for each instance.
    const instances = s.collect<TermId>(Tag.Ct, this.prop).filter(isHole);
    const general = s.ct(s.name(name), type);
    const isGeneral = instances.length === 0 || this.unfolding.valueOf(general, () => true);
    const values = (isGeneral ? [general] : instances).map(hole =>
      this.add({ name }, hole, isHole),
    );
    this.identities.set(name, bench.withoutNames(s.list(values)));
  }

  private isHole(item: NodeId): boolean {
    const { bench } = this.classifier;
    return bench.store.tag(item) === Tag.Ct && this.constants.has(bench.nameOf(item));
  }

  /** Whether the answer gives the item its meaning. */
  private isAnswers(item: Item): boolean {
    const isNew = (node: NodeId): boolean =>
      [Tag.Ct, Tag.Ty].includes(this.classifier.bench.store.tag(node)) &&
      !this.sameMeaning.isDeclaredByTask(node);
    return this.isHole(item) || this.classifier.bench.nodesIn(item).some(isNew);
  }

  /** Its constants are read by name. What the answer calls a library is only its word. */
  private isLibrary({ axiom }: Definition): boolean {
    return this.comparison.task.hasLibrary(axiom.theory);
  }

  /** The answer's definitions behind the value. It adds the task's items at which they end. */
  private follow(value: TermId): Definition[] {
    const { task } = this.comparison;
    const roots = this.classifier.declarations.itemsIn(this.theory, value);
    const { items, definitions } = task.meanings.of(
      this.theory,
      roots,
      item => !this.isAnswers(item),
    );
    for (const item of items) if (this.sameMeaning.isDeclaredByTask(item)) this.items.push(item);
    return [...definitions].filter(({ axiom }) => !task.hasLibrary(axiom.theory));
  }

  private add(
    place: Pick<FilledHole, 'name' | 'goal'>,
    written: TermId,
    isHole: (atom: TermId) => boolean,
  ): TermId {
    const { classifier, unfolding } = this;
    const definitions = this.follow(written);
    const value = unfolding.of(
      written,
      definition => this.isAnswers(definition.item) && !this.isLibrary(definition),
    );
    const objection =
      value === undefined
        ? 'it is too large to be read with its definitions unfolded'
        : this.objectionTo(value, definitions, isHole);
    const text = printSequent(classifier.bench.store, [value ?? written], {
      ...classifier.vocabularyOf(this.theory),
      maxLength: VALUE_LENGTH,
    });
    const reading = this.comparison.task.readings?.value(value ?? written, this.theory);
    this.holes.push({
      ...place,
      value: text.replace(/^PROP /, ''),
      ...(reading && reading.length <= VALUE_LENGTH && { reading }),
      ...(objection && { objection }),
    });
    return value ?? written;
  }

  private objectionTo(
    value: TermId,
    definitions: readonly Definition[],
    isHole: (atom: TermId) => boolean,
  ): string | undefined {
    const { classifier, goal, prop } = this;
    const { bench, declarations, shapes } = classifier;
    const { task } = this.comparison;
    const { theory } = goal.entry;
    // Unfolding leaves type definitions alone, and one could hide the question.
    const others = definitions
      .filter(({ axiom }) => shapes.of(axiom).kind !== 'definition')
      .map(({ axiom }) => declarations.propositionOf(axiom));
    const texts = [value, ...others];
    const isOwn = (definition: Definition): boolean => !this.isLibrary(definition);
    const inTask = new Unfolding(task.meanings, theory, classifier.conflictsIn(theory));
    return new QuestionFinder(bench).objection({
      isHole,
      isOwn: constant => !task.hasLibrary(declarations.ownerOf(theory, constant) ?? theory),
      goal: prop,
      unfoldedGoal: inTask.of(prop, one => isOwn(one) && !this.isHole(one.item)) ?? prop,
      texts,
      unfoldedTexts: texts.map(text => this.unfolding.of(text, isOwn) ?? text),
    });
  }
}
