// Runs `site --all --verify` on what mkdocs-material and Sphinx built, and compares screenshots.
// `.ci/long/generated-sites` builds the sites, and names their folder in CSSOPT_SITES.
import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { cssopt, launch, withFolder, withServer } from "../browser/harness/index.mjs";

/** @typedef {import("puppeteer-core").Page} Page */
/** @typedef {{ name: string, path: string, width: number, scheme?: string, act?: (page: Page) => Promise<unknown> }} View */

const folder = process.env.CSSOPT_SITES ?? "";
assert.ok(existsSync(join(folder, "mkdocs")), "run this through .ci/long/generated-sites");
const browser = await launch("chromium");
after(() => browser.close());

/** @param {string} selector */
const click = selector => (/** @type {Page} */ page) => page.$eval(selector, it => /** @type {HTMLElement} */ (it).click());

/** @type {(usage: string) => View[]} */
const common = usage => [
  { name: "start", path: "", width: 1300 },
  { name: "guide", path: usage, width: 1300 },
  { name: "guide, dark", path: usage, width: 1300, scheme: "dark" },
];

/** @type {Record<string, { base: string, views: View[] }>} */
const SITES = {
  mkdocs: {
    base: "/docs/",
    views: [
      ...common("guide/usage/"),
      { name: "missing page", path: "404.html", width: 1300 },
      { name: "menu", path: "guide/usage/", width: 400, act: click('.md-header [for="__drawer"]') },
      {
        name: "search, dark",
        path: "",
        width: 1300,
        scheme: "dark",
        async act(page) {
          await page.type(".md-search__input", "harbour");
          await page.waitForSelector(".md-search-result__item mark");
        },
      },
    ],
  },
  sphinx: {
    base: "/",
    views: [
      ...common("guide/usage.html"),
      { name: "menu", path: "guide/usage.html", width: 400, act: click("#__navigation") },
      { name: "theme button", path: "", width: 1300, act: click(".theme-toggle") },
      { name: "search", path: "search.html?q=harbour", width: 1300, act: page => page.waitForSelector("li .context") },
    ],
  },
};

/**
 * The screenshot of one view in a fresh profile. A request that fails is an error.
 * @param {string} site
 * @param {View} view
 */
async function screenshot(site, { path, width, scheme = "light", act }) {
  const context = await browser.createBrowserContext();
  try {
    const page = await context.newPage();
    page.setDefaultTimeout(180_000);
    /** @type {string[]} */
    const failed = [];
    page.on("requestfailed", request => failed.push(request.url()));
    page.on("response", response => response.ok() || response.url().endsWith("/favicon.ico") || failed.push(response.url()));
    await page.setViewport({ width, height: 800 });
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
    await page.goto(site + path, { waitUntil: "networkidle0" });
    await act?.(page);
    await page.waitForNetworkIdle();
    await page.addStyleTag({ content: "*{caret-color:transparent!important}" });
    // An animation may start another, so the picture counts once it stands still.
    for (let previous = ""; ; ) {
      await page.evaluate("document.getAnimations().forEach(animation => animation.finish())");
      const picture = await page.screenshot({ encoding: "base64" });
      assert.deepEqual(failed, []);
      if (picture === previous) return picture;
      previous = picture;
    }
  } finally {
    await context.close();
  }
}

for (const [name, { base, views }] of Object.entries(SITES)) {
  test(`${name} looks the same after every step`, () =>
    withFolder({}, async root => {
      const [before, deployed] = ["before", "after"].map(side => join(root, side, base));
      cpSync(join(folder, name), before, { recursive: true });
      cssopt(["site", before, "-o", deployed, "--base", base, "--all", "--verify", "--strict"]);
      /** @type {(side: string, view: View) => Promise<string>} */
      const look = (side, view) => withServer(join(root, side), origin => screenshot(origin + base, view));
      const pictures = new Set();
      for (const view of views) {
        const picture = await look("before", view);
        assert.ok(picture === (await look("after", view)), `${view.name} differs`);
        pictures.add(picture);
      }
      assert.equal(pictures.size, views.length, "each view shows something else");
    }));
}
