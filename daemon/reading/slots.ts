import { type PureStore, Tag, type TypeId } from '../kernel/index.js';

/**
 * A type of a statement, with as much of it as a reader can work out from what is printed. That is
 * type inference in which the answer is known, so unification cannot fail.
 */
export class Slot {
  private link?: Slot;
  /** The slots of the arguments, once the constructor or the variable is known. */
  private parts?: readonly Slot[];

  constructor(
    private readonly store: PureStore,
    readonly type: TypeId,
    parts?: readonly Slot[],
  ) {
    this.parts = parts;
  }

  private get root(): Slot {
    let root = this.link ?? this;
    while (root.link) root = root.link;
    if (root !== this) this.link = root;
    return root;
  }

  /** The reader learns that the two are the same, which they must be. */
  unify(other: Slot): void {
    const [from, to] = [this.root, other.root];
    if (from === to) return;
    from.link = to;
    const known = to.parts;
    to.parts ??= from.parts;
    if (known) from.parts?.forEach((part, i) => part.unify(known[i]));
  }

  /** The reader learns the outermost constructor. Returns the slots of its arguments. */
  reveal(): readonly Slot[] {
    const { root, store, type } = this;
    const args = store.tag(type) === Tag.Ty ? store.items<TypeId>(store.right(type)) : [];
    root.parts ??= args.map(arg => new Slot(store, arg));
    return root.parts;
  }

  /** The reader is told the whole type. */
  revealAll(): void {
    for (const part of this.reveal()) part.revealAll();
  }

  variables(): TypeId[] {
    return this.store.collect(Tag.Tv, this.type);
  }

  /** What the reader does not know. Equal unknowns are one object. */
  unknowns(): Slot[] {
    const { root } = this;
    return root.parts ? root.parts.flatMap(part => part.unknowns()) : [root];
  }
}
