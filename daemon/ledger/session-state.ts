// What a snapshot keeps of a checked stream. Theories and lemmas have the stream's own numbers,
// because their places in a ledger differ from run to run. It has results and no verdicts.
import type { BeginMessage, TheoryMessage } from '../../protocol/messages.js';
import type { ReadBytes } from '../cache/snapshot-file.js';
import { NO_WORK, type Outcome, type Result } from '../checker/jobs.js';
import type { Fact } from './entries.js';
import type { Columns, Remarks, Row } from './entry-table.js';
import type { Stream } from './session-stream.js';

export interface SessionState {
  readonly begin: BeginMessage;
  readonly theories: readonly TheoryMessage[];
  /** With those of the ancestors, and those that are trusted. */
  readonly factCount: number;
  /** Here `cites` holds numbers of lemmas. */
  readonly columns: Columns;
  /** These three have an item for each row. */
  readonly names: readonly string[];
  readonly theoryNumbers: Uint32Array;
  readonly outcomeNumbers: Uint32Array;
  readonly outcomes: readonly Outcome[];
  /** By row. */
  readonly remarks: ReadonlyMap<number, Remarks>;
  /** In order, each with its row. */
  readonly facts: readonly (Omit<Fact, 'entry'> & { readonly entry: number })[];
}

function numbered<T>(items: Iterable<T>): Map<T, number> {
  return new Map([...new Set(items)].map((item, number) => [item, number]));
}

function outcomeOf({ result }: Row): Outcome {
  if (!result) throw new Error('a snapshot is taken of an entry that has no result');
  return result.outcome;
}

function remarksOf(rows: readonly Row[]): Map<number, Remarks> {
  const remarks = new Map<number, Remarks>();
  for (const { index, oracle, missing, reproof } of rows)
    if ((oracle ?? missing ?? reproof) !== undefined)
      remarks.set(index, { oracle, missing, reproof });
  return remarks;
}

/** The stream has ended, and each of its entries has a result. */
export function captureState(stream: Stream): SessionState {
  const { rows, facts, columns } = stream.table;
  const lemmaNumbers = new Uint32Array(stream.ledger.entries.length);
  for (let number = 0; number < stream.lemmas.length; number++)
    lemmaNumbers[stream.lemmas.get(number).place] = number;
  const theoryNumbers = numbered(stream.theories.toArray());
  const outcomeNumbers = numbered(rows.map(outcomeOf));
  return {
    begin: stream.begin,
    theories: stream.theories.own.map(theory => theory.message),
    factCount: stream.factCount,
    columns: { ...columns, cites: columns.cites.map(place => lemmaNumbers[place]) },
    names: rows.map(row => row.name),
    theoryNumbers: Uint32Array.from(rows, row => theoryNumbers.get(row.theory) as number),
    outcomeNumbers: Uint32Array.from(rows, row => outcomeNumbers.get(outcomeOf(row)) as number),
    outcomes: [...outcomeNumbers.keys()],
    remarks: remarksOf(rows),
    facts: facts.map(fact => ({ ...fact, entry: (fact.entry as Row).index })),
  };
}

function reviveRows({ table, theories, lemmas }: Stream, state: SessionState): void {
  const { names, theoryNumbers, outcomeNumbers, remarks, facts } = state;
  const results = state.outcomes.map((outcome): Result => ({ outcome, ...NO_WORK }));
  for (let index = 0; index < names.length; index++) {
    const theory = theories.get(theoryNumbers[index]);
    const row = table.nextRow(theory, names[index], remarks.get(index));
    row.result = results[outcomeNumbers[index]];
    const fact = facts.at(table.facts.length);
    if (fact?.entry === index) table.facts.push({ ...fact, entry: row });
    else lemmas.push(row);
  }
}

function revivedColumns({ lemmas }: Stream, { columns }: SessionState): Columns {
  const places = new Uint32Array(lemmas.length);
  for (let number = 0; number < places.length; number++) places[number] = lemmas.get(number).place;
  const { cites } = columns;
  for (let i = 0; i < cites.length; i++) cites[i] = places[cites[i]];
  return columns;
}

/** Fills a stream that has just begun, and ends it. It uses `state` up. */
export function reviveState(stream: Stream, state: SessionState, statements: ReadBytes): void {
  for (const message of state.theories) stream.addTheory(message, true);
  reviveRows(stream, state);
  stream.table.adopt(revivedColumns(stream, state), statements);
  stream.factCount = state.factCount;
  stream.ended = true;
  stream.ledger.addRestored(stream.table);
}
