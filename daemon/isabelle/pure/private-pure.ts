import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { hexDigest } from '../../base/digest.js';
import { makeWhole } from '../../base/whole-file.js';
import { type Change, PureSources, SOURCES } from './fitting.js';
import type { Installation } from '../sessions/index.js';
import { type Feature, type FeatureName, FEATURES } from './pure-edits.js';

export interface Missing {
  readonly name: FeatureName;
  readonly reason: string;
}

interface Fitted {
  readonly name: FeatureName;
  /** Those that it adds or changes, below src/Pure. */
  readonly files: readonly string[];
  /** It differs if our lines or the files around them do. */
  readonly digest: string;
}

/** The user's installation as it is, or with those of our features that fit its Pure. */
export type Pure = {
  readonly features: readonly Fitted[];
  readonly missing: readonly Missing[];
} & (
  | { readonly kind: 'stock' }
  | {
      readonly kind: 'private';
      /** The files that differ from the installation's, by their paths within it. */
      readonly files: ReadonlyMap<string, string>;
      /** The name of its home in a cache. */
      readonly name: string;
    }
);

/** Isabelle takes its home from the place of this script, so a link would not do. */
const LAUNCHER = 'bin/isabelle';
const OWN_HOME = /^ISABELLE_HOME="\$\(cd /m;
/** It starts a Java of its own, to see that no Scala source has changed. */
const SCALA_BUILD = /^"\$ISABELLE_HOME\/lib\/Tools\/scala_build" \|\| exit \$\?$/m;

/** Whether the user may have changed a Scala source, as in a repository or a component of theirs. */
function hasOwnScala({ home, components }: Installation): boolean {
  const own = components.filter(directory => !`${directory}/`.startsWith(`${home}/`));
  const signs = [join(home, '.hg'), ...own.map(directory => join(directory, 'etc/build.props'))];
  return signs.some(sign => existsSync(sign));
}

/** Lets the private launcher go without that check, once a build has succeeded with it. */
export function launcherEnvironment(
  isabelle: Installation,
  hasBuilt: boolean,
): Record<string, string> {
  return { ISACHECK_SCALA_IS_BUILT: hasBuilt && !hasOwnScala(isabelle) ? 'true' : '' };
}

export function has({ features }: Pick<Pure, 'features'>, feature: FeatureName): boolean {
  return features.some(({ name }) => name === feature);
}

function stock(reason: string): Pure {
  return { kind: 'stock', features: [], missing: FEATURES.map(({ name }) => ({ name, reason })) };
}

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

const unfitMark = (directory: string, digest: string): string => join(directory, `${digest}.unfit`);

/** The private Pure, unless it is turned off. `directory` is this Isabelle's cache. */
export function choosePure(
  { home }: Pick<Installation, 'home'>,
  directory: string,
  wantsStock = false,
): Pure {
  if (wantsStock) return stock('--stock-pure asks for it');
  const path = join(home, LAUNCHER);
  const launcher = existsSync(path) ? readFileSync(path, 'latin1') : '';
  if (!OWN_HOME.test(launcher))
    return stock(`${LAUNCHER} does not find its home from its own place`);

  const sources = new PureSources(home);
  const features: Fitted[] = [];
  const missing: Missing[] = [];
  const changes: Change[] = [];
  const added = new Map<string, string>();
  const include = (feature: Feature): string | undefined => {
    const { name, needs } = feature;
    if (needs && !has({ features }, needs)) return `it needs ${needs}`;
    const fit = sources.fit(feature);
    if ('misfit' in fit) return `our lines do not fit ${SOURCES}/${fit.misfit}`;
    const changed = sources.apply(fit.changes);
    const digest = hexDigest(...changed.values(), ...fit.added.values());
    if (existsSync(unfitMark(directory, digest))) return 'our lines do not compile';
    features.push({ name, digest, files: [...changed.keys(), ...fit.added.keys()] });
    changes.push(...fit.changes);
    for (const [file, text] of fit.added) added.set(file, text);
    return undefined;
  };
  for (const feature of FEATURES) {
    const reason = include(feature);
    if (reason !== undefined) missing.push({ name: feature.name, reason });
  }
  if (features.length === 0) return { kind: 'stock', features, missing };

  const files = new Map([
    [LAUNCHER, launcher.replace(SCALA_BUILD, '[ -n "$$ISACHECK_SCALA_IS_BUILT" ] || $&')],
  ]);
  for (const [file, text] of [...sources.apply(changes), ...added]) {
    files.set(`${SOURCES}/${file}`, text);
  }
  const name = `pure-${hexDigest(...files.values(), layoutOf(home).join())}`;
  return { kind: 'private', features, missing, files, name };
}

/**
 * Leaves out of later runs the feature that has this file of Pure, in which an error arose.
 * If no feature has it, any of them may be at fault.
 */
export function markUnfit({ features }: Pure, file: string, directory: string): void {
  const owner = features.findLast(({ files }) => files.some(own => `/${file}`.endsWith(`/${own}`)));
  for (const { digest } of owner ? [owner] : features)
    writeFileSync(unfitMark(directory, digest), '');
}

/** One line, or nothing if no feature is missing. */
export function lackOf({ missing }: Pure): string | undefined {
  if (missing.length === 0) return undefined;
  const reasons = [...new Set(missing.map(({ reason }) => reason))];
  const lackFor = (reason: string): string => {
    const names = missing.filter(each => each.reason === reason).map(({ name }) => name);
    return `${names.join(', ')} (${reason})`;
  };
  return `With this Isabelle we go without ${reasons.map(lackFor).join('; ')}. See docs/versions.md.`;
}

/**
 * The `isabelle` program that runs with this Pure. A private home is made of links into the
 * installation, but for the edited files. It has no heaps, and nothing is written through it.
 */
export function launcherOf(pure: Pure, isabelle: Installation, directory: string): string {
  if (pure.kind === 'stock') return isabelle.executable;
  const home = join(directory, pure.name);
  if (existsSync(home)) return join(home, LAUNCHER);

  const fill = (partial: string): void => {
    mkdirSync(partial, { mode: 0o700 });
    for (const path of layoutOf(isabelle.home)) {
      if (path.endsWith('/')) mkdirSync(join(partial, path));
      else if (!pure.files.has(path)) symlinkSync(join(isabelle.home, path), join(partial, path));
    }
    for (const [path, text] of pure.files) {
      const mode = path === LAUNCHER ? 0o755 : 0o644;
      writeFileSync(join(partial, path), text, { encoding: 'latin1', mode });
    }
  };
  try {
    makeWhole(home, fill);
  } catch (error) {
    // Another run may have been quicker.
    if (!existsSync(home)) throw error;
  }
  return join(home, LAUNCHER);
}
