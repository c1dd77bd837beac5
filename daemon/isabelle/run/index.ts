// Runs `isabelle build` with the hook, and brings its streams into a ledger.
export { type BuildResult, runBuild } from './build.js';
export { COMMAND, ERROR_MARK, splitErrors } from './build-errors.js';
export { BuildFailure } from './build-failure.js';
export {
  announce,
  buildsFor,
  checkCachePath,
  type CheckRequest,
  checkSessions,
  prepareBuild,
  withoutFaults,
} from './check.js';
export { Collector } from './collector.js';
export { Conclusion, type Ending } from './conclusion.js';
export { buildEnvironment, optionFlags } from './environment.js';
export { soundRoot } from './faults.js';
export { forcedOptions, generateSessions, PREFIX } from './generate.js';
export { archiveFile, JavaArchive } from './java-archive.js';
export { locate } from './places.js';
export { DescendantGroups, killGroup } from './process-groups.js';
export { Progress } from './progress.js';
export { Workspace } from './workspace.js';
