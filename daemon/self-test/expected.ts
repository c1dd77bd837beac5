// What the sessions of glue-sml/self-test must give, with any Isabelle.
import { type FeatureName, has, type Pure } from '../isabelle/pure/index.js';
import type { Report } from '../report/report.js';

type Expectation = readonly [what: string, name: string, outcome: string, needs?: FeatureName];

const EXPECTED: readonly Expectation[] = [
  ['a true lemma', 'Goals.true', 'verified'],
  ['a sorry', 'Goals.gap', 'oracle'],
  ['a lemma that rests on a sorry', 'Goals.on_gap', 'tainted'],
  ['an unnamed lemma', 'Goals.<line 8>', 'verified'],
  ['a gap in an unnamed lemma', 'Goals.<line 9>', 'oracle'],
  ['a gap in a sublocale', 'Goals.<line 13>', 'oracle'],
  ['an instance', 'Goals.<line 20>', 'verified'],
  ['a gap in an instance', 'Goals.<line 22>', 'oracle'],
  ['a lemma that uses an instance', 'Goals.on_instance', 'verified'],
  ['a lemma that uses an instance with a gap', 'Goals.on_claim', 'tainted'],
  ['a gap in a text', 'Goals.<line 27>', 'oracle'],
  ['a gap in an unused step', 'Goals.<line 31>', 'oracle', 'finished goals'],
  ['a skipped theory', 'Self_Test_Goals.Skipped', 'skipped'],
  ['a lemma of a session that fails later', 'Honest.honest', 'verified'],
  ['a bad proof', 'Forged.bad', 'rejected'],
  ['a failed theory', 'Self_Test_Faults.Failing', 'not built'],
];

/** Each outcome that is not as it should be, in words. */
export function failuresOf({ theorems, unnamed, skipped, notBuilt }: Report, pure: Pure): string[] {
  const outcomes = new Map<string, string>([
    ...[...theorems, ...unnamed].map(({ name, verdict }) => [name, verdict] as const),
    ...skipped.map(({ theory }) => [theory, 'skipped'] as const),
    ...notBuilt.map(({ theory }) => [theory, 'not built'] as const),
  ]);
  return EXPECTED.filter(([, , , needs]) => needs === undefined || has(pure, needs))
    .filter(([, name, outcome]) => outcomes.get(name) !== outcome)
    .map(([what, name, outcome]) => {
      const found = outcomes.get(name) ?? 'missing';
      return `${what} (${name}) should be ${outcome}, and is ${found}`;
    });
}
