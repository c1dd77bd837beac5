// Owns: once a command line names an output, no earlier run's result is left under that name.
//
// A line that is refused may have its words mixed up, as in `replay --json my.rec`. So this goes by
// the words alone, and touches only files that are what their flag writes.
import {
  accessSync,
  closeSync,
  constants,
  lstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { isRecording } from '../../protocol/recording.js';
import { UNFINISHED_RECORDING } from '../recordings/recording-writer.js';
import { staticPage } from '../dashboard/html.js';
import { messageOf, RunError } from '../base/errors.js';
import { junitReport } from '../report/junit.js';
import { UNFINISHED, unfinishedReport } from '../report/report.js';
import { jsonText } from './output.js';

const HEAD_BYTES = 4096;

interface ReportKind {
  readonly isIn: (head: string, file: string) => boolean;
  readonly unfinished: (head: string) => string;
}

const JSON_REPORT: ReportKind = {
  isIn: head => /^\{\s*"(complete|passed|task|release)":/.test(head),
  unfinished: head =>
    jsonText(
      /^ "(theorems|error)":/m.test(head) && !/^ "passed":/m.test(head)
        ? unfinishedReport()
        : { complete: false, passed: false, error: UNFINISHED },
    ),
};

const REPORT_KINDS: Record<string, ReportKind> = {
  '--json': JSON_REPORT,
  '--audit-json': JSON_REPORT,
  '--junit': {
    isIn: head => head.includes('<testsuites name="isacheck"'),
    unfinished: () => junitReport(unfinishedReport()),
  },
  '--html': {
    isIn: head => /^<!doctype html>.*isacheck/is.test(head),
    unfinished: () => staticPage(unfinishedReport()),
  },
  '--csv': { isIn: (_, file) => /\.csv$/i.test(file), unfinished: () => '' },
};

function valuesOf(flag: string, words: readonly string[]): string[] {
  return words.flatMap((word, index) => {
    if (word.startsWith(`${flag}=`)) return [word.slice(flag.length + 1)];
    return words[index - 1] === flag ? [word] : [];
  });
}

/** Nothing if it is no regular file that may be written: the command then refuses it, or writes through it. */
function headOf(file: string): Buffer | undefined {
  try {
    if (!statSync(file).isFile()) return undefined;
    accessSync(file, constants.W_OK);
    const descriptor = openSync(file, 'r');
    const head = Buffer.alloc(HEAD_BYTES);
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return head.subarray(0, length);
  } catch {
    return undefined;
  }
}

/** Marks as incomplete the reports that these words name. */
export function voidReports(words: readonly string[]): void {
  for (const [flag, { isIn, unfinished }] of Object.entries(REPORT_KINDS)) {
    for (const file of valuesOf(flag, words)) {
      const head = headOf(file)?.toString();
      if (head !== undefined && isIn(head, file)) writeFileSync(file, unfinished(head));
    }
  }
}

function freeName(file: string): string {
  for (let number = 1; ; number++) {
    const name = `${file}.previous${number > 1 ? `-${number}` : ''}`;
    if (!lstatSync(name, { throwIfNoEntry: false })) return name;
  }
}

/**
 * Moves a recording to a name that nothing has, and returns that. In its place stays one that every
 * reader refuses, so a link to it still leads somewhere.
 */
export function setRecordingAside(file: string): string | undefined {
  const head = headOf(file);
  if (!head || !isRecording(head) || head.equals(UNFINISHED_RECORDING)) return undefined;
  const target = lstatSync(file).isSymbolicLink() ? realpathSync(file) : file;
  const kept = freeName(target);
  try {
    renameSync(target, kept);
    writeFileSync(target, UNFINISHED_RECORDING);
  } catch (error) {
    throw new RunError(`the earlier recording ${file} cannot be moved aside: ${messageOf(error)}`);
  }
  return kept;
}

export const keptText = (kept: string): string => `the earlier recording is kept as ${kept}`;

/** The same for a command line that was refused. To other commands a recording is an input. */
export function setRecordingsAside(words: readonly string[]): string[] {
  if (words[0] !== 'check') return [];
  return valuesOf('--record', words).flatMap(file => setRecordingAside(file) ?? []);
}
