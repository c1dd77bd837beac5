import { RunError } from '../base/errors.js';

export interface Place {
  /** As the user would name it. */
  readonly file: string;
  readonly line?: number;
}

/** Why a task or an answer cannot be read or built. */
export class Fault extends RunError {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

export function placeText({ file, line }: Place): string {
  return line ? `${file}:${line}` : file;
}

/** Runs a parser of daemon/isabelle, whose errors start with the file and the line. */
export function parsing<T>(file: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof RunError) || !error.message.startsWith(file)) throw error;
    const [, line, reason] = /^(?::(\d+))?:? *([^]*)/.exec(error.message.slice(file.length)) ?? [];
    throw new Fault(reason, { file, line: line ? Number(line) : undefined });
  }
}
