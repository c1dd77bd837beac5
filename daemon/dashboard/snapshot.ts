import { isPartOf } from '../blame/blame.js';
import type { Entry, Fact } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { readable } from '../print/names.js';
import { type Marks, type Report, theoremReport } from '../report/report.js';
import { printable } from '../base/printable.js';
import { reasonLines } from '../report/terminal.js';
import type { AbsenceData, RunStatus, Snapshot, TheoremData, TheoryData } from './data.js';
import { layOut } from './layout.js';
import { lemmaGraph } from './lemma-graph.js';
import type { Selection } from './selection.js';
import { axiomText, factText } from './statements.js';

export interface Dashboard {
  readonly snapshot: Snapshot;
  /** Printers for the statements of the theorems, then of the axioms. A live page asks for few of them. */
  readonly statements: readonly (() => string)[];
}

/** Gives each distinct text a number. */
class Numbering {
  readonly numbers = new Map<string, number>();

  of(text: string): number {
    if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
    return this.numbers.get(text) as number;
  }
}

/** Theories of one name are one box in the graph. */
function theoryData(selections: readonly Selection[], names: Numbering): TheoryData[] {
  const entries = selections.flatMap(selection => selection.theories);
  const merged: { name: string; session: string; trusted: boolean; parents: Set<number> }[] = [];
  for (const { name, session, trusted } of entries) {
    merged[names.of(name)] ??= {
      name: readable(name),
      session: readable(session),
      trusted,
      parents: new Set(),
    };
  }
  for (const { name, parents } of entries) {
    for (const parent of parents)
      if (parent.name !== name) merged[names.of(name)].parents.add(names.of(parent.name));
  }
  return merged.map(theory => ({ ...theory, parents: [...theory.parents] }));
}

/** The work for a fact and for its own boxes. A box that several facts share counts for the first. */
function ownWork(fact: Entry, counted: Set<Entry>): Pick<TheoremData, 'milliseconds' | 'steps'> {
  let milliseconds = 0;
  let steps = 0;
  const parts = [fact];
  for (const entry of parts) {
    milliseconds += entry.result?.milliseconds ?? 0;
    steps += entry.result?.steps ?? 0;
    for (const cited of entry.cites) {
      if (counted.has(cited) || !isPartOf(cited, fact)) continue;
      counted.add(cited);
      parts.push(cited);
    }
  }
  return { milliseconds: Math.round(10 * milliseconds) / 10, steps };
}

function absenceData({ skipped, notBuilt, criteria }: Report): AbsenceData[] {
  const rows = [
    ...notBuilt.map(theory => ({ ...theory, state: 'not built' as const, fails: true })),
    ...skipped.map(theory => ({
      ...theory,
      state: 'skipped' as const,
      fails: !criteria.allowSkipped,
    })),
  ];
  return rows.map(({ theory, state, reason, fails, file, line }) => ({
    theory: readable(theory),
    state,
    reason: printable(reason),
    fails,
    place: file && `${printable(file)}:${line || 1}`,
  }));
}

/** A live page has no `report`. */
export function buildDashboard(
  selections: readonly Selection[],
  status: RunStatus,
  locate?: (path: string) => string,
  report?: Report,
): Dashboard {
  const theoryNames = new Numbering();
  const labels = new Numbering();
  const theories = theoryData(selections, theoryNames);
  const { graph, nodes, axioms } = lemmaGraph(selections);
  const counted = new Set<Entry>();
  const theoremData = (fact: Fact, marks: Marks): TheoremData => {
    const theorem = { ...theoremReport(fact, locate), ...marks };
    const { name, theory, verdict, file, line, failure, chain, conditional, library } = theorem;
    const state = theorem.generated && !report?.criteria.strict ? 'generated' : verdict;
    const sides = failure?.reading ?? failure;
    const pending = status.kind === 'live' && fact.entry.verdict === undefined;
    return {
      name: readable(name),
      theory: theoryNames.of(theory),
      state: pending ? 'pending' : state,
      file: labels.of(printable(file)),
      line,
      node: nodes.get(fact.entry) as number,
      ...ownWork(fact.entry, counted),
      reason: pending ? undefined : reasonLines(theorem)[0] || undefined,
      expected: sides?.expected && printable(sides.expected),
      found: sides?.found && printable(sides.found),
      chain: chain?.map(link => labels.of(readable(link))),
      unnamed: fact.unnamed || undefined,
      conditional,
      certified: theorem.certified,
      library,
      plainAxioms: marks.plainAxioms?.map(axiom => labels.of(readable(axiom))),
    };
  };
  const theorems = selections.flatMap(({ facts, marksOf }) =>
    facts.map(fact => theoremData(fact, marksOf(fact))),
  );
  const total = (count: (ledger: Ledger) => number): number =>
    selections.reduce((sum, { ledger }) => sum + count(ledger), 0);
  return {
    snapshot: {
      status,
      absent: report ? absenceData(report) : [],
      theories,
      theorems,
      graph,
      trusted: [...new Set(selections.flatMap(({ ledger }) => ledger.trust))].map(readable),
      certifies: selections.some(({ ledger }) => ledger.certifier) || undefined,
      proofs: {
        received: total(ledger => ledger.entries.length),
        settled: total(ledger => ledger.settledCount),
        cached: total(ledger => ledger.cachedCount),
      },
      layout: layOut(theories),
      axioms: axioms.map(({ axiom: { name, theory } }) => ({
        name: readable(name),
        theory: readable(theory.name),
      })),
      labels: [...labels.numbers.keys()],
    },
    statements: [
      ...selections.flatMap(({ ledger, facts }) =>
        facts.map(
          ({ entry }) =>
            () =>
              factText(ledger, entry),
        ),
      ),
      ...axioms.map(
        ({ axiom, ledger }) =>
          () =>
            axiomText(ledger, axiom),
      ),
    ],
  };
}
