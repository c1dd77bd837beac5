import type { Axiom } from '../terms/index.js';
import type { Entry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import type { LemmaGraph } from './data.js';
import type { Selection } from './selection.js';
import { classifierOf } from './statements.js';

interface NumberedGraph {
  readonly graph: LemmaGraph;
  readonly nodes: ReadonlyMap<Entry, number>;
  readonly axioms: readonly { readonly axiom: Axiom; readonly ledger: Ledger }[];
}

/** Numbers the selected facts, the lemmas that they rest on, and the axioms that their proofs use. */
export function lemmaGraph(selections: readonly Selection[]): NumberedGraph {
  const graph = { cites: [] as number[][], axioms: [] as number[][] };
  const nodes = new Map<Entry, number>();
  const axioms: { axiom: Axiom; ledger: Ledger }[] = [];
  const axiomNumbers = new Map<Axiom, number>();
  for (const { ledger, facts } of selections) {
    const needed = new Set(facts.map(fact => fact.entry));
    for (const { cites } of needed) for (const cited of cites) needed.add(cited);
    const { declarations } = classifierOf(ledger);
    for (const entry of ledger.entries) {
      if (!needed.has(entry)) continue;
      const outcome = entry.result?.outcome;
      graph.cites.push(entry.cites.map(cited => nodes.size - (nodes.get(cited) as number)));
      graph.axioms.push(
        (outcome?.status === 'proved' ? outcome.axioms : []).map(name => {
          const axiom = declarations.axiom(entry.theory, name);
          if (!axiom)
            throw new Error(`a proof in ${entry.theory.name} uses the undeclared axiom ${name}`);
          if (!axiomNumbers.has(axiom)) {
            axiomNumbers.set(axiom, axioms.length);
            axioms.push({ axiom, ledger });
          }
          return axiomNumbers.get(axiom) as number;
        }),
      );
      nodes.set(entry, nodes.size);
    }
  }
  return { graph, nodes, axioms };
}
