import { decodeBlock, type Role } from '../../protocol/block.js';
import { importTable, NIL, type NodeId, PureStore, Tag } from '../kernel/index.js';
import { ArrayRecycler } from '../base/arrays.js';
import { Printer, type PrintOptions } from './terms.js';

const STATEMENT_LENGTH = 100_000;

const arrays = new ArrayRecycler();
const records = new Int32Array(1 << 16);

/**
 * The block's root, in a store that lasts until the next call. An audit prints tens of thousands of
 * small statements.
 */
function readIntoScratch(block: Uint8Array, role: Role): [PureStore, NodeId] {
  arrays.takeBack();
  const store = new PureStore({ allocate: arrays.take });
  return [store, importTable(store, decodeBlock(block, role, records))];
}

/** A proposition with all the conditions under which it is claimed. */
export function printSequent(
  store: PureStore,
  [prop, ...conditions]: readonly NodeId[],
  options: PrintOptions = {},
): string {
  const printer = new Printer(store, [prop, ...conditions], {
    maxLength: STATEMENT_LENGTH,
    ...options,
  });
  const hyps = conditions.filter(node => store.tag(node) !== Tag.Tv);
  const constrained = store
    .collect(Tag.Tv, store.list([prop, ...hyps]))
    .filter(variable => store.right(variable) !== NIL);
  const inhabited = conditions.filter(node => store.tag(node) === Tag.Tv);
  return [
    hyps.length > 0 ? `${hyps.map(hyp => printer.print(hyp, true)).join(', ')} ⊢ ` : '',
    printer.print(prop, true),
    constrained.length > 0
      ? `  [where ${constrained.map(variable => printer.constraint(variable)).join(', ')}]`
      : '',
    inhabited.length > 0
      ? `  [if there is a type ${inhabited.map(variable => printer.constraint(variable)).join(', ')}]`
      : '',
  ].join('');
}

/** The statement of a fact, from its block: `hypotheses ⊢ proposition  [sort constraints]`. */
export function printStatement(block: Uint8Array, options?: PrintOptions): string {
  const [store, sequent] = readIntoScratch(block, 'sequent');
  return printSequent(store, store.items(sequent), options);
}

/** The statement of an axiom or a lemma, from its block. */
export function printAxiom(block: Uint8Array, options?: PrintOptions): string {
  const [store, prop] = readIntoScratch(block, 'proposition');
  return printSequent(store, [prop], options);
}
