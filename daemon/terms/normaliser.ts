// Decides the normal form of a term, outside the kernel.
import { type NodeId, type PureStore, Tag, type TermId, type TypeId } from '../kernel/index.js';
import { type Recursion, run } from './recursion.js';

/** The image of a subterm under so many binders, or nothing if its parts decide. */
type Rule = (term: TermId, depth: number) => TermId | undefined;

/** Above every handle. */
const HANDLES = 2 ** 29;

class TooMuchWork extends Error {}

/** βη-normal forms of well-typed terms of any depth. Every operation keeps terms normal. */
export class Normaliser {
  private stepsLeft = Infinity;

  constructor(private readonly store: PureStore) {}

  /** The result of `work`, unless it takes more steps than these. */
  within<T>(steps: number, work: () => T): T | undefined {
    this.stepsLeft = steps;
    try {
      return work();
    } catch (error) {
      if (error instanceof TooMuchWork) return undefined;
      throw error;
    } finally {
      this.stepsLeft = Infinity;
    }
  }

  /** Counts against the limit of `within`. */
  step(): void {
    this.stepsLeft--;
    if (this.stepsLeft < 0) throw new TooMuchWork();
  }

  normalise(term: TermId): TermId {
    return this.rewrite(term, new Map());
  }

  /** Replaces closed subterms by closed normal ones. */
  rewrite(root: TermId, images: ReadonlyMap<TermId, TermId>): TermId {
    const rule: Rule = term => images.get(term) ?? (this.isAtom(term) ? term : undefined);
    return run(this.map(root, 0, rule, new Map()));
  }

  apply(fun: TermId, arg: TermId): TermId {
    return run(this.applying(fun, arg));
  }

  /** `λx::type. body`, with `x` in the place of the closed term `part`. */
  abstract(part: TermId, type: TypeId, body: TermId): TermId {
    const rule: Rule = (term, depth) => {
      if (term === part) return this.store.bv(depth);
      return this.isAtom(term) ? term : undefined;
    };
    return this.lambda(type, run(this.map(body, 0, rule, new Map())));
  }

  /** Abstraction, with rule η. */
  lambda(type: TypeId, body: TermId): TermId {
    const s = this.store;
    const isEta =
      s.tag(body) === Tag.App && s.right(body) === s.bv(0) && !this.mentionsBound(s.left(body));
    return isEta ? this.lift(s.left(body), -1) : s.abs(type, body);
  }

  private isAtom(term: NodeId): boolean {
    return this.store.tag(term) !== Tag.App && this.store.tag(term) !== Tag.Abs;
  }

  /** Whether bound variable 0 is loose in it. */
  private mentionsBound(root: TermId): boolean {
    const s = this.store;
    const places = new Set<number>([root]);
    for (const place of places) {
      const term = (place % HANDLES) as TermId;
      const depth = Math.floor(place / HANDLES);
      if (s.loose(term) === depth + 1) return true;
      if (s.loose(term) <= depth || this.isAtom(term)) continue;
      if (s.tag(term) === Tag.Abs) places.add((depth + 1) * HANDLES + s.right(term));
      else places.add(depth * HANDLES + s.left(term)).add(depth * HANDLES + s.right(term));
    }
    return false;
  }

  private lift(root: TermId, by: number): TermId {
    const s = this.store;
    const rule: Rule = (term, depth) => {
      if (s.loose(term) <= depth || by === 0) return term;
      return s.tag(term) === Tag.Bv ? s.bv(s.left(term) + by) : undefined;
    };
    return run(this.map(root, 0, rule, new Map()));
  }

  private *applying(fun: TermId, arg: TermId): Recursion<TermId> {
    const s = this.store;
    if (s.tag(fun) !== Tag.Abs) return s.app(fun, arg);
    const rule: Rule = (term, depth) => {
      if (s.loose(term) <= depth) return term;
      if (s.tag(term) !== Tag.Bv) return undefined;
      return s.left(term) === depth ? this.lift(arg, depth) : s.bv(s.left(term) - 1);
    };
    return yield this.map(s.right(fun), 0, rule, new Map());
  }

  private *map(
    term: TermId,
    depth: number,
    rule: Rule,
    known: Map<number, TermId>,
  ): Recursion<TermId> {
    const s = this.store;
    const place = depth * HANDLES + term;
    let image = rule(term, depth) ?? known.get(place);
    if (image !== undefined) return image;
    this.step();
    const left = s.left<TermId>(term);
    const right = s.right<TermId>(term);
    if (s.tag(term) === Tag.Abs) {
      image = this.lambda(s.left(term), yield this.map(right, depth + 1, rule, known));
    } else {
      const fun = rule(left, depth) ?? (yield this.map(left, depth, rule, known));
      const arg = rule(right, depth) ?? (yield this.map(right, depth, rule, known));
      image = s.tag(fun) === Tag.Abs ? yield this.applying(fun, arg) : s.app(fun, arg);
    }
    known.set(place, image);
    return image;
  }
}
