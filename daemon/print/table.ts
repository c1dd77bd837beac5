import { FIRST_UNKNOWN } from '../elaborator/unknowns.js';
import { NIL, type NodeId, type PureStore, type Table, Tag } from '../kernel/index.js';

const MAX_NODES = 5000;

/**
 * A list of nodes that can leave its worker, unless it is large. No table holds a `Fresh` name, so
 * each gets a text, which is schematic for an unknown.
 */
export function tableOf(store: PureStore, roots: readonly NodeId[]): Table | undefined {
  const reached = new Set([NIL as NodeId, ...roots]);
  for (const node of reached) {
    if (reached.size > MAX_NODES) return undefined;
    if (store.tag(node) > Tag.Bv) reached.add(store.left(node)).add(store.right(node));
  }
  // A node is younger than its parts.
  const nodes = [...reached].sort((a, b) => a - b);
  const places = new Map(nodes.map((node, place) => [node, place]));
  const placeOf = (node: NodeId): number => places.get(node) as number;
  const texts: string[] = [];
  const records = nodes.flatMap(node => {
    const [tag, left, right] = [store.tag(node), store.left(node), store.right(node)];
    if (tag > Tag.Bv) return [tag, placeOf(left), placeOf(right)];
    if (tag !== Tag.Name && tag !== Tag.Fresh) return [tag, left, right];
    const isFresh = tag === Tag.Fresh;
    texts.push(isFresh ? `#${left}` : store.text(store.make(Tag.Name, left, 0)));
    return [Tag.Name, texts.length - 1, isFresh ? Number(left >= FIRST_UNKNOWN) : right];
  });
  roots.toReversed().forEach((root, i) => {
    records.push(Tag.Cons, placeOf(root), i === 0 ? 0 : nodes.length + i - 1);
  });
  return { texts, records: Int32Array.from(records) };
}
