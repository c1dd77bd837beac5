// How Java talks to ML changes with releases. The installation's own ML sources tell which way.
import { join } from 'node:path';
import { type Installation, isFile, readSource } from '../isabelle/sessions/index.js';

export interface Dialect {
  /** The ML function that reads the options of the process. */
  readonly loadOptions: string;
  /** Whether an option comes with the value that its name alone means. */
  readonly hasStandardValues: boolean;
  /** Whether the session's name and each group of theories are arguments of their own. */
  readonly hasSeparateArguments: boolean;
  /** If ML reads no headers, the fields in which it gets each theory. */
  readonly theoryFields?: readonly string[];
  /** Whether an import has a file and a position, and not only a name. */
  readonly hasImportNodes: boolean;
}

/** It is a guess for a release that we have not seen, so it has to pass a trial. */
export function dialectOf({ home }: Pick<Installation, 'home'>): Dialect {
  const read = (path: string): string => {
    const file = join(home, 'src/Pure', path);
    return isFile(file) ? readSource(file) : '';
  };
  const options = read('System/options.ML');
  const build = read('Build/build.ML');
  const [, decoder, pattern] =
    /^val decode_thy\b([^]*?)#>\s*\(fn([^]*?)=>/m.exec(read('Build/resources.ML')) ?? [];
  const readsHeaders = !/Resources\.decode_thy/.test(build);
  return {
    loadOptions: `Options.${/\bload_\w*default\b/.exec(options)?.[0] ?? 'load_default'}`,
    hasStandardValues: /\(\s*value\s*,\s*standard_value\s*\)/.test(options),
    hasSeparateArguments: /::\s*resources_yxml\s*::/.test(build),
    theoryFields: readsHeaders ? undefined : (pattern?.match(/\w+/g) ?? []),
    hasImportNodes: /pair\s+decode_node_name\s+position/.test(decoder ?? ''),
  };
}
