import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { GLUE_DIRECTORY } from '../paths.js';
import { hexDigest } from '../cache/keys.js';
import type { Installation } from './installation.js';
import { PURE_EDITS, PURE_FILES } from './pure-edits.js';

/** The user's installation as it is, or with our lines in its Pure. */
export type Pure =
  | { readonly kind: 'stock'; readonly reason: string }
  | {
      readonly kind: 'private';
      /** The files that differ from the installation's, by their paths within it. */
      readonly files: ReadonlyMap<string, string>;
      /** The name of its home in a cache. */
      readonly name: string;
    };

const SOURCES = 'src/Pure';
/** Isabelle takes its home from the place of this script, so a link would not do. */
const LAUNCHER = 'bin/isabelle';
/** It starts a Java of its own, to see that no Scala source has changed. */
const SCALA_BUILD = /^"\$ISABELLE_HOME\/lib\/Tools\/scala_build" \|\| exit \$\?$/m;

const stock = (reason: string): Pure => ({ kind: 'stock', reason });

/**
 * The entries of a private home, parents first. Those that end in a slash are directories of its
 * own: Isabelle resolves links in the path of a session, and would then have two names for a file.
 */
function layoutOf(home: string, directory = ''): string[] {
  return readdirSync(join(home, directory), { withFileTypes: true }).flatMap(entry => {
    const path = directory + entry.name;
    if (path === 'heaps') return [];
    const isOwn = path === 'bin' || path === 'src' || (directory !== '' && entry.isDirectory());
    return isOwn ? [`${path}/`, ...layoutOf(home, `${path}/`)] : [path];
  });
}

function editedPure({ home }: Installation): Pure {
  const read = (path: string): string =>
    existsSync(join(home, path)) ? readFileSync(join(home, path), 'latin1') : '';
  const launcher = read(LAUNCHER).replace(SCALA_BUILD, '[ -n "$$ISACHECK_SCALA_IS_BUILT" ] || $&');
  const files = new Map([[LAUNCHER, launcher]]);
  if (!/^ISABELLE_HOME="\$\(cd /m.test(launcher)) {
    return stock(`${LAUNCHER} does not find its home from its own place`);
  }
  for (const { file, place, text, isOptional } of PURE_EDITS) {
    const path = `${SOURCES}/${file}`;
    const source = files.get(path) ?? read(path);
    const matches = source.match(new RegExp(place, `${place.flags}g`)) ?? [];
    if (matches.length === 1) files.set(path, source.replace(place, text));
    else if (!isOptional) return stock(`our lines do not fit ${path} of this Isabelle`);
  }
  for (const name of PURE_FILES) {
    const text = readFileSync(join(GLUE_DIRECTORY, 'pure', `${name}.ML`), 'latin1');
    files.set(`${SOURCES}/isacheck_${name}.ML`, text);
  }
  const name = `pure-${hexDigest(...files.values(), layoutOf(home).join())}`;
  return { kind: 'private', files, name };
}

const unfitMark = (directory: string, name: string): string => join(directory, `${name}.unfit`);

/** The private Pure, unless it is turned off or does not fit. `directory` is this Isabelle's cache. */
export function choosePure(isabelle: Installation, directory: string, wantsStock = false): Pure {
  if (wantsStock) return stock('--stock-pure asks for it');
  const pure = editedPure(isabelle);
  const isUnfit = pure.kind === 'private' && existsSync(unfitMark(directory, pure.name));
  return isUnfit ? stock('our lines do not compile in this Isabelle') : pure;
}

export function markUnfit(pure: Pure, directory: string): void {
  if (pure.kind === 'private') writeFileSync(unfitMark(directory, pure.name), '');
}

/**
 * The `isabelle` program that runs with this Pure. A private home is made of links into the
 * installation, but for the edited files. It has no heaps, and nothing is written through it.
 */
export function launcherOf(pure: Pure, isabelle: Installation, directory: string): string {
  if (pure.kind === 'stock') return isabelle.executable;
  const home = join(directory, pure.name);
  if (existsSync(home)) return join(home, LAUNCHER);

  const partial = mkdtempSync(`${home}.partial-`);
  for (const path of layoutOf(isabelle.home)) {
    if (path.endsWith('/')) mkdirSync(join(partial, path));
    else if (!pure.files.has(path)) symlinkSync(join(isabelle.home, path), join(partial, path));
  }
  for (const [path, text] of pure.files) {
    const mode = path === LAUNCHER ? 0o755 : 0o644;
    writeFileSync(join(partial, path), text, { encoding: 'latin1', mode });
  }
  try {
    renameSync(partial, home);
  } catch (error) {
    rmSync(partial, { recursive: true, force: true });
    // Another run may have been quicker.
    if (!existsSync(home)) throw error;
  }
  return join(home, LAUNCHER);
}
