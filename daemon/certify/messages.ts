// Theories and statements for the verified checker. A certificate is about what is written here.
import {
  type Delta,
  importTable,
  NIL,
  type NodeId,
  PureStore,
  type Table,
  Tag,
} from '../kernel/index.js';
import { Substitution } from '../kernel/substitution.js';
import { Request, type Wire } from './wire.js';

const KEPT_NODES = 100_000;

const enum Declaration {
  Type,
  Class,
  Subclass,
  Arity,
  Const,
  Axiom,
}

/** The paper's logic has no sort hypotheses: a type variable has its sort for free. */
export function splitStatement(s: PureStore, root: NodeId): { prop: NodeId; hyps: NodeId[] } {
  const [prop, ...conditions] = s.tag(root) === Tag.Cons ? s.items(root) : [root];
  return { prop, hyps: conditions.filter(node => s.tag(node) !== Tag.Tv) };
}

/** Only the instances of a constant's type matter, so its variables become `?'a`, `?'a1` and so on, with no sorts. */
function standardType(s: PureStore, subst: Substitution, type: NodeId): NodeId {
  const variables = s.collect(Tag.Tv, type);
  const standard = variables.map((_, i) => s.tv(s.name("'a", i), NIL));
  return subst.substTypes(type, s.list(variables), s.list(standard));
}

/** It has a store of its own, which no elaborator touches. */
export class MessageWriter {
  private store = new PureStore();

  constructor(private readonly wire: Wire) {}

  private begin(request: Request, number: number): PureStore {
    if (this.store.size > KEPT_NODES) this.store = new PureStore();
    this.wire.begin(request, number);
    return this.store;
  }

  private declare(kind: Declaration, name: string): void {
    this.wire.beginItem();
    this.wire.number(kind);
    this.wire.text(name);
  }

  theory(number: number, parents: readonly number[], delta: Delta): void {
    const { wire } = this;
    const s = this.begin(Request.Theory, number);
    const subst = new Substitution(s);
    wire.list(parents, parent => wire.number(parent));
    for (const [name, arity] of delta.types) {
      this.declare(Declaration.Type, name);
      wire.number(arity);
    }
    for (const name of delta.classes) this.declare(Declaration.Class, name);
    for (const [sub, sup] of delta.subclasses) {
      this.declare(Declaration.Subclass, sub);
      wire.text(sup);
    }
    for (const [name, domain, className] of delta.arities) {
      this.declare(Declaration.Arity, name);
      wire.list(domain, sort => wire.list(sort, each => wire.text(each)));
      wire.text(className);
    }
    for (const [name, type] of delta.constants) {
      this.declare(Declaration.Const, name);
      wire.type(s, standardType(s, subst, importTable(s, type)));
    }
    for (const [name, prop] of delta.axioms) {
      this.declare(Declaration.Axiom, name);
      wire.term(s, importTable(s, prop));
    }
    wire.endList();
  }

  claim(number: number, theory: number, statement: Table): void {
    const { wire } = this;
    const s = this.begin(Request.Claim, number);
    const { prop, hyps } = splitStatement(s, importTable(s, statement));
    wire.number(theory);
    wire.list(hyps, hyp => wire.term(s, hyp));
    wire.term(s, prop);
  }
}
