// The notation that binds variables: λ, quantifiers, sums, comprehensions, `let` and `case`.
import type { Notation } from './notation.js';
import {
  ARGUMENT,
  atom,
  DELIMITED,
  enumeration,
  joined,
  type Operand,
  type Part,
  type Phrase,
  type Place,
  Preference,
} from './phrases.js';
import {
  APPLICATION,
  BIG_OPERATORS,
  BINDER,
  BINDERS,
  type Constructor,
  FAMILIES,
  interval,
  LESS,
  LESS_EQ,
  SET,
  SET_BINDERS,
} from './signs.js';
import { argumentsOf, type Constant, mentions, spine, type Term, type Variable } from './terms.js';

/** A variable, or a pair of patterns. */
type Pattern = Variable | readonly [Pattern, Pattern];

interface Abstraction {
  readonly patterns: readonly Pattern[];
  readonly body: Term;
}

const LAMBDA = 3;
const CASE_PAIR = 'Product_Type.prod.case_prod';
const BODY: Place = { above: BINDER - 1, next: 'unknown' };
const INNER: Place = { above: BINDER, next: 'term' };
const BOUND: Place = { above: 50, next: 'term' };
/** The connective that joins a quantifier's bound to its body. */
const GUARDS = new Map([
  ['HOL.All', 'HOL.implies'],
  ['HOL.Ex', 'HOL.conj'],
]);

const variablesOf = (pattern: Pattern): Variable[] =>
  'kind' in pattern ? [pattern] : pattern.flatMap(variablesOf);

/** A function of so many arguments, each of which it may take apart as a tuple. */
function abstraction(term: Term, count = 1): Abstraction | undefined {
  if (count === 0) return { patterns: [], body: term };
  if (term.kind === 'lambda') {
    const rest = abstraction(term.body, count - 1);
    return rest && { ...rest, patterns: [term.variable, ...rest.patterns] };
  }
  const curried = argumentsOf(term, CASE_PAIR, 1)?.[0];
  const inner = curried && abstraction(curried, count + 1);
  if (!inner) return undefined;
  const [first, second, ...others] = inner.patterns;
  return { ...inner, patterns: [[first, second], ...others] };
}

/** `∀x y. t`: the variables of binders of one kind that follow each other. */
function quantified(term: Term, constant: string): { variables: Variable[]; body: Term } {
  const variables: Variable[] = [];
  let body = term;
  for (;;) {
    const lambda = argumentsOf(body, constant, 1)?.[0];
    if (lambda?.kind !== 'lambda') return { variables, body };
    variables.push(lambda.variable);
    body = lambda.body;
  }
}

const open = (parts: Part[], priority = BINDER): Phrase => ({ parts, priority, isOpen: true });

export class Binders {
  constructor(private readonly notation: Notation) {}

  phraseOf(term: Term, head: Term, args: readonly Term[]): Phrase | undefined {
    const lambda = this.lambda(term);
    if (lambda || head.kind !== 'constant') return lambda;
    const constructors = this.notation.vocabulary.constructorsOf(head.name);
    if (constructors) return this.cases(constructors, args);
    if (!head.isGenuine) return undefined;
    if (args.length === 1)
      return (
        this.restricted(head, args[0]) ??
        this.quantifier(term, head, args[0]) ??
        this.family(head, args[0]) ??
        (head.name === 'Set.Collect' ? this.comprehension(args[0]) : undefined)
      );
    return args.length === 2 ? this.withOperand(head, args[0], args[1]) : undefined;
  }

  private pattern(pattern: Pattern, preference: Preference): Phrase {
    if ('kind' in pattern)
      return { ...this.notation.term(pattern), typed: { slot: pattern.slot, preference } };
    const items: Pattern[] = [];
    let rest: Pattern = pattern;
    for (; !('kind' in rest); rest = rest[1]) items.push(rest[0]);
    const phrases = [...items, rest].map(item => this.pattern(item, preference));
    return enumeration('(', phrases, ')');
  }

  private within<T>(patterns: readonly Pattern[], work: () => T, isIndex = false): T {
    return this.notation.names.within(patterns.flatMap(variablesOf), isIndex, work);
  }

  /** Patterns that a dot follows. */
  private declared(patterns: readonly Pattern[]): Part[] {
    const place = patterns.length === 1 ? DELIMITED : ARGUMENT;
    const operands = patterns.map(one => [{ phrase: this.pattern(one, Preference.Binder), place }]);
    return joined<Part>(operands, ' ');
  }

  /** A pattern whose type is likely to follow from what comes next. */
  private bounded(pattern: Pattern): Operand {
    return { phrase: this.pattern(pattern, Preference.BoundedBinder), place: ARGUMENT };
  }

  private lambda(term: Term): Phrase | undefined {
    const patterns: Pattern[] = [];
    let body = term;
    for (let next = abstraction(body); next; next = abstraction(body)) {
      patterns.push(next.patterns[0]);
      body = next.body;
    }
    if (patterns.length === 0) return undefined;
    return this.within(patterns, () => {
      const scope = this.notation.operand(body, { above: LAMBDA - 1, next: 'unknown' });
      return open(['λ', ...this.declared(patterns), '. ', scope], LAMBDA);
    });
  }

  private quantifier(term: Term, { name }: Constant, arg: Term): Phrase | undefined {
    const { notation } = this;
    const sign = BINDERS.get(name);
    if (sign === undefined) return undefined;
    const isPure = name === 'Pure.all';
    const { variables, body: innermost } = quantified(term, name);
    const isMerged = /^[⋀∀∃]$/.test(sign) && variables.length > 0;
    const merged = isMerged ? this.untilBound(name, term, variables, innermost) : undefined;
    const found = merged ?? (isPure ? undefined : abstraction(arg));
    if (!found) return undefined;
    return this.within(found.patterns, () => {
      const scope: Operand = isPure
        ? { phrase: notation.proposition(found.body), place: { above: -1, next: 'unknown' } }
        : notation.operand(found.body, BODY);
      const parts = [notation.mention(name, sign), ...this.declared(found.patterns), '. ', scope];
      return open(parts, isPure ? 0 : BINDER);
    });
  }

  /** The last variable keeps a quantifier of its own if it has a bound. */
  private untilBound(name: string, term: Term, variables: Variable[], body: Term): Abstraction {
    const isBounded = this.boundOf(name, variables[variables.length - 1], body) !== undefined;
    if (!isBounded) return { patterns: variables, body };
    let last = term;
    for (let i = 1; i < variables.length; i++)
      last = (abstraction(spine(last)[1][0]) as Abstraction).body;
    return { patterns: variables.slice(0, -1), body: last };
  }

  private boundOf(
    quantifier: string,
    variable: Variable,
    term: Term,
  ): { order: Constant; isUpper: boolean; bound: Term; body: Term } | undefined {
    const [guard, body] = argumentsOf(term, GUARDS.get(quantifier) ?? '', 2) ?? [];
    const sides = argumentsOf(guard, LESS, 2) ?? argumentsOf(guard, LESS_EQ, 2);
    if (!sides?.includes(variable)) return undefined;
    const isUpper = sides[0] === variable;
    const bound = sides[isUpper ? 1 : 0];
    if (mentions(bound, variable)) return undefined;
    return { order: spine(guard)[0] as Constant, isUpper, bound, body };
  }

  /** `∀x < n. t` */
  private restricted({ name }: Constant, arg: Term): Phrase | undefined {
    if (arg.kind !== 'lambda' || !GUARDS.has(name)) return undefined;
    const found = this.boundOf(name, arg.variable, arg.body);
    if (!found) return undefined;
    const { order, isUpper, bound, body } = found;
    const signs = this.notation.claimsType(order, SET) ? '⊂⊆⊃⊇' : '<≤>≥';
    const relation = signs[(isUpper ? 0 : 2) + (order.name === LESS ? 0 : 1)];
    const scope = { patterns: [arg.variable], body };
    return this.ranging(name, BINDERS.get(name) as string, scope, relation, bound);
  }

  private ranging(
    constant: string,
    sign: string,
    { patterns, body }: Abstraction,
    relation: string,
    range: Term,
    isIndex = false,
  ): Phrase {
    const { notation } = this;
    const phrase = (): Phrase =>
      open([
        notation.mention(constant, sign),
        this.bounded(patterns[0]),
        ` ${relation} `,
        notation.operand(range, BOUND),
        '. ',
        notation.operand(body, BODY),
      ]);
    return this.within(patterns, phrase, isIndex);
  }

  /** `⋃x ∈ A. t` */
  private family(head: Constant, arg: Term): Phrase | undefined {
    const [fun, set] =
      argumentsOf(arg, 'Set.image', 2) ?? argumentsOf(arg, 'ZF_Base.RepFun', 2)?.reverse() ?? [];
    const scope = fun && abstraction(fun);
    if (!scope) return undefined;
    const entry = FAMILIES.find(
      ({ constant, at }) => constant === head.name && this.notation.claimsType(head, at),
    );
    return entry && this.ranging(head.name, entry.sign, scope, '∈', set);
  }

  /** `{x. P}`, `{x ∈ A. P}` or `{t | x y. P}` */
  private comprehension(predicate: Term): Phrase | undefined {
    const { notation } = this;
    const scope = abstraction(predicate);
    if (!scope) return undefined;
    const { patterns, body } = scope;
    const [variable] = patterns;
    const isOnlyLeft = (sides: Term[] | undefined): sides is Term[] =>
      'kind' in variable && sides?.[0] === variable && !mentions(sides[1], variable);

    const { variables, body: matrix } = quantified(body, 'HOL.Ex');
    const [first, condition] = argumentsOf(matrix, 'HOL.conj', 2) ?? [];
    const membership = argumentsOf(first, 'Set.member', 2);
    if (variables.length === 0 && isOnlyLeft(membership))
      return this.separation({ patterns, body: condition }, membership[1]);
    const equation = argumentsOf(first, 'HOL.eq', 2);
    if (variables.length > 0 && isOnlyLeft(equation) && !mentions(condition, variable as Variable))
      return this.within(variables, () => {
        const value = notation.operand(equation[1], INNER);
        const such = notation.operand(condition, DELIMITED);
        return atom('{', value, ' | ', ...this.declared(variables), '. ', such, '}');
      });
    return this.within(patterns, () =>
      atom('{', ...this.declared(patterns), '. ', notation.operand(body, DELIMITED), '}'),
    );
  }

  private separation({ patterns, body }: Abstraction, set: Term): Phrase {
    const { notation } = this;
    return this.within(patterns, () => {
      const range = notation.operand(set, BOUND);
      const such = notation.operand(body, DELIMITED);
      return atom('{', this.bounded(patterns[0]), ' ∈ ', range, '. ', such, '}');
    });
  }

  /** The constants that take a function and one more argument. */
  private withOperand({ name }: Constant, first: Term, second: Term): Phrase | undefined {
    const { notation } = this;
    const big = BIG_OPERATORS.get(name);
    const isFunctionFirst = big !== undefined || name === CASE_PAIR;
    const [fun, other] = isFunctionFirst ? [first, second] : [second, first];
    const scope = abstraction(fun, name === CASE_PAIR ? 2 : 1);
    if (!scope) return undefined;
    const { patterns, body } = scope;
    if (big !== undefined) return this.bigOperator(name, big, scope, other);
    const sign = SET_BINDERS.get(name);
    if (sign !== undefined) return this.ranging(name, sign, scope, '∈', other);
    switch (name) {
      case CASE_PAIR:
        return this.caseOf(other, [
          this.branch(scope, () => this.pattern([patterns[0], patterns[1]], Preference.Compound)),
        ]);
      case 'HOL.Let':
      case 'IFOL.Let':
        return this.within(patterns, () => {
          const value = notation.operand(other, INNER);
          const result = notation.operand(body, BODY);
          return open(['let ', this.bounded(patterns[0]), ' = ', value, ' in ', result]);
        });
      case 'ZF_Base.Collect':
        return this.separation(scope, other);
      case 'ZF_Base.RepFun':
        return this.within(patterns, () => {
          const value = notation.operand(body, INNER);
          const range = notation.operand(other, { ...DELIMITED, above: BOUND.above });
          return atom('{', value, ' | ', this.bounded(patterns[0]), ' ∈ ', range, '}');
        });
      default:
        return undefined;
    }
  }

  private bigOperator(name: string, sign: string, scope: Abstraction, set: Term): Phrase {
    const atMost = argumentsOf(set, interval('atMost'), 1)?.[0];
    const lessThan = argumentsOf(set, interval('lessThan'), 1)?.[0];
    const [head] = spine(set);
    const isIndex = head.kind === 'constant' && head.name.startsWith(interval(''));
    const relation = atMost ? '≤' : lessThan ? '<' : '∈';
    return this.ranging(name, sign, scope, relation, atMost ?? lessThan ?? set, isIndex);
  }

  private branch({ patterns, body }: Abstraction, left: () => Phrase): [Phrase, Phrase] {
    return this.within(patterns, () => [left(), this.notation.term(body)]);
  }

  private caseOf(value: Term, branches: readonly [Phrase, Phrase][]): Phrase {
    const written = branches.map(([left, right], i): Part[] => [
      { phrase: left, place: BOUND },
      ' ⇒ ',
      { phrase: right, place: i === branches.length - 1 ? BODY : INNER },
    ]);
    const subject = this.notation.operand(value, INNER);
    return open(['case ', subject, ' of ', ...joined<Part>(written, ' | ')]);
  }

  private cases(constructors: readonly Constructor[], args: readonly Term[]): Phrase | undefined {
    if (args.length !== constructors.length + 1) return undefined;
    const scopes = constructors.flatMap(([, arity], i) => abstraction(args[i], arity) ?? []);
    if (scopes.length < constructors.length) return undefined;
    const branches = scopes.map((scope, i) =>
      this.branch(scope, () => this.constructed(constructors[i][0], scope.patterns)),
    );
    return this.caseOf(args[constructors.length], branches);
  }

  private constructed(constructor: string, patterns: readonly Pattern[]): Phrase {
    const { notation } = this;
    const operands = patterns.map(pattern => this.pattern(pattern, Preference.Compound));
    const isGenuine = notation.vocabulary.isGenuine(constructor);
    const signed = isGenuine ? notation.signed(constructor, operands) : undefined;
    const args = operands.flatMap((phrase): Part[] => [' ', { phrase, place: ARGUMENT }]);
    return signed ?? { parts: [notation.mention(constructor), ...args], priority: APPLICATION };
  }
}
