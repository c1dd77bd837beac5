// What a theorem rests on, and whether a policy allows that.
export { Development } from './development.js';
export {
  basisOf,
  hasUnknownInputs,
  Objections,
  type Problem,
  type Readings,
} from './objections.js';
export { faultyParts, OracleInputs } from './oracle-inputs.js';
export { Policy, type PolicyOptions } from './policy.js';
export { asList, identityOf, isWellFormed, opened, type Statement } from './sequents.js';
