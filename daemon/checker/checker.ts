import { decodeBlock } from '../../protocol/block.js';
import { ProtocolError } from '../../protocol/errors.js';
import { firstAccepted } from '../elaborator/attempts.js';
import { Elaborator } from '../elaborator/elaborator.js';
import {
  checkProof,
  type Claim,
  Context,
  LimitReached,
  type Proof,
  type PureStore,
  readClaim,
  Rejection,
  type StoreOptions,
  type Theory,
} from '../kernel/index.js';
import { ArrayRecycler } from '../base/arrays.js';
import type { Job, Notated, Outcome, ProofLimits, Result, Sides } from './jobs.js';
import type { Library } from './library.js';

/** What a node or a step costs with its caches, roughly, to turn a memory limit into a count. */
const BYTES_PER_NODE = 100;
/**
 * Terms are kept from proof to proof until there are this many. More would leave the CPU's cache.
 */
const KEPT_NODES = 100_000;
/** Nearly every proof is decoded into the same array. */
const SCRATCH_LENGTH = 2 ** 20;

const UNDETERMINED = 'the proof does not determine the terms that it omits';
const OUT_OF_TIME = 'the check ran out of time: raise --proof-timeout';
export const OUT_OF_MEMORY = 'the check ran out of memory: raise --proof-memory';

type RejectionPrinter = (
  store: PureStore,
  rejection: Rejection,
) => { sides: Sides; notated?: Notated };

/** It is good only until the next job. */
export interface AcceptedProof {
  readonly context: Context;
  readonly claim: Claim;
  readonly steps: Proof;
}

type Listener = (accepted: AcceptedProof) => void;

interface Workspace {
  readonly context: Context;
  readonly elaborator: Elaborator;
}

/** Runs jobs, one at a time: decode, elaborate, replay. Only the replay can make a proof pass. */
export class Checker {
  private workspace?: Workspace;
  private readonly arrays = new ArrayRecycler();
  private readonly records = new Int32Array(SCRATCH_LENGTH);
  private deadline = 0;
  private kernelMilliseconds = 0;
  private steps = 0;
  private readonly maxNodes: number;
  private readonly options: StoreOptions;

  constructor(
    readonly limits: ProofLimits,
    private readonly printRejection: RejectionPrinter,
  ) {
    this.maxNodes = Math.min((limits.megabytes * 2 ** 20) / BYTES_PER_NODE, 2 ** 27);
    this.options = {
      maxNodes: this.maxNodes + KEPT_NODES,
      poll: (): void => {
        if (performance.now() > this.deadline) throw new LimitReached('time');
      },
    };
  }

  run(library: Library, job: Job, onAccepted?: Listener): Result {
    const start = performance.now();
    this.deadline = start + 1000 * this.limits.seconds;
    this.kernelMilliseconds = 0;
    this.steps = 0;
    let outcome: Outcome;
    try {
      outcome = this.check(library, job, onAccepted);
    } catch (error) {
      outcome = this.explain(error);
      this.workspace = undefined;
    }
    if (this.workspace && this.workspace.context.store.size > KEPT_NODES)
      this.workspace = undefined;
    return {
      outcome,
      milliseconds: performance.now() - start,
      kernelMilliseconds: this.kernelMilliseconds,
      steps: this.steps,
    };
  }

  private workspaceFor(theory: Theory): Workspace {
    this.workspace?.context.enter(theory);
    if (this.workspace) return this.workspace;
    this.arrays.takeBack();
    const context = new Context(theory, { ...this.options, allocate: this.arrays.take });
    this.workspace = { context, elaborator: new Elaborator(context) };
    return this.workspace;
  }

  private check(
    library: Library,
    { kind, address, cites, proof }: Job,
    onAccepted?: Listener,
  ): Outcome {
    if (kind === 'theory') {
      library.theory(address, this.options);
      return { status: 'well-formed' };
    }
    const { references, payload } = library.log.read(address);
    const { context, elaborator } = this.workspaceFor(library.theory(references[0], this.options));
    const role = kind === 'fact' ? 'sequent' : 'proposition';
    const claim = readClaim(context, decodeBlock(payload, role, this.records));
    if (!proof) return { status: 'well-formed' };
    const lemmas = cites.map(cited => library.lemma(cited, this.options));
    const block = decodeBlock(proof, 'proof', this.records);
    const replay = (steps: Proof): Outcome => {
      const start = performance.now();
      const axioms = checkProof(context, claim, lemmas, steps);
      this.kernelMilliseconds = performance.now() - start;
      this.steps = steps.length;
      onAccepted?.({ context, claim, steps });
      return { status: 'proved', axioms };
    };
    const proved = firstAccepted(elaborator, block, claim.prop, lemmas, this.maxNodes, replay);
    return proved ?? { status: 'unchecked', reason: UNDETERMINED };
  }

  private explain(error: unknown): Outcome {
    if (error instanceof ProtocolError) return { status: 'broken', reason: error.message };
    if (error instanceof LimitReached)
      return { status: 'unchecked', reason: error.limit === 'time' ? OUT_OF_TIME : OUT_OF_MEMORY };
    // A full stack, or an array that cannot be allocated.
    if (error instanceof RangeError) return { status: 'unchecked', reason: OUT_OF_MEMORY };
    if (!(error instanceof Rejection) || !this.workspace) throw error;
    const { store } = this.workspace.context;
    this.deadline = Infinity;
    const { sides, notated } = this.printRejection(store, error);
    const failure = { rule: error.rule, condition: error.condition, ...sides };
    return { status: 'rejected', failure, ...(notated && { notated }) };
  }
}
