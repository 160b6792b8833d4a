// A site must compute the same styles and load the same images, bundled and not.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BROWSERS, computedStyles, cssopt, styleDifferences, withFolder, withPage, withServer } from "./harness/index.mjs";

const CLASSES = "repeat cycle layered anonymous wide narrow grid never kept open icon deep set held used".split(" ");
const image = name => `<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4" id="${name}"/>`;

const SITE = {
  "src/css/main.css": `
    @layer base, theme;
    @import "/absolute.css" layer(theme);
    @import "parts/_red.css";
    @import "parts/_blue.css";
    @import url(parts/_red.css);
    @import "parts/_cycle.css";
    @import "parts/_base.css" layer(base);
    @import "parts/_anonymous.css" layer;
    @import "parts/_wide.css" screen and (min-width: 500px);
    @import "parts/_narrow.css" (max-width: 499px);
    @import "parts/_grid.css" supports(display: grid);
    @import "parts/_never.css" supports(display: nonsense);
    @import "parts/_never.css" layer(late) print;
    @import "parts/_open.css" screen;
    @import "../../vendor/icons/icons.css";
    @layer early { .never { order: 1 } }
    @layer late { .never { order: 2 } }
    p { height: 8px; margin: 0 }
    .anonymous { order: 2 }
    .used { background-image: var(--picture) }
    @import "parts/_blue.css";`,
  "absolute.css": ".kept, .layered { order: 7 }",
  "src/css/parts/_red.css": ".repeat { color: red }",
  "src/css/parts/_blue.css": ".repeat { color: blue }",
  "src/css/parts/_cycle.css": '@import "deep/_back.css"; .cycle { order: 1 }',
  "src/css/parts/deep/_back.css": `@import "../_cycle.css";
    .cycle { order: 2; z-index: 2 }
    .deep { background-image: url("../../../img/a b.svg") }`,
  "src/css/parts/_base.css": "p.layered { order: 1; z-index: 1 !important } .layered { z-index: 2 }",
  "src/css/parts/_anonymous.css": "p.anonymous { order: 1 }",
  "src/css/parts/_wide.css": '@import "_grid.css" layer(inner) (min-height: 1px); .wide { background-image: url(wide.svg) }',
  "src/css/parts/_narrow.css": ".narrow { background-image: url(narrow.svg) }",
  "src/css/parts/_grid.css": `.grid { display: grid }
    .set { background-image: image-set("set.svg" 1x) }
    :root { --picture: url(picture.svg) }`,
  "src/css/parts/_never.css": ".never { color: red }",
  "src/css/parts/_open.css": ".open { order: 3 } } .open { order: 4 } .held { order: 5",
  "vendor/icons/icons.css": ".icon { background-image: url(icon.svg?v=2) }",
  ...Object.fromEntries(
    [
      ...["wide", "narrow", "set", "picture"].map(name => `src/css/parts/${name}.svg`),
      ...["src/css/picture.svg", "src/img/a b.svg", "vendor/icons/icon.svg"],
    ].map(name => [name, image(name)]),
  ),
};

/** The styles at a width, with each URL replaced by the image that it loaded. */
async function visit(page, root, stylesheet, width) {
  const body = CLASSES.map(name => `<p class="${name}"></p>`).join("");
  writeFileSync(join(root, "index.html"), `<!doctype html><link rel="stylesheet" href="${stylesheet}">${body}`);
  return withServer(root, async (origin, requests) => {
    await page.goto("about:blank");
    await page.setViewport({ width, height: 600 });
    await page.goto(origin);
    const styles = await computedStyles(page);
    const contentOf = path => readFileSync(join(root, path), "utf8");
    for (const style of Object.values(styles)) {
      style["background-image"] = style["background-image"].replace(/url\("(.*?)"\)/g, (_, url) =>
        contentOf(decodeURIComponent(new URL(url).pathname)),
      );
    }
    const images = [...new Set(requests.filter(path => path.endsWith(".svg")).map(contentOf))].sort();
    return { styles, images, sheets: requests.filter(path => path.endsWith(".css")).length };
  });
}

for (const browser of BROWSERS) {
  test(`a bundle styles a site as its imports do in ${browser}`, () =>
    withFolder(SITE, root =>
      withPage(browser, async page => {
        const deployed = join(root, "deployed");
        cssopt(["build", "src", "--bundle", "--safe", "--suffix", ".min"], { cwd: root });
        cssopt(["build", "src/css/main.css", "--bundle", "--copy-assets", "-o", deployed], { cwd: root });
        cpSync(join(root, "absolute.css"), join(deployed, "absolute.css"));
        for (const width of [800, 400]) {
          const before = await visit(page, root, "src/css/main.css", width);
          assert.equal(before.images.length, 5);
          for (const [folder, stylesheet] of [[root, "src/css/main.min.css"], [deployed, "main.css"]]) {
            const after = await visit(page, folder, stylesheet, width);
            assert.deepEqual(styleDifferences(before.styles, after.styles, name => !name.startsWith("--")), []);
            assert.deepEqual(after.images, before.images);
            assert.equal(after.sheets, 2);
          }
        }
      }),
    ));
}

/** Imports that stay, in each place from which they cannot simply move to the top. */
const carried = origin => ({
  "main.css": `@import "first.css" layer(one); @import "${origin}/layered.css" layer(two); @import "plain.css";
    @import "${origin}/remote.css"; @import "anonymous.css" layer; @import "negated.css" not print;
    @import "listed.css" screen, print; @import "svg.css"; @import "#self"; .kept { z-index: 9 }`,
  "first.css": ".layered { order: 1; z-index: 1 !important }",
  "layered.css": ".layered { order: 2; z-index: 2 !important }",
  "plain.css": '.repeat { order: 1; z-index: 1; font-family: "#%é" } @layer three { .held { order: 1 } }',
  "remote.css": ".repeat { order: 2 } @layer four { .held { order: 2 } }",
  "anonymous.css": `@import "${origin}/inner.css"; .anonymous { order: 2 }`,
  "inner.css": "p.anonymous { order: 1 }",
  "negated.css": `@import "${origin}/wide.css" (min-width: 500px); .open { order: 1 }`,
  "wide.css": ".wide { order: 1 }",
  "listed.css": `@import "${origin}/narrow.css" screen and (max-width: 499px), print and (color);`,
  "narrow.css": ".narrow { order: 1 }",
  "svg.css": '@namespace "http://www.w3.org/2000/svg"; .never { order: 1 } *|*.used { order: 1 }',
});

for (const browser of BROWSERS) {
  test(`imports that stay keep their place in the cascade in ${browser}`, () =>
    withFolder({}, root =>
      withServer(root, origin =>
        withPage(browser, async page => {
          const body = CLASSES.map(name => `<p class="${name}"></p>`).join("");
          for (const [name, text] of Object.entries(carried(origin))) writeFileSync(join(root, name), text);
          cssopt(["build", "main.css", "--bundle", "-o", "out.css"], { cwd: root });
          for (const width of [800, 400]) {
            await page.setViewport({ width, height: 600 });
            const styles = [];
            for (const name of ["main", "out"]) {
              writeFileSync(join(root, `${name}.html`), `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="${name}.css">${body}`);
              await page.goto(`${origin}/${name}.html`);
              styles.push(await computedStyles(page));
            }
            assert.equal(await page.$eval(".repeat", element => getComputedStyle(element).order), "2");
            assert.deepEqual(styleDifferences(styles[0], styles[1]), []);
          }
        }),
      ),
    ));
}
