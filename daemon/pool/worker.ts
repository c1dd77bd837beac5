import { Certifier, type Question, withAnswer } from '../certify/certifier.js';
import { Checker } from '../checker/checker.js';
import type { Job, Result } from '../checker/jobs.js';
import { Library } from '../checker/library.js';
import { type Batch, type PackedResults, packResults, unpackJobs } from './packing.js';
import { SharedLog } from '../checker/shared-log.js';
import { printRejection } from '../print/failure.js';

const MAX_LIBRARIES = 32;

/** By log, least recently used first. One that was dropped is built again from its log. */
const libraries = new Map<number, Library>();
let checker: Checker | undefined;
/** A pool that certifies serves one run, so the certifier of another library is not kept. */
let certifier: Certifier | undefined;

/** The verified checker gets the proofs that the kernel has accepted. */
async function runCertified(
  checker: Checker,
  certifier: Certifier,
  jobs: Job[],
): Promise<Result[]> {
  const asked: { place: number; question: Question }[] = [];
  const results = jobs.map((job, place) =>
    checker.run(certifier.library, job, proof => {
      asked.push({ place, question: certifier.question(job, proof) });
    }),
  );
  const answers = await certifier.ask(asked.map(({ question }) => question));
  asked.forEach(({ place }, i) => {
    results[place] = { ...results[place], outcome: withAnswer(results[place].outcome, answers[i]) };
  });
  return results;
}

export default async function runBatch(batch: Batch): Promise<PackedResults> {
  const { logId, chunks, limits, jobs } = batch;
  const log = new SharedLog(chunks);
  const library = libraries.get(logId) ?? new Library(log);
  library.log = log;
  libraries.delete(logId);
  libraries.set(logId, library);
  if (libraries.size > MAX_LIBRARIES) libraries.delete(libraries.keys().next().value as number);
  checker ??= new Checker(limits, printRejection);
  if (batch.certifier) {
    if (certifier?.library !== library) {
      certifier?.stop();
      certifier = new Certifier(batch.certifier, limits, library);
    }
    return packResults(await runCertified(checker, certifier, unpackJobs(jobs)));
  }
  const results: Result[] = [];
  for (const job of unpackJobs(jobs)) results.push(checker.run(library, job));
  return packResults(results);
}
