/** The run cannot go on, for a reason that the message explains to the user. The exit status is 2. */
export class RunError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For reading what may be missing, damaged or just deleted by another run. */
export function orElse<T, Fallback>(read: () => T, fallback: Fallback): T | Fallback {
  try {
    return read();
  } catch {
    return fallback;
  }
}
