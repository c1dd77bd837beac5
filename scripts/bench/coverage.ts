// Checks the sessions of the distribution one by one, and writes a table with a row for each.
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
import { coverageTable, type SessionResult, sessionResult } from './coverage-table.js';
import { measureIsacheck } from './measure.js';

interface Options {
  readonly output: string;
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
  const measured = await measureIsacheck(['check', '--scope', 'selected', '--json', file, name], 2);
  const report = JSON.parse(readFileSync(file, 'utf8')) as Report;
  if (report.error?.startsWith('interrupted')) throw new Error(report.error);
  return sessionResult(name, report, measured, options.apart);
}

async function cover(names: string[], options: Options): Promise<void> {
  const catalogue = new Catalogue(await inspectIsabelle(), [], []);
  const plan = planSessions(catalogue, { all: true });
  const all = plan.map(({ name }) => name);
  const wanted = names.length > 0 ? names : inOrder(catalogue, plan);
  mkdirSync(options.output, { recursive: true });
  const fileOf = (name: string): string => join(options.output, `${name}.result.json`);
  const writeTable = (): void => {
    const results = all
      .filter(name => existsSync(fileOf(name)))
      .map(name => JSON.parse(readFileSync(fileOf(name), 'utf8')) as SessionResult);
    const seconds = Object.fromEntries(results.map(result => [result.name, result.seconds]));
    writeFileSync(join(options.output, 'table.md'), coverageTable(results, all, options.apart));
    writeFileSync(join(options.output, 'seconds.json'), JSON.stringify(seconds));
  };

  writeTable();
  // Ancestors go first, so that each row has the time of its own session alone.
  for (const { name } of options.run ? wanted.flatMap(each => catalogue.chain(each)) : []) {
    if (existsSync(fileOf(name))) continue;
    const result = await measureSession(name, options);
    writeFileSync(fileOf(name), JSON.stringify(result));
    writeTable();
    console.error(`${name}: ${result.error ?? `${Math.round(result.seconds)} s`}`);
  }
}

await new Command('npm run coverage --')
  .description('Check the distribution, session by session. A second call goes on where one ended.')
  .argument('[session...]', 'the sessions to check (default: all)')
  .option(
    '--output <dir>',
    'where table.md and the results go',
    path => resolve(path),
    'bench-results/coverage',
  )
  .option('--apart <oracle>', 'count what rests on this oracle in a column of its own')
  .option('--no-run', 'only write the table')
  .action(cover)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 2;
  });
