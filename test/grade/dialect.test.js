import { join } from 'node:path';
import { dialectOf } from '../../dist/daemon/grade/dialect.js';
import { items, list, tuple, withoutMarkup } from '../../dist/daemon/grade/yxml.js';
import { DeclaredOptions } from '../../dist/daemon/isabelle/sessions/declared-options.js';
import { scratchDirectory } from '../support/cli.js';
import { writeFiles } from './support.js';

const home = scratchDirectory();

test('the way to talk to ML is read from its sources', () => {
  expect(dialectOf({ home })).toEqual({
    loadOptions: 'Options.load_default',
    hasStandardValues: false,
    hasSeparateArguments: false,
    hasImportNodes: false,
  });
  writeFiles(join(home, 'src/Pure'), {
    'System/options.ML': 'val load_process_default; fn (value,\n standard_value) => x',
    'Build/build.ML': 'fn name::resources_yxml :: rest => Resources.decode_thy',
    'Build/resources.ML': `  val decode_thy: t\nval other = x #> (fn y => y)
val decode_thy = pair decode_node_name position #> (fn (name, (novelty,\n imports)) => z)`,
  });
  expect(dialectOf({ home })).toEqual({
    loadOptions: 'Options.load_process_default',
    hasStandardValues: true,
    hasSeparateArguments: true,
    theoryFields: ['name', 'novelty', 'imports'],
    hasImportNodes: true,
  });
});

test('an option has the value that its name alone means', () => {
  writeFiles(home, {
    'etc/options': `option a : string = "" (standard "x") for build
      option b : string = "y" (standard) option c : int = -1 -- "no standard"`,
  });
  expect(new DeclaredOptions({ components: [home] }).all).toEqual([
    { name: 'a', type: 'string', value: '', standard: 'x' },
    { name: 'b', type: 'string', value: 'y', standard: 'y' },
    { name: 'c', type: 'int', value: '-1' },
  ]);
});

test("the errors in ML's result stay apart", () => {
  const [code, errors] = items(tuple('1', list([`first ${list(['marked'])}`, 'second'])));
  expect([code, ...items(errors).map(withoutMarkup)]).toEqual(['1', 'first marked', 'second']);
});
