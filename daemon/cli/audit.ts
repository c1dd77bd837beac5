import type { Command } from 'commander';
import { RunError } from '../errors.js';

export function addAuditCommand(program: Command): void {
  program.command('audit').description('show what theorems say and what they rest on')
    .argument('<file>', 'a recording made by check --record').argument('[theorem...]')
    .action(() => { throw new RunError('audit is not available in this version'); });
}
