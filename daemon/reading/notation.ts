// From terms to phrases: operators, literals and applications. `binders.ts` has what binds a variable.
import { type PureStore, Tag } from '../kernel/index.js';
import { Binders } from './binders.js';
import { chain, closedChain, numeralOf, prefixedLiteralOf, stringOf } from './literals.js';
import {
  ARGUMENT,
  atom,
  DELIMITED,
  enumeration,
  type Mention,
  type Operand,
  type Part,
  type Phrase,
  type Place,
  Preference,
} from './phrases.js';
import {
  ABBREVIATIONS,
  APPLICATION,
  ATOM,
  BINDER,
  BOT,
  CONSTANT_FAMILIES,
  NEGATED,
  type Operator,
  OPERATORS,
  WORDS,
} from './signs.js';
import { argumentsOf, type Constant, mentions, spine, type Term } from './terms.js';
import type { VariableNames } from './variables.js';
import type { Vocabulary } from './vocabulary.js';

const OPERATORS_OF = new Map<string, Operator[]>();
for (const operator of OPERATORS)
  OPERATORS_OF.set(operator.constant, [...(OPERATORS_OF.get(operator.constant) ?? []), operator]);

const ZF_AT_MOST: Operator = { constant: 'Ordinal.lt', template: '_ ≤ _', priority: 50 };
const arityOf = ({ template }: Operator): number => template.split('_').length - 1;

function placeOf({ priority, side }: Operator, before: string, after: string): Place {
  const isTight = priority >= APPLICATION;
  if (before === '' && isTight) return { above: ATOM - 1, next: 'term' };
  if (before === '')
    return { above: priority, side: side === 'left' ? side : undefined, next: 'term' };
  if (after === '' && priority === BINDER) return { above: BINDER - 1, next: 'unknown' };
  if (after === '')
    return { above: priority, side: side === 'right' ? side : undefined, next: 'unknown' };
  if (/^[)\]}⌋⌉]/.test(after)) return DELIMITED;
  return { above: priority === BINDER ? BINDER : 50, next: 'term' };
}

export class Notation {
  private readonly binders: Binders;

  constructor(
    private readonly store: PureStore,
    readonly vocabulary: Vocabulary,
    readonly names: VariableNames,
  ) {
    this.binders = new Binders(this);
  }

  /** Where only a proposition can stand, the coercion from formulas is left out. */
  proposition(term: Term): Phrase {
    const { judgement } = this.vocabulary;
    term.slot.reveal();
    if (judgement === undefined) return this.term(term);
    const formula = argumentsOf(term, judgement, 1)?.[0];
    if (formula && formula.slot.type !== this.store.prop) return this.term(formula);
    const isPure =
      argumentsOf(term, 'Pure.imp', 2) ??
      argumentsOf(term, 'Pure.eq', 2) ??
      argumentsOf(term, 'Pure.conjunction', 2) ??
      (argumentsOf(term, 'Pure.all', 1)?.[0].kind === 'lambda' || this.classOf(term));
    if (isPure) return this.term(term);
    const place: Place = { above: APPLICATION - 1, next: 'unknown' };
    return { parts: ['PROP ', this.operand(term, place)], priority: APPLICATION - 1 };
  }

  term(term: Term): Phrase {
    if (term.kind === 'variable') {
      const text = this.names.of(term);
      return atom({ kind: 'variable', name: text, text });
    }
    const [head, args] = spine(term);
    const numeral = numeralOf(term);
    const phrase =
      (numeral === undefined ? undefined : atom(numeral)) ??
      this.reflection(term) ??
      this.literal(term) ??
      (head.kind === 'constant' ? this.special(head, args) : undefined) ??
      this.binders.phraseOf(term, head, args) ??
      (head.kind === 'constant' ? this.operator(head, args) : undefined) ??
      this.plain(term);
    const isNumeral = numeral !== undefined || /_class\.(zero|one)$/.test(this.nameOf(term));
    const other = term.kind === 'constant' ? Preference.Constant : Preference.Compound;
    const preference = isNumeral ? Preference.Numeral : other;
    return { ...phrase, typed: { slot: term.slot, preference } };
  }

  operand(term: Term, place: Place): Operand {
    return { phrase: this.term(term), place };
  }

  /** Whether a sign that is only for this type constructor fits. The sign then tells that much. */
  claimsType({ parameters: [slot] }: Constant, at: string | undefined): boolean {
    const s = this.store;
    if (at === undefined) return true;
    const fits =
      slot !== undefined &&
      s.tag(slot.type) === Tag.Ty &&
      s.text(s.left(slot.type)) === at &&
      this.vocabulary.isGenuineType(at);
    if (fits) slot.reveal();
    return fits;
  }

  /** The sign of the constant at these operands, if it has one. */
  signed(constant: string, operands: readonly Phrase[]): Phrase | undefined {
    const operator = OPERATORS_OF.get(constant)?.find(one => arityOf(one) === operands.length);
    return operator && this.filled(operator, operands);
  }

  mention(name: string, text = this.vocabulary.constants.shortName(name)): Mention {
    return { kind: 'constant', name, text };
  }

  private nameOf(term: Term): string {
    return term.kind === 'constant' ? term.name : '';
  }

  private plain(term: Term): Phrase {
    if (term.kind === 'constant') return atom(this.mention(term.name, this.wordFor(term)));
    const { fun, arg } = term as Extract<Term, { kind: 'application' }>;
    const head = this.operand(fun, { above: APPLICATION, side: 'left', next: 'term' });
    return { parts: [head, ' ', this.operand(arg, ARGUMENT)], priority: APPLICATION, side: 'left' };
  }

  private wordFor(constant: Constant): string | undefined {
    const { constants } = this.vocabulary;
    const entry = WORDS.find(
      ({ word, constant: name, at }) =>
        constant.isGenuine &&
        constant.name === name &&
        constants.hasWord(word) &&
        this.claimsType(constant, at),
    );
    return entry?.word;
  }

  /** The class whose constant the term applies to `TYPE(…)`. */
  private classOf(term: Term): string | undefined {
    if (term.kind !== 'application' || !argumentsOf(term.arg, 'Pure.type', 0)) return undefined;
    const name = /^(.*)_class$/s.exec(this.nameOf(term.fun))?.[1];
    const isClass = name !== undefined && this.vocabulary.hasClass(name);
    const isDetermined = term.fun.kind === 'constant' && term.fun.parameters.length === 1;
    return isClass && isDetermined && term.slot.type === this.store.prop ? name : undefined;
  }

  private reflection(term: Term): Phrase | undefined {
    if (argumentsOf(term, 'Pure.type', 0))
      return atom('TYPE(', { shown: term.slot.reveal()[0] }, ')');
    const name = this.classOf(term);
    if (name === undefined || term.kind !== 'application') return undefined;
    term.slot.reveal();
    const text = this.vocabulary.classes.shortName(name);
    const shown = term.arg.slot.reveal()[0];
    return atom('OFCLASS(', { shown }, ', ', { kind: 'class', name, text }, ')');
  }

  private literal(term: Term): Phrase | undefined {
    const string = stringOf(term);
    if (string !== undefined) return atom(string);
    const prefixed = prefixedLiteralOf(term);
    if (prefixed !== undefined) return { parts: [prefixed], priority: APPLICATION };
    const listed = (open: string, items: Term[] | undefined, close: string): Phrase | undefined =>
      items && enumeration(open, this.terms(items), close);
    const tuple = (constant: string): Term[] | undefined => {
      const [items, last] = chain(term, constant);
      return items.length > 0 ? [...items, last] : undefined;
    };
    return (
      listed('[', closedChain(term, 'List.list.Cons', 'List.list.Nil'), ']') ??
      listed('{', closedChain(term, 'Set.insert', BOT), '}') ??
      listed('{', closedChain(term, 'ZF_Base.cons', 'ZF_Base.zero'), '}') ??
      listed('(', tuple('Product_Type.Pair'), ')') ??
      listed('⟨', tuple('ZF_Base.Pair'), '⟩')
    );
  }

  private terms(terms: readonly Term[]): Phrase[] {
    const phrases: Phrase[] = [];
    for (const term of terms) phrases.push(this.term(term));
    return phrases;
  }

  /** A sign that stands for two constants together, or for one with a particular argument. */
  private special({ name, isGenuine }: Constant, args: readonly Term[]): Phrase | undefined {
    if (!isGenuine) return undefined;
    const abbreviated = this.abbreviation(name, args);
    if (abbreviated) return abbreviated;
    if ((name === 'HOL.Not' || name === 'IFOL.Not') && args.length === 1) {
      for (const operator of NEGATED) {
        const sides = argumentsOf(args[0], operator.constant, 2);
        if (sides) return this.filled(operator, this.terms(sides));
      }
    }
    if (args.length !== 2) return undefined;
    const [first, second] = args;
    const bound = name === ZF_AT_MOST.constant && argumentsOf(second, 'ZF_Base.succ', 1);
    if (bound) return this.filled(ZF_AT_MOST, this.terms([first, bound[0]]));
    const family = CONSTANT_FAMILIES.find(({ constant }) => constant === name);
    if (family && second.kind === 'lambda' && !mentions(second.body, second.variable))
      return this.filled(family, this.terms([first, second.body]));
    return undefined;
  }

  private abbreviation(name: string, args: readonly Term[]): Phrase | undefined {
    const entry = ABBREVIATIONS.find(
      ({ word, constant, args: wanted }) =>
        constant === name &&
        wanted.length === args.length &&
        wanted.every((one, i) => one === '_' || argumentsOf(args[i], one, 0)) &&
        this.vocabulary.constants.hasWord(word),
    );
    if (!entry) return undefined;
    const operand = this.operand(args[entry.args.indexOf('_')], ARGUMENT);
    const parts = [this.mention(name, entry.word), ' ', operand];
    return { parts, priority: APPLICATION, side: 'left' };
  }

  private operator(head: Constant, args: readonly Term[]): Phrase | undefined {
    const isSection = ({ template }: Operator): boolean =>
      args.length === 0 && /^_ \S+ _$/.test(template);
    const operator = (head.isGenuine ? OPERATORS_OF.get(head.name) : undefined)?.find(
      one =>
        (arityOf(one) === args.length || isSection(one)) &&
        this.suits(head, one) &&
        this.claimsType(head, one.at),
    );
    if (!operator) return undefined;
    if (isSection(operator))
      return atom('(', this.sign(operator, operator.template.slice(2, -2)), ')');
    const joinsPropositions = head.name === 'Pure.imp' || head.name === 'Pure.conjunction';
    const operands = joinsPropositions ? args.map(arg => this.proposition(arg)) : this.terms(args);
    return this.filled(operator, operands);
  }

  private suits({ parameters }: Constant, { suits }: Operator): boolean {
    const s = this.store;
    if (!suits || parameters.length === 0) return true;
    const [{ type }] = parameters;
    const names = s.tag(type) === Tag.Tv ? s.classesOf(s.right(type)) : [s.text(s.left(type))];
    return names.some(name => suits.test(name));
  }

  private sign({ constant }: Operator, text: string): Part {
    return text === '' ? text : this.mention(constant, text);
  }

  private filled(operator: Operator, operands: readonly Phrase[]): Phrase {
    const { template, priority, side } = operator;
    const texts = template.split('_');
    const parts = operands.flatMap((phrase, i): Part[] => [
      { phrase, place: placeOf(operator, texts[i], texts[i + 1]) },
      this.sign(operator, texts[i + 1]),
    ]);
    return {
      parts: [this.sign(operator, texts[0]), ...parts],
      priority,
      side,
      isOpen: priority === BINDER,
    };
  }
}
