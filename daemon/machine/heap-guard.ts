import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8';
import { RunError } from '../base/errors.js';

const BYTES_BETWEEN_LOOKS = 1024 * 1024;
/** The rest is for garbage and for the report. */
const USABLE_SHARE = 0.7;
/** V8 counts its young generation in the limit, but nothing stays there. */
const YOUNG_BYTES = 48 * 1024 * 1024;

let sinceLook = 0;

/** Notes that about this much was kept, and throws before V8 would end the process for want of heap. */
export function guardHeap(bytes: number): void {
  sinceLook += bytes;
  if (sinceLook < BYTES_BETWEEN_LOOKS) return;
  sinceLook = 0;
  const used = getHeapSpaceStatistics().reduce(
    (sum, space) => sum + (space.space_name.startsWith('new_') ? 0 : space.space_used_size),
    0,
  );
  const limit = getHeapStatistics().heap_size_limit - YOUNG_BYTES;
  if (used < USABLE_SHARE * limit) return;
  throw new RunError(
    `the stream is too large for a heap of ${Math.round(limit / 2 ** 20)} MB: raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES`,
  );
}
