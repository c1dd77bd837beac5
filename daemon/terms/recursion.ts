// Recursion that no depth of a term can overflow.
/** A recursive function as a generator. It yields each recursive call, and gets its result back. */
export type Recursion<T> = Generator<Recursion<T>, T, T>;

/**
 * Runs it with its frames on the heap. The kernel has a thread with a large stack and the audit has
 * none, so nothing here may recurse over a term or along definitions in any other way.
 */
export function run<T>(root: Recursion<T>): T {
  const frames = [root];
  let value = undefined as T;
  while (frames.length > 0) {
    const step = frames[frames.length - 1].next(value);
    if (step.done) {
      frames.pop();
      value = step.value;
    } else {
      frames.push(step.value);
    }
  }
  return value;
}
