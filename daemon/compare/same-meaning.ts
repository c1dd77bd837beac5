// Decides whether a name means in an answer what it means in the task.
import { type NodeId, Tag } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import { printAxiom } from '../print/statements.js';
import { type Classifier, type Definition, DefinitionIndex, itemName } from '../axioms/index.js';
import type { Axiom, Item } from '../terms/index.js';
import type { Boundary, Meaning, Meanings } from './meaning.js';
import { identityOf, type Problem, type Readings } from '../reliance/index.js';

export function mismatch(name: string, reason: string, statement?: string): Problem {
  return { kind: 'mismatch', name, reason, chain: [], ...(statement && { statement }) };
}

export function isSameAxiom({ bench, declarations }: Classifier, a: Axiom, b: Axiom): boolean {
  const identity = (axiom: Axiom): NodeId =>
    identityOf(bench, { prop: declarations.propositionOf(axiom), conditions: [] });
  return a === b || identity(a) === identity(b);
}

/** Items of the task whose meaning an answer must leave alone. */
interface Demand {
  readonly roots: readonly Item[];
  /** Whether they count at the answer's new types too. */
  readonly atAllTypes: boolean;
  readonly holes?: Boundary;
}

/** Compares what constants, types and classes mean in a theory of the task and in one of an answer. */
export class SameMeaning {
  private readonly classifier: Classifier;
  /** The answer's definitions outside the theories that it shares with the task. */
  readonly added: DefinitionIndex;

  constructor(
    private readonly meanings: Meanings,
    readonly task: TheoryEntry,
    readonly answer: TheoryEntry,
    private readonly readings?: Readings,
  ) {
    this.classifier = meanings.classifier;
    const { bench, shapes, declarations } = this.classifier;
    const others = [...declarations.ancestorsOf(answer)].filter(
      theory => !declarations.sees(task, theory),
    );
    this.added = new DefinitionIndex(bench, shapes, declarations.axiomsDeclaredBy(others));
  }

  isDeclaredByTask(item: NodeId): boolean {
    return this.classifier.declarations.ownerOf(this.task, item) !== undefined;
  }

  /**
   * For what is to be proved. A type variable there stands for one unknown type, so a further
   * instance of an overloaded constant matters only if the statement needs that very instance.
   */
  ofGoal(roots: readonly Item[], used: ReadonlySet<Axiom>, holes?: Boundary): Problem[] {
    const fixed = this.meanings.atFreshTypes(roots);
    const { definitions } = this.meanings.of(this.task, fixed, holes);
    // A premise about some other type could be met by a new one.
    const loose = [...definitions].flatMap(definition => this.meanings.looseItems(definition));
    return [
      ...this.differences({ roots: fixed, atAllTypes: false, holes }, used),
      ...this.differences({ roots: loose, atAllTypes: true, holes }, used),
    ];
  }

  /** For what is assumed. The proof may use that at any type, the answer's own included. */
  ofAssumptions(roots: readonly Item[], used: ReadonlySet<Axiom>): Problem[] {
    return this.differences({ roots, atAllTypes: true }, used);
  }

  /**
   * For a counterexample or the value of a hole, which must be one in a model of the task. So no
   * definition in `used` may touch what an axiom of the task is about, even one that is not used.
   */
  ofAxioms(used: ReadonlySet<Axiom>): Problem[] {
    const { classifier, task } = this;
    const { declarations } = classifier;
    const conflicts = classifier.conflictsIn(task);
    const roots = declarations
      .axiomsOf(task)
      .filter(axiom => classifier.classify(axiom, conflicts).kind === 'plain')
      .flatMap(axiom => declarations.itemsIn(task, declarations.propositionOf(axiom)));
    const demand = { roots, atAllTypes: true };
    return this.furtherDefinitions(this.meanings.of(task, roots), demand)
      .filter(one => used.has(one.axiom) && this.isInTheWay(one, demand, used))
      .map(definition => this.furtherDefinition(definition, demand));
  }

  private differences(demand: Demand, used: ReadonlySet<Axiom>): Problem[] {
    const meaning = this.meanings.of(this.task, demand.roots, demand.holes);
    const changed = [...meaning.definitions].filter(definition => !this.isKept(definition));
    const replacements = new Set(changed.flatMap(({ item }) => this.added.overlapping(item)));
    const further = this.furtherDefinitions(meaning, demand).filter(
      definition => !replacements.has(definition) && this.isInTheWay(definition, demand, used),
    );
    return [
      ...changed.map(definition => this.changedDefinition(definition)),
      ...this.changedDeclarations(meaning),
      ...further.map(definition => this.furtherDefinition(definition, demand)),
    ];
  }

  private furtherDefinition({ axiom, item }: Definition, { atAllTypes }: Demand): Problem {
    const where = atAllTypes
      ? 'which an assumption of the trusted recording is about'
      : 'where the trusted recording leaves it open';
    return mismatch(axiom.name, `it defines ${itemName(this.classifier.bench, item)} ${where}`);
  }

  private isKept({ axiom, item }: Definition): boolean {
    return (
      this.classifier.declarations.sees(this.answer, axiom.theory) ||
      this.added.withHeadOf(item).some(other => isSameAxiom(this.classifier, axiom, other.axiom))
    );
  }

  private changedDefinition({ axiom, item }: Definition): Problem {
    const { classifier } = this;
    const problem = mismatch(
      axiom.name,
      `the trusted recording defines ${itemName(classifier.bench, item)} differently`,
      printAxiom(axiom.value, classifier.vocabularyOf(this.task)),
    );
    return this.readings ? { ...problem, reading: this.readings.axiom(axiom, this.task) } : problem;
  }

  private changedDeclarations({ items }: Meaning): Problem[] {
    const { bench, declarations } = this.classifier;
    const constants = [...items].filter(item => bench.store.tag(item) === Tag.Ct);
    return [...new Set(constants.map(item => bench.nameOf(item)))]
      .filter(
        name =>
          declarations.constantType(this.task, name) !==
          declarations.constantType(this.answer, name),
      )
      .map(name => mismatch(name, 'the trusted recording declares it differently'));
  }

  /** Those that the task lacks, of a constant or type that the roots depend on at some instance. */
  private furtherDefinitions({ items }: Meaning, { holes }: Demand): Definition[] {
    const { bench } = this.classifier;
    const heads = new Set([...items].map(item => bench.headOf(item)));
    const tasks = this.meanings.definitionsIn(this.task);
    return this.added.all.filter(
      ({ axiom, item }) =>
        heads.has(bench.headOf(item)) &&
        !holes?.(item) &&
        !tasks.withHeadOf(item).some(own => isSameAxiom(this.classifier, own.axiom, axiom)),
    );
  }

  /** One that the proof does without is harmless, unless it settles a whole item that was open. */
  private isInTheWay(
    { axiom, item }: Definition,
    demand: Demand,
    used: ReadonlySet<Axiom>,
  ): boolean {
    const { bench } = this.classifier;
    if (!demand.atAllTypes && this.hasNewType(item)) return false;
    const test = (needed: Item): boolean =>
      used.has(axiom) ? bench.overlap(item, needed) : bench.match(item, needed) !== undefined;
    return this.meanings.reaches(this.task, demand.roots, item, test, demand.holes);
  }

  private hasNewType(item: Item): boolean {
    const { bench } = this.classifier;
    return bench
      .nodesIn(bench.store.right(item))
      .some(part => bench.store.tag(part) === Tag.Ty && !this.isDeclaredByTask(part));
  }
}
