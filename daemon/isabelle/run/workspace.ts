import { randomUUID } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { PACKAGE_ROOT } from '../../base/paths.js';
import { hexDigest } from '../../base/digest.js';
import { writeWhole } from '../../base/whole-file.js';
import {
  Claim,
  HEAPS_DIRECTORY,
  type Kept,
  RUN_PATIENCE_SECONDS,
  type SessionCache,
  STREAM_FILE,
} from '../builds/index.js';
import { PREFIX } from './generate.js';
import type { Installation } from '../sessions/index.js';

/**
 * Values come from the environment, so that no path is ever read as shell text. Our options for
 * ML and Java apply only where the user has left the defaults. Isabelle writes the paths below an
 * `isabelle_directory` with its variable, so a heap stays up to date in the next workspace.
 */
const SETTINGS = `USER_HOME="$ISACHECK_USER_HOME"
ISABELLE_HOME_USER="$ISACHECK_SETTINGS_HOME"
[ -d "$ISABELLE_HOME_USER" ] && init_component "$ISABELLE_HOME_USER"
ISABELLE_HEAPS="$ISACHECK_RUN/heaps"
for ISACHECK_GIVEN in "$ML_OPTIONS" "$ML_OPTIONS32" "$ML_OPTIONS64"; do
  case "$ISACHECK_GIVEN" in "" | "--minheap 500" | "--minheap 1000") ;; *) ISACHECK_ML_OPTIONS="" ;; esac
done
ML_OPTIONS="\${ISACHECK_ML_OPTIONS:-$ML_OPTIONS}"
case "$ISABELLE_JAVA_SYSTEM_OPTIONS $ISABELLE_TOOL_JAVA_OPTIONS" in
  *-XX:*) ;;
  *) ISABELLE_TOOL_JAVA_OPTIONS="$ISABELLE_TOOL_JAVA_OPTIONS $ISACHECK_JAVA_OPTIONS" ;;
esac
[ -z "$ISACHECK_COMPONENT_DIRECTORY" ] || init_component "$ISACHECK_COMPONENT_DIRECTORY"
isabelle_directory '$ISACHECK_HOME'
isabelle_directory '$ISACHECK_RUN'
`;

/**
 * The files of one run of Isabelle: generated sessions, settings, and a directory of heaps that
 * starts as links to finished builds. Isabelle replaces a link, and never writes through it.
 */
export class Workspace {
  readonly sessions: string;
  readonly addressFile: string;
  private readonly heaps: string;
  private readonly home: string;
  private readonly uses: string[] = [];

  constructor(
    private readonly isabelle: Installation,
    readonly directory: string,
    private readonly claim?: Claim,
  ) {
    this.sessions = join(directory, 'sessions');
    this.addressFile = join(directory, 'address');
    this.heaps = join(directory, 'heaps');
    this.home = join(directory, 'home');
    this.writeSettings();
  }

  /** One in the cache, which a later run removes if this one is killed. */
  static inCache(isabelle: Installation, cache: SessionCache): Workspace {
    const directory = join(cache.place('runs'), randomUUID().slice(0, 8));
    const claim = Claim.take(`${directory}.claim`, RUN_PATIENCE_SECONDS);
    return new Workspace(isabelle, directory, claim);
  }

  /** A stand-in home whose settings load the user's own and then move the heaps. */
  private writeSettings(): void {
    const { userHome, settingsHome, settings } = this.isabelle;
    const etc = join(this.home, '.isabelle', settings.get('ISABELLE_IDENTIFIER') ?? '', 'etc');
    mkdirSync(etc, { recursive: true, mode: 0o700 });
    writeFileSync(join(etc, 'settings'), SETTINGS);
    // Isabelle reads these two before it comes to the settings above.
    const preferences = join(settingsHome, 'etc', 'preferences');
    const contrib = join(userHome, '.isabelle', 'contrib');
    if (existsSync(preferences)) copyFileSync(preferences, join(etc, 'preferences'));
    if (existsSync(contrib)) symlinkSync(contrib, join(this.home, '.isabelle', 'contrib'));
  }

  get environment(): Record<string, string> {
    return {
      ...localeFor(this.directory),
      USER_HOME: this.home,
      ISACHECK_USER_HOME: this.isabelle.userHome,
      ISACHECK_SETTINGS_HOME: this.isabelle.settingsHome,
      ISACHECK_RUN: this.directory,
      ISACHECK_HOME: PACKAGE_ROOT,
    };
  }

  /** Returns a directory that has a ROOT file with this text. */
  writeRoot(text: string): string {
    const directory = join(this.directory, 'root');
    mkdirSync(directory);
    writeFileSync(join(directory, 'ROOT'), text);
    return directory;
  }

  /** Keeps a build from being pruned while this workspace is there. */
  use(kept: Kept): void {
    this.uses.push(kept.id);
    writeWhole(join(this.directory, 'uses'), JSON.stringify(this.uses));
  }

  /** Databases are copied, because SQLite locks even one that it only reads. */
  link(kept: Kept): void {
    this.use(kept);
    for (const file of kept.files) {
      const source = join(kept.directory, HEAPS_DIRECTORY, file);
      const target = join(this.heaps, file);
      if (!existsSync(source)) continue;
      mkdirSync(dirname(target), { recursive: true });
      if (file.endsWith('.db')) copyFileSync(source, target);
      else symlinkSync(source, target);
    }
  }

  /** Where a session's build is put together. */
  stageOf(session: string): string {
    const directory = join(this.directory, 'stages', hexDigest(session));
    mkdirSync(directory, { recursive: true });
    return directory;
  }

  streamFile(session: string): string {
    return join(this.stageOf(session), STREAM_FILE);
  }

  /**
   * Adds what Isabelle has made of a session to its stage, and returns the paths. The build goes
   * on and needs the heap where it is, so the stage gets a second name for it.
   */
  stageHeaps(session: string): { files: string[]; hasHeap: boolean } {
    const names = session === 'Pure' ? ['Pure', PREFIX + session] : [PREFIX + session];
    const files = readdirSync(this.heaps)
      .flatMap(platform =>
        names.flatMap(name => [`${platform}/${name}`, `${platform}/log/${name}.db`]),
      )
      .filter(file => existsSync(join(this.heaps, file)));
    for (const file of files) {
      const target = join(this.stageOf(session), HEAPS_DIRECTORY, file);
      mkdirSync(dirname(target), { recursive: true });
      share(join(this.heaps, file), target);
    }
    return { files, hasHeap: files.some(file => file.endsWith(`/${PREFIX}${session}`)) };
  }

  /** Whether the hook has said that `quick_and_dirty` let a `sorry` of this session through. */
  usedSorry(session: string): boolean {
    return this.notes('sorry').includes(session);
  }

  /** The theories that Isabelle loaded for this session without running their commands. */
  skippedIn(session: string): string[] {
    return this.notesOn(session, 'skipped');
  }

  /** The files of the theories that it has run. */
  loadedIn(session: string): string[] {
    return this.notesOn(session, 'sources');
  }

  private notesOn(session: string, name: string): string[] {
    const start = `${session}\t`;
    const own = this.notes(name).filter(line => line.startsWith(start));
    return own.map(line => line.slice(start.length));
  }

  /** The lines that the hook has left in a file. */
  private notes(name: string): string[] {
    const file = join(this.directory, name);
    return existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  }

  remove(): void {
    rmSync(this.directory, { recursive: true, force: true });
    this.claim?.release();
  }
}

/** Java reads file names by the locale, and finds its own classes through the private Pure's path. */
function localeFor(path: string): Record<string, string> {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const isUtf8 = /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
  return isUtf8 || /^[ -~]*$/.test(path) ? {} : { LC_ALL: 'C.UTF-8' };
}

/** A hard link, or a copy where the file system has none. */
function share(file: string, target: string): void {
  try {
    linkSync(realpathSync(file), target);
  } catch {
    copyFileSync(file, target);
  }
}
