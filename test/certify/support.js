import { MessageWriter, splitStatement } from '../../dist/daemon/certify/messages.js';
import { RunningProgram } from '../../dist/daemon/certify/program.js';
import { writeProof } from '../../dist/daemon/certify/steps.js';
import { Wire } from '../../dist/daemon/certify/wire.js';
import { DEFAULT_LIMITS } from '../../dist/daemon/checker/jobs.js';
import { verifiedChecker } from '../../dist/daemon/isabelle/builds/index.js';
import { inspectIsabelle } from '../../dist/daemon/isabelle/sessions/index.js';
import * as kernel from '../../dist/daemon/kernel/index.js';
import { KernelDriver } from '../kernel/problems.js';
import { delta } from '../support/streams.js';
import { table } from '../support/trees.js';

/** Building the verified checker needs HOL, so it is kept in the cache of the tests that have it. */
export const HOL_CACHE = process.env.ISACHECK_TEST_HOL_CACHE;
export const BUILD_MILLISECONDS = 60 * 60 * 1000;

export function describeWithChecker(title, body) {
  if (HOL_CACHE) return describe(title, body);
  process.stderr.write(`Skipped, because ISACHECK_TEST_HOL_CACHE is not set: ${title}\n`);
  return describe.skip(title, body);
}

export async function builtChecker(cache = HOL_CACHE) {
  return verifiedChecker(await inspectIsabelle(), cache);
}

export const UNWRITABLE = 'not made of types and terms';

/** Puts problems (see kernel/problems.js) to the verified checker, with no help from the kernel's checks. */
export class VerifiedDriver {
  wire = new Wire();
  messages = new MessageWriter(this.wire);
  /** Each message has a number of its own, so that no problem meets those of another. */
  next = 0;

  constructor(program) {
    this.running = new RunningProgram(program, DEFAULT_LIMITS);
  }

  writeTheories(deltas) {
    if (deltas === this.told?.deltas) return this.told.numbers;
    const numbers = deltas.map(() => this.next++);
    deltas.forEach(({ parents, ...declarations }, i) => {
      const known = parents.map(parent => numbers[parent]);
      this.messages.theory(numbers[i], known, delta(declarations, table));
    });
    this.running.send(this.wire.take());
    this.told = { deltas, numbers };
    return numbers;
  }

  write(problem) {
    const theories = this.writeTheories(problem.theories);
    const [claim, ...cites] = [problem, ...problem.lemmas].map(({ theory, statement }) => {
      this.messages.claim(this.next, theories[theory], table(statement));
      return this.next++;
    });
    const nodes = new KernelDriver(kernel);
    const context = new kernel.Context(undefined, { maxNodes: 100_000 });
    nodes.scope = { context, nodes: new Map() };
    const proof = new kernel.Proof();
    for (const [rule, first, second] of problem.steps) {
      if (kernel.Rule[rule] === undefined) throw new kernel.Rejection('replay', 'a known rule');
      proof.add(kernel.Rule[rule], nodes.operand(first), nodes.operand(second));
    }
    const root = nodes.operand(problem.statement);
    const hyps = splitStatement(context.store, root).hyps.map(h => context.subst.betaEtaNorm(h));
    writeProof(this.wire, context, claim, { root, hyps }, cites, proof);
    return claim;
  }

  /** The checker's answer. */
  async verdict(problem) {
    let claim;
    try {
      claim = this.write(problem);
    } catch (error) {
      this.wire.take();
      const kinds = [kernel.Rejection, kernel.LimitReached, RangeError];
      if (kinds.some(kind => error instanceof kind)) return UNWRITABLE;
      throw error;
    }
    this.running.send(this.wire.take());
    return this.running.answer(claim);
  }

  stop() {
    this.running.stop();
  }
}

/** As in a run, where each lemma's statement is checked in its own theory before it can be cited. */
export function kernelAccepts(driver, problem) {
  const checkLemmas = () => {
    const { theories } = driver.enter(problem);
    for (const { theory, statement } of problem.lemmas)
      kernel.readClaim(new kernel.Context(theories[theory]), table(statement));
  };
  return driver.verdict(problem) === 'accepted' && driver.verdict(checkLemmas) === 'accepted';
}
