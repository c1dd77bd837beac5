// Decides when two statements are the same, whatever their variables are called.
import { type NodeId, Tag, type TermId } from '../kernel/index.js';
import type { Entry } from '../ledger/entries.js';
import type { Workbench } from '../terms/index.js';

/** A proposition, with its hypotheses and sort hypotheses. */
export interface Statement {
  readonly prop: TermId;
  readonly conditions: readonly NodeId[];
}

/** Whether the kernel has read the statement. Any other need not have a normal form. */
export function isWellFormed({ result }: Entry): boolean {
  return result?.outcome.status === 'proved' || result?.outcome.status === 'well-formed';
}

/** With a variable for each outer `⋀`. One that does not occur is kept, as its sort may be empty. */
export function opened(bench: Workbench, { prop, conditions }: Statement): Statement {
  const s = bench.store;
  const variables: TermId[] = [];
  let body = prop;
  while (s.quantifiedType(body)) {
    const variable = bench.newVariable(s.quantifiedType(body));
    variables.push(variable);
    body = bench.terms.apply(s.right(body), variable);
  }
  const occurring = new Set(variables.length > 0 ? s.collect(Tag.Fv, body) : []);
  return { prop: body, conditions: [...conditions, ...variables.filter(x => !occurring.has(x))] };
}

export function asList(bench: Workbench, { prop, conditions }: Statement): NodeId {
  return bench.store.list([prop, ...conditions]);
}

/** Equal for statements in normal form that differ only in how their variables are written. */
export function identityOf(bench: Workbench, statement: Statement): NodeId {
  return bench.withoutNames(asList(bench, opened(bench, statement)));
}
