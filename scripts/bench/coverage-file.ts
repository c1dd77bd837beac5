// docs/coverage.csv has a row for each session of the distribution, in the order of their names.
// No cell has a comma, so none is quoted.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { PACKAGE_ROOT } from '../../daemon/base/paths.js';
import { writeWhole } from '../../daemon/base/whole-file.js';

export const COVERAGE_FILE = join(PACKAGE_ROOT, 'docs/coverage.csv');

export const KINDS = [
  'verified',
  'generated',
  'apart',
  'oracle',
  'tainted',
  'unchecked',
  'rejected',
] as const;
export type Kind = (typeof KINDS)[number];

const amount = z
  .string()
  .regex(/^\d+(\.\d+)?$/, 'a number is expected')
  .transform(Number);
const measuredRow = z.object({
  session: z.string().min(1),
  release: z.string().min(1),
  run: z.enum(['complete', 'failed']),
  theorems: amount,
  ...(Object.fromEntries(KINDS.map(kind => [kind, amount])) as Record<Kind, typeof amount>),
  /** What rests on this oracle counts as `apart`. */
  apartOracle: z.string(),
  seconds: amount,
  gigabytes: amount,
  daemonGigabytes: amount,
});
const COLUMNS = Object.keys(measuredRow.shape) as (keyof MeasuredRow)[];

export type MeasuredRow = z.infer<typeof measuredRow>;
/** A session that was never run has only its name. */
export type CoverageRow = MeasuredRow | { readonly session: string };

export const isMeasured = (row: CoverageRow): row is MeasuredRow => 'run' in row;

function parseRow(line: string, place: string): CoverageRow {
  const cells = line.split(',');
  if (cells.length !== COLUMNS.length)
    throw new Error(`${place}: ${COLUMNS.length} cells are expected`);
  if (cells.slice(1).every(cell => cell === '')) return { session: cells[0] };
  const fields = Object.fromEntries(COLUMNS.map((column, i) => [column, cells[i]]));
  const parsed = measuredRow.safeParse(fields);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new Error(`${place}: ${path.join('.')}: ${message}`);
}

function rowText(row: Partial<MeasuredRow>): string {
  const cells = COLUMNS.map(column => String(row[column] ?? ''));
  const unfit = cells.find(cell => /[,"\r\n]/.test(cell));
  if (unfit !== undefined)
    throw new Error(`${JSON.stringify(unfit)} cannot be a cell of the coverage file`);
  return cells.join(',');
}

export function readCoverage(file: string): CoverageRow[] {
  const [head, ...lines] = readFileSync(file, 'utf8').trimEnd().split(/\r?\n/);
  if (head !== COLUMNS.join(','))
    throw new Error(`${file}:1: the columns are not ${COLUMNS.join(',')}`);
  return lines.map((line, i) => parseRow(line, `${file}:${i + 2}`));
}

/** A measured row replaces that of its session. A bare name is added if it is new. All others stay. */
export function updateCoverage(file: string, news: readonly CoverageRow[]): void {
  const earlier = existsSync(file) ? readCoverage(file) : [];
  const rows = new Map(earlier.map(row => [row.session, row]));
  for (const row of news) if (isMeasured(row) || !rows.has(row.session)) rows.set(row.session, row);
  const sorted = [...rows.values()].sort((a, b) => (a.session < b.session ? -1 : 1));
  writeWhole(file, `${[COLUMNS.join(','), ...sorted.map(rowText)].join('\n')}\n`);
}
