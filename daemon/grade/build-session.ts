// What Java would send to ML for a job: its options, and the arguments of `build_session`.
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { DeclaredOptions, type Option, type PlannedSession } from '../isabelle/sessions/index.js';
import { forcedOptions, optionFlags, PREFIX } from '../isabelle/run/index.js';
import { stretched, systemOptions } from '../isabelle/builds/index.js';
import { type Job, planned, SOURCES_DIRECTORY } from './commands.js';
import type { Dialect } from './dialect.js';
import type { SourceFile } from './files.js';
import { hasPlainHeader, headerOf } from './header-text.js';
import { CHANNEL_ADDRESS, CHANNEL_PASSWORD } from './orders.js';
import { list, NO_PROPERTIES, optional, tuple } from './yxml.js';

const NOTHING = list([]);
const MAX_THREADS = 8;

export class BuildSession {
  private readonly session: PlannedSession;
  private readonly declared: DeclaredOptions;
  private readonly flags: ReadonlyMap<string, string>;
  private readonly described = new Set<string>();

  constructor(
    private readonly job: Job,
    private readonly dialect: Dialect,
  ) {
    const { request, builds } = job.base;
    this.session = planned(job);
    this.declared = new DeclaredOptions(request.isabelle);
    this.flags = systemOptions(request.isabelle, optionFlags(request, builds.conditions));
  }

  get threads(): string {
    const given = Number(this.flags.get('threads'));
    return String(given > 0 ? given : Math.min(availableParallelism(), MAX_THREADS));
  }

  /** If ML reads no headers, we describe only plain ones, and none of a library. */
  get needsJava(): boolean {
    const { base, sources } = this.job;
    if (!this.dialect.theoryFields) return false;
    const loaded = base.request.plan.flatMap(({ groups }) => groups.flatMap(({ loads }) => loads));
    return (
      [...sources.libraryTheories].some(theory => !loaded.includes(theory)) ||
      sources.outlines.some(({ file }) => !hasPlainHeader(file))
    );
  }

  /** The system options, with those of a group of theories. */
  options(own: readonly Option[] = []): string {
    const values = new Map<string, string | undefined>([
      ...this.flags,
      ['threads', this.threads],
      ...own.map(stretched).map(({ name, value }) => [name, value] as const),
      ...Object.entries(forcedOptions(this.session, this.job.base.builds.conditions.pure)),
      ['system_channel_address', CHANNEL_ADDRESS],
      ['system_channel_password', CHANNEL_PASSWORD],
      ['bash_process_address', CHANNEL_ADDRESS],
      ['bash_process_password', CHANNEL_PASSWORD],
    ]);
    const encoded = this.declared.all.map(({ name, type, value, standard }) => {
      const chosen = values.has(name) ? (values.get(name) ?? standard ?? 'true') : value;
      const rest = this.dialect.hasStandardValues ? [optional(standard)] : [];
      return tuple(NO_PROPERTIES, name, type, chosen, ...rest);
    });
    return list(encoded);
  }

  arguments(): string[] {
    const name = PREFIX + this.job.stream;
    const groups = this.session.groups.map(({ options, theories }) =>
      tuple(this.options(options), list(theories.flatMap(theory => this.theory(theory)))),
    );
    if (this.dialect.hasSeparateArguments) return [name, this.resources(), ...groups];
    return [this.resources(), tuple(name, list(groups))];
  }

  private placeOf(path: string): string {
    return join(this.job.workspace.directory, SOURCES_DIRECTORY, path);
  }

  /** What Isabelle's `Resources.init_session` takes. The heap knows which theories it has. */
  private resources(): string {
    const { base, sources } = this.job;
    const { catalogue } = base.request;
    const homes = [
      ...[...catalogue.sessions.values()].map(session => ({
        name: session.name,
        directories: catalogue.directoriesOf(session),
      })),
      ...sources.sessions.map(({ name, directories }) => ({
        name,
        directories: directories.map(path => this.placeOf(path)),
      })),
    ];
    return tuple(
      list(homes.map(({ name }) => tuple(name, NO_PROPERTIES))),
      list(homes.flatMap(({ name, directories }) => directories.map(path => tuple(path, name)))),
      NOTHING,
      list([tuple('', NO_PROPERTIES)]),
      NOTHING,
      list([...sources.globalTheories].map(names => tuple(...names))),
      NOTHING,
    );
  }

  /** What makes ML load this theory. */
  private theory(name: string): string[] {
    const { theoryFields, hasSeparateArguments } = this.dialect;
    if (theoryFields) return this.describe(name, theoryFields);
    const entry = tuple(name, NO_PROPERTIES);
    return [hasSeparateArguments ? tuple(entry, NOTHING) : entry];
  }

  /** Its file, its directory and its name. */
  private node(theory: string): string {
    const path = this.job.sources.theories.get(theory);
    if (path === undefined) return list([theory, '', theory]);
    const file = `$ISACHECK_RUN/${SOURCES_DIRECTORY}/${path}`;
    return list([file, dirname(file), theory]);
  }

  /** The theory and its ancestors, parents first, as far as ML does not know them yet. */
  private describe(theory: string, fields: readonly string[]): string[] {
    const { sources } = this.job;
    const path = sources.theories.get(theory);
    if (path === undefined || this.described.has(theory)) return [];
    this.described.add(theory);
    const { imports } = headerOf(sources.files.get(path) as SourceFile);
    const parents = imports.map(written => sources.qualify(sources.sessionOf(theory), written));
    const encodeImport = (parent: string): string =>
      this.dialect.hasImportNodes ? tuple(this.node(parent), NO_PROPERTIES) : parent;
    const values = new Map([
      ['name', this.node(theory)],
      ['pos', NO_PROPERTIES],
      ['imports', list(parents.map(encodeImport))],
      ['condition_bad', tuple('0', '')],
    ]);
    const own = tuple(...fields.map(field => values.get(field) ?? NOTHING));
    return [...parents.flatMap(parent => this.describe(parent, fields)), own];
  }
}
