import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  Catalogue,
  ImportGraph,
  type Installation,
  planSessions,
} from '../../daemon/isabelle/sessions/index.js';
import type { Report } from '../../daemon/report/report.js';
import type { Summary } from '../../daemon/status/status.js';
import { plainBuild } from './baseline.js';
import { measureIsacheck } from './measure.js';
import type { Row } from './rows.js';

export interface RowResult extends Row {
  /** Of the theory files, those of ancestor sessions but Pure included. */
  readonly lines: number;
  readonly summary: Summary;
  readonly unnamedSummary: Summary;
  readonly steps: number;
  readonly recordingMegabytes: number;
  readonly seconds: { plainBuild: number; check: number; replay: number };
  readonly peakMegabytes: { plainBuild: number; daemon: number; withIsabelle: number };
}

/** Measures one row with nothing cached. Its recording and verdicts stay in `output`. */
export async function measureRow(
  isabelle: Installation,
  row: Row,
  output: string,
  note: (text: string) => void,
): Promise<RowResult> {
  const catalogue = new Catalogue(isabelle, [], []);
  const plan = planSessions(catalogue, {
    sessions: row.sessions,
    all: false,
  });
  const graph = new ImportGraph(catalogue);
  const theories = new Set(
    plan
      .filter(({ name }) => name !== 'Pure')
      .flatMap(({ groups }) => groups.flatMap(group => group.loads)),
  );
  const lines = [...theories].reduce(
    (sum, theory) =>
      sum + readFileSync(graph.fileOf(theory) as string, 'utf8').split('\n').length - 1,
    0,
  );

  const recording = join(output, `${row.name}.rec`);
  const verdicts = join(output, `${row.name}.verdicts.json`);
  const scratch = mkdtempSync(join(tmpdir(), 'isacheck-bench-'));
  const logged = <T extends { seconds: number }>(what: string, result: T): T => {
    note(`${row.name}: ${what} took ${result.seconds.toFixed(1)} s`);
    return result;
  };
  try {
    const outputs = ['--record', recording, '--json', verdicts];
    const checkArgs = ['check', '--no-cache', '--isabelle', isabelle.executable, ...outputs];
    const check = logged('check', await measureIsacheck([...checkArgs, ...row.sessions]));
    const plain = logged('the plain build', await plainBuild(isabelle, plan, scratch));
    const replay = logged('replay', await measureIsacheck(['replay', '--no-cache', recording]));
    const report = JSON.parse(readFileSync(verdicts, 'utf8')) as Report;
    return {
      ...row,
      lines,
      summary: report.summary,
      unnamedSummary: report.unnamedSummary,
      steps: report.statistics.steps,
      recordingMegabytes: statSync(recording).size / 2 ** 20,
      seconds: { plainBuild: plain.seconds, check: check.seconds, replay: replay.seconds },
      peakMegabytes: {
        plainBuild: plain.peakMegabytes,
        daemon: report.statistics.peakMegabytes,
        withIsabelle: check.peakMegabytes,
      },
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
