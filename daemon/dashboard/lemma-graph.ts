import type { Entry, TheoryEntry } from '../ledger/entries.js';
import type { LemmaGraph } from './data.js';
import type { Selection } from './selection.js';

export interface Axiom {
  readonly name: string;
  readonly theory: TheoryEntry;
  readonly block: Uint8Array;
  readonly selection: Selection;
}

function ancestry(theory: TheoryEntry): Set<TheoryEntry> {
  const theories = new Set([theory]);
  for (const { parents } of theories) for (const parent of parents) theories.add(parent);
  return theories;
}

/** Finds an axiom as a theory sees it: theories that do not see each other may declare the same name. */
function axiomFinder(selection: Selection): (name: string, theory: TheoryEntry) => Axiom {
  const declared = new Map<string, Axiom[]>();
  for (const theory of selection.ledger.theories) {
    for (const [name, block] of theory.message.axioms) {
      if (!declared.has(name)) declared.set(name, []);
      declared.get(name)?.push({ name, theory, block, selection });
    }
  }
  let visible = { from: undefined as TheoryEntry | undefined, theories: new Set<TheoryEntry>() };
  return (name, theory) => {
    const candidates = declared.get(name) ?? [];
    if (candidates.length === 1) return candidates[0];
    if (visible.from !== theory) visible = { from: theory, theories: ancestry(theory) };
    const axiom = candidates.find(candidate => visible.theories.has(candidate.theory));
    if (!axiom) throw new Error(`a proof in ${theory.name} uses the undeclared axiom ${name}`);
    return axiom;
  };
}

/** Numbers the selected facts, the lemmas that they rest on, and the axioms that their proofs use. */
export function lemmaGraph(selections: readonly Selection[]): { graph: LemmaGraph; nodes: Map<Entry, number>; axioms: Axiom[] } {
  const nodes = new Map<Entry, number>();
  const axioms = new Map<Axiom, number>();
  const graph = { cites: [] as number[][], axioms: [] as number[][] };
  const numberOf = (axiom: Axiom): number => axioms.get(axiom) ?? axioms.set(axiom, axioms.size).size - 1;
  for (const selection of selections) {
    const needed = new Set(selection.facts.map(fact => fact.entry));
    for (const { cites } of needed) for (const cited of cites) needed.add(cited);
    const findAxiom = axiomFinder(selection);
    for (const entry of selection.ledger.entries) {
      if (!needed.has(entry)) continue;
      const outcome = entry.result?.outcome;
      graph.cites.push(entry.cites.map(cited => nodes.size - (nodes.get(cited) as number)));
      graph.axioms.push(outcome?.status === 'proved' ? outcome.axioms.map(name => numberOf(findAxiom(name, entry.theory))) : []);
      nodes.set(entry, nodes.size);
    }
  }
  return { graph, nodes, axioms: [...axioms.keys()] };
}
