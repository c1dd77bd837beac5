// Definitions are stored in η-normal form, which has `Ex P` where the author wrote `∃x. P x`.
import type { PureStore } from '../kernel/index.js';
import { BIG_OPERATORS, BINDERS, SET_BINDERS } from './signs.js';
import { argumentsOf, spine, type Term, type Variable } from './terms.js';
import type { Vocabulary } from './vocabulary.js';

const CASE_PAIR = 'Product_Type.prod.case_prod';
const BINDS_FIRST = new Set([...BINDERS.keys(), ...BIG_OPERATORS.keys(), 'Set.Collect']);
const BINDS_SECOND = new Set([
  ...SET_BINDERS.keys(),
  'HOL.Let',
  'ZF_Base.Collect',
  'ZF_Base.RepFun',
]);

/** How many variables the notation binds in the next argument of `fun`. */
function boundIn(fun: Term, vocabulary: Vocabulary): number {
  const [head, { length: place }] = spine(fun);
  if (head.kind !== 'constant') return 0;
  const constructors = vocabulary.constructorsOf(head.name);
  if (constructors) return constructors[place]?.[1] ?? 0;
  if (!head.isGenuine || place > 1) return 0;
  if (head.name === CASE_PAIR) return place === 0 ? 2 : 0;
  return Number((place === 0 ? BINDS_FIRST : BINDS_SECOND).has(head.name));
}

function withBinders(term: Term, count: number, store: PureStore): Term {
  if (count === 0 || argumentsOf(term, CASE_PAIR, 1) || !store.isFun(term.slot.type)) return term;
  if (term.kind === 'lambda') return { ...term, body: withBinders(term.body, count - 1, store) };
  const [domain, range] = term.slot.reveal();
  const variable: Variable = { kind: 'variable', slot: domain };
  const applied: Term = { kind: 'application', slot: range, fun: term, arg: variable };
  return {
    kind: 'lambda',
    slot: term.slot,
    variable,
    body: withBinders(applied, count - 1, store),
  };
}

export function expanded(term: Term, store: PureStore, vocabulary: Vocabulary): Term {
  if (term.kind === 'lambda') return { ...term, body: expanded(term.body, store, vocabulary) };
  if (term.kind !== 'application') return term;
  const fun = expanded(term.fun, store, vocabulary);
  const arg = expanded(term.arg, store, vocabulary);
  return { ...term, fun, arg: withBinders(arg, boundIn(fun, vocabulary), store) };
}
