import { type NodeId, type PureStore, Tag } from '../kernel/index.js';

const MAX_LENGTH = 2000;

/** A type or term for people to read. It need not be well-formed. */
export function printNode(store: PureStore, node: NodeId): string {
  let budget = MAX_LENGTH;
  const name = (id: NodeId): string => {
    if (store.tag(id) !== Tag.Name) return `_${store.left(id)}`;
    const text = store.text(store.make(Tag.Name, store.left(id), 0));
    return store.right(id) === 0 ? text : `?${text}${store.right(id) > 1 ? `.${store.right(id) - 1}` : ''}`;
  };
  const print = (id: NodeId, depth: number): string => {
    if (--budget < 0) return '…';
    const left = store.left(id), right = store.right(id);
    switch (store.tag(id)) {
      case Tag.Bv: return `x${depth - left}`;
      case Tag.Abs: return `(λx${depth + 1}. ${print(right, depth + 1)})`;
      case Tag.App: return `(${print(left, depth)} ${print(right, depth)})`;
      case Tag.Ty: return right ? `(${store.items(right).map(arg => print(arg, 0)).join(', ')}) ${name(left)}` : name(left);
      default: return name(left);
    }
  };
  return print(node, 0);
}
