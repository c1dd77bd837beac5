import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DeclaredOptions, type Installation, type Option } from '../sessions/index.js';

/** The system options that the user has set outside any ROOT, by name. */
export type SystemOptions = ReadonlyMap<string, string>;

/** Options that are known to change no proof, or that we set ourselves. Any other may. */
const HARMLESS = new RegExp(
  `^(${[
    'threads|parallel_|timeout|command_timing|context_.*(timing|tracing)|process_|profiling',
    'system_|build_|ssh_|ci_|browser_info|document|thy_output_|pide_reports|export_|update_',
    'editor_|headless_|jedit_|vscode_|graphview_|spell_checker|completion_|find_theorems_|auto_',
    'sledgehammer_|phabricator_|record_proofs|prune_proofs|skip_proofs|show_results|.*_(color|icon)$',
  ].join('|')})`,
);

function parse(setting: string): [string, string] {
  const [name, ...value] = setting.split('=');
  const text = value.length > 0 ? value.join('=') : 'true';
  return [name.trim(), text.trim().replace(/^"(.*)"(\s*\(\*.*)?$/, '$1')];
}

/** From the preferences, ISABELLE_BUILD_OPTIONS and `-o`. The later one counts. */
export function systemOptions(
  { settings, settingsHome }: Installation,
  flags: readonly string[],
): SystemOptions {
  const file = join(settingsHome, 'etc', 'preferences');
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  const preferences = lines.filter(line => /^\s*\w+\s*=/.test(line));
  const fromSettings = settings.get('ISABELLE_BUILD_OPTIONS')?.split(/\s+/).filter(Boolean) ?? [];
  return new Map([...preferences, ...fromSettings, ...flags].map(parse));
}

export function allowsSorry(options: SystemOptions): boolean {
  return options.get('quick_and_dirty') === 'true';
}

/** The part of a cache key. `quick_and_dirty` is left to the caller, because it depends on the Pure. */
export function optionsThatChangeProofs(options: SystemOptions): string[] {
  return [...options]
    .filter(([name]) => !HARMLESS.test(name) && name !== 'quick_and_dirty')
    .map(([name, value]) => `${name}=${value}`)
    .sort();
}

/** Recording proofs slows tactics down, and some set themselves a limit of time. */
export const TIMEOUT_STRETCH = 4;

export function stretched(option: Option): Option {
  const scale = Number(option.value);
  if (option.name !== 'timeout_scale' || Number.isNaN(scale)) return option;
  return { name: option.name, value: String(scale * TIMEOUT_STRETCH) };
}

/** The `-o` flags that follow the user's. A limit for whole sessions stays what the user meant. */
export function buildOptions(options: SystemOptions): string[] {
  const scale = stretched({ name: 'timeout_scale', value: options.get('timeout_scale') ?? '1' });
  const timeout = Number(options.get('timeout'));
  return [
    `timeout_scale=${scale.value}`,
    ...(timeout > 0 ? [`timeout=${timeout / TIMEOUT_STRETCH}`] : []),
    // Pure is built from its own ROOT, and these two are in no key of the cache.
    'record_proofs=-1',
    'skip_proofs=false',
    // The error of a failed session may stand before any number of its consequences.
    'process_output_tail=0',
    'system_heaps=false',
    'build_database=false',
    'build_database_server=false',
  ];
}

/**
 * The `-o` flags that only some releases know. From Isabelle2025-1 on a build prints every theorem
 * unless it is told not to, and while it does, Isabelle2025-1 allows `sorry` as an editor would.
 */
export function releaseOptions(isabelle: Installation): string[] {
  const declared = new DeclaredOptions(isabelle).all;
  return declared.some(({ name }) => name === 'show_results') ? ['show_results=false'] : [];
}
