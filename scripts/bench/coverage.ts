// Checks the sessions of the distribution one by one, and renews the row of each in docs/coverage.csv.
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { messageOf } from '../../daemon/base/errors.js';
import {
  Catalogue,
  ImportGraph,
  inspectIsabelle,
  type PlannedSession,
  planSessions,
} from '../../daemon/isabelle/sessions/index.js';
import type { Report } from '../../daemon/report/report.js';
import { COVERAGE_FILE, readCoverage, updateCoverage } from './coverage-file.js';
import {
  coverageRow,
  coverageSummary,
  type SessionResult,
  sessionResult,
} from './coverage-table.js';
import { measureIsacheck } from './measure.js';

interface Options {
  readonly output: string;
  readonly data: string;
  readonly apart?: string;
  readonly run: boolean;
}

/** The group `main` first, and then the smallest first. */
function inOrder(catalogue: Catalogue, plan: readonly PlannedSession[]): string[] {
  const graph = new ImportGraph(catalogue);
  const bytes = ({ groups }: PlannedSession): number =>
    groups
      .flatMap(({ loads }) => loads)
      .reduce((sum, theory) => sum + statSync(graph.fileOf(theory) as string).size, 0);
  const rank = ({ original }: PlannedSession): number => (original.groups.includes('main') ? 0 : 1);
  return plan
    .map(session => ({ name: session.name, rank: rank(session), bytes: bytes(session) }))
    .sort((a, b) => a.rank - b.rank || a.bytes - b.bytes)
    .map(({ name }) => name);
}

async function measureSession(name: string, options: Options): Promise<SessionResult> {
  const file = join(options.output, 'report.json');
  rmSync(file, { force: true });
  // In a cache that other runs have filled, a row would get the time of a cached run.
  const env = { ISACHECK_CACHE: join(options.output, 'cache') };
  const measured = await measureIsacheck(
    ['check', '--scope', 'selected', '--json', file, name],
    2,
    env,
  );
  const report = JSON.parse(readFileSync(file, 'utf8')) as Report;
  if (report.error?.startsWith('interrupted')) throw new Error(report.error);
  return sessionResult(name, report, measured, options.apart);
}

async function cover(names: string[], options: Options): Promise<void> {
  const isabelle = await inspectIsabelle();
  const catalogue = new Catalogue(isabelle, [], []);
  const plan = planSessions(catalogue, { all: true });
  const wanted = names.length > 0 ? names : inOrder(catalogue, plan);
  // Ancestors go first, so that each row has the time of its own session alone.
  const sessions = wanted.flatMap(name => catalogue.chain(name));
  mkdirSync(options.output, { recursive: true });
  updateCoverage(
    options.data,
    plan.map(({ name }) => ({ session: name })),
  );
  for (const { name } of sessions) {
    const resultFile = join(options.output, `${name}.result.json`);
    if (existsSync(resultFile)) continue;
    const result = await measureSession(name, options);
    updateCoverage(options.data, [coverageRow(result, isabelle.name, options.apart)]);
    writeFileSync(resultFile, JSON.stringify(result));
    console.error(`${name}: ${result.error ?? `${Math.round(result.seconds)} s`}`);
  }
}

async function main(names: string[], options: Options): Promise<void> {
  if (options.run) await cover(names, options);
  console.log(coverageSummary(readCoverage(options.data)));
}

await new Command('npm run coverage --')
  .description('Check the distribution, session by session. A second call goes on where one ended.')
  .argument('[session...]', 'the sessions to check (default: all)')
  .option(
    '--output <dir>',
    "where the cache and each session's faults go. Delete it to measure afresh.",
    path => resolve(path),
    resolve('bench-results/coverage'),
  )
  .option('--data <file>', 'the file whose rows are renewed', COVERAGE_FILE)
  .option('--apart <oracle>', 'count what rests on this oracle in a column of its own')
  .option('--no-run', 'only print the summary for docs/performance.md')
  .action(main)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 2;
  });
