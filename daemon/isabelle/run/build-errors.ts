// Isabelle's errors, each once and at the user's own file, without those that only follow from others.
import type { CheckRequest } from './check.js';
import { locate, outOfCache } from './places.js';

export const ERROR_MARK = '***';
/** A line that we add between the logs of two sessions. */
export const ERROR_END = '';
export const COMMAND = /^At command /;
/** That of a theory without its `end` has no command. */
const LAST_LINE = /^(At command|Malformed theory) /;
const CONSEQUENCE = /^Failed to load theory "/;
const POSITION = / ?\((?:line (\d+) of|file) "([^"\n]*)"\)/g;
/** A goal can fill pages. */
const MAX_LINES = 30;

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface BuildError {
  /** In the theory that has failed. */
  readonly place?: Place;
  readonly lines: readonly string[];
}

type Setting = Pick<CheckRequest, 'isabelle' | 'catalogue'>;

/** Isabelle marks no boundary between errors, but ends most with the command at which they arose. */
export function splitErrors(log: readonly string[]): string[][] {
  const errors: string[][] = [[]];
  for (const marked of log) {
    const line = marked.startsWith(ERROR_MARK) ? marked.slice(ERROR_MARK.length + 1) : marked;
    if (!CONSEQUENCE.test(line) && line.trim() !== '') errors[errors.length - 1].push(line);
    if (marked === ERROR_END || CONSEQUENCE.test(line) || LAST_LINE.test(line)) errors.push([]);
  }
  const distinct = new Map(errors.map(lines => [lines.join('\n'), lines]));
  // A proof that fails in a fork is told under its statement's command too.
  const isEcho = (lines: string[]): boolean =>
    lines.length === 1 && lines[0].startsWith('At command ');
  const told = [...distinct.values()].filter(lines => lines.length > 0);
  return told.every(isEcho) ? told : told.filter(lines => !isEcho(lines));
}

function positionsIn(text: string): Place[] {
  return [...text.matchAll(POSITION)].map(([, line, file]) => ({ file, line: Number(line ?? 1) }));
}

/** The first position within the failing command. Others may be in libraries, or in Isabelle's ML. */
function placeOf(lines: readonly string[]): Place | undefined {
  const positions = positionsIn(lines.join('\n'));
  const last = lines[lines.length - 1];
  const command = COMMAND.test(last) ? positionsIn(last).at(0) : undefined;
  if (!command) return positions.find(({ file }) => file.endsWith('.thy'));
  return positions.find(({ file, line }) => file === command.file && line >= command.line);
}

function reworded(text: string, own: Place | undefined, { isabelle, catalogue }: Setting): string {
  return text.replace(POSITION, (_, line: string | undefined, file: string, offset: number) => {
    if (file === own?.file && Number(line ?? 1) === own.line) return '';
    if (file !== 'ROOT') return ` (${locate(isabelle, file)}${line ? `:${line}` : ''})`;
    // Its lines are those of a generated file.
    const [, session = ''] = /session "([^"]*)"$/.exec(text.slice(0, offset)) ?? [];
    const entry = catalogue.sessions.get(session)?.place;
    return entry ? ` (${locate(isabelle, entry)})` : '';
  });
}

/** `log` holds the lines of the errors, and `cache` is this Isabelle's directory in the cache. */
export function buildErrors(log: readonly string[], setting: Setting, cache: string): BuildError[] {
  const { isabelle } = setting;
  return splitErrors(log.map(line => outOfCache(line, isabelle, cache))).map(lines => {
    const place = placeOf(lines);
    return {
      place: place && { ...place, file: locate(isabelle, place.file) },
      lines: lines.map(line => reworded(line, place, setting)),
    };
  });
}

export function errorLines({ place, lines }: BuildError): string[] {
  const cut = `… (-v shows all ${lines.length} lines)`;
  const [first, ...rest] =
    lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 2), cut, ...lines.slice(-1)] : lines;
  return [
    `${place ? `${place.file}:${place.line}: ` : ''}error: ${first}`,
    ...rest.map(line => `    ${line}`),
  ];
}
