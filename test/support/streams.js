// Streams written by hand, on a minimal Pure.
import { Ledger } from '../../dist/daemon/ledger/ledger.js';
import { Streams } from '../../dist/daemon/ledger/stream.js';
import { buildReport } from '../../dist/daemon/report/report.js';
import { encodeMessage } from '../../dist/protocol/messages.js';
import { encodeRecording } from '../../dist/protocol/recording.js';
import { abs, all, app, block, bv, eq, fun, fv, imp, itself, list, prop, tv } from './trees.js';
import { withNotation } from '../../dist/daemon/axioms/failure-notation.js';

const a = tv("?'a"),
  b = tv("?'b"),
  ab = fun(a, b);
const [x, y, z] = ['?x', '?y', '?z'].map(text => fv(text, a));
const [A, B] = ['?A', '?B'].map(text => fv(text, prop));
const [f, g] = ['?f', '?g'].map(text => fv(text, ab));

/** The standard signature and the equality axioms, as trees. */
export const PURE = {
  types: [
    ['fun', 2],
    ['prop', 0],
    ['itself', 1],
  ],
  constants: [
    ['Pure.imp', fun(prop, prop, prop)],
    ['Pure.all', fun(fun(a, prop), prop)],
    ['Pure.eq', fun(a, a, prop)],
    ['Pure.type', itself(a)],
  ],
  axioms: Object.entries({
    'Pure.reflexive': eq(a, x, x),
    'Pure.symmetric': imp(eq(a, x, y), eq(a, y, x)),
    'Pure.transitive': imp(eq(a, x, y), eq(a, y, z), eq(a, x, z)),
    'Pure.equal_intr': imp(imp(A, B), imp(B, A), eq(prop, A, B)),
    'Pure.equal_elim': imp(eq(prop, A, B), A, B),
    'Pure.abstract_rule': imp(
      all(a, eq(b, app(f, bv(0)), app(g, bv(0)))),
      eq(ab, abs(a, app(f, bv(0))), abs(a, app(g, bv(0)))),
    ),
    'Pure.combination': imp(eq(ab, f, g), eq(a, x, y), eq(b, app(f, x), app(g, y))),
  }),
};

/** A delta with its trees turned into blocks or tables, and its absent parts empty. */
export function delta({ constants = [], axioms = [], ...rest }, encode) {
  const encoded = pairs => pairs.map(([text, tree]) => [text, encode(tree)]);
  return {
    types: [],
    classes: [],
    subclasses: [],
    arities: [],
    ...rest,
    constants: encoded(constants),
    axioms: encoded(axioms),
  };
}

/** `theory` and `lemma` return the numbers by which later messages refer to them. Pure is theory 0. */
export class StreamBuilder {
  messages = [{ type: 'begin', version: 1, isabelle: 'none', session: 'Test', parent: null }];
  counts = { theories: 0, lemmas: 0, facts: 0 };

  constructor(pure = PURE) {
    this.theory('Pure', [], pure);
  }

  theory(name, parents, declarations = {}) {
    this.messages.push({
      type: 'theory',
      name,
      session: 'Test',
      parents,
      ...delta(declarations, block),
    });
    return this.counts.theories++;
  }

  /** `evidence` is { proof, cites }, { oracle } or { missing }. */
  lemma(theory, name, statement, evidence) {
    this.messages.push({
      type: 'lemma',
      theory,
      name,
      statement: block(statement),
      ...encodeEvidence(evidence),
    });
    return this.counts.lemmas++;
  }

  /** `conditions` are hypotheses and sort hypotheses. */
  fact(theory, name, statement, evidence, conditions = []) {
    const place = { unnamed: false, file: 'Test.thy', line: ++this.counts.facts };
    this.messages.push({
      type: 'fact',
      theory,
      name,
      ...place,
      statement: block(list([statement, ...conditions])),
      ...encodeEvidence(evidence),
    });
  }

  frames() {
    return [...this.messages, { type: 'end', ...this.counts }].map(message =>
      Buffer.from(encodeMessage(message)),
    );
  }

  recording() {
    return encodeRecording(this.frames());
  }
}

function encodeEvidence({ proof, cites = [], ...rest }) {
  return proof ? { proof: block(proof), cites } : rest;
}

/** Checks frames in a pool. It rejects if the stream is broken. */
export async function checkFrames(pool, frames, options) {
  const ledger = new Ledger(pool, { notate: withNotation, ...options });
  await new Streams(ledger).read(frames);
  await ledger.settled();
  const report = buildReport(ledger);
  return {
    ledger,
    report,
    verdicts: Object.fromEntries(report.theorems.map(({ name, verdict }) => [name, verdict])),
  };
}
