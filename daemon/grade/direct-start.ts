// Starts ML alone on the base's heaps, with the settings that `isabelle build` would have.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { HEAPS_DIRECTORY } from '../isabelle/builds/index.js';
import { Workspace } from '../isabelle/run/index.js';
import type { Base } from './base.js';
import { BuildSession } from './build-session.js';
import { environmentOf, type Job, mlOptions } from './commands.js';
import { type Dialect, dialectOf } from './dialect.js';
import type { Command } from './orders.js';

type Settings = Readonly<Record<string, string>>;

/** Stands for the options of Poly/ML, which depend on the limits of a job. */
const ML_OPTIONS_MARK = 'ISACHECK_ML_OPTIONS_OF_JOB';

/** Any path as a string of ML. */
function mlString(text: string): string {
  const codes = [...Buffer.from(text)].map(byte => `\\${String(byte).padStart(3, '0')}`);
  return `"${codes.join('')}"`;
}

/** From Isabelle2025-1 on Java chooses the platform, and the directory of the heaps tells which. */
function withPoly(settings: Settings, heap: string): Settings {
  if (settings.POLYML_EXE) return settings;
  const ML_PLATFORM = dirname(heap).slice(`${settings.ML_SYSTEM}_`.length);
  const ML_HOME = join(settings.POLYML_HOME ?? '', ML_PLATFORM);
  const standard = ML_PLATFORM.includes('64_32') ? settings.ML_OPTIONS32 : settings.ML_OPTIONS64;
  const ML_OPTIONS = settings.ML_OPTIONS || (standard ?? '');
  return { ...settings, ML_PLATFORM, ML_HOME, ML_OPTIONS, POLYML_EXE: join(ML_HOME, 'poly') };
}

export class DirectStart {
  private constructor(
    private readonly dialect: Dialect,
    /** As they are for a workspace in `model`. */
    private readonly settings: Settings,
    private readonly model: string,
  ) {}

  /** Isabelle's scripts start a Java of their own, so they are run once, in this empty directory. */
  static async open(base: Base, launcher: string, model: string): Promise<DirectStart> {
    const { isabelle } = base.request;
    const env = environmentOf(base, new Workspace(isabelle, model), ML_OPTIONS_MARK);
    const print = ['env', process.execPath, '--print', 'JSON.stringify(process.env)'];
    const { stdout } = await execa(launcher, print, { env, extendEnv: false, stdin: 'ignore' });
    const settings = JSON.parse(stdout.slice(stdout.lastIndexOf('\n') + 1)) as Settings;
    return new DirectStart(dialectOf(isabelle), withPoly(settings, base.kept[0].files[0]), model);
  }

  private settingsFor(job: Job): Settings {
    const adapt = (value: string): string =>
      value
        .replaceAll(this.model, () => job.workspace.directory)
        .replaceAll(ML_OPTIONS_MARK, mlOptions(job));
    return Object.fromEntries(
      Object.entries(this.settings).map(([name, value]) => [name, adapt(value)]),
    );
  }

  /** Nothing, if only Java can begin on this job. */
  command(job: Job): Command | undefined {
    const session = new BuildSession(job, this.dialect);
    if (session.needsJava) return undefined;
    const heaps = job.base.kept.flatMap(({ directory, files }) =>
      files
        .filter(file => !file.endsWith('.db'))
        .map(file => join(directory, HEAPS_DIRECTORY, file)),
    );
    const steps = [
      `(PolyML.SaveState.loadHierarchy [${heaps.map(mlString).join()}]; PolyML.print_depth 0)`,
      `${this.dialect.loadOptions} ()`,
      'Command_Line.tool Isabelle_Process.init_build',
    ];
    const settings = this.settingsFor(job);
    const flags = settings.ML_OPTIONS.split(/\s+/).filter(Boolean);
    if (!settings.ML_OPTIONS.includes('gcthreads')) flags.push('--gcthreads', session.threads);
    const temporary = join(job.workspace.directory, 'tmp');
    mkdirSync(temporary);
    return {
      executable: settings.POLYML_EXE,
      args: ['-q', ...flags, ...steps.flatMap(step => ['--eval', step])],
      env: {
        ...settings,
        ISABELLE_PROCESS_OPTIONS: join(temporary, 'options'),
        ISABELLE_TMP: temporary,
      },
      direct: { options: session.options(), build: session.arguments() },
    };
  }
}
