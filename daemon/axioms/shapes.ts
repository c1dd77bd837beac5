// Decides whether an axiom, taken alone, has the shape of a definition.
import { type NodeId, Tag, type TermId, type TypeId } from '../kernel/index.js';
import { constantName, typeName } from '../print/names.js';
import type { Axiom, Declarations, Item, Workbench } from '../terms/index.js';
import { BASE_CLASS, type Logic, type Standard } from './standard.js';

/** What an axiom is, taken alone. Whether it agrees with the others is for `conflicts.ts`. */
export interface Shape {
  readonly kind: 'standard' | 'definition' | 'class' | 'typedef' | 'irregular';
  /** Why it is irregular. */
  readonly reason?: string;
  /** The label of a standard axiom. */
  readonly label?: string;
  /** The logic whose model makes it true, unless it holds in any. */
  readonly logic?: Logic;
  /** What it gives a meaning to. An irregular axiom has these too if it claims to be a definition. */
  readonly defines: readonly Item[];
  /** What that unfolds to. Premises are left out, since a cycle through one does no harm. */
  readonly uses: readonly Item[];
}

const irregular = (
  reason: string,
  defines: readonly Item[] = [],
  uses: readonly Item[] = [],
): Shape => ({ kind: 'irregular', reason, defines, uses });

export function itemName(bench: Workbench, item: Item): string {
  return bench.store.tag(item) === Tag.Ty
    ? `type ${typeName(bench.nameOf(item))}`
    : constantName(bench.nameOf(item));
}

/** Recognises axioms by their statements. Their names play no part. */
export class Shapes {
  private readonly known = new Map<Axiom, Shape>();
  private readonly mentioned = new Map<Axiom, readonly Item[]>();

  constructor(
    private readonly bench: Workbench,
    private readonly declarations: Declarations,
    private readonly standard: Standard,
  ) {}

  of(axiom: Axiom): Shape {
    let shape = this.known.get(axiom);
    if (!shape) {
      shape = this.recognise(axiom);
      this.known.set(axiom, shape);
    }
    return shape;
  }

  /** Every constant, type and class in it. A definition has its meaning from all of them. */
  mentions(axiom: Axiom): readonly Item[] {
    const { declarations } = this;
    const items =
      this.mentioned.get(axiom) ??
      declarations.itemsIn(axiom.theory, declarations.propositionOf(axiom));
    this.mentioned.set(axiom, items);
    return items;
  }

  /** `c` and `λx. t`, for an axiom that claims to define `c x ≡ t`. */
  definiens(axiom: Axiom): [constant: TermId, value: TermId] | undefined {
    const { bench } = this;
    const { body } = this.open(this.declarations.propositionOf(axiom));
    const sides = bench.argumentsOf(body, 'Pure.eq', 2);
    if (!sides || this.of(axiom).defines.length === 0) return undefined;
    const [constant, args] = bench.spine(sides[0]);
    const abstract = (inner: TermId, arg: TermId): TermId =>
      bench.terms.abstract(arg, bench.store.right(arg), inner);
    return [constant, args.reduceRight(abstract, sides[1])];
  }

  private recognise(axiom: Axiom): Shape {
    const { body, memberships } = this.open(this.declarations.propositionOf(axiom));
    return (
      this.definition(axiom, body) ??
      this.typedef(axiom, body) ??
      this.arity(body) ??
      this.standardAxiom(body, memberships) ??
      irregular('it is neither a standard axiom nor a definition')
    );
  }

  /** Takes off outer quantifiers and class premises. What is left implies the axiom. */
  private open(prop: TermId): { body: TermId; memberships: Set<TermId> } {
    const { store: s, terms } = this.bench;
    const memberships = new Set<TermId>();
    for (let body = prop; ;) {
      if (s.quantifiedType(body)) {
        body = terms.apply(s.right(body), this.bench.newVariable(s.quantifiedType(body)));
      } else if (s.premiseOf(body) && this.bench.memberOf(s.premiseOf(body))) {
        memberships.add(s.premiseOf(body));
        body = s.right(body);
      } else {
        return { body, memberships };
      }
    }
  }

  private hasExtra(tag: Tag, node: NodeId, beside: NodeId): boolean {
    const allowed = new Set(this.bench.store.collect(tag, beside));
    return this.bench.store.collect(tag, node).some(variable => !allowed.has(variable));
  }

  /** `c x₁ … xₙ ≡ t`. An argument may also be `TYPE('a)`, which is how a class is defined. */
  private definition({ theory }: Axiom, body: TermId): Shape | undefined {
    const { bench, declarations } = this;
    const s = bench.store;
    const [left, right] = this.bench.argumentsOf(body, 'Pure.eq', 2) ?? [];
    if (left === undefined) return undefined;
    const [head, args] = bench.spine(left);
    if (s.tag(head) !== Tag.Ct) return undefined;
    const variables = args.filter(arg => !this.bench.reflected(arg));
    if (!bench.areDistinctVariables(variables, Tag.Fv))
      return irregular('its left side is not a constant applied to distinct variables');
    const defines = [declarations.itemOf(theory, head)];
    const uses = declarations.itemsIn(theory, s.list([right, s.right(head)]));
    if (this.hasExtra(Tag.Fv, right, left))
      return irregular('its right side has a variable that its left side lacks', defines, uses);
    if (this.hasExtra(Tag.Tv, right, head))
      return irregular(
        'its right side has a type variable that its left side lacks',
        defines,
        uses,
      );
    if (
      this.standard.reserves(defines[0]) &&
      !this.standard.isDefinition(bench.nameOf(head), this.abstracted(body))
    )
      return this.reserved(defines[0], defines, uses);
    const isClass =
      this.bench.memberOf(left) !== undefined &&
      theory.message.classes.some(name => s.constOfClass(name) === s.left(head));
    return { kind: isClass ? 'class' : 'definition', defines, uses };
  }

  /** `c ≡ λx. t` for `c x ≡ t`. */
  private abstracted(equation: TermId): TermId {
    const s = this.bench.store;
    let left = s.right<TermId>(s.left(equation));
    let right = s.right<TermId>(equation);
    let type = s.domain(s.right(s.left(s.left(equation))));
    for (; s.tag(left) === Tag.App && s.tag(s.right(left)) === Tag.Fv; left = s.left(left)) {
      right = this.bench.lambda(s.right(left), right);
      type = s.fun(s.right(s.right(left)), type);
    }
    return s.eq(type, left, right);
  }

  private reserved(item: Item, defines: readonly Item[], uses: readonly Item[]): Shape {
    const fault = this.standard.isDefined(item)
      ? 'has another definition there'
      : 'may have no definition';
    return irregular(
      `it defines ${itemName(this.bench, item)}, which belongs to a standard logic and ${fault}`,
      defines,
      uses,
    );
  }

  /** `∃x. x ∈ A ⟹ type_definition Rep Abs A` */
  private typedef({ theory }: Axiom, body: TermId): Shape | undefined {
    const { bench, declarations } = this;
    const s = bench.store;
    const conclusion = s.premiseOf(body) ? s.right<TermId>(body) : body;
    const [rep, abs, set] =
      this.bench.argumentsOf(
        this.bench.argumentsOf(conclusion, 'HOL.Trueprop', 1)?.[0],
        'Typedef.type_definition',
        3,
      ) ?? [];
    if (rep === undefined) return undefined;
    if (
      s.tag(rep) !== Tag.Ct ||
      s.tag(abs) !== Tag.Ct ||
      s.left(rep) === s.left(abs) ||
      !s.isFun(s.right(rep))
    ) {
      return irregular('the morphisms of the type definition are not two constants');
    }
    const type = s.domain(s.right(rep));
    if (s.tag(type) !== Tag.Ty || !bench.areDistinctVariables(s.items(s.right(type)))) {
      return irregular('the defined type is not a constructor applied to distinct variables');
    }
    const defines = [
      type as NodeId as Item,
      declarations.itemOf(theory, rep),
      declarations.itemOf(theory, abs),
    ];
    const uses = declarations.itemsIn(theory, set);
    if (body !== this.typedefAxiom(rep, abs, set))
      return irregular(
        'the type definition lacks the premise that its set has a member',
        defines,
        uses,
      );
    if (s.collect(Tag.Fv, set).length > 0)
      return irregular('the set of the type definition has a variable', defines, uses);
    if (this.hasExtra(Tag.Tv, body, type))
      return irregular(
        'the set of the type definition has a type variable that the type lacks',
        defines,
        uses,
      );
    const reserved = defines.find(item => this.standard.reserves(item));
    if (reserved) return this.reserved(reserved, defines, uses);
    if (declarations.type(theory, bench.nameOf(type))?.theory !== theory)
      return irregular('the defined type is not fresh: another theory declares it', defines, uses);
    return { kind: 'typedef', logic: 'HOL', defines, uses };
  }

  /** Written out with its types, since a theory may declare HOL's constants with more general ones. */
  private typedefAxiom(rep: TermId, abs: TermId, set: TermId): TermId {
    const { store: s, terms } = this.bench;
    const [fresh, old] = s.items<TypeId>(s.right(s.right(rep)));
    const bool = s.ty(s.name('HOL.bool'), s.list([]));
    const setType = s.ty(s.name('Set.set'), s.list([old]));
    const apply = (name: string, range: TypeId, ...args: [TermId, TypeId][]): TermId =>
      args.reduce(
        (fun, [arg]) => s.app(fun, arg),
        s.ct(
          s.name(name),
          args.reduceRight((rest, [, domain]) => s.fun(domain, rest), range),
        ),
      );
    const holds = (formula: TermId): TermId => apply('HOL.Trueprop', s.prop, [formula, bool]);
    const isMember = terms.lambda(old, apply('Set.member', bool, [s.bv(0), old], [set, setType]));
    return s.imp(
      holds(apply('HOL.Ex', bool, [isMember, s.fun(old, bool)])),
      holds(
        apply(
          'Typedef.type_definition',
          bool,
          [rep, s.fun(fresh, old)],
          [abs, s.fun(old, fresh)],
          [set, setType],
        ),
      ),
    );
  }

  /** `OFCLASS(κ 'a …, HOL.type)`, which HOL asserts of each type that is declared. The class has no other property. */
  private arity(body: TermId): Shape | undefined {
    const s = this.bench.store;
    const type = this.bench.memberOf(body);
    const isDeclaration =
      type !== undefined &&
      s.tag(type) === Tag.Ty &&
      type !== s.prop &&
      this.bench.areDistinctVariables(s.items(s.right(type)));
    return isDeclaration && body === s.ofClass(type, 'HOL.type')
      ? { kind: 'standard', label: 'HOL.type', logic: 'HOL', defines: [], uses: [] }
      : undefined;
  }

  private standardAxiom(body: TermId, memberships: ReadonlySet<TermId>): Shape | undefined {
    const found = this.standard.axiom(body);
    if (!found) return undefined;
    const base = BASE_CLASS[found.logic];
    const isGuarded =
      base === undefined ||
      this.bench
        .typeVariables(body)
        .every(variable => memberships.has(this.bench.store.ofClass(variable, base)));
    return isGuarded
      ? { kind: 'standard', ...found, defines: [], uses: [] }
      : irregular(`it states ${found.label} for types outside the class ${base}`);
  }
}
