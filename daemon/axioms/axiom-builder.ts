// The notation in which logics.ts writes the standard axioms.
import { NIL, type TermId, type TypeId } from '../kernel/index.js';
import type { Workbench } from '../terms/index.js';

export interface Term {
  readonly id: TermId;
  readonly type: TypeId;
}

/** A constant, to be applied. The types of the arguments determine its instance. */
export type Operator = (...args: Term[]) => Term;
export type Binder = (type: TypeId, body: (variable: Term) => Term) => Term;

/** Writes typed terms, and remembers the types, constants and definitions that it was given. */
export class AxiomBuilder {
  readonly types = new Map<string, number>();
  readonly constants = new Map<string, TypeId>();
  readonly definitions = new Map<string, TermId>();

  constructor(private readonly bench: Workbench) {}

  type(name: string, ...args: TypeId[]): TypeId {
    const s = this.bench.store;
    this.types.set(name, args.length);
    return s.ty(s.name(name), s.list(args));
  }

  typeVariable(name: string): TypeId {
    return this.bench.store.tv(this.bench.store.name(name), NIL);
  }
  fun(...types: TypeId[]): TypeId {
    return types.reduceRight((range, domain) => this.type('fun', domain, range));
  }
  variables(...types: TypeId[]): Term[] {
    return types.map(type => ({ id: this.bench.newVariable(type), type }));
  }

  apply(head: Term, ...args: Term[]): Term {
    const { store, terms } = this.bench;
    return args.reduce(
      (fun, arg) => ({ id: terms.apply(fun.id, arg.id), type: store.range(fun.type) }),
      head,
    );
  }

  lambda(types: TypeId[], body: (...variables: Term[]) => Term): Term {
    const variables = this.variables(...types);
    return variables.reduceRight(
      (inner, { id, type }) => ({
        id: this.bench.lambda(id, inner.id),
        type: this.fun(type, inner.type),
      }),
      body(...variables),
    );
  }

  constant(name: string, ...types: TypeId[]): Operator {
    const { bench } = this;
    const s = bench.store;
    const declared = this.fun(...types);
    this.constants.set(name, declared);
    return (...args) => {
      const domains: TypeId[] = [];
      for (let rest = declared; domains.length < args.length; rest = s.range(rest))
        domains.push(s.domain(rest));
      const matching = bench.match(s.list(domains), s.list(args.map(arg => arg.type)));
      if (!matching) throw new Error(`${name} is applied to arguments of the wrong types`);
      const type = bench.instantiate(declared, matching);
      return this.apply({ id: s.ct(s.name(name), type), type }, ...args);
    };
  }

  /** `name args ≡ body`, where `args` are terms `TYPE(…)`. */
  define(name: string, body: Term, ...args: Term[]): Operator {
    const operator = this.constant(name, ...args.map(arg => arg.type), body.type);
    this.definitions.set(name, this.bench.store.eq(body.type, operator(...args).id, body.id));
    return operator;
  }

  binder(operator: Operator): Binder {
    return (type, body) => operator(this.lambda([type], body));
  }
}
