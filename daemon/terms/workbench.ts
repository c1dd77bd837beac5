// Holds the terms that an audit looks into, and decides which types match or overlap.
import { decodeBlock, type Role } from '../../protocol/block.js';
import {
  importTable,
  NIL,
  type NodeId,
  PureStore,
  Tag,
  type TermId,
  type TypeId,
} from '../kernel/index.js';
import { Normaliser } from './normaliser.js';
import { type Recursion, run } from './recursion.js';

export type Matching = Map<NodeId, TypeId>;

/** A shared term can have exponentially many. */
const MAX_CONJUNCTS = 100_000;

/** The terms of an audit, and the operations on types that it needs. Sorts play no part in them. */
export class Workbench {
  readonly store = new PureStore();
  readonly terms = new Normaliser(this.store);
  private variables = 0;

  newVariable(type: TypeId): TermId {
    this.variables++;
    return this.store.fv(this.store.fresh(this.variables), type);
  }

  nameOf(node: NodeId): string {
    return this.store.text(this.store.left(node));
  }
  typeVariables(node: NodeId): TypeId[] {
    return this.store.collect(Tag.Tv, node);
  }

  /** The head of an application, and its arguments. */
  spine(term: TermId): [head: TermId, args: TermId[]] {
    const s = this.store;
    const args: TermId[] = [];
    let head = term;
    for (; s.tag(head) === Tag.App; head = s.left(head)) args.push(s.right(head));
    return [head, args.reverse()];
  }

  /** The arguments of `term`, if it applies such a constant to so many. */
  argumentsOf(
    term: TermId | undefined,
    name: string | RegExp,
    count: number,
  ): TermId[] | undefined {
    if (term === undefined) return undefined;
    const [head, args] = this.spine(term);
    if (this.store.tag(head) !== Tag.Ct || args.length !== count) return undefined;
    const found = this.nameOf(head);
    const isNamed = typeof name === 'string' ? found === name : name.test(found);
    return isNamed ? args : undefined;
  }

  /** `[A₁, …, Aₙ]` and `B` of `A₁ ⟹ … ⟹ Aₙ ⟹ B`. */
  splitRule(prop: TermId): [premises: TermId[], conclusion: TermId] {
    const s = this.store;
    const premises: TermId[] = [];
    let rest = prop;
    for (; s.premiseOf(rest); rest = s.right(rest)) premises.push(s.premiseOf(rest));
    return [premises, rest];
  }

  /** The parts of `A &&& B &&& …`, as a goal's box states them. Beyond the limit some stay joined. */
  conjuncts(prop: TermId): TermId[] {
    const terms = [this.splitRule(prop)[1]];
    const parts: TermId[] = [];
    for (const term of terms) {
      const inner =
        this.argumentsOf(term, 'Pure.conjunction', 2) ?? this.argumentsOf(term, 'Pure.prop', 1);
      if (inner && terms.length < MAX_CONJUNCTS) terms.push(...inner);
      else parts.push(term);
    }
    return parts;
  }

  /** `T` of `TYPE(T)`. */
  reflected(term: TermId): TypeId | undefined {
    const s = this.store;
    return this.argumentsOf(term, 'Pure.type', 0) && s.left<TypeId>(s.right(s.right(term)));
  }

  /** `T` of `OFCLASS(T, c)`. */
  memberOf(term: TermId): TypeId | undefined {
    const args = this.argumentsOf(term, /_class$/, 1);
    return args && this.reflected(args[0]);
  }

  read<T extends NodeId>(block: Uint8Array, role: Role): T {
    return importTable(this.store, decodeBlock(block, role)) as T;
  }

  lambda(variable: TermId, body: TermId): TermId {
    return this.terms.abstract(variable, this.store.right(variable), body);
  }

  /** The type of a closed, well-typed term. */
  typeOf(term: TermId): TypeId {
    const s = this.store;
    const binders: TypeId[] = [];
    const path: TermId[] = [];
    let head = term;
    while (s.tag(head) === Tag.App || s.tag(head) === Tag.Abs) {
      path.push(head);
      if (s.tag(head) === Tag.Abs) binders.push(s.left(head));
      head = s.tag(head) === Tag.Abs ? s.right(head) : s.left(head);
    }
    const type: TypeId =
      s.tag(head) === Tag.Bv ? binders[binders.length - 1 - s.left(head)] : s.right(head);
    return path.reduceRight(
      (inner, part) => (s.tag(part) === Tag.Abs ? s.fun(s.left(part), inner) : s.range(inner)),
      type,
    );
  }

  /** Every node in `root`, each after its parts. Those in `skipped` are left out with their parts. */
  nodesIn(root: NodeId, skipped?: ReadonlyMap<NodeId, unknown>): NodeId[] {
    const s = this.store;
    const nodes = new Set(skipped?.has(root) ? [] : [root]);
    for (const node of nodes) {
      if (s.tag(node) <= Tag.Bv) continue;
      if (!skipped?.has(s.left(node))) nodes.add(s.left(node));
      if (!skipped?.has(s.right(node))) nodes.add(s.right(node));
    }
    // A node is younger than its parts.
    return [...nodes].sort((a, b) => a - b);
  }

  /** Replaces nodes all at once, and does not normalise. */
  replace<T extends NodeId>(root: T, replacements: ReadonlyMap<NodeId, NodeId>): T {
    const s = this.store;
    if ([...replacements].every(([node, image]) => node === image)) return root;
    const images = new Map(replacements);
    const imageOf = (node: NodeId): NodeId => images.get(node) ?? node;
    for (const node of this.nodesIn(root, replacements))
      if (s.tag(node) > Tag.Bv)
        images.set(node, s.make(s.tag(node), imageOf(s.left(node)), imageOf(s.right(node))));
    return imageOf(root) as T;
  }

  /** Equal for nodes that differ by the names of their variables alone. */
  withoutNames<T extends NodeId>(root: T): T {
    const s = this.store;
    const numbered = s
      .collect(Tag.Fv, root)
      .map((variable, i) => [variable, s.fv(s.fresh(i + 1), s.right(variable))] as const);
    return this.renumberTypes(this.replace(root, new Map(numbered)));
  }

  /** Equal for well-typed propositions that differ by βη and the names of variables alone. */
  canonical(prop: TermId): TermId {
    return this.withoutNames(this.terms.normalise(prop));
  }

  /** Numbers the type variables by their first occurrence, and keeps their sorts. */
  renumberTypes<T extends NodeId>(node: T, first = 1): T {
    const s = this.store;
    return this.instantiate(
      node,
      new Map(
        this.typeVariables(node).map((variable, i) => [
          variable,
          s.tv(s.fresh(first + i), s.right(variable)),
        ]),
      ),
    );
  }

  instantiate<T extends NodeId>(node: T, matching: Matching): T {
    return this.replace(node, matching);
  }

  areDistinctVariables(nodes: readonly NodeId[], tag = Tag.Tv): boolean {
    return (
      nodes.every(node => this.store.tag(node) === tag) && new Set(nodes).size === nodes.length
    );
  }

  /** What the variables of `pattern` stand for in `instance`, in the order of their first occurrence. */
  match(pattern: NodeId, instance: NodeId): Matching | undefined {
    const s = this.store;
    const seen = new Map<NodeId, NodeId>();
    const matching: Matching = new Map();
    const todo = [[pattern, instance]];
    while (todo.length > 0) {
      const [part, image] = todo.pop() as NodeId[];
      const known = s.tag(part) <= Tag.Bv ? part : seen.get(part);
      if (known !== undefined) {
        if (known !== image) return undefined;
        continue;
      }
      seen.set(part, image);
      if (s.tag(part) === Tag.Tv) matching.set(part, image as TypeId);
      else if (s.tag(part) !== s.tag(image)) return undefined;
      else todo.push([s.right(part), s.right(image)], [s.left(part), s.left(image)]);
    }
    return matching;
  }

  /** Whether the two have a common instance, when their variables are kept apart. */
  overlap(first: NodeId, second: NodeId): boolean {
    const s = this.store;
    if (first === second) return true;
    if (this.clashAtTop(first, second)) return false;
    // Union-find, so that shared subtrees are unified once.
    const links = new Map<NodeId, NodeId>();
    const find = (node: NodeId): NodeId => {
      while (links.has(node)) node = links.get(node) as NodeId;
      return node;
    };
    const root = this.renumberTypes(first);
    const todo = [[root, this.renumberTypes(second, this.typeVariables(first).length + 1)]];
    while (todo.length > 0) {
      const [a, b] = (todo.pop() as NodeId[]).map(find);
      if (a === b) continue;
      if (s.tag(b) === Tag.Tv) links.set(b, a);
      else if (s.tag(a) === Tag.Tv) links.set(a, b);
      else if (s.tag(a) !== s.tag(b) || s.tag(a) <= Tag.Bv) return false;
      else {
        links.set(a, b);
        todo.push([s.right(a), s.right(b)], [s.left(a), s.left(b)]);
      }
    }
    const finished = new Map<NodeId, boolean>();
    function* isFinite(part: NodeId): Recursion<boolean> {
      const node = find(part);
      if (s.tag(node) <= Tag.Bv || s.tag(node) === Tag.Tv) return true;
      if (!finished.has(node)) {
        finished.set(node, false);
        finished.set(node, (yield isFinite(s.left(node))) && (yield isFinite(s.right(node))));
      }
      return finished.get(node) as boolean;
    }
    return run(isFinite(root));
  }

  /** The constant or type constructor of an item, as a number. */
  headOf(item: NodeId): number {
    return 2 * this.store.left(item) + Number(this.store.tag(item) === Tag.Ty);
  }

  /** The common case: two instances of one constant at different type constructors. */
  private clashAtTop(first: NodeId, second: NodeId): boolean {
    const s = this.store;
    if (s.right(first) === NIL || s.right(second) === NIL) return false;
    const a = s.left(s.right(first));
    const b = s.left(s.right(second));
    return s.tag(a) === Tag.Ty && s.tag(b) === Tag.Ty && s.left(a) !== s.left(b);
  }
}
