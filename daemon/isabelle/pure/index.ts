// The private Pure: our lines, fitted to the user's sources.
export {
  choosePure,
  has,
  lackOf,
  launcherEnvironment,
  launcherOf,
  markUnfit,
  type Pure,
} from './private-pure.js';
export type { FeatureName } from './pure-edits.js';
