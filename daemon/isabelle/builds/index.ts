// The cache of finished builds: their keys, locks and limits.
export { Builds, type Conditions } from './builds.js';
export { Claim, expireClaims, tagClaims } from './claim.js';
export {
  DEFAULT_HOOK_LIMITS,
  type HookLimits,
  type Limit,
  limitEnvironment,
  type LimitMarks,
  marksMetBy,
} from './limits.js';
export {
  allowsSorry,
  buildOptions,
  releaseOptions,
  stretched,
  systemOptions,
  type SystemOptions,
} from './options.js';
export {
  checkIsabellePath,
  HEAPS_DIRECTORY,
  type Kept,
  RUN_PATIENCE_SECONDS,
  SessionCache,
  STREAM_FILE,
  type Usage,
} from './session-cache.js';
export { unwatchedFiles } from './unwatched.js';
export { formalVersion, verifiedChecker } from './verified-checker.js';
