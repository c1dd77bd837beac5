// The slow checker for whole streams: "Numbers", "Verdicts" and "Trust" of docs/protocol.md.
// A stream is { session, parent, messages }, with trees where the wire has blocks.
import { prop } from '../support/trees.js';
import { referenceAccepts } from './checker.js';
import { equal, Invalid, need, text } from './syntax.js';
import { wfTheory, wtTerm } from './theory.js';

const FROM_BEST_TO_WORST = ['verified', 'tainted', 'unchecked', 'oracle', 'rejected'];
const DECLARATIONS = ['types', 'classes', 'subclasses', 'arities', 'constants', 'axioms'];
const PLEMMA = 12;
const PAXM = 13;
const APPT = 18;
const APPP = 19;

function unlessInvalid(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Invalid) return undefined;
    throw error;
  }
}

/** Appends the steps of a proof that has no binder and omits nothing. Returns the last one's place. */
function addSteps(steps, [kind, left, right]) {
  const step = {
    [PLEMMA]: () => ['PLemma', left, right],
    [PAXM]: () => ['PAxm', left, right],
    [APPT]: () => ['Appt', addSteps(steps, left), right],
    [APPP]: () => ['AppP', addSteps(steps, left), addSteps(steps, right)],
  }[kind]();
  return steps.push(step) - 1;
}

/** A stage that declares nothing is the same theory as its parent. */
export function withoutStages(theory) {
  const { message, parents } = theory;
  const isStage =
    parents.length === 1 &&
    parents[0].message.name === message.name &&
    DECLARATIONS.every(part => (message[part] ?? []).length === 0);
  return isStage ? withoutStages(parents[0]) : theory;
}

/** The theory and its ancestors, each once. Theories are compared as objects, never by content. */
export function ancestry(theory) {
  return [...new Set([theory, ...theory.parents.flatMap(ancestry)])];
}

function readTheory(message, stream, trust) {
  const parents = message.parents.map(number => numbered(stream.theories, number));
  const signature = wfTheory(
    parents.map(parent => parent.signature),
    { ...message },
  );
  const trusted = trust.includes(message.session) && !stream.continued.includes(message.session);
  return { message, parents, signature, trusted, stream, entries: [] };
}

function numbered(earlier, number) {
  need(number < earlier.length, 'a message refers only to earlier ones');
  return earlier[number];
}

function ownVerdict({ message, theory, cites, steps, isTrusted }) {
  const { statement, oracle, proof } = message;
  const visible = ancestry(theory);
  if (!cites.every(cited => visible.includes(withoutStages(cited.theory)))) return 'rejected';
  const isProposition = () => equal(wtTerm(theory.signature, statement), prop);
  if (statement && !unlessInvalid(isProposition)) return 'rejected';
  if (isTrusted) return 'verified';
  if (oracle !== undefined) return 'oracle';
  if (!proof) return 'unchecked';
  const lemmas = cites.map(cited => ({ theory: 0, statement: cited.message.statement }));
  const problem = { theory: 0, statement, lemmas, steps };
  return referenceAccepts(problem, [theory.signature]) ? 'verified' : 'rejected';
}

function passedOn(cited, entry) {
  const isPart =
    cited.theory.message.name === entry.theory.message.name &&
    ['', entry.message.name].includes(cited.message.name);
  return isPart || cited.verdict === 'verified' ? cited.verdict : 'tainted';
}

function readEntry(message, stream) {
  const theory = numbered(stream.theories, message.theory);
  const cites = (message.cites ?? []).map(number => numbered(stream.lemmas, number));
  const steps = [];
  if (message.proof) addSteps(steps, message.proof);
  const isTrusted = theory.trusted && theory.stream === stream;
  const entry = { message, theory, cites, steps, isTrusted };
  const own = ownVerdict(entry);
  if (isTrusted && own === 'verified')
    return { ...entry, own, verdict: own, isAssumed: true, assumed: [theory.message.session] };
  const verdicts = [own, ...cites.map(cited => passedOn(cited, entry))];
  return {
    ...entry,
    own,
    verdict: FROM_BEST_TO_WORST.findLast(verdict => verdicts.includes(verdict)),
    isAssumed: false,
    assumed: [...new Set(cites.flatMap(cited => cited.assumed))].sort(),
  };
}

export function axiomsUsedBy({ steps }) {
  return steps.filter(([rule]) => rule === 'PAxm').map(([, name]) => text(name));
}

function readStreams(streams, trust) {
  const ended = new Map();
  const facts = [];
  for (const { session, parent: parentName, messages } of streams) {
    const parent = ended.get(parentName);
    need(!ended.has(session), 'a session is sent once');
    need(parentName === null || parent !== undefined, 'a parent has ended');
    const stream = {
      theories: [...(parent?.theories ?? [])],
      lemmas: [...(parent?.lemmas ?? [])],
      continued: parent ? [...parent.continued, parentName] : [],
    };
    for (const message of messages) {
      if (message.type === 'theory') stream.theories.push(readTheory(message, stream, trust));
      else {
        const entry = readEntry(message, stream);
        const isLemma = message.type === 'lemma';
        (isLemma ? stream.lemmas : facts).push(entry);
        if (isLemma || !entry.isTrusted) withoutStages(entry.theory).entries.push(entry);
      }
    }
    ended.set(session, stream);
  }
  return facts.filter(fact => !fact.isTrusted);
}

/** The facts that are reported, in order. Nothing, if a stream is broken. */
export function referenceFacts(streams, trust) {
  return unlessInvalid(() => readStreams(streams, trust));
}
