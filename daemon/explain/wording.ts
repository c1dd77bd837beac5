import type { Failure } from '../checker/jobs.js';

/** What it means under each rule that the elaborator cannot make two terms equal. */
const MISMATCHES = new Map([
  ['assume', 'an assumption is used to prove something that it does not state'],
  ['axiom', 'an axiom or theorem is used to prove something that it does not state'],
  ['implies-elim', 'a step does not give the statement that is needed in its place'],
  ['implies-intro', 'a step makes an assumption that the goal does not offer'],
  ['forall-elim', 'a step instantiates a statement that has no quantifier'],
  ['forall-intro', 'a step generalises, but the goal has no quantifier'],
  ['omitted terms', 'no choice of the terms that the proof omits makes its steps fit'],
]);

/** A condition says what should hold. The first pattern that fits turns it into what is wrong. */
const DENIALS: readonly (readonly [condition: RegExp, denial: string])[] = [
  [/^the terms unify$/, 'two terms that must be equal are not'],
  [/^the types unify$/, 'a term does not have the type that is needed in its place'],
  [/^the proof proves the statement$/, 'the proof proves a different statement'],
  [/^every assumption is discharged$/, 'an assumption is never discharged'],
  [/^the argument proves the antecedent$/, 'a premise is given a proof of something else'],
  [/^the variable is free in no hypothesis$/, 'the variable is free in a hypothesis'],
  [/^only a function is applied$/, 'a term that is no function is applied to an argument'],
  [/^there is one type for each type variable$/, 'the number of types is wrong'],
  [/^a cited lemma belongs to .*/, 'it cites a lemma of a theory that its own does not import'],
  [/^a cited lemma proves /, 'no cited lemma proves '],
  [/^the statement shows /, 'the statement does not show '],
  [/^(an? \w+(?: name)?) is expected$/, 'something else stands where $1 is expected'],
  [/^((?:axiom|class|constant|type) .*) is declared\b/s, '$1 is not declared'],
  [/^((?:an?|the) [\w' ]+?) has an? (binder|name|step|arity)\b/, '$1 has no $2'],
  [/^((?:an?|the|class) [\w'. ]+?) has /, '$1 does not have '],
  [/^((?:an?|the) [\w' ]+?) is /, '$1 is not '],
];

function denial({ rule, condition }: Failure): string {
  const mismatch = condition === 'the terms unify' ? MISMATCHES.get(rule) : undefined;
  if (mismatch) return mismatch;
  const found = DENIALS.find(([pattern]) => pattern.test(condition));
  return found ? condition.replace(...found) : `it is not true that ${condition}`;
}

export function describeFailure(failure: Failure): string {
  return `rule ${failure.rule} fails: ${denial(failure)}`;
}
