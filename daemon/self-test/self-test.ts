// Owns: an installation counts as tested only with the very hook, Pure and checker that passed.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { checkerVersion } from '../cache/keys.js';
import { hexDigest } from '../base/digest.js';
import { Catalogue, planSessions } from '../isabelle/sessions/index.js';
import { buildsFor, checkCachePath, type CheckRequest } from '../isabelle/run/index.js';
import { DEFAULT_HOOK_LIMITS, SessionCache, systemOptions } from '../isabelle/builds/index.js';
import { choosePure, type Pure } from '../isabelle/pure/index.js';
import { GLUE_DIRECTORY } from '../base/paths.js';
import type { Report } from '../report/report.js';
import { writeWhole } from '../base/whole-file.js';
import { failuresOf } from './expected.js';

const SOURCES = join(GLUE_DIRECTORY, 'self-test');
/** A limit that the user has set for their own sessions would say nothing about the installation. */
const OWN_OPTIONS = ['timeout=0'];

/** What a run takes from the user's request, so that both stand on one build of Pure. */
export type Setting = Pick<CheckRequest, 'isabelle' | 'cache' | 'options' | 'stockPure'>;

export interface SelfTestResult {
  readonly passed: boolean;
  readonly failures: readonly string[];
}

function filesBelow(directory: string): string[] {
  return readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .sort()
    .map(path => join(directory, path))
    .filter(file => /\.(ML|thy)$|ROOT$/.test(file));
}

function requestFor({ isabelle, cache, options, stockPure }: Setting): CheckRequest {
  const catalogue = new Catalogue(isabelle, [], [SOURCES]);
  return {
    isabelle,
    cache,
    stockPure,
    catalogue,
    plan: planSessions(catalogue, {}),
    unbuildable: new Map(),
    directories: [SOURCES],
    options: [...options, ...OWN_OPTIONS],
    jobs: 1,
    limits: DEFAULT_HOOK_LIMITS,
    keepsHeaps: true,
    verbose: false,
  };
}

/** The next test is to run Isabelle again. */
function forgetBuilds(request: CheckRequest): void {
  const { kept, cache } = buildsFor(request);
  for (const build of kept.values()) if (build.name !== 'Pure') cache.discard(build);
}

export class SelfTest {
  private readonly cache: SessionCache;

  constructor(private readonly setting: Setting) {
    const { isabelle, cache, options } = setting;
    checkCachePath(cache);
    this.cache = new SessionCache(cache, isabelle, systemOptions(isabelle, options));
  }

  /** It may change with a run, which shows whether each feature compiles. */
  get pure(): Pure {
    return choosePure(this.setting.isabelle, this.cache.directory, this.setting.stockPure);
  }

  private mark(): string {
    const { name, home } = this.setting.isabelle;
    const stamps = filesBelow(join(home, 'src', 'Pure')).map(file => statSync(file).mtimeMs);
    const hook = filesBelow(GLUE_DIRECTORY).map(file => readFileSync(file, 'latin1'));
    const features = this.pure.features.map(({ digest }) => digest);
    const key = hexDigest(name, stamps.join(), checkerVersion(), ...features, ...hook);
    return join(this.cache.directory, 'self-tests', key);
  }

  /** Only a pass is kept, because the cause of a failure may go away. */
  hasPassed(): boolean {
    return existsSync(this.mark());
  }

  async run(check: (request: CheckRequest) => Promise<Report>): Promise<SelfTestResult> {
    const request = requestFor(this.setting);
    const report = await check(request).finally(() => forgetBuilds(request));
    const failures = failuresOf(report, this.pure);
    const passed = failures.length === 0;
    this.cache.place('self-tests');
    if (passed) writeWhole(this.mark(), '');
    else rmSync(this.mark(), { force: true });
    return { passed, failures };
  }
}
