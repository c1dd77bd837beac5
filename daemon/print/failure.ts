import { NIL, type NodeId, type PureStore, type Rejection, Tag } from '../kernel/index.js';
import { LOGIC_NOTATION } from './notation.js';
import { tableOf } from './table.js';
import { printNode } from './terms.js';
import type { Notated, Sides } from '../checker/jobs.js';

function printSides(
  store: PureStore,
  { expected, found }: Rejection,
  standard?: ReadonlySet<string>,
): Sides {
  return {
    ...(expected ? { expected: printNode(store, expected, found, standard) } : {}),
    ...(found ? { found: printNode(store, found, expected, standard) } : {}),
  };
}

function constantsOf(store: PureStore, node: NodeId): string[] {
  const names = store.collect(Tag.Ct, node).map(constant => store.left(constant));
  const plain = names.filter(name => store.tag(name) === Tag.Name && store.right(name) === NIL);
  return plain.map(name => store.text(name));
}

function notateSides(store: PureStore, rejection: Rejection): Notated {
  const names = [rejection.expected, rejection.found].flatMap(node => constantsOf(store, node));
  const constants = [...new Set(names)].filter(name => LOGIC_NOTATION.has(name));
  const sides = printSides(store, rejection, new Set(LOGIC_NOTATION.keys()));
  const nodes = [rejection.expected, rejection.found].filter(node => node !== NIL);
  return { sides, constants, terms: tableOf(store, nodes) };
}

export function printRejection(
  store: PureStore,
  rejection: Rejection,
): { sides: Sides; notated?: Notated } {
  if (!rejection.expected && !rejection.found) return { sides: {} };
  return { sides: printSides(store, rejection), notated: notateSides(store, rejection) };
}
