import { type NodeId, Tag, type TermId } from '../kernel/index.js';
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { Ownership } from '../ledger/ownership.js';
import type { Workbench } from '../terms/index.js';

/** A proposition, with its hypotheses and sort hypotheses. */
export interface Statement {
  readonly prop: TermId;
  readonly conditions: readonly NodeId[];
}

/** Whether the kernel has read the statement. Any other need not have a normal form. */
export function isWellFormed({ result }: Entry): boolean {
  return result?.outcome.status === 'proved' || result?.outcome.status === 'well-formed';
}

/** With a variable for each outer `⋀`. One that does not occur is kept, as its sort may be empty. */
export function opened(bench: Workbench, { prop, conditions }: Statement): Statement {
  const s = bench.store;
  const variables: TermId[] = [];
  let body = prop;
  while (s.quantifiedType(body)) {
    const variable = bench.newVariable(s.quantifiedType(body));
    variables.push(variable);
    body = bench.terms.apply(s.right(body), variable);
  }
  const occurring = new Set(variables.length > 0 ? s.collect(Tag.Fv, body) : []);
  return { prop: body, conditions: [...conditions, ...variables.filter(x => !occurring.has(x))] };
}

export function asList(bench: Workbench, { prop, conditions }: Statement): NodeId {
  return bench.store.list([prop, ...conditions]);
}

/** Equal for statements in normal form that differ only in how their variables are written. */
export function identityOf(bench: Workbench, statement: Statement): NodeId {
  return bench.withoutNames(asList(bench, opened(bench, statement)));
}

/** The streams that brought these streams' theories and their ancestors. */
function streamsBehind({ theories }: Ledger, selected: readonly string[]): Set<string> {
  const reached = new Set(theories.filter(({ stream }) => selected.includes(stream)));
  for (const { parents } of reached) for (const parent of parents) reached.add(parent);
  return new Set([...selected, ...[...reached].map(({ stream }) => stream)]);
}

/** A task or an answer: a whole ledger, or some of its streams with those that they build on. */
export class Party {
  readonly facts: readonly Fact[];
  /** Those of the selected sessions. */
  readonly ownFacts: readonly Fact[];
  readonly theories: readonly TheoryEntry[];
  private readonly ownership: Ownership;
  private readonly identities = new Map<Entry, NodeId | undefined>();

  constructor(
    readonly bench: Workbench,
    readonly ledger: Ledger,
    streams?: readonly string[],
  ) {
    const included = streams && streamsBehind(ledger, streams);
    const isIncluded = ({ stream }: { stream: string }): boolean => included?.has(stream) ?? true;
    this.facts = ledger.facts.filter(isIncluded);
    this.theories = ledger.theories.filter(isIncluded);
    this.ownership = new Ownership(ledger, streams);
    this.ownFacts = this.facts.filter(fact => this.ownsFact(fact));
  }

  ownsFact(fact: Fact): boolean {
    return this.ownership.hasFact(fact);
  }

  ownsTheory(theory: TheoryEntry): boolean {
    return this.ownership.hasTheory(theory);
  }

  /** In normal form if it is well-formed, and else as it was sent. */
  statementOf(entry: Entry, isFact = true): Statement | undefined {
    const { store: s, terms } = this.bench;
    const block = this.ledger.statementOf(entry);
    if (!block) return undefined;
    const root = this.bench.read<TermId>(block, isFact ? 'sequent' : 'proposition');
    const parts = isFact ? s.items<TermId>(root) : [root];
    const [prop, ...conditions] = isWellFormed(entry)
      ? parts.map(part => terms.normalise(part))
      : parts;
    return { prop, conditions };
  }

  identityOf(entry: Entry, isFact = true): NodeId | undefined {
    const { bench } = this;
    if (!this.identities.has(entry)) {
      const statement = this.statementOf(entry, isFact);
      const identity =
        statement &&
        (isWellFormed(entry)
          ? identityOf(bench, statement)
          : bench.withoutNames(asList(bench, statement)));
      this.identities.set(entry, identity);
    }
    return this.identities.get(entry);
  }
}
