import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Argument, Command } from 'commander';
import { messageOf } from '../../daemon/base/errors.js';
import { inspectIsabelle } from '../../daemon/isabelle/sessions/index.js';
import { chart } from './chart.js';
import { measureRow, type RowResult } from './row.js';
import { ROWS } from './rows.js';
import { measureScaling } from './scaling.js';
import { markdown } from './table.js';

async function bench(
  names: string[],
  options: { output: string; isabelle?: string },
): Promise<void> {
  const isabelle = await inspectIsabelle(options.isabelle);
  const output = resolve(options.output);
  mkdirSync(output, { recursive: true });
  const machine = `${isabelle.name}, Node ${process.versions.node}, ${availableParallelism()} cores (${cpus()[0].model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
  const results = { machine, rows: [] as RowResult[], scaling: await measureScaling() };
  const chosen =
    names.length > 0 ? names.flatMap(name => ROWS.filter(row => row.name === name)) : ROWS;
  for (const row of chosen) {
    // Written after each row, so that a run that is cut short keeps what it has.
    results.rows.push(await measureRow(isabelle, row, output, text => console.error(text)));
    results.rows.sort(
      (a, b) =>
        ROWS.findIndex(({ name }) => name === a.name) -
        ROWS.findIndex(({ name }) => name === b.name),
    );
    writeFileSync(join(output, 'table.json'), `${JSON.stringify(results, null, 1)}\n`);
    writeFileSync(join(output, 'table.md'), markdown(results));
    writeFileSync(join(output, 'chart.svg'), chart(results.rows));
  }
  console.log(markdown(results));
}

await new Command('npm run bench --')
  .description("Measure the paper's table and the speed ratios. Keep the machine idle meanwhile.")
  .addArgument(
    new Argument('[row...]', 'the rows to measure (default: all)').choices(
      ROWS.map(row => row.name),
    ),
  )
  .option(
    '--output <dir>',
    'where table.md, table.json, chart.svg and the recordings go',
    'bench-results',
  )
  .option('--isabelle <path>', 'the isabelle program or its installation')
  .action(bench)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 2;
  });
