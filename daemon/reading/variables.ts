// Names for the variables of one statement. No two in one scope share a name, and none has a constant's.
import { type NodeId, type PureStore, Tag, type TypeId } from '../kernel/index.js';
import { readable, variableName } from '../print/names.js';
import type { Variable } from './terms.js';
import type { Vocabulary } from './vocabulary.js';

/** The stream has no names for bound variables, so the type suggests one. */
const BY_TYPE = new Map([
  ['fun', ['f', 'g', 'h']],
  ['Set.set', ['A', 'B', 'C']],
  ['List.list', ['xs', 'ys', 'zs']],
  ['HOL.bool', ['b', 'c']],
  ['prop', ['P', 'Q', 'R']],
]);
const PREDICATES = ['P', 'Q', 'R'];
const INDICES = ['i', 'j', 'k'];
const OTHERS = ['x', 'y', 'z', 'u', 'v', 'w'];
const TYPE_VARIABLES = ["'a", "'b", "'c", "'d"];
const TRUTH_VALUES = ['HOL.bool', 'IFOL.o', 'prop'];

export class VariableNames {
  private readonly names = new Map<Variable | NodeId, string>();
  private readonly taken = new Set<string>();
  private readonly marksSchematic: boolean;

  /** Where all variables are schematic, as in a stored theorem, a `?` would tell nothing. */
  constructor(
    private readonly store: PureStore,
    private readonly vocabulary: Vocabulary,
    free: ReadonlyMap<NodeId, Variable>,
    private readonly isExact: boolean,
  ) {
    this.marksSchematic = isExact || [...free.keys()].some(node => this.indexOf(node) < 0);
    const isNamed = (node: NodeId): boolean => store.tag(store.left(node)) === Tag.Name;
    for (const [node, variable] of free)
      if (isNamed(node)) this.names.set(variable, this.claim(this.spelling(node)));
    for (const [node, variable] of free)
      if (!isNamed(node))
        this.names.set(variable, this.claimOneOf(this.suggestions(variable.slot.type)));
  }

  of(variable: Variable): string {
    return this.names.get(variable) as string;
  }

  ofType(variable: TypeId): string {
    const name =
      this.names.get(variable) ?? this.claimOneOf([this.spelling(variable), ...TYPE_VARIABLES]);
    this.names.set(variable, name);
    return name;
  }

  /** Names the variables for as long as `work` takes. */
  within<T>(variables: readonly Variable[], isIndex: boolean, work: () => T): T {
    for (const variable of variables) {
      const choices = isIndex ? INDICES : this.suggestions(variable.slot.type);
      this.names.set(variable, this.claimOneOf(choices));
    }
    const result = work();
    for (const variable of variables) this.taken.delete(this.of(variable));
    return result;
  }

  private suggestions(type: TypeId): readonly string[] {
    const s = this.store;
    const constructorOf = (some: TypeId): string =>
      s.tag(some) === Tag.Ty ? s.text(s.left(some)) : '';
    let result = type;
    while (s.isFun(result)) result = s.range(result);
    const isPredicate = result !== type && TRUTH_VALUES.includes(constructorOf(result));
    return isPredicate ? PREDICATES : (BY_TYPE.get(constructorOf(type)) ?? OTHERS);
  }

  /** Negative for a variable that is not schematic. */
  private indexOf(variable: NodeId): number {
    return this.store.right(this.store.left(variable)) - 1;
  }

  private spelling(variable: NodeId): string {
    const s = this.store;
    const isType = s.tag(variable) === Tag.Tv;
    const name = s.left(variable);
    const text = s.tag(name) === Tag.Name ? s.text(s.make(Tag.Name, s.left(name), 0)) : '';
    const isIdentifier = variableName(text, -1, isType) === readable(text);
    const base = isIdentifier ? readable(text) : isType ? "'a" : 'x';
    const index = this.indexOf(variable);
    const isMarked = index >= 0 && (isType ? this.isExact : this.marksSchematic);
    // Two primes would open a string.
    return `${isMarked ? '?' : ''}${base.replace(/^'+/, "'")}${index > 0 ? index : ''}`;
  }

  private isFree(name: string): boolean {
    return !this.taken.has(name) && !this.vocabulary.constants.isInUse(name);
  }

  private claim(name: string): string {
    return this.claimOneOf([name, `${name}'`]);
  }

  private claimOneOf(choices: readonly string[]): string {
    for (let round = 0; ; round++) {
      const name = choices.map(choice => `${choice}${round || ''}`).find(one => this.isFree(one));
      if (name === undefined) continue;
      this.taken.add(name);
      return name;
    }
  }
}
