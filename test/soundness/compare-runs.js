// Puts generated runs to the product and to the slow checker, from every state of a cache.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { encodeMessage } from '../../dist/protocol/messages.js';
import { referenceProblems } from '../reference/audit.js';
import { referenceFacts } from '../reference/streams.js';
import { writeSegment } from '../support/sessions.js';
import { delta } from '../support/streams.js';
import { block, list } from '../support/trees.js';
import { Random } from './random.js';
import { generateRun, relativeOf, withOtherFlags } from './runs.js';

const MODULES = [
  'daemon/reliance/policy.js',
  'daemon/audit/report.js',
  'daemon/cache/proof-cache.js',
  'daemon/ledger/ledger.js',
  'daemon/ledger/stream.js',
  'daemon/report/report.js',
  'protocol/errors.js',
];
const COUNTED_AS = { theory: 'theories', lemma: 'lemmas', fact: 'facts' };

/** What the comparison needs of the compiled code in this directory. */
export async function loadProduct(dist) {
  const product = {};
  for (const file of MODULES) Object.assign(product, await import(join(dist, file)));
  return product;
}

/** A message's place in its run serves as its line, and tells equal facts apart. */
const lineOf = (message, streams) => streams.flatMap(each => each.messages).indexOf(message);

function onTheWire(message, line) {
  if (message.type === 'theory') return delta(message, block);
  const { statement, proof, cites, ...rest } = message;
  const evidence = proof && { proof: block(proof), cites };
  if (message.type === 'lemma') return { ...rest, ...evidence, statement: block(statement) };
  const place = { unnamed: false, file: 'Generated.thy', line };
  return { ...rest, ...evidence, ...place, statement: block(list([statement])) };
}

/** A list of frames for each stream. */
function framesOf(streams) {
  const endings = new Map();
  return streams.map(({ session, parent, messages }) => {
    const end = { type: 'end', theories: 0, lemmas: 0, facts: 0, ...endings.get(parent) };
    for (const { type } of messages) end[COUNTED_AS[type]]++;
    endings.set(session, end);
    const begin = { type: 'begin', version: 1, isabelle: 'none', session, parent };
    const body = messages.map(message => onTheWire(message, lineOf(message, streams)));
    return [begin, ...body, end].map(each => Buffer.from(encodeMessage(each)));
  });
}

/** The audit lists equal rows once. */
const asSet = rows => [...new Set(rows)].sort();
const factRow = (line, verdict, assumed) => `${line} ${verdict} [${assumed}]`;
const auditRow = (theory, name, passed, problems) =>
  `${theory}.${name} ${passed ? 'passes' : 'fails'} [${problems}]`;

function expectedOutcome({ streams, trust, policy }) {
  const facts = referenceFacts(streams, trust);
  if (!facts) return { broken: true, facts: [], audit: [] };
  const audited = fact => {
    const problems = referenceProblems(fact, policy);
    return auditRow(fact.theory.message.name, fact.message.name, problems.length === 0, problems);
  };
  return {
    broken: false,
    allVerified: facts.every(({ verdict }) => verdict === 'verified'),
    facts: facts
      .map(({ message, verdict, assumed }) => factRow(lineOf(message, streams), verdict, assumed))
      .sort(),
    audit: asSet(facts.map(audited)),
  };
}

function outcomeOf({ Audit, Policy, buildReport, theoremReport }, ledger, policy) {
  const theorems = ledger.facts.map(fact => theoremReport(fact));
  const audited = ({ theory, name, passed, problems }) => {
    const isUnproved = problems.some(({ kind }) => kind === 'rejected' || kind === 'unchecked');
    const named = asSet(problems.map(problem => `${problem.kind} ${problem.name}`));
    return auditRow(theory, name, passed, isUnproved ? ['unproved'] : named);
  };
  const audit = theorems.length > 0 ? new Audit(ledger, new Policy(policy)).report().theorems : [];
  return {
    broken: false,
    // The report lists facts of one name once, and must not lose a bad verdict by that.
    allVerified: buildReport(ledger).theorems.every(({ verdict }) => verdict === 'verified'),
    facts: theorems
      .map(({ line, verdict, assumed = [] }) => factRow(line, verdict, assumed))
      .sort(),
    audit: asSet(audit.map(audited)),
  };
}

function prepared(run) {
  return { ...run, frames: framesOf(run.streams), expected: expectedOutcome(run) };
}

/** A run, the same under other flags, and two runs that differ a little from it. */
export function family(seed) {
  const random = new Random(`family ${seed}`);
  const run = generateRun(random, `salt${seed}`);
  return {
    seed,
    run: prepared(run),
    reflagged: prepared(withOtherFlags(run, random)),
    relatives: [relativeOf(run, random), relativeOf(run, random)].map(prepared),
  };
}

export class RunComparison {
  disagreements = [];
  /** For each state of the cache, { runs, streams, cachedProofs, withoutWork }. */
  counts = {};

  constructor(product, pool, directory) {
    this.product = product;
    this.pool = pool;
    this.directory = directory;
  }

  /** `fill` puts the run's streams into a `Streams`. */
  async compare(state, seed, run, cache, fill = streams => streams.read(run.frames.flat())) {
    const { Ledger, Streams, ProtocolError } = this.product;
    let batches = 0;
    const countingPool = Object.create(this.pool);
    countingPool.run = (...batch) => {
      batches++;
      return this.pool.run(...batch);
    };
    const ledger = new Ledger(countingPool, { cache, trust: run.trust });
    let found;
    try {
      await fill(new Streams(ledger));
      await ledger.settled();
      found = outcomeOf(this.product, ledger, run.policy);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      found = { broken: true, facts: [], audit: [] };
    }
    if (!isDeepStrictEqual(found, run.expected))
      this.disagreements.push({ state, seed, found, expected: run.expected });
    this.counts[state] ??= { runs: 0, streams: 0, cachedProofs: 0, withoutWork: 0 };
    this.counts[state].runs++;
    this.counts[state].streams += run.streams.length;
    this.counts[state].cachedProofs += ledger.cachedCount;
    if (batches === 0) this.counts[state].withoutWork++;
  }

  /** The cache is closed afterwards, so that all its results are there when it is next opened. */
  async withCache(name, families, visit) {
    const cache = new this.product.ProofCache(join(this.directory, name));
    try {
      for (const each of families) await visit(each, cache);
    } finally {
      await cache.close();
    }
  }

  async coldAndWarm(families) {
    for (const state of ['cold', 'warm'])
      await this.withCache('own', families, ({ seed, run }, cache) =>
        this.compare(state, seed, run, cache),
      );
  }

  async filledByOthers(families) {
    await this.withCache('shared', families, async ({ seed, relatives }, cache) => {
      for (const relative of relatives) await this.compare('filling', seed, relative, cache);
    });
    await this.withCache('shared', families, ({ seed, run }, cache) =>
      this.compare('filled by others', seed, run, cache),
    );
  }

  /** As in a build: the files of unchanged sessions stay, with all that was kept beside them. */
  async restored(families) {
    await this.withCache('restored', families, async (each, cache) => {
      const { seed, run, reflagged, relatives } = each;
      const home = join(this.directory, `segments-${seed}`);
      const files = run.streams.map(({ session }) => join(home, `${session}.segment`));
      let previous;
      for (const next of [run, run, reflagged, relatives[0], relatives[0], run]) {
        for (const [i, file] of files.entries())
          if (next.streams[i] !== previous?.streams[i]) await writeSegment(file, next.frames[i]);
        previous = next;
        await this.compare('restored', seed, next, cache, async streams => {
          for (const file of files) await streams.restore(file);
        });
      }
    });
  }
}
