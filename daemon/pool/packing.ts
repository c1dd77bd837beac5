// Jobs and results cross between threads in a few flat arrays. Cloning them object by object would
// cost more than checking the many tiny proofs.
import type { Program } from '../certify/program.js';
import type { Job, Outcome, ProofLimits, Result } from '../checker/jobs.js';

const KINDS = ['theory', 'lemma', 'fact'] as const;
const NO_PROOF = -1;
const JOB_WORDS = 4;
const RESULT_WORDS = 4;

export interface PackedJobs {
  /** For each job: its kind, its address, the length of its proof, the number of cites, and those. */
  readonly words: Float64Array;
  readonly proofs: Uint8Array;
}

export interface PackedResults {
  /** For each result: the place of its outcome, its two times, and its steps. */
  readonly words: Float64Array;
  readonly outcomes: readonly Outcome[];
}

/** The proofs are copied, so that nothing holds on to the buffers in which they arrived. */
export function packJobs(jobs: readonly Job[]): PackedJobs {
  const words = new Float64Array(jobs.reduce((sum, job) => sum + JOB_WORDS + job.cites.length, 0));
  const proofs = new Uint8Array(jobs.reduce((sum, job) => sum + (job.proof?.length ?? 0), 0));
  let word = 0;
  let byte = 0;
  for (const { kind, address, cites, proof } of jobs) {
    words.set([KINDS.indexOf(kind), address, proof?.length ?? NO_PROOF, cites.length], word);
    words.set(cites, word + JOB_WORDS);
    word += JOB_WORDS + cites.length;
    if (!proof) continue;
    proofs.set(proof, byte);
    byte += proof.length;
  }
  return { words, proofs };
}

export function unpackJobs({ words, proofs }: PackedJobs): Job[] {
  const jobs: Job[] = [];
  let word = 0;
  let byte = 0;
  while (word < words.length) {
    const length = words[word + 2];
    const cites: number[] = [];
    for (let i = 0; i < words[word + 3]; i++) cites.push(words[word + JOB_WORDS + i]);
    const proof = length === NO_PROOF ? undefined : proofs.subarray(byte, byte + length);
    jobs.push({ kind: KINDS[words[word]], address: words[word + 1], cites, proof });
    word += JOB_WORDS + cites.length;
    byte += proof?.length ?? 0;
  }
  return jobs;
}

export function packResults(results: readonly Result[]): PackedResults {
  const words = new Float64Array(RESULT_WORDS * results.length);
  const outcomes: Outcome[] = [];
  const places = new Map<string, number>();
  results.forEach(({ outcome, milliseconds, kernelMilliseconds, steps }, i) => {
    const text = JSON.stringify(outcome);
    if (!places.has(text)) {
      places.set(text, outcomes.length);
      outcomes.push(outcome);
    }
    const place = places.get(text) as number;
    words.set([place, milliseconds, kernelMilliseconds, steps], RESULT_WORDS * i);
  });
  return { words, outcomes };
}

export function unpackResults({ words, outcomes }: PackedResults): Result[] {
  const results: Result[] = [];
  for (let word = 0; word < words.length; word += RESULT_WORDS)
    results.push({
      outcome: outcomes[words[word]],
      milliseconds: words[word + 1],
      kernelMilliseconds: words[word + 2],
      steps: words[word + 3],
    });
  return results;
}

export interface Batch {
  /** Names the log. A worker keeps what it built from one log apart from all others. */
  readonly logId: number;
  readonly chunks: SharedArrayBuffer[];
  readonly limits: ProofLimits;
  /** Present if accepted proofs go to the verified checker too. */
  readonly certifier?: Program;
  readonly jobs: PackedJobs;
}
