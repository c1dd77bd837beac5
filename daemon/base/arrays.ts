import { append } from './lists.js';

/** What is kept between contexts. The arrays of a huge proof are left to the garbage collector. */
const MAX_KEPT_BYTES = 64 * 1024 * 1024;

/**
 * Arrays for one context at a time, used again by the next. Fresh ones count as external memory,
 * and V8 answers that with full collections whose threads take a core from another worker.
 */
export class ArrayRecycler {
  private readonly byLength = new Map<number, Int32Array[]>();
  private readonly lent: Int32Array[] = [];
  private keptBytes = 0;

  /**
   * Nothing, beyond what is kept: an array of the store's own takes memory only where it is used.
   */
  readonly take = (length: number): Int32Array | undefined => {
    let array = this.byLength.get(length)?.pop();
    if (!array) {
      if (this.keptBytes + 4 * length > MAX_KEPT_BYTES) return undefined;
      array = new Int32Array(length);
      this.keptBytes += array.byteLength;
    }
    this.lent.push(array);
    return array;
  };

  /** The context that took the arrays must never be used again. */
  takeBack(): void {
    for (const array of this.lent.splice(0)) append(this.byLength, array.length, array);
  }
}
