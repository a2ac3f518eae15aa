// A page of Chromium that can import the built package.
import { chromium, type Page } from 'playwright-core';

/** The page's requests are answered from dist/ before they reach a socket. */
const ORIGIN = 'http://127.0.0.1';

interface Tab {
  readonly page: Page;
  /** Where index.js lies. */
  readonly base: string;
  readonly version: string;
}

export async function inChromium(executablePath: string, use: (tab: Tab) => Promise<void>): Promise<void> {
  const browser = await chromium.launch({ executablePath });
  try {
    const context = await browser.newContext();
    await context.route('**', (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill(
        pathname.endsWith('.js') ? { path: `dist${pathname}` } : { contentType: 'text/html', body: '' },
      );
    });
    const page = await context.newPage();
    await page.goto(ORIGIN);
    await use({ page, base: ORIGIN, version: browser.version() });
  } finally {
    await browser.close();
  }
}
