import type { CheckingOptions } from './options.js';
import type { BuildOptions } from './request.js';
import type { CheckRequest } from '../isabelle/run/index.js';
import type { JobSettings } from '../slurm/job-files.js';

export interface JobFlags {
  readonly build: BuildOptions;
  readonly checking: CheckingOptions;
}

/** The flags that bear on a session's build or verdicts, with absolute paths. */
export function jobSettings(
  { cache, directories, isabelle, catalogue }: CheckRequest,
  selection: readonly string[],
  flags: BuildOptions & CheckingOptions,
): JobSettings & JobFlags {
  const { o, v, stockPure, exportTimeout, exportMemory } = flags;
  const { reprove, reproveTimeout, reproveMemory } = flags;
  const { trust, workers, proofTimeout, proofMemory } = flags;
  return {
    cache,
    theories: selection.filter(name => !catalogue.sessions.has(name)).sort(),
    build: {
      ...{ d: [...directories], isabelle: isabelle.executable, o, v, stockPure },
      ...{ exportTimeout, exportMemory, reprove, reproveTimeout, reproveMemory },
    },
    checking: { cache: true, sharedCache: true, trust, workers, proofTimeout, proofMemory },
  };
}
