// The README and the pages of docs/ agree with each other and with the commands.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { Command } from 'commander';
import { execa } from 'execa';
import { parsers } from 'prettier/plugins/markdown';
import { ROOT } from '../support/cli.js';

/** The flags of other programs that the pages name. */
const FOREIGN_FLAGS = {
  bwrap: ['--disable-userns', '--size'],
  docker: ['--security-opt'],
  node: ['--max-old-space-size'],
  npm: ['--prefix'],
  poly: ['--gcpercent', '--minheap'],
  sbatch: ['--account', '--array', '--output', '--partition', '--quiet', '--time'],
  'systemd-run': ['--scope', '--user'],
};
const SCRIPTS = [
  'scripts/mutants.js',
  'dist/scripts/bench/main.js',
  'dist/scripts/bench/coverage.js',
];

const read = path => readFileSync(join(ROOT, path), 'utf8');
const descendants = node => [node, ...(node.children ?? []).flatMap(descendants)];
const textOf = node =>
  descendants(node)
    .map(({ value }) => value ?? '')
    .join('');
const flagsIn = text => text.match(/(?<![\w-])--[a-z][a-z\d-]*/g) ?? [];

const paths = readdirSync(join(ROOT, 'docs'))
  .filter(name => name.endsWith('.md'))
  .map(name => `docs/${name}`);
const pages = new Map();
for (const path of ['README.md', ...paths])
  pages.set(path, descendants(await parsers.markdown.parse(read(path))));

/** As GitHub makes them. */
function anchorsOf(nodes) {
  const slugs = nodes
    .filter(({ type }) => type === 'heading')
    .map(heading =>
      textOf(heading)
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  return slugs.map((slug, i) => {
    const repeats = slugs.slice(0, i).filter(earlier => earlier === slug).length;
    return repeats > 0 ? `${slug}-${repeats}` : slug;
  });
}

/** The relative links and images of a page, each with the path of its target from the root. */
function linksOf(page) {
  return pages
    .get(page)
    .filter(({ url }) => url !== undefined && !URL.canParse(url))
    .map(({ url }) => {
      const [file, anchor] = url.split('#').map(decodeURIComponent);
      return { url, anchor, target: file ? relative(ROOT, join(ROOT, dirname(page), file)) : page };
    });
}

function resolves({ target, anchor }) {
  if (anchor === undefined) return existsSync(join(ROOT, target));
  return anchorsOf(pages.get(target) ?? []).includes(anchor);
}

/** The commands are put together here, since a process for each would take seconds. */
async function helpOfCommands() {
  const program = new Command().version('');
  const imports = read('dist/daemon/cli/main.js').matchAll(/\{ (add\w+Command) \} from '(.*)'/g);
  for (const [, name, file] of imports)
    (await import(join(ROOT, 'dist/daemon/cli', file)))[name](program);
  const helpOf = command => [command.helpInformation(), ...command.commands.flatMap(helpOf)];
  return helpOf(program);
}

const helpOfScript = async script =>
  (await execa(process.execPath, [join(ROOT, script), '--help'])).stdout;
const declaredIn = helps =>
  helps.flatMap(help => help.match(/^ {2}-.*?(?= {2}|$)/gm).flatMap(flagsIn));
const commandFlags = declaredIn(await helpOfCommands());
const scriptFlags = declaredIn(await Promise.all(SCRIPTS.map(helpOfScript)));

describe.each([...pages.keys()])('%s', page => {
  test('each relative link and anchor resolves', () => {
    expect(
      linksOf(page)
        .filter(link => !resolves(link))
        .map(({ url }) => url),
    ).toEqual([]);
  });

  test('each flag is in some help, or in FOREIGN_FLAGS', () => {
    const known = new Set([
      ...commandFlags,
      ...scriptFlags,
      ...Object.values(FOREIGN_FLAGS).flat(),
    ]);
    expect(flagsIn(read(page)).filter(flag => !known.has(flag))).toEqual([]);
  });
});

test('the README links every page', () => {
  const linked = linksOf('README.md').map(({ target }) => target);
  expect(paths.filter(path => !linked.includes(path))).toEqual([]);
});

test('every flag of a command is on some page', () => {
  const named = new Set([...pages.keys()].flatMap(page => flagsIn(read(page))));
  expect([...new Set(commandFlags)].filter(flag => !named.has(flag))).toEqual([]);
});
