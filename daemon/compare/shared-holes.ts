// The parts of a `schematic_goal` are stored apart, but share their variables.
import type { NodeId } from '../kernel/index.js';
import type { Fact } from '../ledger/entries.js';
import { faultyParts } from '../reliance/index.js';
import type { Attempt } from './comparison.js';
import type { Fillings } from './holes.js';
import { mismatch } from './same-meaning.js';

export interface Proof extends Attempt {
  readonly fillings?: Fillings;
}

/** The search for proofs that agree gives up after this many, and then the goals fail. */
const MAX_TRIES = 100_000;

const variablesOf = ({ fillings }: Proof): ReadonlyMap<string, NodeId> =>
  fillings?.variables ?? new Map();

/** The variables to which one of the others gives another value. */
function clashes(proof: Proof, others: readonly Proof[]): string[] {
  return [...variablesOf(proof)]
    .filter(([name, value]) => others.some(one => (variablesOf(one).get(name) ?? value) !== value))
    .map(([name]) => name);
}

/** One faultless proof from each list, with no clash. */
function agreeing(choices: readonly (readonly Proof[])[]): Proof[] | undefined {
  let tries = 0;
  const extend = (chosen: Proof[]): Proof[] | undefined => {
    if (chosen.length === choices.length) return chosen;
    for (const proof of choices[chosen.length]) {
      tries++;
      if (tries > MAX_TRIES) return undefined;
      if (proof.problems.length > 0 || clashes(proof, chosen).length > 0) continue;
      const found = extend([...chosen, proof]);
      if (found) return found;
    }
    return undefined;
  };
  return extend([]);
}

function withClashes(proofs: readonly Proof[]): Proof[] {
  const reason = 'the answer gives it another value in another part';
  return proofs.map(proof => ({
    ...proof,
    problems: [...proof.problems, ...clashes(proof, proofs).map(name => mismatch(name, reason))],
  }));
}

/** A proof for each goal, from its choices with the best first. A variable has one value in all. */
export function chooseProofs(
  goals: readonly Fact[],
  choices: readonly (readonly Proof[])[],
): Proof[] {
  const proofs = choices.map(([first]) => first);
  const open = new Set([...goals.keys()].filter(i => variablesOf(proofs[i]).size > 0));
  // The parts of one statement have one proof.
  const boxes = goals.map((goal, i) => faultyParts(open.has(i) ? [goal] : []));
  const areParts = (i: number, j: number): boolean => [...boxes[j]].some(box => boxes[i].has(box));
  for (const first of open) {
    const places = new Set([first]);
    for (const i of places) for (const j of open) if (areParts(i, j)) places.add(j);
    const parts = [...places];
    const chosen = agreeing(parts.map(i => choices[i])) ?? withClashes(parts.map(i => proofs[i]));
    for (const [index, place] of parts.entries()) {
      proofs[place] = chosen[index];
      open.delete(place);
    }
  }
  return proofs;
}
