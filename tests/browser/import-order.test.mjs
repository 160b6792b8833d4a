// Whether an `@import` counts after each kind of rule: every command must agree with the browsers.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BROWSERS, cssopt, minify, runCssopt, withFolder, withPage } from "./harness/index.mjs";

const EMPTY = '@import "data:text/css,";';
/** What stands before the import. */
const HEADS = [
  ...["a{}", "::-moz-selection{color:red}", "::-webkit-scrollbar{}", "::-moz-nonsense{}", ":-moz-any(a){}", "a,::-moz-selection{}"],
  ...["a:unknown{}", "a,::unknown{}", ":is(:unknown){}", ":not(:unknown){}", ":not(){}", ":nth-child(x){}", ":has(>a){}"],
  ...[">a{}", "&{}", "x|a{}", "*|a{}", "[x|a]{}", "a::before b{}", "::before:hover{}", "{}", "a..b{}", "};a{}"],
  ...["a{::-moz-selection{color:red}}", "a{b{}}", "a{}/* cssopt-ignore */", "::-moz-selection{background:url(./a/../b.png)}"],
  ...["@unknown{}", "@unknown;", '@charset "x";', "<!-- -->", "@top-left{}", "@-o-keyframes a{}", "@custom-media --a (color);"],
  ...["@media{}", "@media 1 ?{}", "@media print;", "@supports{}", "@supports a{}", "@supports (a){}", "@supports (a) and (b) or (c){}"],
  ...["@container{}", "@container (a){}", "@container none (a){}", "@scope{}", "@scope a{}", "@scope (:unknown){}"],
  ...["@layer{}", "@layer a{}", "@layer a,b{}", "@layer a;", "@layer;", `${EMPTY}@layer a;`, `${EMPTY}@layer a b;`, "@import a;@layer a;"],
  ...['@namespace q "a";', "@namespace a;", "@starting-style{}", "@starting-style a{}", "@page :first{}", "@page :unknown{}"],
  ...["@keyframes a{}", "@keyframes none{}", '@keyframes "none"{}', "@keyframes a b{}", "@-webkit-keyframes a{}"],
  ...["@font-face{}", "@font-face a{}", "@font-feature-values a{}", "@font-feature-values{}", "@position-try a{}"],
  ...["@counter-style a{system:cyclic;symbols:a}", "@counter-style decimal{}", "@property --a{}", '@property --a{syntax:"*";inherits:false}'],
];
const IMPORTED = "p{order:1}";

/**
 * Whether each stylesheet gives a paragraph the imported style.
 * @param {import("puppeteer-core").Page} page
 * @param {string[]} sheets
 */
const applies = (page, sheets) =>
  page.evaluate(async sheets => {
    const [paragraph, results] = [document.body.appendChild(document.createElement("p")), []];
    for (const textContent of sheets) {
      const style = Object.assign(document.createElement("style"), { textContent });
      await new Promise(resolve => document.head.append(Object.assign(style, { onload: resolve, onerror: resolve })));
      results.push(getComputedStyle(paragraph).order === "1");
      style.remove();
    }
    return results;
  }, sheets);

test("an import counts for each command where it counts in a browser", async () => {
  const sources = HEADS.map(head => `${head}@import "data:text/css,${IMPORTED}";`);
  const files = HEADS.flatMap((head, index) => [
    [`src/${index}.css`, `${head}@import "_b.css";`],
    [`${index}.html`, `<!doctype html><head><link rel=stylesheet href=src/${index}.css></head><p>`],
  ]);
  await withFolder({ "src/_b.css": IMPORTED, ...Object.fromEntries(files) }, async cwd => {
    cssopt(["build", "src", "--bundle", "-o", "dist"], { cwd });
    const outputs = {
      minify: sources.map(css => minify(css)),
      lower: sources.map(css => minify(css, ["--lower", "--targets", "chrome 90"])),
      critical: HEADS.map((_, index) => cssopt(["critical", `${index}.html`, "--css-only"], { cwd })),
      bundle: HEADS.map((_, index) => readFileSync(join(cwd, `dist/${index}.css`), "utf8")),
    };
    /** @param {boolean[]} counts */
    const heads = counts => HEADS.filter((_, index) => counts[index]);
    const counted = new Set();
    for (const browser of BROWSERS) {
      await withPage(browser, async page => {
        const expected = heads(await applies(page, sources));
        assert.ok(expected.includes("@unknown{}") && !expected.includes("a{}"));
        expected.forEach(head => counted.add(head));
        for (const [command, sheets] of Object.entries(outputs)) {
          assert.deepEqual(heads(await applies(page, sheets)), expected, `${command} in ${browser}`);
        }
        if (browser !== "chromium") return;
        const explained = HEADS.map((_, index) => cssopt(["inspect", "cascade", `${index}.html`, "--select", "p"], { cwd }));
        assert.deepEqual(heads(explained.map(text => text.includes("order"))), expected, "inspect cascade");
      });
    }
    for (const [index, head] of HEADS.entries()) {
      const { stdout, stderr } = runCssopt(["check"], { input: sources[index] });
      const isFlagged = (stdout + stderr).includes("ignore an @import");
      if (counted.has(head)) assert.ok(!isFlagged, `check takes the import after ${head} to be ignored`);
    }
  });
});
