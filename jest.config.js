// Tests are plain ES modules that import the compiled code in dist/.
export default {
  testMatch: ['<rootDir>/test/**/*.test.js'],
  transform: {},
  testEnvironment: '<rootDir>/test/support/environment.js',
  globalSetup: '<rootDir>/test/support/global-setup.js',
  testTimeout: 120_000,
};
