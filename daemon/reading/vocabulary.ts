// What the printer knows of a theory: its declarations, and which of them are the library's.
import type { Classifier, Definition } from '../axioms/index.js';
import type { Item } from '../terms/index.js';
import { type NodeId, type PureStore, Tag, type TypeId } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import { constantName, readable, typeName } from '../print/names.js';
import { AddedInstances } from './instances.js';
import type { Libraries } from './libraries.js';
import { baseName, type Bearer, NameSpace } from './name-space.js';
import { CASES, type Constructor } from './signs.js';

/** A declared type, with its variables numbered by their first occurrence. */
export type TypeScheme = number | { readonly name: string; readonly args: readonly TypeScheme[] };

export interface Standing {
  readonly isGenuine: boolean;
  /** The theories outside the library that define what it means at this type. */
  readonly instances: readonly string[];
}

/** The kernel fixes their meaning. */
export const PRIMITIVE_TYPES = ['fun', 'prop', 'itself'];
export const PRIMITIVES = ['Pure.all', 'Pure.imp', 'Pure.eq', 'Pure.type'];
const LOGICS = [
  { judgement: 'HOL.Trueprop', baseClass: 'HOL.type' },
  { judgement: 'IFOL.Trueprop', baseClass: 'IFOL.term' },
];
const MAX_SCHEME_SIZE = 5000;
const MAX_SCHEME_DEPTH = 100;

type Kind = 'constants' | 'types' | 'classes';

/** The names that theories declare, by their base names as those are printed. */
export class BaseNames {
  private readonly tables = new Map<string, { name: string; theory: TheoryEntry }[]>();
  private indexed = 0;

  /** The list only grows. */
  constructor(private readonly theories: readonly TheoryEntry[]) {}

  find(kind: Kind, base: string): readonly { name: string; theory: TheoryEntry }[] {
    for (; this.indexed < this.theories.length; this.indexed++) {
      const theory = this.theories[this.indexed];
      for (const [name] of theory.message.constants) this.add('constants', name, theory);
      for (const [name] of theory.message.types) this.add('types', name, theory);
      for (const name of theory.message.classes) this.add('classes', name, theory);
    }
    return this.tables.get(`${kind} ${base}`) ?? [];
  }

  private add(kind: Kind, name: string, theory: TheoryEntry): void {
    const key = `${kind} ${readable(baseName(name))}`;
    const bearers = this.tables.get(key) ?? [];
    bearers.push({ name, theory });
    this.tables.set(key, bearers);
  }
}

/** What the vocabularies of all theories share. */
export interface Surroundings {
  readonly classifier: Classifier;
  readonly libraries: Libraries;
  readonly baseNames: BaseNames;
  readonly isProjects: (theory: TheoryEntry) => boolean;
  /** The constructors of a datatype outside the library, if the constant is known to be its `case`. */
  readonly constructorsOf: (
    theory: TheoryEntry,
    name: string,
  ) => readonly Constructor[] | undefined;
}

export class Vocabulary {
  readonly constants: NameSpace;
  readonly types: NameSpace;
  readonly classes: NameSpace;
  /** The coercion from formulas to propositions, if the theory has a standard logic. */
  readonly judgement?: string;
  /** The sort of a type variable about which nothing is said. */
  readonly baseSort: readonly string[];
  private readonly standard: ReadonlySet<string>;
  private readonly classNames: ReadonlySet<string>;
  private readonly schemes = new Map<string, TypeScheme | undefined>();
  private readonly added: AddedInstances;

  /** The theory must be well-formed. */
  constructor(
    private readonly surroundings: Surroundings,
    readonly theory: TheoryEntry,
  ) {
    const { classifier, libraries, baseNames } = surroundings;
    const { standard, classes } = classifier.vocabularyOf(theory);
    this.standard = standard ?? new Set();
    this.classNames = classes ?? new Set();
    const logic = LOGICS.find(({ judgement }) => this.standard.has(judgement));
    this.judgement = logic?.judgement;
    this.baseSort = logic && this.hasClass(logic.baseClass) ? [logic.baseClass] : [];
    this.added = new AddedInstances(classifier, libraries, theory);
    const bearers =
      (kind: Kind) =>
      (base: string): Bearer[] =>
        baseNames
          .find(kind, base)
          .filter(bearer => classifier.declarations.sees(theory, bearer.theory))
          .map(bearer => ({ name: bearer.name, isLibrarys: libraries.has(bearer.theory) }));
    const hasWords = this.isGenuine('Nat.Suc');
    this.constants = NameSpace.ofConstants(bearers('constants'), constantName, hasWords);
    this.types = new NameSpace(bearers('types'), typeName);
    this.classes = new NameSpace(bearers('classes'), typeName);
  }

  hasClass(name: string): boolean {
    return this.classNames.has(name);
  }

  arityOf(type: string): number | undefined {
    return this.surroundings.classifier.declarations.type(this.theory, type)?.value;
  }

  /** Nothing, if there is no such constant or its type is too large. */
  schemeOf(constant: string): TypeScheme | undefined {
    if (!this.schemes.has(constant)) this.schemes.set(constant, this.readScheme(constant));
    return this.schemes.get(constant);
  }

  isGenuineType(name: string): boolean {
    const declaration = this.surroundings.classifier.declarations.type(this.theory, name);
    return name === 'fun' || this.isLibrarys(declaration?.theory);
  }

  /** Whether the constant is the library's, whoever defines its instances. */
  isGenuine(name: string): boolean {
    if (PRIMITIVES.includes(name) || this.standard.has(name)) return true;
    const declaration = this.surroundings.classifier.declarations.constant(this.theory, name);
    return this.isLibrarys(declaration?.theory);
  }

  /** At an instance of the project's, a constant of the library has no sign. */
  standingOf(name: string, store: PureStore, type: TypeId): Standing {
    const isGenuine = this.isGenuine(name);
    const theories = this.instancesBehind(name, store, type).map(({ axiom }) => axiom.theory);
    return {
      isGenuine: isGenuine && !theories.some(this.surroundings.isProjects),
      instances: theories.map(theory => theory.name),
    };
  }

  /** The definitions from outside the library that one of its constants needs at these types. */
  instancesAt(item: Item): readonly Definition[] {
    return this.added.all.length === 0 ? [] : this.added.behind(item);
  }

  private instancesBehind(name: string, store: PureStore, type: TypeId): readonly Definition[] {
    const { bench, declarations } = this.surroundings.classifier;
    if (this.added.all.length === 0 || PRIMITIVES.includes(name)) return [];
    const owner = declarations.constant(this.theory, name)?.theory;
    if (!owner || !this.surroundings.libraries.has(owner)) return [];
    const s = bench.store;
    const constant = s.ct(s.name(name), store === s ? type : this.copy(store, type, new Map()));
    return this.added.behind(declarations.itemOf(this.theory, constant));
  }

  constructorsOf(name: string): readonly Constructor[] | undefined {
    if (this.isGenuine(name)) return CASES.get(name);
    return this.surroundings.constructorsOf(this.theory, name);
  }

  /** Beside a second logic, or after a wrong definition of a reserved name, nothing is. */
  private isLibrarys(owner: TheoryEntry | undefined): boolean {
    return this.standard.size > 0 && owner !== undefined && this.surroundings.libraries.has(owner);
  }

  /** Into the classifier's store, without sorts. */
  private copy(from: PureStore, type: TypeId, variables: Map<NodeId, TypeId>): TypeId {
    const s = this.surroundings.classifier.bench.store;
    if (from.tag(type) === Tag.Tv) {
      const variable = variables.get(type) ?? s.numberedType(variables.size);
      variables.set(type, variable);
      return variable;
    }
    const args = from.items<TypeId>(from.right(type)).map(arg => this.copy(from, arg, variables));
    return s.ty(s.name(from.text(from.left(type))), s.list(args));
  }

  private readScheme(constant: string): TypeScheme | undefined {
    const { bench, declarations } = this.surroundings.classifier;
    const s = bench.store;
    const declared = declarations.constantType(this.theory, constant);
    if (declared === undefined) return undefined;
    const variables = bench.typeVariables(declared);
    let size = 0;
    const scheme = (type: TypeId, depth: number): TypeScheme => {
      size += depth > MAX_SCHEME_DEPTH ? MAX_SCHEME_SIZE : 1;
      if (s.tag(type) === Tag.Tv || size > MAX_SCHEME_SIZE) return variables.indexOf(type);
      const args = s.items<TypeId>(s.right(type)).map(arg => scheme(arg, depth + 1));
      return { name: bench.nameOf(type), args };
    };
    const result = scheme(declared, 0);
    return size > MAX_SCHEME_SIZE ? undefined : result;
  }
}
