// What the names in a statement mean, written out.
import { append } from '../base/lists.js';
import type { Definition } from '../axioms/index.js';
import type { Item } from '../terms/index.js';
import { type NodeId, Tag, type TypeId } from '../kernel/index.js';
import type { Entry, TheoryEntry } from '../ledger/entries.js';
import type { Account } from './definitions/accounts.js';
import { BackgroundSearch } from './definitions/background.js';
import type { Datatype } from './definitions/datatypes.js';
import { joined, type Mention, type Span } from './phrases.js';
import { attempt, type Reader } from './reader.js';
import { TermReader } from './terms.js';
import { TypeWriter } from './types.js';
import { VariableNames } from './variables.js';
import { PRIMITIVE_TYPES, PRIMITIVES, type Vocabulary } from './vocabulary.js';

export interface Explanation {
  /** The constants, types and classes that it is about. */
  readonly subjects: readonly Mention[];
  readonly theory: string;
  /** Such as `mirror :: 'a list ⇒ 'a list`. */
  readonly heading: readonly Span[];
  /** How the lines give the meaning. */
  readonly manner: string;
  readonly lines: readonly (readonly Span[])[];
  /** Verified equations that are not known to determine it. */
  readonly consequences: readonly (readonly Span[])[];
}

export interface Explained {
  readonly own: readonly Explanation[];
  /** What the statement and those definitions take from theories that are neither the project's nor known. */
  readonly borrowed: readonly Mention[];
}

const MANNERS = {
  equations: 'determined by the equations',
  rules: 'the least that satisfies the rules',
  datatype: 'a datatype',
  definition: 'defined by',
  class: 'a class, defined by',
  typedef: 'a type definition',
  standard: 'a standard axiom',
  plain: 'not soundly defined by',
};

/** For the statements of one theory. */
export class Explainer {
  private readonly vocabulary: Vocabulary;
  private readonly search: BackgroundSearch;

  constructor(
    private readonly reader: Reader,
    private readonly theory: TheoryEntry,
  ) {
    const { classifier, libraries } = reader;
    this.vocabulary = reader.vocabularyOf(theory);
    this.search = new BackgroundSearch(classifier, libraries, reader.accountsOf(theory), one =>
      reader.isProjects(one),
    );
  }

  /** The project's definitions behind a well-formed statement. */
  behind(entry: Entry): Explained {
    const { reader } = this;
    const { bench } = reader.classifier;
    const block = reader.ledger.statementOf(entry);
    if (!block) return { own: [], borrowed: [] };
    const { definitions, open } = this.search.of(bench.read(block, 'sequent'));
    const statement = reader.fact(entry);
    const all = distinct([
      ...[...definitions]
        .filter(([{ axiom }]) => reader.isProjects(axiom.theory))
        .map(([definition, account]) => this.explain(definition, account)),
      ...open
        .filter(item => reader.isProjects(this.ownerOf(item)) && !this.isKernels(item))
        .map(item => this.open(item)),
    ]);
    const own = inReadingOrder(statement, all);
    const spans = [statement, ...own.flatMap(({ heading, lines }) => [heading, ...lines])];
    const borrowed = mentionsIn(spans.flat()).filter(mention => {
      const owner = this.ownerOf(this.generalItem(mention));
      return !reader.isProjects(owner) && !reader.libraries.has(owner);
    });
    return { own, borrowed };
  }

  /** A name from outside the project, by the first step of its definition. */
  reference(mention: Mention): Explanation {
    const { accounts } = this;
    const item = this.generalItem(mention);
    const datatype = mention.kind === 'constant' ? accounts.datatypeWith(mention.name) : undefined;
    const [definition] = this.search.definitionsOf((datatype?.type as NodeId as Item) ?? item);
    const isGeneral =
      definition && (datatype || this.reader.classifier.bench.match(definition.item, item));
    return isGeneral ? this.explain(definition, accounts.of(definition)) : this.open(item);
  }

  private get accounts(): ReturnType<Reader['accountsOf']> {
    return this.reader.accountsOf(this.theory);
  }

  private isKernels(item: Item): boolean {
    const { bench } = this.reader.classifier;
    const names = bench.store.tag(item) === Tag.Ty ? PRIMITIVE_TYPES : PRIMITIVES;
    return names.includes(bench.nameOf(item));
  }

  private ownerOf(item: Item): TheoryEntry {
    return this.reader.classifier.declarations.ownerOf(this.theory, item) ?? this.theory;
  }

  private generalItem({ kind, name }: Mention): Item {
    const { bench, declarations } = this.reader.classifier;
    const s = bench.store;
    const variables = (count: number): NodeId =>
      s.list(Array.from({ length: count }, (_, i) => s.numberedType(i)));
    if (kind === 'type')
      return s.make(Tag.Ty, s.name(name), variables(this.vocabulary.arityOf(name) ?? 0));
    if (kind === 'class') return s.make(Tag.Ct, s.constOfClass(name), variables(1));
    const type = declarations.constantType(this.theory, name) as TypeId;
    return declarations.itemOf(this.theory, s.ct(s.name(name), type));
  }

  private subjectOf(item: NodeId): Mention {
    const { bench } = this.reader.classifier;
    const { constants, types, classes } = this.vocabulary;
    const name = bench.nameOf(item);
    if (bench.store.tag(item) === Tag.Ty)
      return { kind: 'type', name, text: types.shortName(name) };
    const className = /^(.*)_class$/s.exec(name)?.[1];
    if (className !== undefined && this.vocabulary.hasClass(className))
      return { kind: 'class', name: className, text: classes.shortName(className) };
    return { kind: 'constant', name, text: constants.shortName(name) };
  }

  /** Writes types that are read together, unless one is too large. */
  private withTypes(types: readonly TypeId[], write: (writer: TypeWriter) => Span[]): Span[] {
    const { store } = this.reader.classifier.bench;
    const { vocabulary } = this;
    const written = attempt(() => {
      const checker = new TermReader(store, vocabulary);
      for (const type of types) checker.checked(type);
      const names = new VariableNames(store, vocabulary, new Map(), false);
      return write(new TypeWriter(store, vocabulary, names));
    });
    return written ?? ['…'];
  }

  private headingOf(item: Item): Span[] {
    const { bench, declarations } = this.reader.classifier;
    const s = bench.store;
    const subject = this.subjectOf(item);
    if (subject.kind === 'class') return [subject];
    const declared = declarations.constantType(this.theory, subject.name) as TypeId;
    const args = s.items<TypeId>(s.right(item));
    const instance = (): TypeId =>
      bench.instantiate(
        declared,
        new Map(bench.typeVariables(declared).map((x, i) => [x, args[i]])),
      );
    const type = subject.kind === 'type' ? (item as NodeId as TypeId) : instance();
    const written = this.withTypes([type], writer => writer.type(type));
    return subject.kind === 'type' ? written : [subject, ' :: ', ...written];
  }

  private open(item: Item): Explanation {
    const { bench } = this.reader.classifier;
    const isOperation = /_class\.[^.]+$/.test(bench.nameOf(item));
    const isGeneral = bench.areDistinctVariables(bench.store.items(bench.store.right(item)));
    const isPrimitive = this.isKernels(item) || this.reader.libraries.has(this.ownerOf(item));
    const undefinedManner = isPrimitive ? 'a primitive of the logic' : 'which has no definition';
    return {
      subjects: [this.subjectOf(item)],
      theory: this.ownerOf(item).name,
      heading: this.headingOf(item),
      manner: isOperation && isGeneral ? 'defined anew for each type' : undefinedManner,
      lines: [],
      consequences: [],
    };
  }

  private explain({ axiom, item }: Definition, account: Account): Explanation {
    const { reader, theory } = this;
    const { classifier } = reader;
    const about = { theory: axiom.theory.name, consequences: [] };
    if (account.by === 'datatype') return { ...about, ...this.datatype(account.datatype) };
    const facts = account.facts.map(({ entry }) => reader.fact(entry, { expands: true }, theory));
    if (account.by !== 'axiom') {
      const items = account.constants.map(one => classifier.declarations.itemOf(theory, one));
      const headings = items.map(one => this.headingOf(one));
      const heading = joined<Span>(headings, ' and ');
      const subjects = items.map(one => this.subjectOf(one));
      return { ...about, subjects, heading, manner: MANNERS[account.by], lines: facts };
    }
    const { kind } = classifier.classify(axiom, classifier.conflictsIn(theory));
    const { defines } = classifier.shapes.of(axiom);
    return {
      ...about,
      subjects: defines.map(one => this.subjectOf(one)),
      heading: this.headingOf(defines[0] ?? item),
      manner: MANNERS[kind],
      lines: [reader.axiom(axiom, {}, theory)],
      consequences: facts,
    };
  }

  private datatype({
    type,
    constructors,
    caseName,
  }: Datatype): Omit<Explanation, 'theory' | 'consequences'> {
    const { store: s } = this.reader.classifier.bench;
    const { rules } = this.accounts;
    const types = constructors.map(({ constant }) => s.right<TypeId>(constant));
    const line = this.withTypes([type, ...types], writer => {
      const left = writer.type(type);
      const alternatives = constructors.map(({ constant, arity }, i): Span[] => [
        this.subjectOf(constant),
        ...rules.domains(types[i], arity).flatMap(arg => {
          const isSimple = s.tag(arg) === Tag.Tv || s.items(s.right(arg)).length === 0;
          return isSimple ? [' ', ...writer.type(arg)] : [' (', ...writer.type(arg), ')'];
        }),
      ]);
      return [...left, ' = ', ...joined<Span>(alternatives, ' | ')];
    });
    const selector: Mention[] = caseName
      ? [{ kind: 'constant', name: caseName, text: 'case' }]
      : [];
    return {
      subjects: [type, ...constructors.map(({ constant }) => constant)]
        .map(one => this.subjectOf(one))
        .concat(selector),
      heading: this.headingOf(type as NodeId as Item),
      manner: MANNERS.datatype,
      lines: [line],
    };
  }
}

/** Each constant, type and class once. */
export function mentionsIn(spans: readonly Span[]): Mention[] {
  const mentions = spans
    .filter(span => typeof span !== 'string')
    .filter(({ kind }) => kind !== 'variable');
  return [
    ...new Map(mentions.map(mention => [`${mention.kind} ${mention.name}`, mention])).values(),
  ];
}

/** Mutual functions share their equations, and a type definition is that of its morphisms too. */
function distinct(explanations: readonly Explanation[]): Explanation[] {
  const keyOf = ({ subjects, lines }: Explanation): string =>
    JSON.stringify([
      subjects.map(({ name }) => name).sort(),
      lines.map(line => JSON.stringify(line)).sort(),
    ]);
  const firsts = new Map<string, Explanation>();
  for (const one of explanations) if (!firsts.has(keyOf(one))) firsts.set(keyOf(one), one);
  return [...firsts.values()];
}

/** In the order in which a reader meets their names. */
function inReadingOrder(statement: readonly Span[], all: readonly Explanation[]): Explanation[] {
  const about = new Map<string, Explanation[]>();
  for (const one of all) for (const { name } of one.subjects) append(about, name, one);
  const metIn = (spans: readonly Span[]): Explanation[] =>
    mentionsIn(spans).flatMap(({ name }) => about.get(name) ?? []);
  const ordered = new Set(metIn(statement));
  for (const { heading, lines } of ordered)
    for (const next of metIn([heading, ...lines].flat())) ordered.add(next);
  return [...new Set([...ordered, ...all])];
}
