import { larger, mix, type NodeId, type Store } from './store.js';

/** A number for each node, 0 until it is set. */
export class NodeMap<T extends number = NodeId> {
  private values: Int32Array;

  constructor(private readonly store: Store) {
    this.values = store.zeros(4096);
  }

  get(node: number): T {
    const { values } = this;
    return (node < values.length ? values[node] : 0) as T;
  }

  set(node: number, value: T): void {
    if (node >= this.values.length) this.grow(node);
    this.values[node] = value;
  }

  private grow(node: number): void {
    let length = this.values.length;
    while (length <= node) length = larger(length);
    this.values = this.store.zeros(length, this.values);
  }
}

/** A memo of a small store fits the processor's cache. Beyond, it has an entry for so many nodes. */
const SMALL_STORE = 2 ** 17;
const NODES_PER_ENTRY = 32;

/**
 * Results of a pure function of a node and two more numbers; 0 means unknown. A newer entry may
 * evict an older one. The whole key is compared, so a collision costs time and nothing else.
 */
export class Memo<T extends number = NodeId> {
  /** `node, a, b, result` for each entry. */
  private entries: Int32Array;
  private mask = 0;

  constructor(private readonly store: Store) {
    this.entries = this.emptied(2048);
  }

  private emptied(count: number): Int32Array {
    this.mask = (count - 1) & this.store.hashMask;
    return this.store.zeros(4 * count);
  }

  get(node: number, a: number, b: number): T {
    const { entries } = this;
    const at = (mix(node, a, b) & this.mask) << 2;
    const isKnown = entries[at] === node && entries[at + 1] === a && entries[at + 2] === b;
    return (isKnown ? entries[at + 3] : 0) as T;
  }

  set(node: number, a: number, b: number, result: T): void {
    this.store.tick();
    const count = this.entries.length >> 2;
    const { size } = this.store;
    if (size > SMALL_STORE && count * NODES_PER_ENTRY < size)
      this.entries = this.emptied(4 * count);
    const { entries } = this;
    const at = (mix(node, a, b) & this.mask) << 2;
    entries[at] = node;
    entries[at + 1] = a;
    entries[at + 2] = b;
    entries[at + 3] = result;
  }
}
