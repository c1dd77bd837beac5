import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  COVERAGE_FILE,
  isMeasured,
  KINDS,
  readCoverage,
  updateCoverage,
} from '../../dist/scripts/bench/coverage-file.js';
import { coverageRow, coverageSummary } from '../../dist/scripts/bench/coverage-table.js';
import { ROOT, scratchDirectory } from '../support/cli.js';

const scratch = scratchDirectory();
const linesOf = file => readFileSync(file, 'utf8').split('\n');
const counts = {
  verified: 7,
  generated: 0,
  apart: 0,
  oracle: 2,
  tainted: 1,
  unchecked: 0,
  rejected: 0,
};
const rowOf = (name, error) =>
  coverageRow(
    { name, error, counts, seconds: 12.34, megabytes: { all: 1536, daemon: 200 } },
    'Isabelle2025',
  );

function copyOfFile(name) {
  const file = join(scratch, name);
  copyFileSync(COVERAGE_FILE, file);
  return file;
}

test('the page has the summary that "npm run coverage -- --no-run" prints', () => {
  const page = readFileSync(join(ROOT, 'docs/performance.md'), 'utf8');
  expect(page).toContain(`\n\n${coverageSummary(readCoverage(COVERAGE_FILE))}\n\n`);
});

test('the verdicts of each row add up to its theorems', () => {
  const rows = readCoverage(COVERAGE_FILE).filter(isMeasured);
  const totals = rows.map(row => KINDS.reduce((sum, kind) => sum + row[kind], 0));
  expect(rows).not.toEqual([]);
  expect(totals).toEqual(rows.map(({ theorems }) => theorems));
});

test('a run renews its own rows and keeps all others', () => {
  const file = copyOfFile('renewed.csv');
  updateCoverage(file, [
    rowOf('FOL'),
    rowOf('Fresh', 'it failed'),
    { session: 'ZF' },
    { session: 'Later' },
  ]);
  const [before, after] = [COVERAGE_FILE, file].map(linesOf);
  expect(after.filter(line => !before.includes(line))).toEqual([
    'FOL,Isabelle2025,complete,10,7,0,0,2,1,0,0,,12.3,1.5,0.2',
    'Fresh,Isabelle2025,failed,10,7,0,0,2,1,0,0,,12.3,1.5,0.2',
    'Later,,,,,,,,,,,,,,',
  ]);
  expect(before.filter(line => !after.includes(line))).toEqual([expect.stringMatching(/^FOL,/)]);
});

test('the summary shows failed sessions and those that were not run', () => {
  const summary = coverageSummary([rowOf('ZF'), rowOf('ZF-ex', 'it failed'), { session: 'ZF-AC' }]);
  expect(summary).toContain('| ZF… | 2 of 3, 1 failed | 20 | 14 | 0 | 4 | 2 | 0 | 0 |');
});

test.each([
  ['a cell too few', 'ZF,Isabelle2025', 'damaged.csv:2: 15 cells are expected'],
  ['an empty number', 'ZF,Isabelle2025,complete,1,1,0,0,0,0,0,0,,,1,1', 'damaged.csv:2: seconds'],
])('a file with %s is refused and left as it is', (_, line, message) => {
  const file = join(scratch, 'damaged.csv');
  const text = `${linesOf(COVERAGE_FILE)[0]}\n${line}\n`;
  writeFileSync(file, text);
  expect(() => updateCoverage(file, [rowOf('FOL')])).toThrow(message);
  expect(readFileSync(file, 'utf8')).toBe(text);
});

test('a name that would break its row is refused', () => {
  expect(() => updateCoverage(copyOfFile('comma.csv'), [rowOf('A,B')])).toThrow(
    '"A,B" cannot be a cell',
  );
});
