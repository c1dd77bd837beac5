// One statement: its terms, the types that it must show, and its conditions.
import { type NodeId, type PureStore, Tag, type TypeId } from '../kernel/index.js';
import { readable } from '../print/names.js';
import { annotate } from './annotations.js';
import { expanded } from './expansion.js';
import { Notation } from './notation.js';
import { joined, Layout, type Span } from './phrases.js';
import type { Slot } from './slots.js';
import { TermReader, Unreadable, type Variable } from './terms.js';
import { TypeWriter } from './types.js';
import { VariableNames } from './variables.js';
import type { Vocabulary } from './vocabulary.js';

export interface ReadingOptions {
  /** List every variable with its type, even if the constants around it fix that. */
  readonly allVariables?: boolean;
  /** Keep the `?` of a schematic variable, because it matters which are. */
  readonly exactNames?: boolean;
  /** Name every type variable, because it matters which is which. */
  readonly allTypeVariables?: boolean;
  /** Write `∃x. P x` for `Ex P`, which is the same up to η. */
  readonly expands?: boolean;
}

/** Terms that are read together, so that a name means one thing in all of them. */
export class Statement {
  /** One for each node. */
  readonly terms: readonly Span[][];
  private readonly names: VariableNames;
  private readonly types: TypeWriter;
  private readonly listed: readonly Variable[];
  /** The type variable of `in c`. */
  private readonly only?: TypeId;
  private readonly instances: ReadonlySet<string>;

  /** `inhabited` are the type variables of sort hypotheses. It throws `Unreadable`. */
  constructor(
    private readonly store: PureStore,
    private readonly vocabulary: Vocabulary,
    nodes: readonly NodeId[],
    private readonly inhabited: readonly TypeId[],
    options: ReadingOptions,
  ) {
    const { allVariables = false, exactNames = false, allTypeVariables, expands } = options;
    const reader = new TermReader(store, vocabulary);
    const stored = nodes.map(node => reader.read(node));
    const terms = expands ? stored.map(term => expanded(term, store, vocabulary)) : stored;
    for (const variable of inhabited) reader.checked(variable);
    this.names = new VariableNames(store, vocabulary, reader.variables, exactNames);
    this.types = new TypeWriter(store, vocabulary, this.names);
    this.instances = reader.instances;
    const notation = new Notation(store, vocabulary, this.names);
    const phrases = terms.map(term =>
      term.slot.type === store.prop ? notation.proposition(term) : notation.term(term),
    );
    const variables = [...reader.variables.values()];
    const mayShorten = !allVariables && !allTypeVariables && inhabited.length === 0;
    this.only = mayShorten ? this.revealOnlyType(reader.slots) : undefined;
    const annotations = annotate(phrases, variables, reader.slots, {
      isImplied: type => !allTypeVariables && this.isImplied(type),
      isListed: () => allVariables,
      sizeOf: type => reader.sizeOf(type),
    });
    if (!annotations.isComplete) throw new Unreadable();
    const layout = new Layout(annotations.phrases, ({ type }) => this.types.type(type));
    this.terms = phrases.map(phrase => layout.of(phrase));
    this.listed = variables.filter(variable => annotations.variables.has(variable));
  }

  /** What follows the terms: `for x :: 'a :: ring`, and notes in square brackets. */
  conditions(): Span[] {
    const { types } = this;
    const stated = new Set([...this.inhabited, this.only]);
    const withSort = (variable: TypeId): Span[] => {
      stated.add(variable);
      return [...types.type(variable), ' :: ', ...types.sort(variable)];
    };
    const needsSort = (type: TypeId): boolean =>
      this.store.tag(type) === Tag.Tv && !stated.has(type) && !this.isImplied(type);
    const withLastSort = (type: TypeId): Span[] => {
      let last = type;
      while (this.store.isFun(last)) last = this.store.range(last);
      return [...types.type(type), ...(needsSort(last) ? withSort(last).slice(1) : [])];
    };
    const entries = [...this.groups()].map(([type, variables]) => [
      ...joined<Span>(variables, ' '),
      ' :: ',
      ...withLastSort(type),
    ]);
    entries.push(...[...types.written].filter(needsSort).map(withSort));
    const clause = (before: string, items: Span[][], after = ''): Span[] =>
      items.length > 0 ? [before, ...joined<Span>(items, ', '), after] : [];
    const theories = [...this.instances].map(theory => [readable(theory)]);
    return [
      ...clause('  for ', entries),
      ...clause('  in ', this.only ? [types.sort(this.only)] : []),
      ...clause('  [if there is a type ', this.inhabited.map(withSort), ']'),
      ...clause('  [with instances from ', theories, ']'),
    ];
  }

  /** `in c` says that there is just one type variable, which is every type that is left open. */
  private revealOnlyType(slots: readonly Slot[]): TypeId | undefined {
    const unknowns = slots.flatMap(slot => slot.unknowns());
    const type = unknowns.at(0)?.type;
    if (!type || this.store.tag(type) !== Tag.Tv || this.isImplied(type)) return undefined;
    if (unknowns.some(unknown => unknown.type !== type)) return undefined;
    for (const unknown of unknowns) unknown.revealAll();
    return type;
  }

  private groups(): Map<TypeId, Span[][]> {
    const groups = new Map<TypeId, Span[][]>();
    for (const variable of this.listed) {
      const text = this.names.of(variable);
      const group = groups.get(variable.slot.type) ?? [];
      group.push([{ kind: 'variable', name: text, text }]);
      groups.set(variable.slot.type, group);
    }
    return groups;
  }

  private isImplied(type: TypeId): boolean {
    const s = this.store;
    if (s.tag(type) !== Tag.Tv || this.inhabited.includes(type)) return false;
    const { baseSort } = this.vocabulary;
    const sort = s.classesOf(s.right(type));
    return sort.length === baseSort.length && sort.every((name, i) => name === baseSort[i]);
  }
}

/** `hypotheses ⊢ proposition  for variables`. It throws `Unreadable`. */
export function readSequent(
  store: PureStore,
  vocabulary: Vocabulary,
  [prop, ...conditions]: readonly NodeId[],
  options: ReadingOptions,
): Span[] {
  const hyps = conditions.filter(node => store.tag(node) !== Tag.Tv);
  const inhabited = conditions.filter(node => store.tag(node) === Tag.Tv) as TypeId[];
  const statement = new Statement(store, vocabulary, [...hyps, prop], inhabited, options);
  const assumed = joined<Span>(statement.terms.slice(0, -1), ', ');
  const turnstile = hyps.length > 0 ? [' ⊢ '] : [];
  return [...assumed, ...turnstile, ...statement.terms[hyps.length], ...statement.conditions()];
}
