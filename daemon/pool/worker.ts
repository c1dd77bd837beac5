import { Checker } from '../checker/checker.js';
import type { Result } from '../checker/jobs.js';
import { Library } from '../checker/library.js';
import { type Batch, type PackedResults, packResults, unpackJobs } from './packing.js';
import { SharedLog } from '../checker/shared-log.js';
import { printRejection } from '../print/failure.js';

const MAX_LIBRARIES = 32;

/** By log, least recently used first. One that was dropped is built again from its log. */
const libraries = new Map<number, Library>();
let checker: Checker | undefined;

export default function runBatch({ logId, chunks, limits, jobs }: Batch): PackedResults {
  const log = new SharedLog(chunks);
  const library = libraries.get(logId) ?? new Library(log);
  library.log = log;
  libraries.delete(logId);
  libraries.set(logId, library);
  if (libraries.size > MAX_LIBRARIES) libraries.delete(libraries.keys().next().value as number);
  checker ??= new Checker(limits, printRejection);
  const results: Result[] = [];
  for (const job of unpackJobs(jobs)) results.push(checker.run(library, job));
  return packResults(results);
}
