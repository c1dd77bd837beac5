import { readFileSync, type Stats, statSync } from 'node:fs';
import { messageOf, orElse, RunError } from '../../base/errors.js';

function statOf(path: string): Stats | undefined {
  return orElse(() => statSync(path, { throwIfNoEntry: false }), undefined);
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isDirectory = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

/** A byte-order mark, of UTF-8 or UTF-16, or the zero byte in the first character of UTF-16. */
const FOREIGN_ENCODING = /^(\ufeff|\ufffd\ufffd|[^]?\0)/;

/** Isabelle reads these files too, so it would not help to be more lenient than it is. */
export function readSource(file: string): string {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw new RunError(`${file} cannot be read: ${messageOf(error)}`);
  }
  if (FOREIGN_ENCODING.test(text))
    throw new RunError(
      `${file}: Isabelle reads only UTF-8 without a byte-order mark. Save the file that way.`,
    );
  return text;
}
