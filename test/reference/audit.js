// The slow audit: "Kinds of axiom" and "Policy" of docs/audit.md, for Pure with constants that
// have no argument and no type variable.
import { PURE } from '../support/streams.js';
import { operandsOf } from './checker.js';
import { ancestry, axiomsUsedBy, withoutStages } from './streams.js';
import { CT, FV, is, sameUpToRenaming, text, variables } from './syntax.js';
import { lookup } from './theory.js';

const standardFormOf = statement =>
  PURE.axioms.find(([, standard]) => sameUpToRenaming(statement, standard));

/** Nothing, unless the statement has the form of a definition. */
function definitionIn(statement) {
  const [left, right] = operandsOf('Pure.eq', 2, statement) ?? [null];
  if (!is(CT, left) || variables(FV, right).length > 0) return undefined;
  return { defined: text(left[1]), uses: variables(CT, right).map(constant => text(constant[1])) };
}

/** Whether it neither overlaps another definition that the theory sees, nor is part of a cycle. */
function agreesWithOthers({ defined, uses }, axioms) {
  const definitions = axioms.map(([, statement]) => definitionIn(statement)).filter(Boolean);
  const definitionsOf = constant => definitions.filter(each => each.defined === constant);
  const reached = new Set(uses);
  for (const constant of reached)
    for (const used of definitionsOf(constant).flatMap(each => each.uses)) reached.add(used);
  return definitionsOf(defined).length === 1 && !reached.has(defined);
}

/** `axioms` are those that the audited theorem's theory sees. */
function isAxiomAllowed(name, axioms, { allow, forbid }) {
  const statement = lookup(axioms, name);
  if (forbid.includes(name)) return false;
  const standard = standardFormOf(statement);
  if (standard) return !forbid.includes('Pure') && !forbid.includes(standard[0]);
  const definition = definitionIn(statement);
  return (definition && agreesWithOthers(definition, axioms)) || allow.includes(name);
}

/** The entry and all that it cites. The axioms in a trusted lemma's proof are not looked at. */
function supportOf(fact) {
  const support = new Set([fact]);
  for (const entry of support) for (const cited of entry.cites) support.add(cited);
  return [...support];
}

/** The place of the first fact of its theory that rests on it there, or -1. */
function firstUse(entry) {
  const { theory } = entry;
  const leadsThere = other =>
    other.theory === theory &&
    (other === entry || (!other.isAssumed && other.cites.some(leadsThere)));
  return withoutStages(theory).entries.findIndex(
    other => other.message.type === 'fact' && leadsThere(other),
  );
}

/** All without a good proof in its theory and the ancestors, unless the facts show it to be later. */
function gapsSeenBy(use) {
  const isLater = gap =>
    gap.theory === use.theory && firstUse(use) >= 0 && firstUse(gap) > firstUse(use);
  return ancestry(use.theory)
    .flatMap(({ entries }) => entries)
    .filter(entry => entry.own !== 'verified' && !isLater(entry));
}

/** What fails the fact's audit, sorted. Beside a proof that is not good, nothing else matters. */
export function referenceProblems(fact, policy) {
  const isAllowed = rules =>
    rules.some(rule => policy.allow.includes(rule)) &&
    !rules.some(rule => policy.forbid.includes(rule));
  const used = supportOf(fact);
  const oracles = used.filter(
    ({ own, message: { oracle } }) =>
      own === 'oracle' && oracle !== 'Pure.skip_proof' && isAllowed([`oracle:${oracle}`]),
  );
  const support = [...used, ...oracles.flatMap(gapsSeenBy)];
  if (support.some(({ own }) => own === 'rejected' || own === 'unchecked')) return ['unproved'];
  const { axioms } = fact.theory.signature;
  const isPlain = name => !isAxiomAllowed(name, axioms, { allow: [], forbid: [] });
  const couldHaveUsed = ({ theory }) => [
    ...theory.signature.axioms
      .filter(([name]) => isPlain(name) && !isAxiomAllowed(name, axioms, policy))
      .map(([name]) => `axiom ${name}`),
    ...ancestry(theory)
      .filter(({ trusted }) => trusted)
      .map(({ message }) => message.session)
      .filter(session => !isAllowed([`session:${session}`]))
      .map(session => `session ${session}`),
  ];
  const problemsOf = entry => {
    const { session } = entry.theory.message;
    const { oracle } = entry.message;
    if (entry.isAssumed) return isAllowed([`session:${session}`]) ? [] : [`session ${session}`];
    if (oracle !== undefined) {
      const rules = [`oracle:${oracle}`, ...(oracle === 'Pure.skip_proof' ? ['sorry'] : [])];
      return isAllowed(rules) ? [] : [`oracle ${oracle}`];
    }
    return axiomsUsedBy(entry)
      .filter(name => !isAxiomAllowed(name, axioms, policy))
      .map(name => `axiom ${name}`);
  };
  return [...new Set([...support.flatMap(problemsOf), ...oracles.flatMap(couldHaveUsed)])].sort();
}
