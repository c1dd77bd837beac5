// The proofs of a recording as problems (see kernel/problems.js), elaborated as a worker would.
import { Elaborator } from '../../dist/daemon/elaborator/elaborator.js';
import {
  checkProof,
  Context,
  extendTheory,
  importTable,
  readClaim,
  Rejection,
  Rule,
  Tag,
} from '../../dist/daemon/kernel/index.js';
import { decodeDelta } from '../../dist/daemon/checker/library.js';
import { decodeBlock } from '../../dist/protocol/block.js';
import { decodeMessage } from '../../dist/protocol/messages.js';
import { readRecording } from '../../dist/protocol/recording.js';
import { isLeaf, sortOf } from '../reference/syntax.js';
import { PURE } from '../support/streams.js';

const MAX_STEPS = 1_000_000;
/** The levels of daemon/elaborator/reuse.ts, in the order in which a worker tries them. */
const REUSE_LEVELS = [2, 1, 0];
/** The places in a step that hold nodes. */
const NODE_OPERANDS = {
  PAxm: [1, 2],
  PLemma: [2],
  PBound: [],
  Hyp: [1],
  OfClass: [1, 2],
  Abst: [1],
  AbsP: [1],
  Appt: [2],
  AppP: [],
};

/** Every lemma and fact that has a proof, in the first `maxTheories` theories. */
export async function* recordedProofs(file, maxTheories = Infinity) {
  const sessions = new Map();
  let theories, lemmas;
  for await (const frame of readRecording(file)) {
    const message = decodeMessage(frame);
    if (message.type === 'begin') {
      const parent = sessions.get(message.parent);
      [theories, lemmas] = [[...(parent?.theories ?? [])], [...(parent?.lemmas ?? [])]];
      sessions.set(message.session, { theories, lemmas });
    } else if (message.type === 'theory') {
      if (maxTheories-- === 0) return;
      theories.push(
        extendTheory(
          message.parents.map(parent => theories[parent]),
          decodeDelta(message),
        ),
      );
    } else if (message.type === 'lemma' || message.type === 'fact') {
      const entry = { theory: theories[message.theory], statement: message.statement };
      if (message.proof)
        yield {
          ...entry,
          type: message.type,
          proof: message.proof,
          cites: message.cites.map(cited => lemmas[cited]),
        };
      if (message.type === 'lemma') lemmas.push(entry);
    }
  }
}

/** Turns nodes into trees, and counts their size without sharing. */
class TreeReader {
  known = new Map([[0, { tree: null, size: 0 }]]);
  size = 0;

  constructor(store) {
    this.store = store;
  }

  expand(node) {
    if (!this.known.has(node)) {
      const s = this.store,
        tag = s.tag(node),
        left = s.left(node),
        right = s.right(node);
      const [first, second] = tag > Tag.Bv ? [this.expand(left), this.expand(right)] : [];
      const leaf = () => [
        tag,
        tag === Tag.Name ? s.text(s.make(tag, left, 0)) : left,
        tag === Tag.Bv ? null : right,
      ];
      this.known.set(
        node,
        first
          ? { tree: [tag, first.tree, second.tree], size: 1 + first.size + second.size }
          : { tree: leaf(), size: 1 },
      );
    }
    return this.known.get(node);
  }

  node(node) {
    this.size += this.expand(node).size;
    return this.expand(node).tree;
  }

  table(table) {
    return this.node(importTable(this.store, table));
  }
}

/** The part of `theory` that the trees and steps mention: a root, a child for the proof, and one that is no ancestor of it. */
function slice(theory, reader, statements, steps) {
  const types = new Set(),
    classes = new Set(),
    constants = new Map(),
    axioms = new Map(),
    seen = new Set();
  const declare = (map, text, table) => {
    if (!map.has(text)) visit(map.set(text, reader.table(table)).get(text));
  };
  function visit(tree) {
    if (isLeaf(tree) || seen.has(tree)) return;
    seen.add(tree);
    if (tree[0] === Tag.Ty) types.add(tree[1][1]);
    if (tree[0] === Tag.Tv) for (const c of sortOf(tree)) classes.add(c);
    if (tree[0] === Tag.Ct) declare(constants, tree[1][1], theory.constType(tree[1][1]));
    tree.slice(1).forEach(visit);
  }
  for (const [text] of PURE.constants) declare(constants, text, theory.constType(text));
  for (const [text] of PURE.axioms) declare(axioms, text, theory.axiom(text));
  [...statements, ...steps.flatMap(step => step.filter(Array.isArray))].forEach(visit);
  for (const [rule, first, second] of steps) {
    if (rule === 'PAxm') declare(axioms, first[1], theory.axiom(first[1]));
    if (rule === 'OfClass')
      declare(constants, `${second[1]}_class`, theory.constType(`${second[1]}_class`));
  }
  for (const text of constants.keys())
    if (text.endsWith('_class') && theory.osig.isClass(text.slice(0, -6)))
      classes.add(text.slice(0, -6));
  const arities = [];
  for (const c of classes) {
    for (const type of types) {
      const domain = theory.osig.domainOf(type, c);
      if (domain) arities.push([type, domain, c]);
      for (const needed of domain?.flat() ?? []) classes.add(needed);
    }
  }
  const subclasses = [...classes].flatMap(c =>
    [...classes].filter(d => c !== d && theory.osig.classLeq(c, d)).map(d => [c, d]),
  );
  const declared = {
    types: [...types].map(type => [type, theory.typeArity(type)]),
    constants: [...constants],
    axioms: [...axioms],
  };
  const part = inRoot =>
    Object.fromEntries(
      Object.entries(declared).map(([key, pairs]) => [
        key,
        pairs.filter(([text]) => PURE[key].some(([standard]) => standard === text) === inRoot),
      ]),
    );
  return [
    { parents: [], ...part(true) },
    { parents: [0], ...part(false), classes: [...classes], subclasses, arities },
    { parents: [0] },
  ];
}

/** Nothing, if the proof fails. The kernel is asked only to judge a guess, so that it does not choose what it is tested on. */
function elaborate(context, claim, lemmas, block) {
  const elaborator = new Elaborator(context);
  for (const reuse of REUSE_LEVELS) {
    try {
      const proof = elaborator.elaborate(block, claim.prop, lemmas, MAX_STEPS, reuse);
      if (elaborator.guessed) checkProof(context, claim, lemmas, proof);
      return proof;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
    }
  }
  return undefined;
}

/** A recorded proof as a problem. Nothing, if it does not elaborate or if its trees have more than `maxSize` nodes. */
export function problemOf({ type, theory, statement, proof: bytes, cites }, maxSize) {
  const context = new Context(theory);
  const lemmas = cites.map(cited => ({
    theory: cited.theory,
    statement: decodeBlock(cited.statement, 'proposition'),
  }));
  const claim = readClaim(
    context,
    decodeBlock(statement, type === 'fact' ? 'sequent' : 'proposition'),
  );
  const proof = elaborate(context, claim, lemmas, decodeBlock(bytes, 'proof'));
  if (!proof) return undefined;
  const reader = new TreeReader(context.store);
  const steps = Array.from({ length: proof.length }, (_, i) => {
    const step = [...proof.steps.subarray(3 * i, 3 * i + 3)],
      rule = Rule[step[0]];
    return step.map((operand, at) =>
      at === 0 ? rule : NODE_OPERANDS[rule].includes(at) ? reader.node(operand) : operand,
    );
  });
  const statements = [
    reader.node(claim.root),
    ...lemmas.map(cited => reader.table(cited.statement)),
  ];
  if (reader.size > maxSize) return undefined;
  const [claimed, ...cited] = statements;
  return {
    theories: slice(theory, reader, statements, steps),
    theory: 1,
    statement: claimed,
    lemmas: cited.map(tree => ({ theory: 1, statement: tree })),
    steps,
  };
}
