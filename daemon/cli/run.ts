import { ProtocolError } from '../../protocol/errors.js';
import { isOnNetwork } from '../machine/network.js';
import { ProofCache, storeFailure, usersDirectory } from '../cache/proof-cache.js';
import { messageOf, RunError } from '../base/errors.js';
import { BuildFailure, Progress } from '../isabelle/run/index.js';
import { Claim } from '../isabelle/builds/index.js';
import { Ledger } from '../ledger/ledger.js';
import { isDisputed } from '../ledger/verdicts.js';
import { cacheDirectory } from '../base/paths.js';
import { Pool } from '../pool/pool.js';
import { classifyAxioms } from '../report/plain-axioms.js';
import type { CheckingOptions } from './options.js';
import { withReading } from '../reading/index.js';

export interface Run {
  readonly ledger: Ledger;
  /** Why the run failed. The ledger then holds what was finished. */
  readonly error?: string;
  /** Present if nothing is wrong but that some sessions were not built. */
  readonly unbuilt?: BuildFailure;
}

/** Aborts on Ctrl-C and its like, until `dispose` is called. A second one ends the process at once. */
export function interruption(): { signal: AbortSignal; dispose: () => void } {
  const controller = new AbortController();
  const names = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const onSignal = (name: string): void => {
    if (controller.signal.aborted) process.exit(2);
    controller.abort(new RunError(`interrupted by ${name}`));
  };
  for (const name of names) process.on(name, onSignal);
  return {
    signal: controller.signal,
    dispose: () => names.forEach(name => process.off(name, onSignal)),
  };
}

export function openPool(
  { workers, proofTimeout, proofMemory, certifier }: CheckingOptions,
  initialWorkers?: number,
): Pool {
  const limits = { seconds: proofTimeout, megabytes: proofMemory };
  return new Pool(workers, limits, initialWorkers, certifier);
}

/** For a user of the database whose life the kernel cannot vouch for. */
const DATABASE_PATIENCE_SECONDS = 15 * 60;

/**
 * LMDB's locks go by process ids, so they work within one machine and one container only. A run goes
 * without it on a cache that machines share, and while a run in another container has it open.
 */
export function openProofCache({ cache, sharedCache }: CheckingOptions): ProofCache | undefined {
  const directory = cacheDirectory();
  if (!cache || sharedCache || isOnNetwork(directory)) return undefined;
  let claim: Claim | undefined;
  try {
    claim = Claim.share(usersDirectory(directory), DATABASE_PATIENCE_SECONDS);
  } catch (error) {
    throw storeFailure(directory, 'opened', error);
  }
  return claim && new ProofCache(directory, claim);
}

function disagreement({ entries }: Ledger): string | undefined {
  const disputed = entries.filter(isDisputed);
  if (disputed.length === 0) return undefined;
  const [{ name, theory }] = disputed;
  return (
    `the kernel and the verified checker disagree on ${disputed.length} of the proofs, ` +
    `first on ${name || `an anonymous lemma of ${theory.name}`}. Please report it, with a recording`
  );
}

/** The one checking path: `fill` puts streams into a ledger, and all of it is checked. */
export async function runChecks(
  options: CheckingOptions,
  fill: (ledger: Ledger, progress: Progress, signal: AbortSignal) => Promise<void>,
  notes: NodeJS.WritableStream = process.stderr,
): Promise<Run> {
  const cache = openProofCache(options);
  // With a cache there is often little to check.
  const pool = openPool(options, options.cache ? 1 : undefined);
  const ledger = new Ledger(pool, {
    cache,
    snapshots: options.cache,
    sharedCache: options.sharedCache,
    trust: options.trust,
    notate: withReading,
  });
  const progress = new Progress(ledger, notes);
  const { signal, dispose } = interruption();
  signal.addEventListener('abort', () => {
    ledger.abandon(signal.reason as Error);
    void pool.close();
  });
  let error: string | undefined;
  let unbuilt: BuildFailure | undefined;
  try {
    await fill(ledger, progress, signal);
    await ledger.settled();
  } catch (caught) {
    error =
      caught instanceof ProtocolError
        ? `the stream is broken: ${caught.message}`
        : messageOf(caught);
    if (caught instanceof BuildFailure) unbuilt = caught;
    else for (const line of progress.heldBack()) progress.note(line);
    // What had arrived whole still gets its verdict.
    await ledger.settled().catch(() => undefined);
  }
  error ??= disagreement(ledger);
  progress.stop();
  await pool.close();
  try {
    if (options.namesAxioms) classifyAxioms(ledger, cache);
  } catch (caught) {
    error ??= messageOf(caught);
  }
  await cache?.close().catch((caught: unknown) => {
    error ??= messageOf(caught);
  });
  dispose();
  return { ledger, error, unbuilt };
}
