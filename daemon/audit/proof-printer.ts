// A thread that prints proofs. It replays them, which recurses as deep as they are.
import { parentPort, workerData } from 'node:worker_threads';
import { decodeBlock } from '../../protocol/block.js';
import { firstAccepted } from '../elaborator/attempts.js';
import { Elaborator } from '../elaborator/elaborator.js';
import { messageOf } from '../base/errors.js';
import { checkProof, Context, readClaim } from '../kernel/index.js';
import { Library } from '../checker/library.js';
import { type Address, SharedLog } from '../checker/shared-log.js';
import { printProof } from '../print/proof.js';
import type { PrintOptions } from '../print/terms.js';

/** Beyond this, nobody reads a proof, and printing it could exhaust the memory. */
const MAX_STEPS = 1_000_000;

export interface PrintJob {
  readonly theory: Address;
  readonly statement: Address;
  readonly isFact: boolean;
  readonly proof: Uint8Array;
  readonly cites: readonly { readonly address: Address; readonly name: string }[];
  readonly options: PrintOptions;
}

export interface PrintRequest {
  readonly chunks: SharedArrayBuffer[];
  readonly jobs: readonly PrintJob[];
}

export type Printed = string[] | { readonly error: string };

function print(library: Library, job: PrintJob): Printed {
  const context = new Context(library.theory(job.theory));
  const { payload } = library.log.read(job.statement);
  const claim = readClaim(context, decodeBlock(payload, job.isFact ? 'sequent' : 'proposition'));
  const lemmas = job.cites.map(({ address, name }) => ({ ...library.lemma(address), name }));
  const lines = firstAccepted(
    new Elaborator(context),
    decodeBlock(job.proof, 'proof'),
    claim.prop,
    lemmas,
    MAX_STEPS,
    proof => {
      checkProof(context, claim, lemmas, proof);
      return printProof(context, lemmas, proof, job.options);
    },
  );
  return lines ?? { error: 'the kernel does not accept it now' };
}

const { chunks, jobs } = workerData as PrintRequest;
const library = new Library(new SharedLog(chunks));
const printed = jobs.map((job): Printed => {
  try {
    return print(library, job);
  } catch (error) {
    return { error: messageOf(error) };
  }
});
parentPort?.postMessage(printed);
