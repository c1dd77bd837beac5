import { FIRST_UNKNOWN } from '../elaborator/unknowns.js';
import {
  NIL,
  type NodeId,
  type PureStore,
  Tag,
  type TermId,
  type TypeId,
} from '../kernel/index.js';
import { constantName, typeName, variableName } from './names.js';
import { LOGIC_NOTATION, type Notation, PURE_NOTATION } from './notation.js';

export interface PrintOptions {
  /** Show the types of variables and of constants. */
  readonly types?: boolean;
  /** Show the sort at each type variable. */
  readonly sorts?: boolean;
  /**
   * Constants of FOL, ZF or HOL that are known to have their standard meaning, and so get its
   * notation.
   */
  readonly standard?: ReadonlySet<string>;
  /** The classes of the theory. Without them, only its type tells the constant of a class. */
  readonly classes?: ReadonlySet<string>;
  /** About how many characters one term may take. `…` stands for the rest. */
  readonly maxLength?: number;
}

const DEFAULT_LENGTH = 2000;
const MAX_DEPTH = 600;
const APPLICATION = 100;
const ATOM = 101;
const BOUND_NAMES = 'xyzuvw';

interface Place {
  /** The lowest priority that needs no brackets. */
  readonly priority: number;
  /** Whether only a proposition can stand here. */
  readonly isProposition?: boolean;
  /** Whether an operator follows, which a binder would seem to reach over. */
  readonly isFollowed?: boolean;
}

const bracket = (text: string, priority: number, place: Place): string =>
  priority < place.priority ? `(${text})` : text;

/** The head of an application and its arguments. */
export function spine(store: PureStore, term: NodeId): [head: TermId, args: TermId[]] {
  const args: TermId[] = [];
  for (; store.tag(term) === Tag.App; term = store.left(term)) args.push(store.right(term));
  return [term as TermId, args.reverse()];
}

/**
 * Prints nodes that are read together, so that a name means one thing in all of them. They need not
 * be well-formed.
 */
export class Printer {
  /** For each printed name, the variables that bear it. */
  private readonly bearers = new Map<string, Set<NodeId>>();
  /** Unknowns are numbered anew, because their own numbers depend on all earlier proofs. */
  private readonly unknowns = new Map<NodeId, number>();
  private readonly boundNames: string[] = [];
  private namesTried = 0;
  private budget = 0;
  private depth = 0;

  constructor(
    private readonly store: PureStore,
    roots: readonly NodeId[],
    private readonly options: PrintOptions = {},
  ) {
    const seen = new Set<NodeId>();
    const todo = [...roots];
    while (todo.length > 0) {
      const node = todo.pop() as NodeId;
      const tag = store.tag(node);
      if (tag <= Tag.Bv || seen.has(node)) continue;
      seen.add(node);
      todo.push(store.left(node), store.right(node));
      if (tag !== Tag.Fv && tag !== Tag.Tv) continue;
      const name = this.variable(node);
      const bearers = this.bearers.get(name) ?? new Set<NodeId>();
      bearers.add(node);
      this.bearers.set(name, bearers);
    }
  }

  print(node: NodeId, isProposition = false): string {
    this.budget = this.options.maxLength ?? DEFAULT_LENGTH;
    return this.node(node, 0, { priority: 0, isProposition });
  }

  /** `'a :: sort` */
  constraint(variable: NodeId): string {
    this.budget = this.options.maxLength ?? DEFAULT_LENGTH;
    return `${this.variable(variable)} :: ${this.sort(this.store.right(variable))}`;
  }

  private text(name: NodeId): string {
    return this.store.tag(name) === Tag.Name
      ? this.store.text(this.store.make(Tag.Name, this.store.left(name), 0))
      : '';
  }

  private variable(node: NodeId): string {
    const s = this.store;
    const name = s.left(node);
    const isType = s.tag(node) === Tag.Tv;
    if (s.tag(name) !== Tag.Fresh) {
      const index = s.tag(name) === Tag.Name ? s.right(name) - 1 : -1;
      return variableName(this.text(name), index, isType);
    }
    const prefix = isType ? "'#" : '#';
    if (s.left(name) < FIRST_UNKNOWN) return `${prefix}${s.left(name)}`;
    if (!this.unknowns.has(name)) this.unknowns.set(name, this.unknowns.size + 1);
    return `?${prefix}${this.unknowns.get(name)}`;
  }

  private isAmbiguous(variable: NodeId): boolean {
    return (this.bearers.get(this.variable(variable))?.size ?? 0) > 1;
  }

  private boundName(level: number): string {
    while (this.boundNames.length <= level) {
      const letter = BOUND_NAMES[this.namesTried % BOUND_NAMES.length];
      const round = Math.floor(this.namesTried / BOUND_NAMES.length);
      const name = `${letter}${round || ''}`;
      this.namesTried++;
      if (!this.bearers.has(name)) this.boundNames.push(name);
    }
    return this.boundNames[level];
  }

  private spend(text: string): string {
    const shown = text.length > Math.max(this.budget, 100) ? `${text.slice(0, 100)}…` : text;
    this.budget -= shown.length;
    return shown;
  }

  /** Stops with the budget, however many items there are. */
  private each(nodes: readonly NodeId[], print: (node: NodeId) => string): string[] {
    const printed: string[] = [];
    for (const node of nodes) {
      if (this.budget < 0) return [...printed, '…'];
      printed.push(print(node));
    }
    return printed;
  }

  /** A tail that is not a list counts as one more item. */
  private items(list: NodeId): NodeId[] {
    const items: NodeId[] = [];
    for (; this.store.tag(list) === Tag.Cons; list = this.store.right(list))
      items.push(this.store.left(list));
    return list === NIL ? items : [...items, list];
  }

  private sort(sort: NodeId): string {
    const classes = this.each(this.items(sort), name => this.spend(typeName(this.text(name))));
    return classes.length === 1 ? classes[0] : `{${classes.join(', ')}}`;
  }

  private node(node: NodeId, level: number, place: Place): string {
    this.budget -= 2;
    if (this.budget < 0 || this.depth >= MAX_DEPTH) return '…';
    this.depth++;
    const text = this.unguarded(node, level, place);
    this.depth--;
    return text;
  }

  private unguarded(node: NodeId, level: number, place: Place): string {
    const s = this.store;
    switch (s.tag(node)) {
      case Tag.Nil:
      case Tag.Cons: {
        const items = this.each(this.items(node), item => this.node(item, level, { priority: 0 }));
        return `[${items.join(', ')}]`;
      }
      case Tag.Name:
        return this.spend(constantName(this.text(node)));
      case Tag.Fresh:
        return `#${s.left(node)}`;
      case Tag.Tv: {
        const name = this.spend(this.variable(node));
        return this.options.sorts || this.isAmbiguous(node)
          ? `(${name}::${this.sort(s.right(node))})`
          : name;
      }
      case Tag.Ty:
        return this.constructedType(node, place);
      default:
        return this.term(node, level, place);
    }
  }

  private type(type: NodeId, priority = 0): string {
    return this.node(type, 0, { priority });
  }

  private constructedType(type: NodeId, place: Place): string {
    const name = this.text(this.store.left(type));
    const args = this.items(this.store.right(type));
    if (name === 'fun' && args.length === 2)
      return bracket(`${this.type(args[0], 1)} ⇒ ${this.type(args[1])}`, 0, place);
    let prefix = '';
    if (args.length === 1) prefix = `${this.type(args[0], 1)} `;
    if (args.length > 1) prefix = `(${this.each(args, arg => this.type(arg)).join(', ')}) `;
    return prefix + this.spend(typeName(name));
  }

  private term(term: NodeId, level: number, place: Place): string {
    const s = this.store;
    const [head, args] = spine(s, term);
    const special =
      s.tag(head) === Tag.Ct ? this.withNotation(head, args, level, place) : undefined;
    if (special !== undefined) return special;
    // Where the judgement is left out, a bare term would read as a formula.
    if (place.isProposition && this.options.standard?.size)
      return `PROP ${this.term(term, level, { priority: APPLICATION })}`;
    if (args.length > 0)
      return bracket(
        this.each([head, ...args], part => this.node(part, level, { priority: ATOM })).join(' '),
        APPLICATION,
        place,
      );
    const index: number = s.left(term);
    if (s.tag(term) === Tag.Bv)
      return index < level ? this.boundName(level - 1 - index) : `loose‹${index - level}›`;
    if (s.tag(term) === Tag.Abs)
      return bracket(
        this.binding('λ', term, level, { priority: 3 }),
        place.isFollowed ? -1 : 3,
        place,
      );
    const name = this.spend(
      s.tag(term) === Tag.Ct ? constantName(this.text(s.left(term))) : this.variable(term),
    );
    return this.options.types || (s.tag(term) === Tag.Fv && this.isAmbiguous(term))
      ? `(${name}::${this.type(s.right(term))})`
      : name;
  }

  private binding(symbol: string, abstraction: NodeId, level: number, body: Place): string {
    const type = this.options.types ? `::${this.type(this.store.left(abstraction))}` : '';
    const scope = this.node(this.store.right(abstraction), level + 1, body);
    return `${symbol}${this.boundName(level)}${type}. ${scope}`;
  }

  private notationOf(name: string): Notation | undefined {
    return (
      PURE_NOTATION.get(name) ??
      (this.options.standard?.has(name) ? LOGIC_NOTATION.get(name) : undefined)
    );
  }

  /** `T` of `TYPE(T)`, or 0. */
  private reflectedType(term: NodeId): NodeId {
    const s = this.store;
    const type = s.right(term);
    const isReflection =
      s.tag(term) === Tag.Ct &&
      this.text(s.left(term)) === 'Pure.type' &&
      s.tag(type) === Tag.Ty &&
      this.text(s.left(type)) === 'itself';
    return isReflection && this.items(s.right(type)).length === 1
      ? this.items(s.right(type))[0]
      : NIL;
  }

  /** The class whose constant this is. Any constant may have a name that ends like one. */
  private classOf(constant: NodeId): string | undefined {
    const s = this.store;
    const name = this.text(s.left(constant));
    if (!name.endsWith('_class')) return undefined;
    const className = name.slice(0, -'_class'.length);
    const type = s.right<TypeId>(constant);
    const isPredicate = s.isFun(type) && s.range(type) === s.prop;
    return isPredicate && (this.options.classes?.has(className) ?? true) ? className : undefined;
  }

  private withNotation(
    head: NodeId,
    args: readonly NodeId[],
    level: number,
    place: Place,
  ): string | undefined {
    const s = this.store;
    const name = this.text(s.left(head));
    if (args.length === 0 && this.reflectedType(head))
      return `TYPE(${this.type(this.reflectedType(head))})`;
    const className = this.classOf(head);
    if (className !== undefined && args.length === 1 && this.reflectedType(args[0])) {
      const type = this.type(this.reflectedType(args[0]));
      return `OFCLASS(${type}, ${this.spend(typeName(className))})`;
    }
    const notation = this.notationOf(name);
    const { isFollowed } = place;
    if (notation?.form === 'atom' && args.length === 0) return notation.symbol;
    if (notation?.form === 'judgement' && args.length === 1 && place.isProposition)
      return this.node(args[0], level, { priority: 3, isFollowed });
    if (notation?.form === 'prefix' && args.length === 1) {
      return bracket(
        `${notation.symbol} ${this.node(args[0], level, notation)}`,
        notation.priority,
        place,
      );
    }
    if (notation?.form === 'binder' && args.length === 1 && s.tag(args[0]) === Tag.Abs) {
      const { symbol, priority } = notation;
      return bracket(
        this.binding(symbol, args[0], level, { priority, isProposition: name === 'Pure.all' }),
        place.isFollowed ? -1 : priority,
        place,
      );
    }
    if (notation?.form !== 'infix' || args.length !== 2) return undefined;
    const { symbol, priority, toRight } = notation;
    const isProposition = name === 'Pure.imp';
    const left = this.node(args[0], level, {
      priority: priority + 1,
      isProposition,
      isFollowed: true,
    });
    const right = this.node(args[1], level, {
      priority: toRight ? priority : priority + 1,
      isProposition,
      isFollowed,
    });
    return bracket(`${left} ${symbol} ${right}`, priority, place);
  }
}

/** As far as the type of its head shows. */
function isProposition(store: PureStore, node: NodeId): boolean {
  const [head, args] = spine(store, node);
  if (store.tag(head) !== Tag.Ct && store.tag(head) !== Tag.Fv) return false;
  let type = store.right<TypeId>(head);
  for (let i = 0; i < args.length; i++) {
    if (!store.isFun(type)) return false;
    type = store.range(type);
  }
  return type === store.prop;
}

/**
 * A type or term for a failure message. Given the node that it was compared with, it has the same
 * names for variables, and shows types and sorts if nothing else tells the two apart.
 */
export function printNode(
  store: PureStore,
  node: NodeId,
  other: NodeId = NIL,
  standard?: ReadonlySet<string>,
): string {
  const roots = [node, other].sort((a, b) => a - b);
  const print = (root: NodeId, options: PrintOptions): string =>
    new Printer(store, roots, { ...options, standard }).print(root, isProposition(store, root));
  for (const options of [{}, { types: true }]) {
    const text = print(node, options);
    if (other === NIL || other === node || text !== print(other, options)) return text;
  }
  return print(node, { types: true, sorts: true });
}
