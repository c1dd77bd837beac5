// Java starts faster from an archive of the classes that an earlier run loaded. It checks for
// itself that the archive is whole and fits, and goes without it otherwise.
import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { hexDigest } from '../../base/digest.js';
import type { BuildCommand } from './build.js';
import { launcherEnvironment } from '../pure/index.js';
import type { Installation } from '../sessions/index.js';

/** Isabelle's launcher evaluates the options, so they name the path by its variable. */
const MAKE = '-Xlog:disable -XX:ArchiveClassesAtExit="$ISACHECK_CLASSES"';
const USE = '-Xlog:disable -XX:+VerifySharedSpaces -XX:SharedArchiveFile="$ISACHECK_CLASSES"';

/** The archive is bound to the paths of the classes, which start at the launcher's home. */
export function archiveFile({ settings }: Installation, launcher: string, cache: string): string {
  return join(cache, `classes-${hexDigest(settings.get('ISABELLE_JDK_HOME') ?? '', launcher)}.jsa`);
}

export class JavaArchive {
  private readonly java: string;
  private readonly kept: string;
  private readonly made: string;

  constructor(
    private readonly isabelle: Installation,
    private readonly plain: BuildCommand,
    directories: { readonly cache: string; readonly workspace: string },
  ) {
    this.java = isabelle.settings.get('ISABELLE_JDK_HOME') ?? '';
    this.kept = archiveFile(isabelle, plain.executable, directories.cache);
    this.made = join(directories.workspace, 'classes.jsa');
  }

  /** The build, which uses the archive or makes it. It rests on one that comes with Java. */
  get command(): BuildCommand {
    const { plain } = this;
    if (!existsSync(join(this.java, 'lib/server/classes.jsa'))) return plain;
    const isKept = existsSync(this.kept);
    const env = {
      ...plain.env,
      ISACHECK_JAVA_OPTIONS: `${plain.env.ISACHECK_JAVA_OPTIONS} ${isKept ? USE : MAKE}`,
      ISACHECK_CLASSES: isKept ? this.kept : this.made,
      ...launcherEnvironment(this.isabelle, isKept),
    };
    return { ...plain, env };
  }

  /** For a build whose files nobody may keep. */
  get usingOnly(): BuildCommand {
    return existsSync(this.kept) ? this.command : this.plain;
  }

  /** For after a build that succeeded, which has loaded all that another will need. */
  keep(): void {
    if (existsSync(this.made)) renameSync(this.made, this.kept);
  }
}
