// A page with its critical CSS must look the same before its stylesheets arrive, and be the same after.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { cssopt, launch, withFolder, withServer } from "./harness/index.mjs";
import { PHONE_AND_DESKTOP, SITES, styleDigests } from "./site/sites.mjs";

const VIEWPORT_FLAGS = PHONE_AND_DESKTOP.flatMap(({ width, height }) => ["--viewport", `${width}x${height}`]);

/** What is hidden, pinned or added by a script, and what lies past the fold but moves what is before it. */
const AWKWARD = {
  "index.html": `<!doctype html><link rel="stylesheet" href="/awkward/css/site.css">
    <p class="hidden">Hidden</p><p class="away">Away</p>
    <div class="row"><p class="middle">Centred</p><div><p class="tall">A</p><p>B</p><p class="stretch">C</p></div></div>
    <p>Past the fold</p><p class="far">Far below</p><p class="pinned">Pinned</p>
    <script>document.body.prepend(Object.assign(document.createElement("p"), { className: "late", textContent: "Late" }))</script>`,
  "css/site.css": `.hidden{display:none}.away{position:absolute;left:-99em}.late{color:green}
    .row{display:flex;align-items:center}.middle{background:url(dot.svg)}.tall{height:1000px}.stretch{height:150px}
    .far{color:red}.pinned{position:fixed;bottom:0;color:blue}`,
  "css/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><circle cx="4" cy="4" r="3"/></svg>',
};

/** @type {import("puppeteer-core").Browser} */
let browser;
before(async () => (browser = await launch("chromium")));
after(() => browser.close());

/**
 * @param {import("puppeteer-core").Page} page
 * @param {string} url
 */
async function screenshots(page, url) {
  await page.goto(url);
  const shots = [];
  for (const viewport of PHONE_AND_DESKTOP) {
    await page.setViewport(viewport);
    await page.evaluate(() => document.getAnimations().forEach(animation => animation.cancel()));
    shots.push(await page.screenshot({ encoding: "base64", optimizeForSpeed: true }));
  }
  return shots;
}

test("the first screen needs no stylesheet, and with them all styles are the same", () => {
  const sites = Object.entries({ ...SITES, awkward: AWKWARD });
  // One run, and so one more browser, does all the sites.
  const files = sites.flatMap(([name, site]) => Object.entries(site).map(([path, text]) => [`${name}/${path}`, text]));
  return withFolder(Object.fromEntries(files), folder =>
    withServer(folder, async origin => {
      const page = await browser.newPage();
      const original = new Map();
      for (const [name] of sites) {
        original.set(name, { shots: await screenshots(page, `${origin}/${name}/`), styles: await styleDigests(page) });
      }
      cssopt(["critical", ...sites.map(([name]) => `${name}/index.html`), "--root", ".", "-o", ".", ...VIEWPORT_FLAGS], { cwd: folder });
      const awkward = readFileSync(join(folder, "awkward/index.html"), "utf8");
      assert.ok(awkward.includes(".stretch{") && !awkward.includes(".far{"), awkward);

      for (const [name] of sites) {
        await page.goto(`${origin}/${name}/`);
        await page.waitForFunction(() => !document.querySelector("link[media=print][data-cssopt-media]"));
        assert.deepEqual(await styleDigests(page), original.get(name).styles, name);
      }
      const sheets = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(path => path.endsWith(".css"));
      for (const sheet of sheets) renameSync(join(folder, sheet), join(folder, `${sheet}.withheld`));
      for (const [name] of sites) {
        const shots = await screenshots(page, `${origin}/${name}/`);
        shots.forEach((shot, at) => assert.ok(shot === original.get(name).shots[at], `${name} at ${PHONE_AND_DESKTOP[at].width}`));
      }
    }),
  );
});

test("the stylesheet loads without blocking under a policy, and loads with scripts off", () => {
  const site = {
    "index.html": `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'self' 'nonce-abc'">
      <link rel="stylesheet" href="site.css"><style nonce="abc">p{top:2px}</style><p>Text</p>`,
    "site.css": "p{order:1;top:1px}.later{order:2}",
  };
  return withFolder(site, folder =>
    withServer(folder, async origin => {
      cssopt(["critical", "index.html", "-o", ".", "--nonce", "abc"], { cwd: folder });
      for (const runsScripts of [true, false]) {
        const page = await browser.newPage();
        await page.setJavaScriptEnabled(runsScripts);
        await page.goto(origin);
        const seen = await page.$eval("p", element => {
          element.className = "later";
          const { order, top } = getComputedStyle(element);
          const loads = performance.getEntriesByType("resource").map(entry => entry.toJSON().renderBlockingStatus);
          return { order, top, inlined: document.querySelector("style")?.sheet?.cssRules.length, blocks: loads.includes("blocking") };
        });
        assert.deepEqual({ ...seen, blocks: runsScripts && seen.blocks }, { order: "2", top: "2px", inlined: 1, blocks: false });
      }
    }),
  );
});
