import { RunError } from '../../base/errors.js';

/** Some sessions were not built. All that the others have sent is checked. */
export class BuildFailure extends RunError {
  /** `causes` are sentences, and `details` the lines of Isabelle's own errors. */
  constructor(
    readonly causes: readonly string[],
    readonly details: readonly string[] = [],
  ) {
    super([causes.join('. '), ...details].join('\n'));
  }
}
