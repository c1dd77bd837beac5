// What the daemon does differently for later releases, told by the files of an installation.
import { join } from 'node:path';
import {
  buildOptions,
  optionsThatChangeProofs,
  releaseOptions,
} from '../../dist/daemon/isabelle/builds/options.js';
import { parseRoot } from './parse-root.js';
import { optionsText } from '../../dist/daemon/isabelle/sessions/root-text.js';
import { scratchDirectory } from '../support/cli.js';
import { writeTree } from '../support/files.js';

const scratch = scratchDirectory();

test.each([
  ['declares it', { 'etc/options': 'option show_results : bool = true' }, ['show_results=false']],
  ['does not', { 'etc/options': 'option show_states : bool = false' }, []],
  ['has it only as an old preference', { 'user/etc/preferences': 'show_results = "true"' }, []],
])('results are not printed: a release that %s', (name, files, flags) => {
  const home = join(scratch, name);
  writeTree(home, files);
  expect(releaseOptions({ components: [home], settingsHome: join(home, 'user') })).toEqual(flags);
});

test('an option that is in no key of the cache is set, whatever the user gave', () => {
  const options = new Map([['skip_proofs', 'true']]);
  expect(optionsThatChangeProofs(options)).toEqual([]);
  expect(buildOptions(options)).toContain('skip_proofs=false');
});

test('conditions and interactive mode are in the key of the cache', () => {
  const names = ['condition', 'condition_proofs', 'interactive'];
  const options = new Map([...names, 'show_results'].map(name => [name, 'true']));
  expect(optionsThatChangeProofs(options)).toEqual(names.map(name => `${name}=true`));
});

test.each([
  ['"$ISABELLE_GHC"', '$ISABELLE_GHC'],
  ['"$A,has_solver(),threads"', '$A,has_solver(),threads'],
  ['false', 'false'],
])('the condition %s of Isabelle2026 reaches a generated session as it is', (written, value) => {
  const optionsOf = list =>
    parseRoot(`session A = Pure + theories ${list} T`, 'ROOT').sessions[0].theoryGroups[0].options;
  const options = optionsOf(`[condition = ${written}, condition_proofs = ${written}]`);
  expect(options).toEqual([
    { name: 'condition', value },
    { name: 'condition_proofs', value },
  ]);
  expect(optionsOf(optionsText(options))).toEqual(options);
});
