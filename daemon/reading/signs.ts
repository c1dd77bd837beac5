// The fixed table of notation. No syntax of a theory is ever added to it.

export type Side = 'left' | 'right';

/** A constant at its full number of arguments. Each `_` of the template takes the next one. */
export interface Operator {
  readonly constant: string;
  readonly template: string;
  /** A higher one binds more tightly. They are Isabelle's, so that brackets mean the same to its users. */
  readonly priority: number;
  /** Where an operator of the same priority and side needs no brackets. */
  readonly side?: Side;
  /** The sign is only for this type constructor as the constant's first type parameter. */
  readonly at?: string;
  /** The sign is preferred for such a type or class. Unlike `at`, it tells nothing about the type. */
  readonly suits?: RegExp;
}

export const BINDER = 10;
export const APPLICATION = 100;
export const ATOM = 101;

export const SET = 'Set.set';

const infix = (constant: string, sign: string, priority: number, side?: Side): Operator => ({
  constant,
  template: `_ ${sign} _`,
  priority,
  side,
});
const left = (constant: string, sign: string, priority: number): Operator =>
  infix(constant, sign, priority, 'left');
const right = (constant: string, sign: string, priority: number): Operator =>
  infix(constant, sign, priority, 'right');
const relation = (constant: string, sign: string): Operator => infix(constant, sign, 50);
const form = (constant: string, template: string, priority = ATOM, side?: Side): Operator => ({
  constant,
  template,
  priority,
  side,
});
const at = (type: string, operator: Operator): Operator => ({ ...operator, at: type });

export const LESS = 'Orderings.ord_class.less';
export const LESS_EQ = 'Orderings.ord_class.less_eq';
export const SUP = 'Complete_Lattices.Sup_class.Sup';
export const INF = 'Complete_Lattices.Inf_class.Inf';
export const TOP = 'Orderings.top_class.top';
export const BOT = 'Orderings.bot_class.bot';
export const interval = (name: string): string => `Set_Interval.ord_class.${name}`;

const FIELDS = /^(Rat\.rat|Real\.real|Complex\.complex|Fields\..*|.*_field(_.*)?|.*_div_algebra)$/;

const connectives = (logic: string, implies: string): Operator[] => [
  right(`${logic}.${implies}`, '⟶', 25),
  right(`${logic}.disj`, '∨', 30),
  right(`${logic}.conj`, '∧', 35),
  form(`${logic}.Not`, '¬ _', 40, 'right'),
  relation(`${logic}.eq`, '='),
  form(`${logic}.True`, 'True'),
  form(`${logic}.False`, 'False'),
];

/** Of two for one constant, the first that fits is taken. */
export const OPERATORS: readonly Operator[] = [
  right('Pure.imp', '⟹', 1),
  infix('Pure.eq', '≡', 2),
  right('Pure.conjunction', '&&&', 2),

  at('HOL.bool', infix('HOL.eq', '⟷', 25)),
  ...connectives('HOL', 'implies'),
  form('HOL.If', 'if _ then _ else _', BINDER),

  at(SET, relation(LESS_EQ, '⊆')),
  at(SET, relation(LESS, '⊂')),
  relation(LESS_EQ, '≤'),
  relation(LESS, '<'),
  form('Groups.zero_class.zero', '0'),
  form('Groups.one_class.one', '1'),
  left('Groups.plus_class.plus', '+', 65),
  left('Groups.minus_class.minus', '-', 65),
  form('Groups.uminus_class.uminus', '-_', 80),
  left('Groups.times_class.times', '*', 70),
  { ...left('Rings.divide_class.divide', '/', 70), suits: FIELDS },
  left('Rings.divide_class.divide', 'div', 70),
  left('Rings.modulo_class.modulo', 'mod', 70),
  relation('Rings.dvd_class.dvd', 'dvd'),
  right('Power.power_class.power', '^', 80),
  right('Nat.compow', '^^', 80),
  right('Transcendental.powr', 'powr', 80),
  right('Real_Vector_Spaces.scaleR_class.scaleR', '*ᵣ', 75),
  infix('Binomial.binomial', 'choose', 64),
  form('Archimedean_Field.floor_ceiling_class.floor', '⌊_⌋'),
  form('Archimedean_Field.ceiling', '⌈_⌉'),

  relation('Set.member', '∈'),
  at(SET, form(BOT, '{}')),
  at(SET, form(TOP, 'UNIV')),
  at(SET, left('Lattices.sup_class.sup', '∪', 65)),
  at(SET, left('Lattices.inf_class.inf', '∩', 70)),
  at(SET, form(SUP, '⋃ _', APPLICATION)),
  at(SET, form(INF, '⋂ _', APPLICATION)),
  right('Set.image', '`', 90),
  right('Set.vimage', '-`', 90),
  right('Relation.Image', '``', 90),
  right('Relation.relcomp', 'O', 75),
  right('Relation.relcompp', 'OO', 75),
  form('Relation.converse', '_⁻¹', ATOM, 'left'),
  form('Transitive_Closure.trancl', '_⁺', ATOM, 'left'),
  form(interval('atLeastAtMost'), '{_.._}'),
  form(interval('atLeastLessThan'), '{_..<_}'),
  form(interval('greaterThanAtMost'), '{_<.._}'),
  form(interval('greaterThanLessThan'), '{_<..<_}'),
  form(interval('atMost'), '{.._}'),
  form(interval('lessThan'), '{..<_}'),
  form(interval('atLeast'), '{_..}'),
  form(interval('greaterThan'), '{_<..}'),

  left('Fun.comp', '∘', 55),
  form('Fun.fun_upd', '_(_ := _)', APPLICATION),
  form('Product_Type.Unity', '()'),
  form('List.list.Nil', '[]'),
  right('List.list.Cons', '#', 65),
  right('List.append', '@', 65),
  infix('List.nth', '!', 95, 'left'),
  form('List.list_update', '_[_ := _]', APPLICATION),
  form('List.upt', '[_..<_]'),
  form('List.upto', '[_.._]'),

  ...connectives('IFOL', 'imp'),
  infix('IFOL.iff', '⟷', 25),

  relation('ZF_Base.mem', '∈'),
  relation('ZF_Base.Subset', '⊆'),
  form('ZF_Base.zero', '0'),
  left('ZF_Base.Un', '∪', 65),
  left('ZF_Base.Int', '∩', 70),
  left('ZF_Base.Diff', '-', 65),
  form('ZF_Base.Union', '⋃ _', APPLICATION),
  form('ZF_Base.Inter', '⋂ _', APPLICATION),
  form('ZF_Base.If', 'if _ then _ else _', BINDER),
  left('ZF_Base.apply', '`', 90),
  left('ZF_Base.Image', '``', 90),
  left('ZF_Base.vimage', '-``', 90),
  right('Perm.comp', 'O', 60),
  right('Sum.sum', '+', 65),
  relation('Ordinal.lt', '<'),
  relation('Cardinal.eqpoll', '≈'),
  relation('Cardinal.lepoll', '≲'),
  relation('Cardinal.lesspoll', '≺'),
  left('CardinalArith.cadd', '⊕', 65),
  left('CardinalArith.cmult', '⊗', 70),
  left('OrderType.oadd', '++', 65),
  left('OrderType.omult', '**', 70),
  left('Arith.add', '#+', 65),
  left('Arith.diff', '#-', 65),
  left('Arith.mult', '#*', 70),
  left('Arith.div', 'div', 70),
  left('Arith.mod', 'mod', 70),
  left('Int.zadd', '$+', 65),
  left('Int.zdiff', '$-', 65),
  left('Int.zmult', '$*', 70),
  relation('Int.zless', '$<'),
  relation('Int.zle', '$≤'),
  right('List.app', '@', 60),
];

/** `¬ a = b` is `a ≠ b`. */
export const NEGATED: readonly Operator[] = [
  relation('HOL.eq', '≠'),
  relation('Set.member', '∉'),
  relation('IFOL.eq', '≠'),
  relation('ZF_Base.mem', '∉'),
];

/** For a constant that takes a set and a family of sets, if those are all the same. */
export const CONSTANT_FAMILIES: readonly Operator[] = [
  right('Product_Type.Sigma', '×', 80),
  right('ZF_Base.Sigma', '×', 80),
  right('ZF_Base.Pi', '→', 60),
];

/** `c (λx. t)` is `∀x. t`. */
export const BINDERS: ReadonlyMap<string, string> = new Map([
  ['Pure.all', '⋀'],
  ...['HOL', 'IFOL'].flatMap((logic): [string, string][] => [
    [`${logic}.All`, '∀'],
    [`${logic}.Ex`, '∃'],
    [`${logic}.Ex1`, '∃!'],
  ]),
  ['HOL.The', 'THE '],
  ['Hilbert_Choice.Eps', 'SOME '],
  ['Orderings.ord_class.Least', 'LEAST '],
  ['ZF_Base.The', 'THE '],
  ['Cardinal.Least', 'LEAST '],
]);

/** `c A (λx. t)` is `∀x ∈ A. t`. */
export const SET_BINDERS: ReadonlyMap<string, string> = new Map([
  ['Set.Ball', '∀'],
  ['Set.Bex', '∃'],
  ['Product_Type.Sigma', 'SIGMA '],
  ['ZF_Base.Ball', '∀'],
  ['ZF_Base.Bex', '∃'],
  ['ZF_Base.Lambda', 'λ'],
  ['ZF_Base.Sigma', '∑'],
  ['ZF_Base.Pi', '∏'],
]);

/** `c (λx. t) A` is `∑x ∈ A. t`. */
export const BIG_OPERATORS: ReadonlyMap<string, string> = new Map([
  ['Groups_Big.comm_monoid_add_class.sum', '∑'],
  ['Groups_Big.comm_monoid_mult_class.prod', '∏'],
]);

/** `c ((λx. t) ` A)` is `⋃x ∈ A. t`. The first that fits is taken. */
export const FAMILIES: readonly { constant: string; sign: string; at?: string }[] = [
  { constant: SUP, sign: '⋃', at: SET },
  { constant: INF, sign: '⋂', at: SET },
  { constant: SUP, sign: 'SUP ' },
  { constant: INF, sign: 'INF ' },
  { constant: 'ZF_Base.Union', sign: '⋃' },
  { constant: 'ZF_Base.Inter', sign: '⋂' },
];

export type Constructor = readonly [name: string, arity: number];

/** The constant takes a branch for each constructor, and then the value. */
export const CASES: ReadonlyMap<string, readonly Constructor[]> = new Map<string, Constructor[]>([
  [
    'List.list.case_list',
    [
      ['List.list.Nil', 0],
      ['List.list.Cons', 2],
    ],
  ],
  [
    'Option.option.case_option',
    [
      ['Option.option.None', 0],
      ['Option.option.Some', 1],
    ],
  ],
  [
    'Nat.nat.case_nat',
    [
      ['Groups.zero_class.zero', 0],
      ['Nat.Suc', 1],
    ],
  ],
  [
    'Sum_Type.sum.case_sum',
    [
      ['Sum_Type.Inl', 1],
      ['Sum_Type.Inr', 1],
    ],
  ],
]);

/** A word for a constant at one type constructor. */
export const WORDS: readonly { word: string; constant: string; at: string }[] = [
  { word: 'length', constant: 'Nat.size_class.size', at: 'List.list' },
  { word: 'int', constant: 'Nat.semiring_1_class.of_nat', at: 'Int.int' },
  { word: 'real', constant: 'Nat.semiring_1_class.of_nat', at: 'Real.real' },
];

/** A word for a constant of which all arguments but one, the `_`, are these constants. */
export const ABBREVIATIONS: readonly { word: string; constant: string; args: string[] }[] = [
  { word: 'range', constant: 'Set.image', args: ['_', TOP] },
  { word: 'inj', constant: 'Fun.inj_on', args: ['_', TOP] },
  { word: 'bij', constant: 'Fun.bij_betw', args: ['_', TOP, TOP] },
  { word: 'mono', constant: 'Fun.monotone_on', args: [TOP, LESS_EQ, LESS_EQ, '_'] },
  { word: 'strict_mono', constant: 'Fun.monotone_on', args: [TOP, LESS, LESS, '_'] },
  { word: 'sorted', constant: 'List.sorted_wrt', args: [LESS_EQ, '_'] },
  { word: 'wf', constant: 'Wellfounded.wf_on', args: [TOP, '_'] },
  ...['refl', 'irrefl', 'sym', 'asym', 'antisym', 'trans'].map(word => ({
    word,
    constant: `Relation.${word}_on`,
    args: [TOP, '_'],
  })),
];

/**
 * Where only the library has several things of one name, the name alone means one of these, or else
 * the operation of a class.
 */
export const USUAL: ReadonlySet<string> = new Set([
  'Finite_Set.finite',
  'Set.insert',
  'Complete_Partial_Order.chain',
  'List.those',
  'Nat.Suc',
  'List.list.map',
  'List.filter',
  'List.fold',
  'List.list.set',
  'Option.option.the',
  'Int.nat',
]);

/** No name is printed as one of these. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  [
    ...OPERATORS.map(({ template }) => template),
    ...BINDERS.values(),
    ...SET_BINDERS.values(),
    ...FAMILIES.map(({ sign }) => sign),
    'case of let in for PROP TYPE OFCLASS CHR STR',
  ].flatMap(text => text.match(/[A-Za-z]+/g) ?? []),
);
