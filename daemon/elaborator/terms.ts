import { type Block, Kind } from '../../protocol/block.js';
import { Memo, NodeMap } from '../kernel/cache.js';
import { demand } from '../kernel/failure.js';
import {
  type Context,
  type ListId,
  type NameId,
  NIL,
  type NodeId,
  Tag,
  type TermId,
  type TypeId,
} from '../kernel/index.js';
import { Instance } from './instance.js';
import { Doubt, type Repair } from './repair.js';
import { Reuse } from './reuse.js';
import { blanks, cleared } from './scratch.js';
import type { Unifier } from './unify.js';
import type { Unknowns } from './unknowns.js';

const UNKNOWN = 0 as TypeId;
/** A smaller term, such as `1 ≤ 2`, may well stand at two types in one proof. */
const MIN_GUESSED_SIZE = 16;

/**
 * Type inference for the terms in a recorded proof. An environment is a list in the store: a type
 * for each enclosing λ, and then a closed term for each enclosing binder of the proof.
 */
export class TermReader {
  /** The type of the term that `read` returned last. */
  type = UNKNOWN;
  /** Whether two occurrences of a term may have been given the same types without need. */
  guessed = false;
  private mayGuess = false;
  private readonly unknowns: Unknowns;
  private records: Int32Array = new Int32Array(0);
  private texts: readonly string[] = [];
  /** Keys in `inferred` are `base + record`, so that no two blocks share one. */
  private base = 0;
  /** By record: one more than the highest loose variable. */
  private loose: Int32Array = new Int32Array(0);
  /** By record: the applications and λs of a term, up to `MIN_GUESSED_SIZE`. */
  private sizes: Int32Array = new Int32Array(0);
  /** By record: the node of a name or a complete type, and the declared type of a constant. */
  private nodes: Int32Array = new Int32Array(0);
  private untypedVariables: Map<NameId, TypeId> | undefined;
  private readonly valueTypes: NodeMap<TypeId>;
  /** For a declared type, the list of its variables. */
  private readonly typeVariables: NodeMap<ListId>;
  /** For a record, environment and hint: a term, paired with its type if that is another. */
  private readonly inferred: Memo;
  private repair: Repair | undefined;
  private doubt = Doubt.None;
  /** The free variables of the statement, if others are doubted. */
  private stated: ReadonlySet<TermId> | undefined;

  constructor(
    private readonly context: Context,
    private readonly unifier: Unifier,
  ) {
    this.unknowns = unifier.unknowns;
    this.valueTypes = new NodeMap(context.store);
    this.typeVariables = new NodeMap(context.store);
    this.inferred = new Memo(context.store);
  }

  load({ records, texts }: Block, goal: TermId, reuse: Reuse, repair?: Repair): void {
    const count = records.length / 3;
    this.base += this.records.length / 3;
    this.records = records;
    this.texts = texts;
    this.nodes = cleared(this.nodes, count);
    this.loose = cleared(this.loose, count);
    this.sizes = cleared(this.sizes, count);
    this.guessed = false;
    this.mayGuess = reuse === Reuse.SameTypes;
    this.untypedVariables = undefined;
    this.repair = repair;
    this.doubt = repair?.doubt ?? Doubt.None;
    this.stated = repair && new Set(this.context.store.collect(Tag.Fv, goal));
    const { loose, sizes } = this;
    for (let i = 1; i < count; i++) {
      const kind: Kind = records[3 * i];
      const left = records[3 * i + 1];
      const right = records[3 * i + 2];
      if (kind === Kind.Bv) loose[i] = left + 1;
      else if (kind === Kind.App) loose[i] = Math.max(loose[left], loose[right]);
      else if (kind === Kind.Abs) loose[i] = Math.max(loose[right] - 1, 0);
      if (kind === Kind.App || kind === Kind.Abs)
        sizes[i] = Math.min(sizes[left] + sizes[right] + 1, MIN_GUESSED_SIZE);
    }
  }

  bind(value: TermId, type: TypeId, env: ListId): ListId {
    this.valueTypes.set(value, type);
    return this.context.store.cons(value, env);
  }

  /** Extends `env` by the argument of a redex. If that is omitted, its binder may have its type. */
  bindArgument(record: number, argumentEnv: ListId, typeRecord: number, env: ListId): ListId {
    if (record === 0) {
      const type = this.readType(typeRecord);
      return this.bind(this.unknowns.newTerm(type), type, env);
    }
    const value = this.read(record, argumentEnv, UNKNOWN);
    return this.bind(value, this.type, env);
  }

  /** A name, type or list. An omitted type becomes an unknown. */
  node<T extends NodeId>(record: number): T {
    return (record === 0 ? NIL : this.nodes[record] || this.newNode(record)) as T;
  }

  private newNode(record: number): NodeId {
    const s = this.context.store;
    const kind: Kind = this.records[3 * record];
    const left = this.records[3 * record + 1];
    const right = this.records[3 * record + 2];
    s.tick();
    const node =
      kind === Kind.Name
        ? s.name(this.texts[left], right - 1)
        : s.make(kind as number, this.readType(left), this.node(right));
    if (this.unknowns.isGround(node)) this.nodes[record] = node;
    return node;
  }

  /** An operand of a type, or an item of a list. */
  readType(record: number): TypeId {
    if (record === 0) return this.unknowns.newType();
    const kind: Kind = this.records[3 * record];
    const isPartOfType = kind === Kind.Name || (kind >= Kind.Cons && kind <= Kind.Tv);
    demand(isPartOfType, 'wf-type', 'a type is expected');
    return this.node(record);
  }

  /** An assumption or a hypothesis. Isabelle records these rightly, so nothing in it is doubted. */
  proposition(record: number, env: ListId): TermId {
    const { doubt } = this;
    this.doubt = Doubt.None;
    const prop = this.check(record, env, this.context.store.prop);
    this.doubt = doubt;
    return prop;
  }

  check(record: number, env: ListId, type: TypeId): TermId {
    const term = this.read(record, env, type);
    this.unifier.unifyTypes(type, this.type);
    return term;
  }

  /** `hint` is the type that the caller will demand, or 0. */
  read(record: number, env: ListId, hint: TypeId): TermId {
    const { records, unknowns } = this;
    const kind: Kind = records[3 * record];
    const left = records[3 * record + 1];
    const right = records[3 * record + 2];
    if (kind === Kind.Bv) return this.lookup(left, env);
    if (kind === Kind.Fv) return this.variable(this.node(left), right);
    if (this.loose[record] === 0) env = NIL;
    hint = unknowns.tryGround(hint);
    if (!unknowns.isGround(hint)) hint = UNKNOWN;
    const known = this.inferred.get(this.base + record, env, hint);
    if (known) return this.recall(known, hint);
    this.context.store.tick();
    this.repair?.spend();
    const firstNew = unknowns.nextRank;
    const found =
      kind === Kind.Abs
        ? this.abstraction(left, right, env, hint)
        : this.application(record, env, hint);
    const term = unknowns.tryGround(found);
    this.type = unknowns.tryGround(this.type);
    if (this.isReusable(record, term, firstNew)) this.remember(record, env, hint, term);
    return term;
  }

  /**
   * A term that leaves a type of its own open, as `of_nat n < 256` does, may have another at its
   * next occurrence. But to read it each time is to copy every term that contains it, each time.
   */
  private isReusable(record: number, term: TermId, firstNew: number): boolean {
    const s = this.context.store;
    const isGuessed = this.mayGuess && this.sizes[record] === MIN_GUESSED_SIZE;
    if (s.rank(this.type) >= firstNew) return isGuessed && this.loose[record] === 0;
    return s.rank(term) < firstNew || isGuessed;
  }

  private remember(record: number, env: ListId, hint: TypeId, term: TermId): void {
    const entry = this.type === hint ? term : this.context.store.make(Tag.Cons, term, this.type);
    this.inferred.set(this.base + record, env, hint, entry);
  }

  private recall(entry: NodeId, hint: TypeId): TermId {
    const s = this.context.store;
    const isPair = s.tag(entry) === Tag.Cons;
    const term = isPair ? s.left<TermId>(entry) : (entry as TermId);
    this.type = isPair ? this.unknowns.tryGround(s.right<TypeId>(entry)) : hint;
    if (this.unknowns.isGround(term)) return term;
    this.guessed ||= this.mayGuess;
    return this.unknowns.tryGround(term);
  }

  private lookup(index: number, env: ListId): TermId {
    const s = this.context.store;
    for (let i = index; i > 0 && env !== NIL; i--) env = s.right(env);
    demand(env !== NIL, 'has-type', 'a bound variable has a binder');
    const entry = s.left(env);
    if (s.tag(entry) === Tag.Ty || s.tag(entry) === Tag.Tv) {
      this.type = entry as TypeId;
      return s.bv(index);
    }
    const value = entry as TermId;
    this.type = this.valueTypes.get(value);
    return this.doubt === Doubt.All ? this.unifier.preferring(value, this.type) : value;
  }

  private variable(name: NameId, typeRecord: number): TermId {
    this.type = typeRecord === 0 ? this.untypedVariable(name) : this.node(typeRecord);
    const variable = this.context.store.fv(name, this.type);
    if (this.doubt === Doubt.None) return variable;
    if (!this.stated?.has(variable)) return this.unknowns.newTerm(this.type);
    return this.doubt === Doubt.All ? this.unifier.preferring(variable, this.type) : variable;
  }

  private untypedVariable(name: NameId): TypeId {
    this.untypedVariables ??= new Map();
    const type = this.untypedVariables.get(name) ?? this.unknowns.newType();
    this.untypedVariables.set(name, type);
    return type;
  }

  private abstraction(typeRecord: number, bodyRecord: number, env: ListId, hint: TypeId): TermId {
    const { store: s, subst } = this.context;
    const isHinted = s.isFun(hint);
    const type = typeRecord === 0 && isHinted ? s.domain(hint) : this.readType(typeRecord);
    const body = this.read(bodyRecord, s.cons(type, env), isHinted ? s.range(hint) : UNKNOWN);
    const fitsHint = isHinted && type === s.domain(hint) && this.type === s.range(hint);
    this.type = fitsHint ? hint : s.fun(type, this.type);
    return subst.lambda(type, body);
  }

  private application(record: number, env: ListId, hint: TypeId): TermId {
    const { records } = this;
    let count = 0;
    let head = record;
    for (; (records[3 * head] as Kind) === Kind.App; head = records[3 * head + 1]) count++;
    const args = blanks<number>(count);
    for (let i = count - 1; i >= 0; i--) {
      args[i] = records[3 * record + 2];
      record = records[3 * record + 1];
    }
    if ((records[3 * head] as Kind) !== Kind.Ct)
      return this.applied(this.read(head, env, UNKNOWN), args, 0, env);
    const name = this.node<NameId>(records[3 * head + 1]);
    const typeRecord = records[3 * head + 2];
    if (typeRecord === 0)
      return this.constant(name, this.declaredType(head, name), args, env, hint);
    this.type = this.node(typeRecord);
    return this.applied(this.context.store.ct(name, this.type), args, 0, env);
  }

  /** `term`, whose type is `this.type`, applied to the records in `args` from `first` on. */
  private applied(term: TermId, args: readonly number[], first: number, env: ListId): TermId {
    const { store: s, subst } = this.context;
    let { type } = this;
    for (let i = first; i < args.length; i++) {
      type = this.asFunction(type);
      term = subst.apply(term, this.check(args[i], env, s.domain(type)));
      type = s.range(type);
    }
    this.type = type;
    return term;
  }

  private asFunction(type: TypeId): TypeId {
    const { unknowns } = this;
    const s = this.context.store;
    type = unknowns.resolveHead(type);
    if (s.isFun(type)) return type;
    const shape = s.fun(unknowns.newType(), unknowns.newType());
    this.unifier.unifyTypes(type, shape);
    return shape;
  }

  private declaredType(record: number, name: NameId): TypeId {
    if (this.nodes[record] === 0) this.nodes[record] = this.context.constType(name);
    return this.nodes[record] as TypeId;
  }

  private variablesOf(declared: TypeId): ListId {
    const s = this.context.store;
    if (this.typeVariables.get(declared) === NIL)
      this.typeVariables.set(declared, s.list(s.collect(Tag.Tv, declared)));
    return this.typeVariables.get(declared);
  }

  /** A constant without a type. Its arguments show the instance. Terms replace them in `args`. */
  private constant(
    name: NameId,
    declared: TypeId,
    args: number[],
    env: ListId,
    hint: TypeId,
  ): TermId {
    const s = this.context.store;
    if (!s.contains(declared, Tag.Tv)) {
      this.type = declared;
      return this.applied(s.ct(name, declared), args, 0, env);
    }
    const instance = new Instance(this.context, this.unifier, this.variablesOf(declared));
    let count = 0;
    let result = declared;
    for (; count < args.length && s.isFun(result); count++) result = s.range(result);
    if (hint !== UNKNOWN && count === args.length) instance.matchType(result, hint);
    let pattern = declared;
    for (let i = 0; i < count; i++) {
      const domain = s.domain(pattern);
      const expected = instance.known(domain);
      args[i] = this.read(args[i], env, expected);
      if (this.type !== expected) instance.matchType(domain, this.type);
      pattern = s.range(pattern);
    }
    let type = instance.apply(declared);
    let term = s.ct(name, type);
    for (let i = 0; i < count; i++) {
      term = s.app(term, args[i] as TermId);
      type = s.range(type);
    }
    this.type = type;
    return this.applied(term, args, count, env);
  }
}
