// Reads a printed statement into a tree without types. It shares the table of signs with the printer,
// and none of its code.
import {
  APPLICATION,
  BIG_OPERATORS,
  BINDER,
  BINDERS,
  CONSTANT_FAMILIES,
  FAMILIES,
  KEYWORDS,
  NEGATED,
  OPERATORS,
  SET_BINDERS,
} from '../../dist/daemon/reading/signs.js';
import { tokensOf } from './tokens.js';

const constant = (name, at) => ({ constant: name, at });
const apply = (head, ...args) => args.reduce((fun, arg) => ({ fun, arg }), head);
const call = (name, ...args) => apply(constant(name), ...args);
const variable = name => ({ name });
const order = name => `Orderings.ord_class.${name}`;
const CASE_PAIR = 'Product_Type.prod.case_prod';
/** No printed name can be this one. */
const HIDDEN = ' ';

/** A pattern is a name with an optional type, or a list of patterns. */
function lambda(pattern, body) {
  if (!Array.isArray(pattern)) return { binds: pattern.name, type: pattern.type, body };
  const [first, ...rest] = pattern;
  return call(CASE_PAIR, lambda(first, lambda(rest.length > 1 ? rest : rest[0], body)));
}
const lambdas = (patterns, body) => patterns.reduceRight((inner, one) => lambda(one, inner), body);
const truth = bit => constant(bit ? 'HOL.True' : 'HOL.False');
const bits = (code, length) => Array.from({ length }, (_, i) => truth((code >> i) & 1));
const character = code => call('String.char.Char', ...bits(code, 8));
const codesOf = text => [...text.slice(2, -2)].map(one => one.charCodeAt(0));
const chain = (name, items, end) => items.reduceRight((rest, item) => call(name, item, rest), end);
const list = items => chain('List.list.Cons', items, constant('List.list.Nil'));

const compiled = (operator, build) => ({
  ...operator,
  pieces: operator.template.split('_').map(piece => tokensOf(piece).map(({ text }) => text)),
  isGlued: /^_[([]/.test(operator.template),
  build,
});
const not = ({ constant: name }) =>
  name.startsWith('HOL') || name.startsWith('Set') ? 'HOL.Not' : 'IFOL.Not';
const ALL_OPERATORS = [
  ...OPERATORS.map(one => compiled(one, args => apply(constant(one.constant, one.at), ...args))),
  ...NEGATED.map(one => compiled(one, args => call(not(one), call(one.constant, ...args)))),
  ...CONSTANT_FAMILIES.map(one =>
    compiled(one, ([set, family]) => call(one.constant, set, lambda({ name: HIDDEN }, family))),
  ),
  compiled({ constant: 'Ordinal.lt', template: '_ ≤ _', priority: 50 }, ([a, b]) =>
    call('Ordinal.lt', a, call('ZF_Base.succ', b)),
  ),
];
const STARTS_ATOM = ['(', '[', '{', '⟨', '⌊', '⌈', 'True', 'False', 'UNIV', 'TYPE', 'OFCLASS'];

class Mismatch extends Error {}
// Backtracking throws often, and a new error would collect a stack trace each time.
const MISMATCH = new Mismatch('the text does not parse');

export class Parser {
  /** `theory` says which constants have signs, and which constructors a `case` has. */
  constructor(text, theory) {
    this.tokens = tokensOf(text);
    this.at = 0;
    this.theory = theory;
    this.isZF = theory.hasSign('ZF_Base.mem');
    this.sorts = new Map();
    this.expressions = new Map();
    theory.operators ??= ALL_OPERATORS.filter(one => theory.hasSign(one.constant));
    this.operators = theory.operators;
  }

  get next() {
    return this.tokens[this.at] ?? { text: '', kind: 'end' };
  }
  sees(...texts) {
    return texts.every((text, i) => this.tokens[this.at + i]?.text === text);
  }
  accept(...texts) {
    const found = this.sees(...texts);
    if (found) this.at += texts.length;
    return found;
  }
  expect(...texts) {
    if (!this.accept(...texts)) throw MISMATCH;
  }
  take(...kinds) {
    if (!kinds.includes(this.next.kind) || KEYWORDS.has(this.next.text)) throw MISMATCH;
    return this.tokens[this.at++].text;
  }
  separated(separator, item) {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  /** The one alternative that fits. Two that reach equally far would be an ambiguity. */
  oneOf(alternatives) {
    const start = this.at;
    const found = alternatives.flatMap(alternative => {
      this.at = start;
      try {
        const value = alternative();
        return [{ value, end: this.at }];
      } catch (error) {
        if (error === MISMATCH) return [];
        throw error;
      }
    });
    if (found.length === 0) throw MISMATCH;
    found.sort((a, b) => b.end - a.end);
    if (found[1]?.end === found[0].end) throw new Error(`two readings from token ${start}`);
    this.at = found[0].end;
    return found[0].value;
  }

  statement() {
    let terms = this.separated(',', () => this.expression(-1));
    if (this.accept('⊢')) terms = [this.expression(-1), ...terms];
    else if (terms.length > 1) throw MISMATCH;
    const variables = new Map();
    if (this.accept('for')) this.separated(',', () => this.declaration(variables));
    const only = this.accept('in') ? this.sort() : undefined;
    const inhabited = [];
    if (this.accept('[', 'if', 'there', 'is', 'a', 'type')) {
      inhabited.push(...this.separated(',', () => this.sorted(this.type())));
      this.expect(']');
    }
    if (!this.accept('[', 'with', 'instances') && this.next.kind !== 'end') throw MISMATCH;
    return { terms, variables, only, inhabited, sorts: this.sorts };
  }

  declaration(variables) {
    const names = [];
    while (this.next.kind === 'name') names.push(this.take('name'));
    if (names.length > 0) this.expect('::');
    const type = this.type();
    let last = type;
    while (last.exact === 'fun') last = last.args[1];
    if (this.sees('::')) this.sorted(last);
    for (const name of names) variables.set(name, type);
  }

  sorted(type) {
    this.expect('::');
    this.sorts.set(type.variable, this.sort());
    return type;
  }

  sort() {
    const name = () => this.take('name', 'quoted');
    const isSet = this.accept('{');
    const sort = !isSet ? [name()] : this.sees('}') ? [] : this.separated(',', name);
    if (isSet) this.expect('}');
    return sort;
  }

  type(level = 0) {
    const infixes = [
      ['⇒', 'fun'],
      ['+', 'Sum_Type.sum'],
      ['×', 'Product_Type.prod'],
    ];
    if (level < infixes.length) {
      const left = this.type(level + 1);
      const [sign, exact] = infixes[level];
      return this.accept(sign) ? { exact, args: [left, this.type(level)] } : left;
    }
    let args = [];
    if (this.next.kind === 'typeVariable') args = [{ variable: this.take('typeVariable') }];
    else if (this.accept('(')) {
      args = this.separated(',', () => this.type());
      this.expect(')');
    }
    while (['name', 'quoted'].includes(this.next.kind) && !KEYWORDS.has(this.next.text))
      args = [{ name: this.take('name', 'quoted'), args }];
    if (args.length !== 1) throw MISMATCH;
    return args[0];
  }

  /** A term that a comma or a closing bracket follows, which may show its type. */
  delimited() {
    const term = this.expression(-1);
    return this.accept('::') ? { typed: term, type: this.type() } : term;
  }

  expression(above) {
    const key = `${this.at} ${above}`;
    if (!this.expressions.has(key)) {
      this.expressions.set(key, undefined);
      const term = this.operations(above);
      this.expressions.set(key, { term, end: this.at });
    }
    const known = this.expressions.get(key);
    if (!known) throw MISMATCH;
    this.at = known.end;
    return known.term;
  }

  operations(above) {
    let left = this.operand();
    for (;;) {
      const { glued } = this.next;
      const operator = this.operators.find(
        ({ pieces, priority, isGlued }) =>
          pieces[0].length === 0 &&
          priority > above &&
          (!isGlued || glued) &&
          this.sees(...pieces[1]),
      );
      if (operator) left = this.rest(operator, [left], 1);
      else if (above < APPLICATION && this.startsAtom())
        left = { fun: left, arg: this.expression(APPLICATION) };
      else return left;
    }
  }

  startsAtom() {
    const { kind, text } = this.next;
    if (this.sees('[', 'if', 'there', 'is', 'a') || this.sees('[', 'with', 'instances', 'from'))
      return false;
    if (STARTS_ATOM.includes(text)) return true;
    return ['name', 'quoted', 'number', 'string'].includes(kind) && !KEYWORDS.has(text);
  }

  /** Goes on with an operator at one of its pieces. */
  rest({ pieces, priority, side, build }, args, from) {
    for (let i = from; i < pieces.length; i++) {
      this.expect(...pieces[i]);
      if (i === pieces.length - 1) break;
      const isLast = i === pieces.length - 2 && pieces[i + 1].length === 0;
      const reach = side === 'right' || priority === BINDER ? priority - 1 : priority;
      args.push(isLast ? this.expression(reach) : this.delimited());
    }
    return build(args);
  }

  operand() {
    const { kind, text } = this.next;
    if (kind === 'number') return this.numeral(BigInt(this.take('number')));
    if (kind === 'string') return list(codesOf(this.take('string')).map(character));
    if (kind === 'quoted' || (kind === 'name' && !KEYWORDS.has(text)))
      return variable(this.take(kind));
    const prefixed = this.operators.filter(({ pieces }) => pieces[0][0] === text);
    const isGlued = this.tokens[this.at + 1]?.glued;
    return this.oneOf([
      ...(isGlued && '⋃⋂'.includes(text) ? [] : prefixed).map(one => () => this.rest(one, [], 0)),
      ...this.specialForms(text),
      ...(isGlued || kind === 'name' ? this.binders(text) : []),
    ]);
  }

  numeral(value) {
    if (this.isZF)
      return value === 0n
        ? constant('ZF_Base.zero')
        : call('ZF_Base.succ', this.numeral(value - 1n));
    if (value < 2n) return constant(value ? 'Groups.one_class.one' : 'Groups.zero_class.zero');
    const digits = [...value.toString(2).slice(1)];
    const binary = digits.reduce(
      (high, digit) => call(`Num.num.Bit${digit}`, high),
      constant('Num.num.One'),
    );
    return call('Num.numeral_class.numeral', binary);
  }

  enclosed(close, build) {
    return () => {
      this.at++;
      const items = this.separated(',', () => this.delimited());
      this.expect(close);
      return build(items);
    };
  }

  specialForms(text) {
    const after = read => () => {
      this.at++;
      return read();
    };
    const tuple = name => items => chain(name, items.slice(0, -1), items.at(-1));
    const reflected = type => ({
      typed: constant('Pure.type'),
      type: { exact: 'itself', args: [type] },
    });
    const forms = {
      '(': [this.enclosed(')', tuple('Product_Type.Pair')), after(() => this.section())],
      '⟨': [this.enclosed('⟩', tuple('ZF_Base.Pair'))],
      '[': [this.enclosed(']', list)],
      '{': [
        this.enclosed('}', items =>
          this.isZF
            ? chain('ZF_Base.cons', items, constant('ZF_Base.zero'))
            : chain('Set.insert', items, constant('Orderings.bot_class.bot')),
        ),
        after(() => this.comprehension()),
        after(() => this.replacement()),
      ],
      PROP: [after(() => ({ proposition: this.expression(APPLICATION - 1) }))],
      TYPE: [after(() => this.inBrackets(() => reflected(this.type())))],
      OFCLASS: [
        after(() =>
          this.inBrackets(() => {
            const type = this.type();
            this.expect(',');
            const name = this.theory.resolve('classes', this.take('name', 'quoted'));
            return { proposition: call(`${name}_class`, reflected(type)) };
          }),
        ),
      ],
      CHR: [
        after(() =>
          character(
            this.next.kind === 'number'
              ? Number(this.take('number'))
              : codesOf(this.take('string'))[0],
          ),
        ),
      ],
      STR: [
        after(() =>
          codesOf(this.take('string')).reduceRight(
            (rest, code) => call('String.Literal', ...bits(code, 7), rest),
            constant('Groups.zero_class.zero'),
          ),
        ),
      ],
      let: [after(() => this.local())],
      case: [after(() => this.cases())],
    };
    return forms[text] ?? [];
  }

  inBrackets(read) {
    this.expect('(');
    const value = read();
    this.expect(')');
    return value;
  }

  section() {
    const found = this.operators.find(({ template }) => template === `_ ${this.next.text} _`);
    if (!found) throw MISMATCH;
    this.expect(this.next.text, ')');
    return found.build([]);
  }

  pattern(mayShowType = false) {
    if (this.accept('(')) {
      const items = this.separated(',', () => this.pattern(true));
      this.expect(')');
      return items.length > 1 ? items : items[0];
    }
    const name = this.take('name');
    return mayShowType && this.accept('::') ? { name, type: this.type() } : { name };
  }

  /** With the dot. */
  declared() {
    const patterns = [this.pattern(true)];
    while (!this.accept('.')) patterns.push(this.pattern());
    return patterns;
  }

  comprehension() {
    const first = this.pattern(true);
    const set = this.accept('∈') && this.expression(50);
    this.expect('.');
    const body = this.delimited();
    this.expect('}');
    if (this.isZF) return call('ZF_Base.Collect', set, lambda(first, body));
    const member = set && call('HOL.conj', call('Set.member', variable(first.name), set), body);
    return call('Set.Collect', lambda(first, member || body));
  }

  replacement() {
    const value = this.expression(BINDER);
    this.expect('|');
    const patterns = this.isZF ? [this.pattern()] : this.declared();
    if (this.isZF) this.expect('∈');
    const rest = this.delimited();
    this.expect('}');
    if (this.isZF) return call('ZF_Base.RepFun', rest, lambda(patterns[0], value));
    const matrix = call('HOL.conj', call('HOL.eq', variable(HIDDEN), value), rest);
    const body = patterns.reduceRight((inner, one) => call('HOL.Ex', lambda(one, inner)), matrix);
    return call('Set.Collect', lambda({ name: HIDDEN }, body));
  }

  local() {
    const pattern = this.pattern();
    this.expect('=');
    const value = this.expression(BINDER);
    this.expect('in');
    const name = this.theory.hasSign('HOL.Let') ? 'HOL.Let' : 'IFOL.Let';
    return call(name, value, lambda(pattern, this.expression(BINDER - 1)));
  }

  cases() {
    const value = this.expression(BINDER);
    this.expect('of');
    const branches = this.separated('|', () => {
      const args = [];
      let head = this.expression(50);
      for (; head.fun; head = head.fun) args.unshift(this.asPattern(head.arg));
      this.expect('⇒');
      const name = head.constant ?? this.theory.resolve('constants', head.name);
      return { name, branch: lambdas(args, this.expression(BINDER - 1)) };
    });
    const names = branches.map(({ name }) => name);
    const selector = names[0] === 'Product_Type.Pair' ? CASE_PAIR : this.theory.caseOf(names);
    return call(selector, ...branches.map(({ branch }) => branch), value);
  }

  asPattern(term) {
    if (term.typed) return { name: term.typed.name, type: term.type };
    return term.fun ? [this.asPattern(term.fun.arg), this.asPattern(term.arg)] : term;
  }

  binders(sign) {
    const find = table =>
      [...table].find(([name, own]) => own.trim() === sign && this.theory.hasSign(name))?.[0];
    const quantifier = find(BINDERS);
    const plain = () => {
      this.at++;
      const patterns = this.declared();
      const body = this.expression({ '⋀': -1, λ: 2 }[sign] ?? BINDER - 1);
      if (sign === 'λ') return lambdas(patterns, body);
      if (!quantifier) throw MISMATCH;
      return patterns.reduceRight((inner, one) => call(quantifier, lambda(one, inner)), body);
    };
    const bounded = () => {
      this.at++;
      const pattern = this.pattern();
      const relation = this.take('other');
      const range = this.expression(50);
      this.expect('.');
      const body = this.expression(BINDER - 1);
      const family = FAMILIES.find(
        one => one.sign.trim() === sign && this.theory.hasSign(one.constant),
      );
      const scope = lambda(pattern, body);
      if (find(BIG_OPERATORS)) {
        const name = { '≤': 'atMost', '<': 'lessThan' }[relation];
        return call(
          find(BIG_OPERATORS),
          scope,
          name ? call(`Set_Interval.ord_class.${name}`, range) : range,
        );
      }
      if (relation !== '∈') return this.restricted(quantifier, pattern, relation, range, body);
      if (find(SET_BINDERS)) return call(find(SET_BINDERS), range, scope);
      if (!family) throw MISMATCH;
      const image = this.isZF
        ? call('ZF_Base.RepFun', range, scope)
        : call('Set.image', scope, range);
      return apply(constant(family.constant, family.at), image);
    };
    return /^([λ⋀∀∃∑∏⋃⋂]|∃!|[A-Z]+)$/.test(sign) ? [plain, bounded] : [];
  }

  restricted(quantifier, pattern, relation, bound, body) {
    const index = '<≤>≥⊂⊆⊃⊇'.indexOf(relation);
    if (index < 0 || !quantifier) throw MISMATCH;
    const head = constant(
      order(index % 2 ? 'less_eq' : 'less'),
      index >= 4 ? 'Set.set' : undefined,
    );
    const sides = [variable(pattern.name), bound];
    const guard = apply(head, ...(index & 2 ? sides.reverse() : sides));
    const connective = quantifier === 'HOL.All' ? 'HOL.implies' : 'HOL.conj';
    return call(quantifier, lambda(pattern, call(connective, guard, body)));
  }
}
