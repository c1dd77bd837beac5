// The definitions behind a statement, followed through their accounts at the types where they are used.
import type { Classifier, Definition } from '../../axioms/index.js';
import type { Item } from '../../terms/index.js';
import { Meanings } from '../../compare/index.js';
import { type NodeId, Tag } from '../../kernel/index.js';
import type { TheoryEntry } from '../../ledger/entries.js';
import type { Libraries } from '../libraries.js';
import { type Account, type Accounts, BY_AXIOM } from './accounts.js';
import { ClassMembership } from './sorts.js';

/** Past this many instances, the search goes on with the axioms alone, which needs no instances. */
const MAX_INSTANCES = 50_000;

export interface Background {
  /** Those outside the library, each before what it uses. */
  readonly definitions: ReadonlyMap<Definition, Account>;
  /** Constants and types outside the library that have no definition where they are used. */
  readonly open: readonly Item[];
}

/** What the account of a definition mentions, for the most general use of it. */
interface Mentions {
  readonly item: Item;
  readonly uses: readonly Item[];
}

export class BackgroundSearch {
  private readonly theory: TheoryEntry;
  private readonly meanings: Meanings;
  private readonly membership: ClassMembership;
  /** Their rules are circular, or are for types of a class that a use lacks. */
  private demoted = new Set<Definition>();

  constructor(
    private readonly classifier: Classifier,
    private readonly libraries: Libraries,
    private readonly accounts: Accounts,
    /** Whether its definitions are worth an account, or are only followed. */
    private readonly isShown: (theory: TheoryEntry) => boolean,
  ) {
    this.theory = accounts.rules.vocabulary.theory;
    this.meanings = new Meanings(classifier);
    this.membership = new ClassMembership(classifier, libraries, accounts.rules);
  }

  of(statement: NodeId): Background {
    const roots = this.classifier.declarations.itemsIn(this.theory, statement);
    this.demoted = new Set();
    for (;;) {
      const before = this.demoted.size;
      const background = this.walk(roots);
      if (!background) return this.byAxioms(roots);
      if (this.demoted.size === before) return background;
    }
  }

  /** The definitions that apply at the item's types, or else those that may at an instance of them. */
  definitionsOf(item: Item): readonly Definition[] {
    const { bench } = this.classifier;
    const all = this.meanings.definitionsIn(this.theory).withHeadOf(item);
    const matching = all.filter(definition => bench.match(definition.item, item));
    const isOpen = bench.store.contains(item, Tag.Tv) && !this.isClassOperation(item);
    if (matching.length > 0 || !isOpen) return matching;
    return all.filter(definition => bench.overlap(definition.item, item));
  }

  /** At a type variable, it stands for any operation that the class allows. */
  private isClassOperation(item: Item): boolean {
    const { bench } = this.classifier;
    const owner = /^(.*)_class\.[^.]+$/s.exec(bench.nameOf(item))?.[1];
    const isClass = owner !== undefined && this.accounts.rules.vocabulary.hasClass(owner);
    return isClass && bench.areDistinctVariables(bench.store.items(bench.store.right(item)));
  }

  private isLibrarys(item: Item): boolean {
    return this.libraries.has(
      this.classifier.declarations.ownerOf(this.theory, item) ?? this.theory,
    );
  }

  private byAxioms(roots: readonly Item[]): Background {
    const { definitions, items } = this.meanings.of(this.theory, roots);
    const foreign = [...definitions].filter(({ axiom }) => !this.libraries.has(axiom.theory));
    return {
      definitions: new Map(foreign.map(definition => [definition, BY_AXIOM])),
      open: [...items].filter(one => !this.isLibrarys(one) && this.definitionsOf(one).length === 0),
    };
  }

  private accountOf(definition: Definition): Account {
    if (!this.isShown(definition.axiom.theory)) return BY_AXIOM;
    const account = this.accounts.of(definition);
    if (!this.demoted.has(definition)) return account;
    return { by: 'axiom', facts: account.by === 'datatype' ? [] : account.facts };
  }

  /** A constructor is explained with its type, unless that is shown by its axiom. */
  private explainersOf(item: Item): [Definition, Item][] {
    const { bench } = this.classifier;
    const isConstant = bench.store.tag(item) === Tag.Ct;
    if (this.isLibrarys(item)) {
      const added = isConstant ? this.accounts.rules.vocabulary.instancesAt(item) : [];
      return added.map(definition => [definition, definition.item]);
    }
    const datatype = isConstant ? this.accounts.datatypeWith(bench.nameOf(item)) : undefined;
    const type = datatype?.type as NodeId as Item;
    const [typedef] = datatype ? this.definitionsOf(type) : [];
    if (typedef && this.accountOf(typedef).by === 'datatype') return [[typedef, type]];
    return this.definitionsOf(item).map(definition => [definition, item]);
  }

  private mentionsOf(definition: Definition, account: Account): Mentions {
    const { bench, declarations, shapes } = this.classifier;
    const s = bench.store;
    const itemsIn = (nodes: NodeId[]): Item[] => declarations.itemsIn(this.theory, s.list(nodes));
    if (account.by === 'axiom') {
      const { defines } = shapes.of(definition.axiom);
      const uses = shapes.mentions(definition.axiom).filter(item => !defines.includes(item));
      return { item: definition.item, uses };
    }
    if (account.by === 'datatype') {
      const { type, constructors, companions } = account.datatype;
      const types = itemsIn(constructors.map(({ constant }) => s.right(constant)));
      const uses = types.filter(used => !companions.some(one => one === (used as NodeId)));
      return { item: type as NodeId as Item, uses };
    }
    const own = account.constants.map(constant => declarations.itemOf(this.theory, constant));
    const props = account.facts.map(fact => this.accounts.rules.propositionOf(fact));
    const isOwn = (item: Item): boolean =>
      own.some(one => bench.match(one, item) && bench.match(item, one));
    return { item: own[0], uses: itemsIn(props).filter(item => !isOwn(item)) };
  }

  private walk(roots: readonly Item[]): Background | undefined {
    const { bench } = this.classifier;
    const definitions = new Map<Definition, Account>();
    const mentions = new Map<Definition, Mentions>();
    const edges = new Map<Definition, Set<Definition>>();
    const open: Item[] = [];
    const explained = new Map<Item, Definition[]>();
    const todo = roots.map((item): [Item, Definition?] => [item]);
    for (const [used, user] of todo) {
      if (todo.length > MAX_INSTANCES) return undefined;
      const item = bench.renumberTypes(used);
      const explainers = explained.has(item) ? [] : this.explainersOf(item);
      if (!explained.has(item)) {
        explained.set(
          item,
          explainers.map(([definition]) => definition),
        );
        if (explainers.length === 0 && !this.isLibrarys(item)) open.push(item);
      }
      for (const definition of explained.get(item) ?? [])
        if (user) edges.get(user)?.add(definition);
      for (const [definition, instance] of explainers) {
        const account = this.accountOf(definition);
        const mentioned = mentions.get(definition) ?? this.mentionsOf(definition, account);
        if (!mentions.has(definition)) edges.set(definition, new Set());
        mentions.set(definition, mentioned);
        definitions.set(definition, account);
        if (account.by !== 'axiom' && !this.applies(mentioned.item, instance))
          this.demoted.add(definition);
        const matching = bench.match(mentioned.item, instance) ?? new Map();
        for (const next of new Set(mentioned.uses))
          todo.push([bench.instantiate(next, matching), definition]);
        if (account.by === 'datatype')
          for (const other of account.datatype.companions) todo.push([other as NodeId as Item]);
      }
    }
    for (const [definition, { by }] of definitions)
      if (by !== 'axiom' && isOnCycle(definition, edges)) this.demoted.add(definition);
    return { definitions, open };
  }

  private applies(general: Item, instance: Item): boolean {
    return this.accounts.bounded(() => this.membership.admits(general, instance)) === true;
  }
}

function isOnCycle<T>(start: T, edges: ReadonlyMap<T, ReadonlySet<T>>): boolean {
  const reached = new Set(edges.get(start));
  for (const node of reached) for (const next of edges.get(node) ?? []) reached.add(next);
  return reached.has(start);
}
