import { type NodeId, type PureStore, Tag, type TypeId } from '../kernel/index.js';
import { joined, type Span } from './phrases.js';
import type { VariableNames } from './variables.js';
import type { Vocabulary } from './vocabulary.js';

/** They all associate to the right. */
const INFIXES = new Map([
  ['fun', { sign: '⇒', priority: 0 }],
  ['Sum_Type.sum', { sign: '+', priority: 10 }],
  ['Product_Type.prod', { sign: '×', priority: 20 }],
]);
const TYPE_ARGUMENT = 100;

/** Writes well-formed types. */
export class TypeWriter {
  /** The type variables that have been written. */
  readonly written = new Set<TypeId>();

  constructor(
    private readonly store: PureStore,
    private readonly vocabulary: Vocabulary,
    private readonly names: VariableNames,
  ) {}

  /** `lowest` is the lowest priority that needs no brackets. */
  type(type: TypeId, lowest = 0): Span[] {
    const { store: s, vocabulary } = this;
    if (s.tag(type) === Tag.Tv) {
      this.written.add(type);
      return [this.names.ofType(type)];
    }
    const name = s.text(s.left(type));
    const args = s.items<TypeId>(s.right(type));
    const infix = vocabulary.isGenuineType(name) ? INFIXES.get(name) : undefined;
    if (infix) {
      const { sign, priority } = infix;
      const spans = [
        ...this.type(args[0], priority + 1),
        ` ${sign} `,
        ...this.type(args[1], priority),
      ];
      return priority < lowest ? ['(', ...spans, ')'] : spans;
    }
    const constructor: Span = { kind: 'type', name, text: vocabulary.types.shortName(name) };
    if (args.length === 0) return [constructor];
    if (args.length === 1) return [...this.type(args[0], TYPE_ARGUMENT), ' ', constructor];
    const written = args.map(arg => this.type(arg));
    return ['(', ...joined<Span>(written, ', '), ') ', constructor];
  }

  /** `c` or `{c, d}` */
  sort(variable: NodeId): Span[] {
    const classes = this.store
      .classesOf(this.store.right(variable))
      .map((name): Span[] => [
        { kind: 'class', name, text: this.vocabulary.classes.shortName(name) },
      ]);
    return classes.length === 1 ? classes[0] : ['{', ...joined<Span>(classes, ', '), '}'];
  }
}
