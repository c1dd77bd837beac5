import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { Ledger } from '../ledger/ledger.js';
import { PACKAGE_ROOT } from '../base/paths.js';
import { escapeMarkup } from '../base/markup.js';
import type { Report } from '../report/report.js';
import { axiomCaveat, summaryLine } from '../report/terminal.js';
import { printable } from '../base/printable.js';
import type { Archive, RunStatus } from './data.js';
import { wholeRun } from './selection.js';
import { buildDashboard } from './snapshot.js';

const SCRIPT_DIRECTORY = fileURLToPath(new URL('page', import.meta.url));
const STYLE_FILE = join(PACKAGE_ROOT, 'daemon/dashboard/page/style.css');

export interface Page {
  readonly html: string;
  /** The content security policy: this script and this style, and nothing else. */
  readonly policy: string;
}

/**
 * The modules of page/ as one, since a single file cannot import. So they import only each other,
 * share one name space, and leave all effects to main.js, which comes last.
 */
function pageScript(): string {
  const modules = [
    ...readdirSync(SCRIPT_DIRECTORY)
      .filter(file => file.endsWith('.js') && file !== 'main.js')
      .sort(),
    'main.js',
  ];
  return modules
    .map(file => readFileSync(join(SCRIPT_DIRECTORY, file), 'utf8').replace(/^import .*\n/gm, ''))
    .join('');
}

function page(body: string, connect: "'self'" | "'none'"): Page {
  // A browser hashes the text after it has normalised line ends.
  const [script, style] = [pageScript(), readFileSync(STYLE_FILE, 'utf8')].map(text =>
    text.replaceAll('\r\n', '\n'),
  );
  const hash = (text: string): string =>
    `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = [
    "default-src 'none'",
    `script-src ${hash(script)}`,
    `style-src ${hash(style)}`,
    `connect-src ${connect}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>isacheck</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
${body}
<script type="module">${script}</script>
</body>
</html>
`;
  return { html, policy };
}

/** It holds no results: it fetches them with the token. */
export function livePage(): Page {
  return page('<p id="fallback">The dashboard needs JavaScript.</p>', "'self'");
}

/** One self-contained file. Where scripts may not run, as in many viewers of CI artifacts, it shows the summary. */
export function staticPage(
  report: Report,
  ledger?: Ledger,
  locate?: (path: string) => string,
): string {
  const status: RunStatus = report.complete
    ? { kind: 'complete' }
    : { kind: 'incomplete', error: (report.error ?? '').split('\n').map(printable).join('\n') };
  const selections = ledger ? [wholeRun(ledger, report.criteria)] : [];
  const { snapshot, statements } = buildDashboard(selections, status, locate, report);
  const archive: Archive = { snapshot, statements: statements.map(print => print()) };
  const summary = [
    summaryLine(report),
    report.error,
    axiomCaveat(report),
    report.trusted.length > 0 && `Assumed: session ${report.trusted.join(', ')}`,
  ]
    .filter(Boolean)
    .join('. ');
  return page(
    `<p id="fallback">${escapeMarkup(summary)}. The details need JavaScript.</p>
<script id="archive" type="application/gzip">${gzipSync(JSON.stringify(archive)).toString('base64')}</script>`,
    "'none'",
  ).html;
}
