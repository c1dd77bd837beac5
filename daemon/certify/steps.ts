// The kernel's steps as formal/Proof_Checker.thy wants them. A fault here can only make a proof fail.
import {
  type Claim,
  type Context,
  type ListId,
  NIL,
  type NodeId,
  type Proof,
  type PureStore,
  Rule,
  Tag,
  type TermId,
} from '../kernel/index.js';
import { splitStatement } from './messages.js';
import { Request, Shape, type Wire } from './wire.js';

/** Beyond every list, so that the verified checker refutes the step. */
const NOWHERE = 2 ** 30;

/** Writes each term once, parts first. An open term has an entry for each list of binders above it. */
class TermTable {
  size = 0;
  private readonly closed = new Map<NodeId, number>();
  private readonly open = new Map<ListId, Map<NodeId, number>>();

  constructor(
    private readonly wire: Wire,
    private readonly store: PureStore,
  ) {}

  placeOf(term: NodeId, binders = NIL): number {
    const isClosed = this.store.loose(term) === 0;
    const places = isClosed ? this.closed : this.openBelow(binders);
    const known = places.get(term);
    if (known !== undefined) return known;
    this.write(term, isClosed ? NIL : binders);
    places.set(term, this.size);
    return this.size++;
  }

  distanceTo(place: number): number {
    return this.size - 1 - place;
  }

  private openBelow(binders: ListId): Map<NodeId, number> {
    const places = this.open.get(binders) ?? new Map<NodeId, number>();
    this.open.set(binders, places);
    return places;
  }

  private write(term: NodeId, binders: ListId): void {
    const { wire, store: s } = this;
    if (s.tag(term) === Tag.App) {
      const fun = this.placeOf(s.left(term), binders);
      const arg = this.placeOf(s.right(term), binders);
      this.begin(Shape.App);
      wire.number(this.distanceTo(fun));
      wire.number(this.distanceTo(arg));
    } else if (s.tag(term) === Tag.Abs) {
      const body = this.placeOf(s.right(term), s.cons(s.left(term), binders));
      this.begin(Shape.Abs);
      wire.type(s, s.left(term));
      wire.number(this.distanceTo(body));
    } else if (s.tag(term) === Tag.Bv) {
      const types = s.items(binders).slice(0, s.loose(term));
      this.begin(Shape.Bv);
      wire.list(types.length === s.loose(term) ? types : [], type => wire.type(s, type));
    } else {
      wire.beginItem();
      wire.atom(s, term);
    }
  }

  private begin(shape: Shape): void {
    this.wire.beginItem();
    this.wire.number(shape);
  }
}

/** The term of a step, if it has one: a hypothesis as the statement has it, any other in normal form. */
function termOf(context: Context, claim: Claim, proof: Proof, step: number): NodeId | undefined {
  const { store, subst } = context;
  const first = proof.steps[3 * step + 1] as TermId;
  switch (proof.steps[3 * step] as Rule) {
    case Rule.PBound: {
      const isBinder = first < proof.length && (proof.steps[3 * first] as Rule) === Rule.AbsP;
      return isBinder ? termOf(context, claim, proof, first) : undefined;
    }
    case Rule.Hyp: {
      const { hyps } = splitStatement(store, claim.root);
      return hyps[claim.hyps.indexOf(subst.betaEtaNorm(first))] ?? first;
    }
    case Rule.AbsP:
      return subst.betaEtaNorm(first);
    case Rule.Appt:
      return subst.betaEtaNorm(proof.steps[3 * step + 2] as TermId);
    default:
      return undefined;
  }
}

function writeStep(wire: Wire, s: PureStore, proof: Proof, step: number, term: number): void {
  const rule: Rule = proof.steps[3 * step];
  const first = proof.steps[3 * step + 1] as NodeId;
  const second = proof.steps[3 * step + 2] as NodeId;
  wire.beginItem();
  wire.number(rule);
  switch (rule) {
    case Rule.PAxm:
      wire.text(s.text(first));
      return wire.typeList(s, second);
    case Rule.PLemma:
      wire.number(first < 0 ? NOWHERE : first);
      return wire.typeList(s, second);
    case Rule.PBound:
    case Rule.Hyp:
      return wire.number(term);
    case Rule.OfClass:
      wire.type(s, first);
      return wire.text(s.text(second));
    case Rule.Abst:
      wire.variable(s, s.left(first));
      wire.type(s, s.right(first));
      return wire.number(distance(step, second));
    case Rule.AbsP:
      wire.number(term);
      return wire.number(distance(step, second));
    case Rule.Appt:
      wire.number(distance(step, first));
      return wire.number(term);
    case Rule.AppP:
      wire.number(distance(step, first));
      return wire.number(distance(step, second));
  }
}

function distance(step: number, premise: number): number {
  return premise < step ? step - 1 - premise : NOWHERE;
}

/** Asks whether `proof` proves the claim that was written as `message`, from those written as `cites`. */
export function writeProof(
  wire: Wire,
  context: Context,
  message: number,
  claim: Claim,
  cites: readonly number[],
  proof: Proof,
): void {
  wire.begin(Request.Proof, message);
  wire.list(cites, cited => wire.number(cited));
  const table = new TermTable(wire, context.store);
  const places = new Int32Array(proof.length);
  for (let step = 0; step < proof.length; step++) {
    const term = termOf(context, claim, proof, step);
    places[step] = term === undefined ? -NOWHERE : table.placeOf(term);
  }
  wire.endList();
  for (let step = 0; step < proof.length; step++)
    writeStep(wire, context.store, proof, step, table.distanceTo(places[step]));
  wire.endList();
}
