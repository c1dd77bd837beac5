// The program that checks and judges one answer. It is a process of its own, so that the answer's
// limits can end it, and so that no stream can bring down the grading of the others.
import { ProtocolError } from '../../protocol/errors.js';
import type { Judgement } from '../compare/index.js';
import { messageOf } from '../base/errors.js';
import { type Examination, examine } from './examination.js';

export type Finding =
  { readonly judgement: Judgement } | { readonly error: string; readonly isBrokenStream: boolean };

const MAX_TEXT_LENGTH = 20_000;
const MAX_PROBLEMS = 100;

/** The grader keeps every finding, and an answer chooses the names in its own. */
function bounded(key: string, value: unknown): unknown {
  if (typeof value === 'string' && value.length > MAX_TEXT_LENGTH)
    return `${value.slice(0, MAX_TEXT_LENGTH)}…`;
  return Array.isArray(value) && ['problems', 'chain'].includes(key)
    ? value.slice(0, MAX_PROBLEMS)
    : value;
}

async function findingOf(examination: Examination): Promise<Finding> {
  try {
    return { judgement: await examine(examination) };
  } catch (error) {
    return { error: messageOf(error), isBrokenStream: error instanceof ProtocolError };
  }
}

process.on('disconnect', () => process.exit());
process.once('message', async (examination: Examination) => {
  process.send?.(JSON.parse(JSON.stringify(await findingOf(examination), bounded)));
});
