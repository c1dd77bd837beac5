import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { staticPage } from '../../dist/daemon/dashboard/html.js';
import { dashboardHandler, dashboardUrl } from '../../dist/daemon/dashboard/serve.js';
import { Ledger } from '../../dist/daemon/ledger/ledger.js';
import { Streams } from '../../dist/daemon/ledger/stream.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { buildReport } from '../../dist/daemon/report/report.js';
import { Daemon } from '../../dist/daemon/server/server.js';
import { scratchDirectory } from '../support/cli.js';
import { checkFrames, StreamBuilder } from '../support/streams.js';
import {
  A,
  CHROMIUM,
  citing,
  describeWithChromium,
  goodStream,
  IDENTITY,
  MARKUP,
  markupStream,
  mixedStream,
  SORRY,
  theorem,
  TRIVIAL,
  theoryWithAxiom,
} from './support.js';

describeWithChromium('the dashboard in a browser', () => {
  const directory = scratchDirectory();
  let pool;
  let browser;
  let page;
  let complaints;
  let requests;
  let files = 0;

  beforeAll(async () => {
    pool = new Pool(1);
    browser = await chromium.launch({
      executablePath: CHROMIUM,
      args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
    });
  });
  afterAll(() => Promise.all([pool.close(), browser?.close()]));
  beforeEach(async () => {
    page = await browser.newPage();
    complaints = [];
    requests = [];
    page.on('pageerror', error => complaints.push(error.message));
    page.on(
      'console',
      message =>
        /Content Security Policy|Trusted/.test(message.text()) && complaints.push(message.text()),
    );
    page.on('request', request => requests.push(request.url()));
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });

  async function writePage(stream, { error, ...options } = {}) {
    const { ledger } = await checkFrames(pool, stream.frames(), options);
    const file = join(directory, `${files++}.html`);
    writeFileSync(file, staticPage(buildReport(ledger, error), ledger));
    return pathToFileURL(file).href;
  }

  async function open(stream, options) {
    const url = await writePage(stream, options);
    await page.goto(url);
    await page.waitForSelector('#headline');
    return url;
  }

  const texts = selector => page.locator(selector).allTextContents();
  const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const boxes = () =>
    page
      .locator('svg a')
      .evaluateAll(links =>
        Object.fromEntries(
          links.map(link => [link.lastChild.textContent, link.getAttribute('class')]),
        ),
      );

  async function openTheorem(name) {
    await page.fill('input', name);
    await page.locator('#results').getByRole('link', { name, exact: true }).click();
    await shows('#theorem h2', name);
  }

  test('the overview counts verdicts, colours the graph and loads nothing else', async () => {
    const url = await open(mixedStream());
    expect(await texts('#headline.rejected h1')).toEqual(['5 of 8 theorems not verified']);
    expect(await texts('.tile')).toEqual([
      '3 verified',
      '1 rejected',
      '1 oracle',
      '1 unchecked',
      '2 tainted',
    ]);
    expect(await boxes()).toEqual({
      Pure: 'empty',
      Left: 'verified',
      Faulty: 'rejected',
      Right: 'verified',
    });
    expect((await texts('#progress tbody tr'))[0]).toBe('Faulty1 / 6');
    expect(requests).toEqual([url]);
    await page.locator('svg a.rejected').click();
    await shows('#results h2', '6 theorems in Faulty');
    await page.getByRole('link', { name: '2 tainted' }).click();
    await shows('#results h2', '2 theorems in Faulty');
  });

  test('theorems from plain axioms are named, and the banner is not green', async () => {
    const stream = goodStream();
    theoryWithAxiom(stream, 'Left', 'Left.c');
    await open(stream);
    expect(await texts('#headline.axiomatic h1')).toEqual([
      'Every theorem is verified, 1 from plain axioms',
    ]);
    expect(await page.textContent('#headline .caveat')).toMatch(/c_holds.*--audit/);
    expect(await texts('#axiomatic td')).toEqual(['Left.by_axiom', 'c_holds']);
  });

  test('the chain of a tainted theorem leads to the failed rule', async () => {
    await open(mixedStream());
    await openTheorem('Faulty.far');
    expect(await texts('#chain li')).toEqual(['Faulty.near tainted', 'Faulty.wrong rejected']);
    await page.locator('#chain a').last().click();
    await shows('#theorem h2', 'Faulty.wrong rejected');
    expect(await page.textContent('#failure')).toMatch(/rule assume fails/);
    await page.goBack();
    await shows('#theorem h2', 'Faulty.far');
  });

  test.each(['Left', 'Right'])(
    'a theorem of %s shows its statement, and only the axiom that it uses, as its theory declares it',
    async name => {
      await open(mixedStream());
      await openTheorem(`${name}.by_axiom`);
      expect(await page.textContent('#theorem code')).toBe(`of_${name}`);
      expect(await texts('#axioms td')).toEqual(['c_holds', name, `of_${name}`]);
    },
  );

  test('only a complete run looks like a pass', async () => {
    await open(goodStream());
    expect(await texts('#headline.verified h1')).toEqual(['Every theorem is verified']);
    await open(goodStream(), { error: 'the build failed' });
    expect(await page.textContent('#headline.rejected')).toMatch(/^Incomplete runthe build failed/);
    expect(await page.title()).toMatch(/^Incomplete run/);
    expect((await boxes()).Good).toBe('partial');
    await open(new StreamBuilder());
    expect(await texts('#headline.pending h1')).toEqual(['No theorems were checked']);
  });

  test('without scripts, the file shows its summary', async () => {
    const plain = await browser.newPage({ javaScriptEnabled: false });
    await plain.goto(await writePage(goodStream(), { error: MARKUP }));
    expect(await plain.innerText('body')).toContain(`Incomplete run: 1 verified. ${MARKUP}`);
    await plain.close();
  });

  test('what was assumed is said above every view and at the theorem', async () => {
    const stream = new StreamBuilder();
    stream.messages[1].session = 'Base';
    const assumed = stream.lemma(0, 'base', A, { missing: 'its session is trusted' });
    theorem(stream, stream.theory('Own', [0]), 'Own.own', A, citing(assumed));
    await open(stream, { trust: ['Base'] });
    expect(await boxes()).toEqual({ Pure: 'assumed', Own: 'verified' });
    await openTheorem('Own.own');
    expect(await texts('.caveat')).toEqual([
      'Assumed and not checked: session Base',
      'Verified assuming session Base.',
    ]);
  });

  test('text from the stream stays text in every view', async () => {
    await open(markupStream());
    for (const [link, view] of [
      ['svg a.oracle', '#results'],
      ['#results td a >> nth=1', '#chain'],
      ['#chain a', '#theorem:has(.oracle)'],
      ['#brand', '#graph'],
    ]) {
      await page.click(link);
      await page.waitForSelector(view);
      const text = await page.textContent('body');
      expect(text).toContain(MARKUP);
      expect(text).not.toMatch(/[\p{Cc}\p{Cf}]/u);
      expect(await page.locator('img, script').count()).toBe(0);
    }
  });

  test('with 27,000 theorems, lists are capped and search reaches the last one', async () => {
    const stream = new StreamBuilder();
    for (let theory = 1; theory <= 90; theory++) {
      stream.theory(`T${theory}`, [theory - 1]);
      for (let i = 1; i <= 300; i++) stream.fact(theory, `T${theory}.fact_${i}`, TRIVIAL, IDENTITY);
    }
    await open(stream);
    await page.getByRole('link', { name: 'Theorems', exact: true }).click();
    await shows('#results h2', '27,000 theorems');
    expect(await page.locator('tbody tr').count()).toBe(100);
    await page.click('button');
    expect(await page.locator('tbody tr').count()).toBe(200);
    await page.locator('input').pressSequentially('_300 t90');
    expect(await texts('#results td a')).toEqual(['T90.fact_300']);
    await page.getByRole('link', { name: 'Slowest proofs' }).click();
    await page.waitForSelector('#slowest');
    const times = (await texts('#slowest td:last-child')).map(
      text => parseFloat(text) * (text.endsWith('ms') ? 1 : 1000),
    );
    expect(times.length).toBeGreaterThan(0);
    expect(times).toEqual(times.toSorted((a, b) => b - a));
  });

  test('the live page needs the token, follows the ledger, and says when the daemon is gone', async () => {
    const ledger = new Ledger(pool);
    const daemon = await Daemon.start({
      onRequest: dashboardHandler(
        () => [ledger],
        candidate => daemon.isToken(candidate),
      ),
    });
    try {
      await page.goto(`http://${daemon.host}/`);
      await shows('#headline.rejected', 'Open the address that isacheck serve printed');
      await page.goto(dashboardUrl(daemon.host, daemon.token));
      await shows('h1', 'Waiting for Isabelle');
      expect(page.url()).not.toContain(daemon.token);

      const builder = new StreamBuilder();
      const stream = new Streams(ledger).open(builder.messages.shift());
      const send = () => builder.messages.splice(0).forEach(message => stream.accept(message));
      theorem(builder, builder.theory('Draft', [0]), 'Draft.goal', TRIVIAL, SORRY);
      send();
      await shows('h1', '1 of 1 theorem not verified');
      await openTheorem('Draft.goal');
      theorem(builder, builder.theory('Draft', [0]), 'Draft.goal', TRIVIAL, IDENTITY);
      send();
      await shows('#theorem h2', 'Draft.goal verified');
      await page.reload();
      await shows('#theorem code', '⟹');
      expect(await texts('#headline.pending h1')).toEqual(['1 theorem verified so far']);
    } finally {
      await daemon.close();
    }
    await shows('#headline.rejected', 'The daemon does not answer');
  });
});
