// The kernel's tables of tests in one plain process, which stops at the first failure. Stryker runs it for each mutant.
import assert from 'node:assert/strict';
import * as kernel from '../../dist/daemon/kernel/index.js';
import { BEHAVIOURS } from './behaviours.js';
import { KernelDriver } from './problems.js';
import { SIDE_CONDITIONS } from './side-conditions.js';

const driver = new KernelDriver(kernel);
for (const { fault, verdict, control, faulty } of SIDE_CONDITIONS) {
  assert.equal(driver.verdict(control), 'accepted', `the control of ${fault}`);
  assert.equal(driver.verdict(faulty), verdict, fault);
}
for (const [, behaviour] of BEHAVIOURS) behaviour(kernel);
