import { execFileSync } from 'node:child_process';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { needTool } from './tools.ts';

const CHROMIUM = process.env.CHROMIUM ?? 'chromium';

/** A page in a real browser, which is closed when the test ends. */
export async function openInBrowser(context, file) {
  needTool(context, CHROMIUM);
  const executablePath = execFileSync('sh', ['-c', 'command -v "$0"', CHROMIUM], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`file://${file}`);
  return page;
}

/** What axe finds, and any overflow, in light and dark and in a narrow and a wide window. */
export async function faultsOf(page) {
  await page.evaluate(axe.source);
  const faults = [];
  for (const colorScheme of ['light', 'dark']) {
    for (const width of [320, 1280]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      const { violations } = await page.evaluate('axe.run()');
      const overflows = await page.evaluate('document.documentElement.scrollWidth > innerWidth');
      const found = [
        ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        ...(overflows ? ['overflow'] : []),
      ];
      faults.push(...found.map((fault) => `${colorScheme} ${width}: ${fault}`));
    }
  }
  return faults;
}
