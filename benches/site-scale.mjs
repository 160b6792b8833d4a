// How the time and the memory of `site --all` grow with the pages: `node benches/site-scale.mjs [--pages N] [-- FLAG…]`
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { withFolder } from "../tests/browser/harness/files.mjs";
import { install, installed } from "./compare/install.mjs";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { pages: { type: "string", default: "500" } } });
const cssopt = install();
const landing = readFileSync(new URL("purge/landing.html", import.meta.url), "utf8");
const bootstrap = readFileSync(installed("bootstrap/dist/css/bootstrap.css"), "utf8");

/**
 * A site whose pages each have a `<style>`, an attribute and `words` words of their own.
 * @param {number} pages
 * @param {number} words
 */
function site(pages, words) {
  /** @type {Record<string, string>} */
  const files = { "in/bootstrap.css": bootstrap };
  for (let page = 0; page < pages; page++) {
    const text = Array.from({ length: words }, (_, word) => `word${(page * words + word).toString(36)}`).join(" ");
    const own = `<style>p { order: ${page} }</style><p style="top: ${page}.0px">${text}</p></body>`;
    files[`in/${page % 50}/${page}.html`] = landing.replace('"bootstrap.css"', '"../bootstrap.css"').replace("</body>", own);
  }
  return files;
}

/** @type {(pages: number, words: number) => Promise<number>} */
const measure = (pages, words) => {
  const files = site(pages, words);
  return withFolder(files, folder => {
    const flags = positionals.length > 0 ? positionals : ["--all"];
    const command = ["-f", "%e %U %S %M", "-o", "usage", cssopt, "site", "in", "-o", "out", "-q", ...flags];
    if (spawnSync("time", command, { cwd: folder, stdio: "inherit" }).status !== 0) throw new Error("cssopt failed, or GNU time is not installed");
    const [seconds, user, system, kilobytes] = readFileSync(join(folder, "usage"), "utf8").split(" ").map(Number);
    const size = Object.values(files).reduce((sum, text) => sum + text.length, 0);
    const figures = [size / 1e6, seconds, user + system, kilobytes / 1e3].map(it => it.toFixed(1));
    console.log(`| ${pages.toLocaleString("en")} | ${figures.join(" | ")} |`);
    return seconds;
  });
};

const pages = Number(values.pages);
console.log("| pages | input, MB | seconds | CPU seconds | peak memory, MB |\n| ---: | ---: | ---: | ---: | ---: |");
const [few, many] = [await measure(pages, 100), await measure(10 * pages, 100)];
await measure(pages, 5000);
console.log(`\nTen times the pages take ${(many / few).toFixed(1)} times as long.`);
