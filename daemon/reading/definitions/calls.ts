// The recursive calls of an equation, each with what is known where it is made.
import { Tag, type TermId, type TypeId } from '../../kernel/index.js';
import type { Rules } from './rules.js';

export interface Call {
  readonly constant: TermId;
  readonly args: readonly TermId[];
  /** The value of the whole depends on the call only where these formulas hold. */
  readonly conditions: readonly TermId[];
}

/** These apply a function only to the members of a list or a set: the places of the two. */
const ITERATORS: readonly [name: string, fun: number, collection: number][] = [
  ['List.list.map', 0, 1],
  ['List.filter', 0, 1],
  ['List.list.list_all', 0, 1],
  ['List.list_ex', 0, 1],
  ['Set.image', 0, 1],
  ['Groups_Big.comm_monoid_add_class.sum', 0, 1],
  ['Groups_Big.comm_monoid_mult_class.prod', 0, 1],
  ['Set.Ball', 1, 0],
  ['Set.Bex', 1, 0],
];
const CASE_PAIR = 'Product_Type.prod.case_prod';

/** A part of a term, and the further conditions under which the term depends on it. */
type Branch = [part: TermId, ...conditions: TermId[]];

export class CallSearch {
  /** `arities` has the functions whose calls are wanted. */
  constructor(
    private readonly rules: Rules,
    private readonly arities: ReadonlyMap<TermId, number>,
  ) {}

  /** Nothing, if one of the functions occurs at another type. */
  callsIn(root: TermId): Call[] | undefined {
    const { rules, arities } = this;
    const { bench } = rules;
    const constants = [...arities.keys()];
    const calls: Call[] = [];
    const todo: Branch[] = [[root]];
    for (const [term, ...conditions] of todo) {
      bench.terms.step();
      if (!constants.some(constant => rules.mentions(term, constant))) continue;
      const [head, args] = bench.spine(term);
      const arity = arities.get(head);
      if (arity === undefined && constants.some(one => rules.isInstanceOf(head, one)))
        return undefined;
      if (bench.store.tag(head) === Tag.Abs || args.length < (arity ?? 0)) {
        todo.push([rules.atNewVariables(term, 1)[1], ...conditions]);
        continue;
      }
      if (arity !== undefined)
        calls.push({ constant: head, args: args.slice(0, arity), conditions });
      for (const branch of this.branches(term, head, args)) todo.push([...branch, ...conditions]);
    }
    return calls;
  }

  private branches(term: TermId, head: TermId, args: readonly TermId[]): Branch[] {
    const { rules } = this;
    const choice = rules.argumentsOf(term, 'HOL.If', 3);
    if (choice) {
      const [condition, yes, no] = choice;
      return [[condition], [yes, condition], [no, rules.formula('HOL.Not', condition)]];
    }
    const local = rules.argumentsOf(term, 'HOL.Let', 2);
    if (local) {
      const [[variable], body] = rules.atNewVariables(local[1], 1);
      return [[local[0]], [body, rules.formula('HOL.eq', variable, local[0])]];
    }
    return this.iteration(term) ?? this.cases(head, args) ?? args.map(arg => [arg]);
  }

  private iteration(term: TermId): Branch[] | undefined {
    const { rules } = this;
    for (const [name, funAt, collectionAt] of ITERATORS) {
      const args = rules.argumentsOf(term, name, 2);
      if (!args) continue;
      const collection = args[collectionAt];
      const [[member], body] = rules.atNewVariables(args[funAt], 1);
      const setType = rules.type('Set.set', rules.bench.typeOf(member));
      const isSet = rules.bench.typeOf(collection) === setType;
      const set = isSet ? collection : rules.apply('List.list.set', setType, collection);
      return [[collection], [body, rules.formula('Set.member', member, set)]];
    }
    return undefined;
  }

  private cases(head: TermId, args: readonly TermId[]): Branch[] | undefined {
    const { rules } = this;
    const { bench, vocabulary } = rules;
    if (bench.store.tag(head) !== Tag.Ct) return undefined;
    const name = bench.nameOf(head);
    const isPair = name === CASE_PAIR && vocabulary.isGenuine(name);
    const constructors = isPair
      ? [['Product_Type.Pair', 2] as const]
      : vocabulary.constructorsOf(name);
    if (constructors?.length !== args.length - 1) return undefined;
    const value = args[args.length - 1];
    const type: TypeId = bench.typeOf(value);
    const branches = constructors.map(([constructor, arity], i): Branch => {
      const [variables, body] = rules.atNewVariables(args[i], arity);
      return [body, rules.formula('HOL.eq', value, rules.apply(constructor, type, ...variables))];
    });
    return [[value], ...branches];
  }
}
