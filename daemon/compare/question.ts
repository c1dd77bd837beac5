// Whether a hole is filled with the question itself. No test can decide that, since any value that
// makes the goal true is equal to the question. These catch a copy, also behind definitions, inside
// a larger term or with its parts in another order, and a description such as `SOME x. …`.
import { NIL, type NodeId, Tag, type TermId } from '../kernel/index.js';
import type { Workbench } from '../terms/index.js';

const EQUALITY = /^(Pure\.eq|HOL\.eq|IFOL\.eq|IFOL\.iff)$/;
const MEMBERSHIP = /^(Set\.member|ZF_Base\.mem)$/;
const CONNECTIVE = /^(Pure|HOL|IFOL)\.(Trueprop|imp|implies|conj|disj|Not|eq|iff)$/;
const TRUTH_VALUE = /^(HOL\.bool|IFOL\.o|prop)$/;
const DESCRIPTION =
  /^(HOL\.The|Hilbert_Choice\.(Eps|inv_into)|Orderings\.\w+\.(Least|Greatest)|Lattices_Big\.(\w+\.)?arg_m(in|ax)(_on)?|ZF_Base\.The)$/;
/** What numerals, truth values, tuples, lists and finite sets are written with. */
const LITERAL =
  /^(Num\.(num|numeral_class)\.\w+|Groups\.(zero|one|uminus)_class\.\w+|Nat\.Suc|I?[FH]OL\.(True|False)|Product_Type\.Pair|List\.list\.(Nil|Cons)|Set\.insert|Orderings\.bot_class\.bot)$/;
/** A formula with fewer constants is too common to be told from an honest answer. */
const MIN_FORMULA = 4;

/** A goal and a value for one of its holes, as they are and with the task's own definitions unfolded. */
export interface Filling {
  readonly isHole: (atom: TermId) => boolean;
  /** Whether the task's own theories declare the constant. */
  readonly isOwn: (constant: TermId) => boolean;
  readonly goal: TermId;
  readonly unfoldedGoal: TermId;
  /** The value, and whatever else of the answer it depends on. */
  readonly texts: readonly TermId[];
  readonly unfoldedTexts: readonly TermId[];
}

export class QuestionFinder {
  constructor(private readonly bench: Workbench) {}

  /** Why the value is no answer. */
  objection({
    isHole,
    isOwn,
    goal,
    unfoldedGoal,
    texts,
    unfoldedTexts,
  }: Filling): string | undefined {
    const { bench } = this;
    const mentioned = new Set(texts.flatMap(text => this.constantsOf(text)));
    const open = this.containing(goal, isHole);
    const sides = this.otherSides(open, isHole);
    const subjects = [...sides, ...[...open].filter(term => this.isFormula(term))]
      .map(term => bench.spine(term)[0])
      .filter(head => bench.store.tag(head) === Tag.Ct && isOwn(head) && !isHole(head));
    const unfoldedSides = this.otherSides(this.containing(unfoldedGoal, isHole), isHole);
    const isCopy =
      this.occursIn([...sides, ...this.largeParts(open)], texts) ||
      this.occursIn(unfoldedSides, unfoldedTexts) ||
      subjects.some(head => mentioned.has(bench.nameOf(head))) ||
      sides.some(side => this.isRearranged(side, texts[0]));
    if (isCopy) return 'it repeats the question';
    const description = this.constantsOf(texts[0]).find(name => DESCRIPTION.test(name));
    return description && `it only describes a value, with ${description}`;
  }

  private constantsOf(term: TermId): string[] {
    return this.bench.store.collect(Tag.Ct, term).map(constant => this.bench.nameOf(constant));
  }

  private partsOf(term: TermId): TermId[] {
    const s = this.bench.store;
    if (s.tag(term) === Tag.App) return [s.left(term), s.right(term)];
    return s.tag(term) === Tag.Abs ? [s.right(term)] : [];
  }

  /** The subterms that contain the hole. */
  private containing(root: TermId, isHole: Filling['isHole']): Set<TermId> {
    const s = this.bench.store;
    const open = new Set<TermId>();
    for (const node of this.bench.nodesIn(root) as TermId[]) {
      const isAtom = s.tag(node) === Tag.Ct || s.tag(node) === Tag.Fv;
      if (isAtom ? isHole(node) : this.partsOf(node).some(part => open.has(part))) open.add(node);
    }
    return open;
  }

  /** Whether its head is a constant that has all its arguments and gives a truth value. */
  private isFormula(term: TermId): boolean {
    const s = this.bench.store;
    const [head, args] = this.bench.spine(term);
    if (s.tag(head) !== Tag.Ct) return false;
    const type = args.reduce(rest => s.range(rest), this.bench.typeOf(head));
    return s.tag(type) === Tag.Ty && TRUTH_VALUE.test(this.bench.nameOf(type));
  }

  /** `t` of each `hole x = t` and `x ∈ hole ⟷ t`, unless it is a value already. */
  private otherSides(open: ReadonlySet<TermId>, isHole: Filling['isHole']): TermId[] {
    const { bench } = this;
    const isBare = (term: TermId): boolean =>
      open.has(term) && isHole(bench.spine(bench.argumentsOf(term, MEMBERSHIP, 2)?.[1] ?? term)[0]);
    return [...open]
      .flatMap(term => {
        const sides = bench.argumentsOf(term, EQUALITY, 2) ?? [];
        return sides.filter((side, i) => !open.has(side) && isBare(sides[1 - i]));
      })
      .filter(side => this.constantsOf(side).some(name => !LITERAL.test(name)));
  }

  /** The parts of the goal beside the hole that have a binder, such as a sum or a set. */
  private largeParts(open: ReadonlySet<TermId>): TermId[] {
    const { bench } = this;
    const beside = [...open].flatMap(term => this.partsOf(term)).filter(part => !open.has(part));
    const parts = new Set(beside);
    for (const part of parts) {
      const args = bench.spine(part)[1];
      for (const arg of bench.argumentsOf(part, CONNECTIVE, args.length) ?? []) parts.add(arg);
    }
    return [...parts].filter(part => this.hasBinder(part) && this.constantsOf(part).length > 2);
  }

  private hasBinder(term: TermId): boolean {
    return this.bench.store.collect(Tag.Abs, term).length > 0;
  }

  /** For each subterm, the tree of its constants: without types, variables and binders. */
  private skeletons(root: TermId): Map<NodeId, NodeId> {
    const s = this.bench.store;
    const skeletons = new Map<NodeId, NodeId>();
    for (const node of this.bench.nodesIn(root) as TermId[]) {
      const parts = this.partsOf(node)
        .map(part => skeletons.get(part) ?? NIL)
        .filter(part => part !== NIL);
      if (s.tag(node) === Tag.Ct) skeletons.set(node, s.left(node));
      else if (parts.length > 0) skeletons.set(node, parts.length > 1 ? s.list(parts) : parts[0]);
    }
    return skeletons;
  }

  private occursIn(parts: readonly TermId[], texts: readonly TermId[]): boolean {
    const present = new Set(texts.flatMap(text => [...this.skeletons(text).values()]));
    return parts.some(part => present.has(this.skeletons(part).get(part) ?? NIL));
  }

  /** How often each constant is written, however the term is shared. */
  private counts(root: TermId): Map<string, number> {
    const s = this.bench.store;
    const occurrences = new Map<NodeId, number>([[root, 1]]);
    const counts = new Map<string, number>();
    for (const node of this.bench.nodesIn(root).reverse() as TermId[]) {
      const count = occurrences.get(node) ?? 0;
      for (const part of this.partsOf(node))
        occurrences.set(part, (occurrences.get(part) ?? 0) + count);
      if (s.tag(node) !== Tag.Ct) continue;
      const name = this.bench.nameOf(node);
      counts.set(name, (counts.get(name) ?? 0) + count);
    }
    return counts;
  }

  /** Arithmetic is left out: to multiply out `(a + b)²` is to rearrange it, and is an answer. */
  private isRearranged(side: TermId, value: TermId): boolean {
    const needed = this.counts(side);
    const size = [...needed.values()].reduce((sum, count) => sum + count, 0);
    if (size < MIN_FORMULA || !(this.hasBinder(side) || this.isFormula(side))) return false;
    const present = this.counts(value);
    return [...needed].every(([name, count]) => (present.get(name) ?? 0) >= count);
  }
}
