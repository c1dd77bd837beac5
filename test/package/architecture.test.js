import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { CHECKER_FOLDERS } from '../../dist/daemon/cache/keys.js';
import { LAYERS } from '../../eslint.config.js';
import { ROOT } from '../support/cli.js';

const PAGE = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
const DAEMON = join(ROOT, 'dist/daemon');

const sectionOf = title => PAGE.split(/^## /m).find(section => section.startsWith(`${title}\n`));

/** The folders that the first column of a section's table names. */
const describedIn = title =>
  [...sectionOf(title).matchAll(/^\| `(\S+)\/` \|/gm)].map(row => row[1]);

/** Those that hold files. One within such a folder is a part of it. */
function foldersBelow(directory) {
  return readdirSync(directory, { withFileTypes: true })
    .filter(entry => entry.isDirectory())
    .flatMap(({ name }) => {
      const entries = readdirSync(join(directory, name), { withFileTypes: true });
      if (entries.some(entry => entry.isFile())) return [name];
      return foldersBelow(join(directory, name)).map(inner => `${name}/${inner}`);
    });
}

test('the page draws the order of the lint rule, and gives each folder its job', () => {
  const [, drawing] = /```text\n([^]*?)\n```/.exec(sectionOf('The folders'));
  expect(drawing.split('\n').map(line => line.split(/ +/))).toEqual(LAYERS);
  expect(describedIn('The folders').sort()).toEqual(LAYERS.flat().sort());
});

test('the lint rule has every folder', () => {
  const folders = ['protocol', ...foldersBelow(join(ROOT, 'daemon'))];
  expect(LAYERS.flat().sort()).toEqual(folders.sort());
});

test('the page has every folder of the hook', () => {
  const folders = foldersBelow(join(ROOT, 'glue-sml'));
  expect(describedIn('Getting proofs out').sort()).toEqual(folders.sort());
});

test("the checker's version covers all code between a message and its result", () => {
  const starts = ['ledger/thin.js', 'ledger/stream.js', 'ledger/ledger.js', 'pool/worker.js'];
  const files = new Set([...starts, 'axioms/failure-notation.js'].map(file => join(DAEMON, file)));
  for (const file of files)
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/ from '(\.[^']*)';$/gm))
      files.add(join(dirname(file), path));
  const isCovered = file => CHECKER_FOLDERS.some(folder => file.startsWith(`${folder}/`));
  const reached = [...files].map(file => relative(DAEMON, file));
  expect(reached).toContain('kernel/replay.js');
  expect(reached.filter(file => !isCovered(file))).toEqual([]);
});
