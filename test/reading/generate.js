// Seeded theories and statements, made to confuse a printer: a small library with all of the signs,
// and on it a project that shadows names, adds instances, and gives variables any names.
import { Kind } from '../../dist/protocol/block.js';
import { bool, HOL, holds } from '../audit/hol.js';
import { Random } from '../soundness/random.js';
import { PURE, StreamBuilder } from '../support/streams.js';
import { abs, app, bv, ct, eq, fun, fv, itself, ofClass, prop, tv, ty } from '../support/trees.js';

const [a, b, c] = ["?'a", "?'b", "?'c"].map(name => tv(name));
export const nat = ty('Nat.nat');
export const clock = ty('Project.clock');
export const set = type => ty('Set.set', type);
export const list = type => ty('List.list', type);
const pair = (first, second) => ty('Product_Type.prod', first, second);
const num = ty('Num.num');
const char = ty('String.char');
const each = (prefix, names, type) => names.split(' ').map(name => [`${prefix}${name}`, type]);
const CASE_PAIR = 'Product_Type.prod.case_prod';

const LIBRARY = {
  types: Object.entries({
    'Nat.nat': 0,
    'Int.int': 0,
    'Num.num': 0,
    'String.char': 0,
    'List.list': 1,
    'Product_Type.prod': 2,
  }),
  classes: ['Orderings.order'],
  constants: [
    ...each('Groups.', 'plus_class.plus minus_class.minus times_class.times', fun(a, a, a)),
    ...each('', 'Rings.divide_class.divide Lattices.sup_class.sup', fun(a, a, a)),
    ...each('', 'Groups.zero_class.zero Groups.one_class.one', a),
    ...each('Orderings.', 'bot_class.bot top_class.top', a),
    ...each('Orderings.ord_class.', 'less less_eq', fun(a, a, bool)),
    ...each('Set_Interval.ord_class.', 'atMost lessThan atLeast', fun(a, set(a))),
    ...each('Set_Interval.ord_class.', 'atLeastLessThan greaterThanAtMost', fun(a, a, set(a))),
    ...each('Set.', 'Ball Bex', fun(set(a), fun(a, bool), bool)),
    ...each('Num.num.', 'Bit0 Bit1', fun(num, num)),
    ...Object.entries({
      'Orderings.order_class': fun(itself(a), prop),
      'Groups.uminus_class.uminus': fun(a, a),
      'Power.power_class.power': fun(a, nat, a),
      'Num.num.One': num,
      'Num.numeral_class.numeral': fun(num, a),
      'Nat.Suc': fun(nat, nat),
      'Nat.size_class.size': fun(a, nat),
      'Nat.semiring_1_class.of_nat': fun(nat, a),
      'Nat.nat.case_nat': fun(a, fun(nat, a), nat, a),
      'HOL.If': fun(bool, a, a, a),
      'HOL.Let': fun(a, fun(a, b), b),
      'Set.insert': fun(a, set(a), set(a)),
      'Set.image': fun(fun(a, b), set(a), set(b)),
      'Complete_Lattices.Sup_class.Sup': fun(set(a), a),
      'Groups_Big.comm_monoid_add_class.sum': fun(fun(b, a), set(b), a),
      'Fun.comp': fun(fun(b, c), fun(a, b), a, c),
      'Fun.fun_upd': fun(fun(a, b), a, b, a, b),
      'Product_Type.Pair': fun(a, b, pair(a, b)),
      'Product_Type.Sigma': fun(set(a), fun(a, set(b)), set(pair(a, b))),
      [CASE_PAIR]: fun(fun(a, b, c), pair(a, b), c),
      'Relation.converse': fun(set(pair(a, b)), set(pair(b, a))),
      'List.list.Nil': list(a),
      'List.list.Cons': fun(a, list(a), list(a)),
      'List.list.case_list': fun(b, fun(a, list(a), b), list(a), b),
      'List.append': fun(list(a), list(a), list(a)),
      'List.nth': fun(list(a), nat, a),
      'List.list_update': fun(list(a), nat, a, list(a)),
      'List.upt': fun(nat, nat, list(nat)),
      'List.rev': fun(list(a), list(a)),
      'String.char.Char': fun(...Array(8).fill(bool), char),
    }),
  ],
};

const NAMES =
  String.raw`x x' x1 y i f xs P rev Suc length range plus True if in for div SOME UNIV a b
  \<alpha> \<Sigma> x\<^sub>1 \<and> nat list prop fun order type`.split(/\s+/);
const ODD_NAMES = ['x + y', 'x.y', '2', '', '∀', 'x) (y', "''s''", 'a›', 'x  for x :: nat'];

export const PLUS_AT_CLOCK = ct('Groups.plus_class.plus', fun(clock, clock, clock));

/** The library's theories are in the stream HOL, which a reader must be told to trust. */
export function projectStream(declarations) {
  const stream = new StreamBuilder(PURE);
  const library = stream.theory('HOL.Main', [stream.theory('HOL.HOL', [0], HOL)], LIBRARY);
  stream.messages[0].session = 'HOL';
  const begin = { ...stream.messages[0], session: 'Project', parent: 'HOL' };
  stream.messages.push({ type: 'end', ...stream.counts }, begin);
  return { stream, theory: stream.theory('Project.Project', [library], declarations) };
}

const isVariable = type => type[0] === Kind.Tv;
const nameOf = tree => tree[1][1];
const itemsOf = items => (items ? [items[1], ...itemsOf(items[2])] : []);
const argumentsOf = type => itemsOf(type[2]);
const same = (first, second) => JSON.stringify(first) === JSON.stringify(second);

function matches(pattern, type, found) {
  if (isVariable(pattern)) return same((found[nameOf(pattern)] ??= type), type);
  if (isVariable(type) || nameOf(pattern) !== nameOf(type)) return false;
  return argumentsOf(pattern).every((arg, i) => matches(arg, argumentsOf(type)[i], found));
}

export class Generator {
  constructor(seed) {
    this.random = new Random(seed);
    const own = count => [...new Set(Array.from({ length: count }, () => this.ownName()))];
    const types = own(4).filter(name => !['prop', 'fun'].includes(name));
    const classes = own(1).map(name => `C.${name}`);
    this.groundTypes = [nat, nat, bool, ty('Int.int'), char, clock, ...types.map(name => ty(name))];
    const sorts = [['HOL.type'], ['HOL.type'], ['Orderings.order'], [], classes];
    this.typeVariables = ["'a", "?'a", "'b", "''a", 'a'].map(name => tv(name, ...this.pick(sorts)));
    const shapes = [a, nat, fun(a, a), fun(a, b), fun(nat, nat, bool), fun(itself(a), prop)];
    const constants = own(8).map(name => [name, this.pick(shapes)]);
    this.declarations = {
      types: [['Project.clock', 0], ...types.map(name => [name, 0])],
      classes,
      constants: [...constants, ...classes.map(name => [`${name}_class`, fun(itself(a), prop)])],
      axioms: [
        ['Project.plus_def', eq(PLUS_AT_CLOCK[2], PLUS_AT_CLOCK, abs(clock, abs(clock, bv(0))))],
      ],
    };
    this.constants = [PURE, HOL, LIBRARY, this.declarations].flatMap(one => one.constants);
  }

  pick(choices) {
    return this.random.pick(choices);
  }
  chance(oneIn) {
    return this.random.below(oneIn) === 0;
  }
  name() {
    return this.pick(this.chance(8) ? ODD_NAMES : NAMES);
  }
  ownName() {
    return `${this.pick(['Project.', 'Project.', 'Project.List.', 'Other.', ''])}${this.name()}`;
  }

  type(depth = 1) {
    if (depth === 0 || !this.chance(3))
      return this.pick(this.chance(3) ? this.typeVariables : this.groundTypes);
    return this.pick([set, list, pair, fun])(this.type(depth - 1), this.type(depth - 1));
  }

  instance(pattern, found) {
    if (isVariable(pattern)) return (found[nameOf(pattern)] ??= this.type());
    return ty(nameOf(pattern), ...argumentsOf(pattern).map(arg => this.instance(arg, found)));
  }

  leaf(type, bound) {
    const indices = bound.flatMap((own, index) => (same(own, type) ? [index] : []));
    if (indices.length > 0 && !this.chance(4)) return bv(this.pick(indices));
    if (this.chance(3)) return this.numeral(type);
    return fv(`${this.chance(6) ? '' : '?'}${this.name()}`, type);
  }

  numeral(type) {
    let digits = ct('Num.num.One', num);
    for (let i = this.random.below(4); i > 0; i--)
      digits = app(ct(`Num.num.Bit${this.random.below(2)}`, fun(num, num)), digits);
    return app(ct('Num.numeral_class.numeral', fun(num, type)), digits);
  }

  /** `∀x. x < t ⟶ P` and its like, which would hardly arise by chance. */
  guarded(type, depth, bound) {
    const isSet = nameOf(type) === 'Set.set';
    const own = isSet ? argumentsOf(type)[0] : this.type();
    const inner = [own, ...bound];
    const other = this.pick([set(own), own]);
    const relations = ['Orderings.ord_class.less', 'Orderings.ord_class.less_eq', 'HOL.eq'];
    const relation = ct(other === own ? this.pick(relations) : 'Set.member', fun(own, other, bool));
    const sides = [bv(0), this.term(other, depth - 1, inner)];
    const guard = app(relation, ...(other === own && this.chance(3) ? sides.reverse() : sides));
    const connective = ct(this.pick(['HOL.conj', 'HOL.implies']), fun(bool, bool, bool));
    const body = abs(own, app(connective, guard, this.term(bool, depth - 1, inner)));
    return app(
      ct(isSet ? 'Set.Collect' : this.pick(['HOL.All', 'HOL.Ex']), fun(fun(own, bool), type)),
      body,
    );
  }

  term(type, depth, bound) {
    const isFunction = !isVariable(type) && nameOf(type) === 'fun';
    if (isFunction && !this.chance(3)) {
      const [domain, range] = argumentsOf(type);
      return abs(domain, this.term(range, depth, [domain, ...bound]));
    }
    if (depth <= 0) return this.leaf(type, bound);
    if (!isVariable(type) && ['HOL.bool', 'Set.set'].includes(nameOf(type)) && this.chance(6))
      return this.guarded(type, depth, bound);
    if (this.chance(12)) {
      const domain = this.type();
      return app(
        this.term(fun(domain, type), depth - 1, bound),
        this.term(domain, depth - 1, bound),
      );
    }
    return this.applied(type, depth, bound) ?? this.leaf(type, bound);
  }

  /** A constant at as many arguments as give it the type. */
  applied(type, depth, bound) {
    for (let attempt = 0; attempt < 30; attempt++) {
      const [name, declared] = this.pick(this.constants);
      const domains = [];
      let result = declared;
      while (!isVariable(result) && nameOf(result) === 'fun' && !this.chance(12)) {
        domains.push(argumentsOf(result)[0]);
        result = argumentsOf(result)[1];
      }
      const found = {};
      const isVague = isVariable(result) && this.chance(2);
      if (isVague || !matches(result, type, found)) continue;
      const args = domains.map(one =>
        this.term(this.instance(one, found), depth - 1 - this.random.below(2), bound),
      );
      return app(ct(name, this.instance(declared, found)), ...args);
    }
    return undefined;
  }

  proposition(depth) {
    if (this.chance(20))
      return ofClass(this.type(), this.pick(['Orderings.order', ...this.declarations.classes]));
    return this.chance(4) ? this.term(prop, depth, []) : holds(this.term(bool, depth, []));
  }

  stream(count) {
    const { stream, theory } = projectStream(this.declarations);
    for (let i = 0; i < count; i++) {
      const conditions = [
        ...(this.chance(8) ? [this.proposition(1)] : []),
        ...(this.chance(12) ? [this.pick(this.typeVariables)] : []),
      ];
      stream.fact(
        theory,
        `fact${i}`,
        this.proposition(1 + (i % 5)),
        { missing: 'none' },
        conditions,
      );
    }
    return stream;
  }
}
