import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type JobAddress, submitJob } from './commands.js';
import type { JobFiles, Order } from './job-files.js';
import { jobName } from './job.js';
import type { SbatchOptions } from './sbatch-options.js';

const JOB_PROGRAM = fileURLToPath(new URL('../cli/slurm-job.js', import.meta.url));

/** The same for every job: paths come as arguments, and all else is in the job's order. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';

/** Of two equal options sbatch takes the later one. */
export function submit(
  files: JobFiles,
  { session, resources, cache }: Order,
  user: SbatchOptions,
  after: JobAddress | undefined,
): Promise<JobAddress> {
  const script = join(files.directory, 'script');
  writeFileSync(script, SCRIPT);
  const options = [
    '--nodes=1',
    '--ntasks=1',
    ...(user.setsCores ? [] : [`--cpus-per-task=${resources.cores}`]),
    ...(user.setsMemory ? [] : [`--mem=${resources.megabytes}M`]),
    `--chdir=${cache}`,
    '--open-mode=append',
    ...user.args,
    '--kill-on-invalid-dep=yes',
    `--output=${files.log.replaceAll('%', '%%')}`,
  ];
  const command = [script, process.execPath, JOB_PROGRAM, files.directory];
  return submitJob(jobName(session, files), options, command, after);
}
