import { availableParallelism } from 'node:os';

// Tests are plain ES modules that import the compiled code in dist/.
export default {
  testMatch: ['<rootDir>/test/**/*.test.js'],
  transform: {},
  testEnvironment: '<rootDir>/test/support/environment.js',
  globalSetup: '<rootDir>/test/support/global-setup.js',
  // Jest would leave a core free, and the live tests often wait.
  maxWorkers: Math.min(availableParallelism() + 1, 8),
  testTimeout: 120_000,
};
