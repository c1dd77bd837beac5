// Owns: the verified checker knows each theory and statement by its address, and as the log has it.
// So all workers check one stream, in the sense of `certified` in formal/Stream_Checker.thy.
import { decodeBlock } from '../../protocol/block.js';
import type { AcceptedProof } from '../checker/checker.js';
import type { Job, Outcome, ProofLimits } from '../checker/jobs.js';
import type { Library } from '../checker/library.js';
import type { Address } from '../checker/shared-log.js';
import { LimitReached, Rejection } from '../kernel/index.js';
import { MessageWriter } from './messages.js';
import { type Program, RunningProgram } from './program.js';
import { writeProof } from './steps.js';
import { Wire } from './wire.js';

/** A process keeps all that it is told, so after this many messages a new one takes over. */
const MAX_MESSAGES = 40_000;

export const ACCEPTED = 'accepted';
export const OUT_OF_FUEL = 'out of fuel';

export interface Question {
  readonly job: Job;
  /** Absent if the proof is too large to write. */
  readonly proof?: Uint8Array;
}

function isLimit(error: unknown): boolean {
  return error instanceof LimitReached || error instanceof RangeError;
}

/** What becomes of a proof that the kernel has accepted, once the verified checker has answered. */
export function withAnswer(outcome: Outcome, answer: string): Outcome {
  if (outcome.status !== 'proved') return outcome;
  if (answer === ACCEPTED || answer === OUT_OF_FUEL) return { ...outcome, certificate: answer };
  const reason = `the kernel accepts its proof, but the verified checker has ${answer}`;
  return { status: 'unchecked', reason, disputed: true };
}

/** Puts the proofs of one library to the verified checker. */
export class Certifier {
  private readonly wire = new Wire();
  private readonly messages = new MessageWriter(this.wire);
  private readonly told = new Set<Address>();
  private running?: RunningProgram;

  constructor(
    private readonly program: Program,
    private readonly limits: ProofLimits,
    readonly library: Library,
  ) {}

  /** The steps are overwritten by the next proof, so they are written down at once. */
  question(job: Job, { context, claim, steps }: AcceptedProof): Question {
    try {
      writeProof(this.wire, context, job.address, claim, job.cites, steps);
      return { job, proof: this.wire.take() };
    } catch (error) {
      if (!isLimit(error)) throw error;
      this.wire.take();
      return { job };
    }
  }

  /** An answer for each question. A process that reaches a limit ends, and a new one gets the rest. */
  async ask(questions: readonly Question[]): Promise<string[]> {
    if (this.told.size > MAX_MESSAGES) this.stop();
    const answers: string[] = [];
    while (answers.length < questions.length) {
      const rest = questions.slice(answers.length);
      const running = (this.running ??= new RunningProgram(this.program, this.limits));
      for (const question of rest) this.put(running, question);
      for (const { job, proof } of rest) {
        const answer = proof ? await running.answer(job.address) : OUT_OF_FUEL;
        answers.push(answer ?? OUT_OF_FUEL);
        if (answer !== undefined) continue;
        this.stop();
        break;
      }
    }
    return answers;
  }

  private put(running: RunningProgram, { job, proof }: Question): void {
    if (!proof) return;
    for (const cited of job.cites) this.tellClaim(running, cited, 'lemma');
    this.tellClaim(running, job.address, job.kind);
    running.send(proof);
  }

  private tellClaim(running: RunningProgram, address: Address, kind: Job['kind']): void {
    if (this.told.has(address)) return;
    const { references, payload } = this.library.log.read(address);
    const statement = decodeBlock(payload, kind === 'fact' ? 'sequent' : 'proposition');
    this.tellTheory(running, references[0]);
    this.tell(running, address, () => this.messages.claim(address, references[0], statement));
  }

  private tellTheory(running: RunningProgram, address: Address): void {
    if (this.told.has(address)) return;
    const { references } = this.library.log.read(address);
    for (const parent of references) this.tellTheory(running, parent);
    const delta = this.library.deltaOf(address);
    this.tell(running, address, () => this.messages.theory(address, references, delta));
  }

  /** A message that cannot be written stays unknown, so every proof that needs it is refuted. */
  private tell(running: RunningProgram, address: Address, write: () => void): void {
    this.told.add(address);
    try {
      write();
      running.send(this.wire.take());
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      this.wire.take();
    }
  }

  stop(): void {
    this.running?.stop();
    this.running = undefined;
    this.told.clear();
  }
}
