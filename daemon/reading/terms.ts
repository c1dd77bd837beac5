// A term as a tree, with its bound variables as objects and a slot for each type.
import { type NodeId, type PureStore, Tag, type TypeId } from '../kernel/index.js';
import { Slot } from './slots.js';
import type { TypeScheme, Vocabulary } from './vocabulary.js';

export interface Variable {
  readonly kind: 'variable';
  readonly slot: Slot;
  /** A free or schematic variable has its node. */
  readonly node?: NodeId;
}

export interface Constant {
  readonly kind: 'constant';
  readonly slot: Slot;
  readonly name: string;
  /** What the variables of its declared type stand for. */
  readonly parameters: readonly Slot[];
  /** Whether it is what its name suggests, so that the table of signs applies. */
  readonly isGenuine: boolean;
}

export interface Lambda {
  readonly kind: 'lambda';
  readonly slot: Slot;
  readonly variable: Variable;
  readonly body: Term;
}

export interface Application {
  readonly kind: 'application';
  readonly slot: Slot;
  readonly fun: Term;
  readonly arg: Term;
}

export type Term = Variable | Constant | Lambda | Application;

/** The term is ill-formed, or too large to be unshared and walked on the stack. */
export class Unreadable extends Error {}

const MAX_DEPTH = 700;
const MAX_TYPE_DEPTH = 100;
/** Counts each node of the term and of its types. */
const MAX_SIZE = 500_000;

export function spine(term: Term): [head: Term, args: Term[]] {
  const args: Term[] = [];
  let head = term;
  for (; head.kind === 'application'; head = head.fun) args.push(head.arg);
  return [head, args.reverse()];
}

/** The arguments, if the term applies the genuine constant of this name to so many. */
export function argumentsOf(
  term: Term | undefined,
  name: string,
  count: number,
): Term[] | undefined {
  if (!term) return undefined;
  const [head, args] = spine(term);
  const fits = head.kind === 'constant' && head.isGenuine && head.name === name;
  return fits && args.length === count ? args : undefined;
}

export function mentions(term: Term, variable: Variable): boolean {
  if (term.kind === 'lambda') return mentions(term.body, variable);
  if (term.kind !== 'application') return term === variable;
  return mentions(term.fun, variable) || mentions(term.arg, variable);
}

/** Turns the nodes of one statement into terms, and checks their types. */
export class TermReader {
  /** In the order of their first occurrence. */
  readonly variables = new Map<NodeId, Variable>();
  readonly slots: Slot[] = [];
  /** The theories whose definitions give library constants their meaning here. */
  readonly instances = new Set<string>();
  private readonly bound: Variable[] = [];
  private readonly sizes = new Map<TypeId, number>();
  private size = 0;

  constructor(
    private readonly store: PureStore,
    private readonly vocabulary: Vocabulary,
  ) {}

  read(node: NodeId, depth = 0): Term {
    const s = this.store;
    this.size++;
    if (depth > MAX_DEPTH || this.size > MAX_SIZE) throw new Unreadable();
    switch (s.tag(node)) {
      case Tag.Ct:
        return this.constant(node);
      case Tag.Fv:
        return this.freeVariable(node);
      case Tag.Bv:
        if (s.left(node) >= this.bound.length) throw new Unreadable();
        return this.bound[this.bound.length - 1 - s.left(node)];
      case Tag.Abs: {
        const variable: Variable = { kind: 'variable', slot: this.slot(s.left(node)) };
        this.bound.push(variable);
        const body = this.read(s.right(node), depth + 1);
        this.bound.pop();
        const type = this.checked(s.fun(variable.slot.type, body.slot.type));
        const slot = new Slot(s, type, [variable.slot, body.slot]);
        return { kind: 'lambda', slot, variable, body };
      }
      case Tag.App: {
        const fun = this.read(s.left(node), depth + 1);
        const arg = this.read(s.right(node), depth + 1);
        const { type } = fun.slot;
        if (!s.isFun(type) || s.domain(type) !== arg.slot.type) throw new Unreadable();
        const [domain, range] = fun.slot.reveal();
        domain.unify(arg.slot);
        return { kind: 'application', slot: range, fun, arg };
      }
      default:
        throw new Unreadable();
    }
  }

  checked(type: TypeId): TypeId {
    this.size += this.sizeOf(type);
    if (this.size > MAX_SIZE) throw new Unreadable();
    return type;
  }

  private slot(type: TypeId): Slot {
    const slot = new Slot(this.store, this.checked(type));
    this.slots.push(slot);
    return slot;
  }

  private freeVariable(node: NodeId): Variable {
    const known = this.variables.get(node);
    if (known) return known;
    const variable: Variable = { kind: 'variable', slot: this.slot(this.store.right(node)), node };
    this.variables.set(node, variable);
    return variable;
  }

  private constant(node: NodeId): Constant {
    const s = this.store;
    const name = this.text(s.left(node));
    const scheme = this.vocabulary.schemeOf(name);
    if (scheme === undefined) throw new Unreadable();
    const slot = this.slot(s.right(node));
    const parameters: Slot[] = [];
    this.instantiate(scheme, slot, parameters);
    const { isGenuine, instances } = this.vocabulary.standingOf(name, s, slot.type);
    for (const theory of instances) this.instances.add(theory);
    return { kind: 'constant', slot, name, parameters, isGenuine };
  }

  private instantiate(scheme: TypeScheme, slot: Slot, parameters: Slot[]): void {
    const s = this.store;
    if (typeof scheme === 'number') {
      parameters[scheme] ??= slot;
      if (parameters[scheme].type !== slot.type) throw new Unreadable();
      parameters[scheme].unify(slot);
      return;
    }
    const fits = s.tag(slot.type) === Tag.Ty && s.text(s.left(slot.type)) === scheme.name;
    if (!fits) throw new Unreadable();
    slot.reveal().forEach((part, i) => this.instantiate(scheme.args[i], part, parameters));
  }

  private text(name: NodeId): string {
    if (this.store.tag(name) !== Tag.Name || this.store.right(name) !== 0) throw new Unreadable();
    return this.store.text(name);
  }

  private items(list: NodeId): NodeId[] {
    const s = this.store;
    const items: NodeId[] = [];
    let rest = list;
    for (; s.tag(rest) === Tag.Cons; rest = s.right(rest)) items.push(s.left(rest));
    if (s.tag(rest) !== Tag.Nil) throw new Unreadable();
    return items;
  }

  /** As a tree. The type must be well-formed. */
  sizeOf(type: TypeId, depth = 0): number {
    const s = this.store;
    const known = this.sizes.get(type);
    if (known !== undefined) return known;
    const tag = s.tag(type);
    if (depth > MAX_TYPE_DEPTH || (tag !== Tag.Ty && tag !== Tag.Tv)) throw new Unreadable();
    const items = this.items(s.right(type));
    let size = 1;
    if (tag === Tag.Tv) {
      if (!items.every(name => this.vocabulary.hasClass(this.text(name)))) throw new Unreadable();
      size += items.length;
    } else {
      if (this.vocabulary.arityOf(this.text(s.left(type))) !== items.length) throw new Unreadable();
      for (const item of items) size += this.sizeOf(item as TypeId, depth + 1);
    }
    this.sizes.set(type, size);
    return size;
  }
}
