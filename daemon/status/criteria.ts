// What it takes to pass, and which theories count as skipped or failed.
import type { Absence } from '../../protocol/messages.js';
import type { Ledger } from '../ledger/ledger.js';

export const SCOPES = ['all', 'selected'] as const;

export interface Criteria {
  /** Whose theorems are listed and count. The default is `all`. */
  readonly scope?: (typeof SCOPES)[number];
  /** Generated equations fail the run too. */
  readonly strict?: boolean;
  readonly allowSkipped?: boolean;
}

export interface AbsentTheory {
  readonly theory: string;
  readonly reason: string;
  /** Where it failed. A theory that only imports a failed one has no place. */
  readonly file?: string;
  readonly line?: number;
}

function listed(absent: readonly Absence[]): AbsentTheory[] {
  const rows = new Map<string, AbsentTheory>();
  for (const { theory, reason, file, line } of absent) {
    // Of the sessions that lack a theory, one may know where it failed.
    if (rows.get(theory)?.file !== undefined) continue;
    rows.set(theory, { theory, reason, ...(file !== undefined && { file, line }) });
  }
  return [...rows.values()];
}

type Absences = Partial<Pick<Ledger, 'absent' | 'selected'>>;

/** The theories of the selected sessions that Isabelle did not run. */
export function skippedTheories({ absent = [], selected = [] }: Absences): AbsentTheory[] {
  return listed(
    absent.filter(({ cause, session }) => cause === 'skipped' && selected.includes(session)),
  );
}

export function failedTheories({ absent = [] }: Absences): AbsentTheory[] {
  return listed(absent.filter(({ cause }) => cause === 'failed'));
}
