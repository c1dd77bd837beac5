import { demand, LimitReached } from './failure.js';

/** Handles into a store. Nodes are hash-consed: equal handles mean equal trees, and conversely. */
export type NodeId = number & { readonly node: true };
export type NameId = NodeId & { readonly kind: 'name' };
export type ListId = NodeId & { readonly kind: 'list' };
export type TypeId = NodeId & { readonly kind: 'type' };
export type TermId = NodeId & { readonly kind: 'term' };

export const NIL = 0 as ListId;

/** The tags up to `Bv` are leaves that hold numbers. The others hold two nodes. */
export const enum Tag {
  Nil,
  /** A text, and 0 or the index of a schematic variable plus 1. */
  Name,
  /** A variable name that is a positive number. It cannot be written in a table. */
  Fresh,
  Bv, // index
  Cons, // head, tail
  Ty, // name, list of arguments
  Tv, // name, sort: a list of class names
  Ct, // name, type
  Fv, // name, type
  Abs, // type, body
  App, // function, argument
}

/** Every number in a leaf is below this, so that no sum of two leaves 32 bits. */
export const LEAF_BOUND = 2 ** 29;

export interface StoreOptions {
  maxNodes?: number;
  /** Called every so often during long work. It may throw `LimitReached`. */
  poll?: () => void;
  /** Hashes are masked with this. No answer depends on it, which tests show by passing 0. */
  hashMask?: number;
  /** May give an array of this length, with any content, that nothing but the store will use. */
  allocate?: (length: number) => Int32Array | undefined;
}

const enum Field {
  /** The tag, and above it a bit for each tag that occurs in the tree. */
  Tags,
  Left,
  Right,
  Loose,
  Rank,
  /** The first node that was made with this one as its younger child, or 0. */
  FirstParent,
  Count,
}

/** How `Field.Tags` is packed. */
const enum Tags {
  Own = 15,
  FirstBit = 16,
}

/** Room for more nodes. A large array leaps: its unused pages are free, but each copy is not. */
export function larger(capacity: number): number {
  return capacity === 2 ** 19 ? 2 ** 23 : 2 * capacity;
}

export function mix(a: number, b: number, c: number): number {
  const h = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) | 0;
  return Math.imul(h ^ (h >>> 15), 0x2c1b3c6d) >>> 4;
}

/**
 * Pretypes and preterms. Nothing here is known to be well-formed.
 *
 * Invariant: nodes never change, children are older than their parents, and no tree has two nodes.
 * Each node is either the first parent of its younger child or in `slots`, where `make` finds it.
 */
export class Store {
  size = 1;
  readonly hashMask: number;
  private fields: Int32Array;
  private slots: Int32Array;
  private hashed = 0;
  private readonly texts: string[] = [];
  private readonly textNumbers = new Map<string, number>();
  private work = 0;
  private readonly maxNodes: number;

  constructor(private readonly options: StoreOptions = {}) {
    this.hashMask = options.hashMask ?? -1;
    this.maxNodes = options.maxNodes ?? 2 ** 26;
    this.fields = this.zeros(4096 * Field.Count);
    this.slots = this.zeros(2 * 4096);
  }

  /** An array for this store or one of its caches: `start`, and then zeros. */
  zeros(length: number, start?: Int32Array): Int32Array {
    const given = this.options.allocate?.(length);
    const array = given ?? new Int32Array(length);
    given?.fill(0, start?.length);
    if (start) array.set(start);
    return array;
  }

  tag(node: NodeId): Tag {
    return this.fields[node * Field.Count] & Tags.Own;
  }
  /** Whether the node or any below it has this tag. */
  contains(node: NodeId, tag: Tag): boolean {
    return (this.fields[node * Field.Count] & (Tags.FirstBit << tag)) !== 0;
  }
  left<T extends NodeId = NodeId>(node: NodeId): T {
    return this.fields[node * Field.Count + Field.Left] as T;
  }
  right<T extends NodeId = NodeId>(node: NodeId): T {
    return this.fields[node * Field.Count + Field.Right] as T;
  }
  /** One more than the highest loose bound variable: 0 for a closed term. */
  loose(node: NodeId): number {
    return this.fields[node * Field.Count + Field.Loose];
  }
  /** The highest `Fresh` name inside, or 0. A variable cannot occur in a node of lower rank. */
  rank(node: NodeId): number {
    return this.fields[node * Field.Count + Field.Rank];
  }

  /** Counts one unit of work. Every traversal calls it, so that `poll` can end any of them. */
  tick(): void {
    this.work = (this.work + 1) & 0xffff;
    if (this.work === 0) this.options.poll?.();
  }

  /** Most nodes are the first parent of their younger child, and are found without hashing. */
  make<T extends NodeId = NodeId>(tag: Tag, left: number, right: number): T {
    if (tag <= Tag.Bv) return this.makeHashed(tag, left, right) as T;
    const link = (left > right ? left : right) * Field.Count + Field.FirstParent;
    const parent = this.fields[link];
    if (parent === 0) {
      const node = this.add(tag, left, right);
      this.fields[link] = node;
      return node as T;
    }
    return (this.is(parent, tag, left, right) ? parent : this.makeHashed(tag, left, right)) as T;
  }

  /** A node with the tag of `node`, which must not be a leaf. */
  withChildren<T extends NodeId>(node: T, left: NodeId, right: NodeId): T {
    const isSame = left === this.left(node) && right === this.right(node);
    return isSame ? node : this.make(this.tag(node), left, right);
  }

  private makeHashed(tag: Tag, left: number, right: number): number {
    const slot = this.slotOf(tag, left, right);
    if (this.slots[slot] !== 0) return this.slots[slot];
    const node = this.add(tag, left, right);
    this.slots[slot] = node;
    this.hashed++;
    if (2 * this.hashed > this.slots.length) this.rehash();
    return node;
  }

  private is(node: number, tag: Tag, left: number, right: number): boolean {
    const { fields } = this;
    const at = node * Field.Count;
    return (
      fields[at + Field.Left] === left &&
      fields[at + Field.Right] === right &&
      (fields[at] & Tags.Own) === (tag as number)
    );
  }

  /** The slot that holds this node, or the free one where it belongs. */
  private slotOf(tag: Tag, left: number, right: number): number {
    const { slots } = this;
    let slot = mix(tag, left, right) & this.hashMask & (slots.length - 1);
    while (slots[slot] !== 0 && !this.is(slots[slot], tag, left, right))
      slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private rehash(): void {
    const old = this.slots;
    this.slots = this.zeros(4 * old.length);
    for (let slot = 0; slot < old.length; slot++) {
      const node = old[slot] as NodeId;
      if (node === 0) continue;
      const free = this.slotOf(this.tag(node), this.left(node), this.right(node));
      this.slots[free] = node;
    }
  }

  private add(tag: Tag, left: number, right: number): number {
    const node = this.size;
    const bound = tag <= Tag.Bv ? LEAF_BOUND : node;
    const inRange = left >>> 0 === left && left < bound && right >>> 0 === right && right < bound;
    demand(tag > Tag.Nil && tag <= Tag.App, 'store', 'the tag is known');
    demand(inRange, 'store', 'indices are in range');
    if (node >= this.maxNodes) throw new LimitReached('memory');
    const at = node * Field.Count;
    if (at === this.fields.length)
      this.fields = this.zeros(larger(node) * Field.Count, this.fields);
    const { fields } = this;
    let tags = tag | (Tags.FirstBit << tag);
    let loose = tag === Tag.Bv ? left + 1 : 0;
    let rank = tag === Tag.Fresh ? left : 0;
    if (tag > Tag.Bv) {
      const leftAt = left * Field.Count;
      const rightAt = right * Field.Count;
      const binders = tag === Tag.Abs ? 1 : 0;
      tags |= (fields[leftAt] | fields[rightAt]) & ~Tags.Own;
      loose = Math.max(fields[leftAt + Field.Loose], fields[rightAt + Field.Loose] - binders);
      rank = Math.max(fields[leftAt + Field.Rank], fields[rightAt + Field.Rank]);
    }
    fields[at] = tags;
    fields[at + Field.Left] = left;
    fields[at + Field.Right] = right;
    fields[at + Field.Loose] = loose;
    fields[at + Field.Rank] = rank;
    this.size++;
    return node;
  }

  /** With an index, the name of a schematic variable. */
  name(text: string, index = -1): NameId {
    let number = this.textNumbers.get(text);
    if (number === undefined) {
      number = this.texts.length;
      this.texts.push(text);
      this.textNumbers.set(text, number);
    }
    return this.make(Tag.Name, number, index + 1);
  }

  /** The text of the name of a constant, type, class or axiom. */
  text(name: NodeId): string {
    const isPlain = this.tag(name) === Tag.Name && this.right(name) === 0;
    demand(isPlain, 'store', 'a plain name is expected');
    return this.texts[this.left(name)];
  }

  fresh(number: number): NameId {
    return this.make(Tag.Fresh, number, 0);
  }
  cons(head: NodeId, tail: ListId): ListId {
    return this.make(Tag.Cons, head, tail);
  }
  ty(name: NameId, args: ListId): TypeId {
    return this.make(Tag.Ty, name, args);
  }
  tv(name: NameId, sort: ListId): TypeId {
    return this.make(Tag.Tv, name, sort);
  }
  ct(name: NameId, type: TypeId): TermId {
    return this.make(Tag.Ct, name, type);
  }
  fv(name: NameId, type: TypeId): TermId {
    return this.make(Tag.Fv, name, type);
  }
  bv(index: number): TermId {
    return this.make(Tag.Bv, index, 0);
  }
  abs(type: TypeId, body: TermId): TermId {
    return this.make(Tag.Abs, type, body);
  }
  app(fun: TermId, arg: TermId): TermId {
    return this.make(Tag.App, fun, arg);
  }

  list(items: readonly NodeId[]): ListId {
    return items.reduceRight<ListId>((tail, head) => this.cons(head, tail), NIL);
  }

  items<T extends NodeId>(list: NodeId): T[] {
    const items: T[] = [];
    for (; list !== NIL; list = this.right(list)) {
      demand(this.tag(list) === Tag.Cons, 'store', 'a list is expected');
      items.push(this.left<T>(list));
    }
    return items;
  }

  /** The distinct nodes with this tag, in the order of their first occurrence. */
  collect<T extends NodeId>(tag: Tag, root: NodeId): T[] {
    const found: T[] = [];
    const seen = new Set<NodeId>();
    const todo = [root];
    while (todo.length > 0) {
      const node = todo.pop() as T;
      if (this.tag(node) <= Tag.Bv || !this.contains(node, tag) || seen.has(node)) continue;
      seen.add(node);
      if (this.tag(node) === tag) found.push(node);
      else todo.push(this.right(node), this.left(node));
    }
    return found;
  }
}
