import { COMMAND, ERROR_MARK, splitErrors } from '../isabelle/run/index.js';
import { Fault } from './fault.js';

const MAX_REASON_LINES = 12;
const MAX_LINE_LENGTH = 400;
const POSITION = /\(line (\d+) of "([^"\n]*)"\)/g;

const shortened = (line: string): string =>
  line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;

/** Without an error, the last line counts. */
function linesOfFirstError(log: string): string[] {
  const all = log.split('\n').filter(line => !/^(\*\*\*)?\s*$/.test(line));
  const errors = splitErrors(all.filter(line => line.startsWith(`${ERROR_MARK} `)));
  return errors.at(0) ?? [all.at(-1) ?? 'Isabelle failed without a word'];
}

/** The first error in the output of a build. `locate` turns Isabelle's paths into the user's. */
export function firstError(log: string, locate: (path: string) => string): Fault {
  const lines = linesOfFirstError(log);
  const [position] = lines.join('\n').matchAll(POSITION);
  const place = position && { file: locate(position[2]), line: Number(position[1]) };
  const told = lines
    .filter((line, index) => index === 0 || !COMMAND.test(line))
    .map(line => (position ? line.replace(` ${position[0]}`, '') : line))
    .map(line => line.replace(POSITION, (_, number, path) => `(${locate(path)}:${number})`));
  const shown = told.length > MAX_REASON_LINES ? [...told.slice(0, MAX_REASON_LINES), '…'] : told;
  return new Fault(shown.map(shortened).join('\n'), place);
}
