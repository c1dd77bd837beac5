// LMDB maps its file and trusts it, so a damaged one kills the process that uses it. A child
// process therefore reads it first, unless it is just as the last run left it on closing it.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { messageOf, orElse } from '../base/errors.js';

const PROBE_MILLISECONDS = 120_000;

const markOf = (file: string): string => `${file}-closed`;

function fingerprint(file: string): string {
  const { ino, size, ctimeNs } = statSync(file, { bigint: true });
  return [ino, size, ctimeNs, statSync(`${file}-lock`).size].join(' ');
}

function isAsLeft(file: string): boolean {
  return orElse(() => readFileSync(markOf(file), 'utf8') === fingerprint(file), false);
}

function probe(file: string): void {
  const program = fileURLToPath(new URL('./probe.js', import.meta.url));
  const { status, signal, stdout, error } = spawnSync(process.execPath, [program, file], {
    encoding: 'utf8',
    timeout: PROBE_MILLISECONDS,
  });
  if (status === 0) return;
  if (stdout) throw new Error(stdout);
  if (signal) throw new Error(`it is damaged, or its disk is full (${signal})`);
  throw new Error(messageOf(error ?? `status ${status}`));
}

/** Throws unless the database can be used. If this run then crashes, the next one probes it. */
export function demandHealthy(file: string): void {
  const isKnown = isAsLeft(file);
  rmSync(markOf(file), { force: true });
  if (!isKnown) probe(file);
}

export function markClosed(file: string): void {
  try {
    writeFileSync(markOf(file), fingerprint(file), { mode: 0o600 });
  } catch {
    // Without the mark, the next run probes.
  }
}
