// Calculates how long the whole distribution takes on a cluster, and prints a table for the docs.
//   node dist/scripts/bench/cluster.js [FILE]
// The file is docs/coverage.csv, another of its form, or a .json of the form {"session": seconds}.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { messageOf } from '../../daemon/base/errors.js';
import {
  Catalogue,
  ImportGraph,
  inspectIsabelle,
  planSessions,
} from '../../daemon/isabelle/sessions/index.js';
import { COVERAGE_FILE, isMeasured, readCoverage } from './coverage-file.js';
import {
  criticalPath,
  estimate,
  secondsOn,
  type SessionSize,
  sum,
  type Task,
  totalSeconds,
} from './schedule.js';
import { count, duration, table } from './table.js';

const NODE_COUNTS = [1, 4, 16];

const hours = (seconds: number): string =>
  seconds < 7200 ? duration(seconds) : `${(seconds / 3600).toFixed(1)} h`;

/** A session's lines are those of all theories that it loads and its parent lacks. */
function sizesOf(catalogue: Catalogue): SessionSize[] {
  const graph = new ImportGraph(catalogue);
  const linesOf = (theory: string): number => {
    const file = graph.fileOf(theory);
    return file ? readFileSync(file, 'latin1').split('\n').length - 1 : 0;
  };
  return planSessions(catalogue, { all: true }).map(({ name, original, groups }) => ({
    name,
    parent: original.parent,
    logic: catalogue.chain(name).at(1)?.name ?? name,
    lines: sum(groups.flatMap(({ loads }) => loads.map(linesOf))),
  }));
}

function markdown(isabelle: string, sizes: SessionSize[], tasks: Task[]): string {
  const estimated = tasks.filter(({ isEstimated }) => isEstimated);
  const share = Math.round((100 * totalSeconds(estimated)) / totalSeconds(tasks));
  const path = criticalPath(tasks);
  const steps = path.map(
    ({ name, seconds, isEstimated }) =>
      `${name} (${hours(seconds)}${isEstimated ? ', estimated' : ''})`,
  );
  const rows = NODE_COUNTS.map(nodes => [String(nodes), hours(secondsOn(nodes, tasks))]);
  return [
    `${isabelle} has ${tasks.length} sessions, which load ${count(sum(sizes.map(({ lines }) => lines)))} lines. ` +
      `${tasks.length - estimated.length} are measured. ` +
      `${estimated.length} are estimated, and make up ${share}% of the time.`,
    table([['nodes', 'calculated time'], ...rows, ['any number', hours(totalSeconds(path))]]),
    `The critical path is ${steps.join(', ')}.`,
  ].join('\n\n');
}

function readTimes(file: string): Map<string, number> {
  if (file.endsWith('.json')) {
    const times = z.record(z.string(), z.number().nonnegative());
    return new Map(Object.entries(times.parse(JSON.parse(readFileSync(file, 'utf8')))));
  }
  const complete = readCoverage(file)
    .filter(isMeasured)
    .filter(({ run }) => run === 'complete');
  return new Map(complete.map(({ session, seconds }) => [session, seconds]));
}

async function main(file = COVERAGE_FILE): Promise<void> {
  const measured = readTimes(file);
  const isabelle = await inspectIsabelle();
  const catalogue = new Catalogue(isabelle, [], []);
  // It throws for a name that is no session.
  for (const name of measured.keys()) catalogue.get(name);
  const sizes = sizesOf(catalogue);
  console.log(markdown(isabelle.name, sizes, estimate(sizes, measured)));
}

await main(process.argv[2]).catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 2;
});
