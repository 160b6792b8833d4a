// The brotli bytes of built sites' stylesheets after `site --purge --shorten-names`, beside PurgeCSS
// followed by cssnano: `node benches/site-size.mjs [--at-most RATIO] SITE[=BASE]…`
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { brotliCompressSync } from "node:zlib";
import { withFolder } from "../tests/browser/harness/files.mjs";
import { install } from "./compare/install.mjs";
import { peerNode } from "./compare/tools.mjs";

const PEER = fileURLToPath(new URL("purge/site-peer.mjs", import.meta.url));
const { values, positionals: sites } = parseArgs({ allowPositionals: true, options: { "at-most": { type: "string" } } });
if (sites.length === 0) throw new Error("name the folder of a built site");
const cssopt = install();

/** @type {(folder: string, pattern: RegExp) => string[]} */
const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter(name => pattern.test(name))
    .map(name => join(folder, name));

/** @param {string[]} sheets */
const brotli = sheets => sheets.reduce((sum, css) => sum + brotliCompressSync(css).length, 0);

/** @param {string} site */
function theirs(site) {
  const options = { content: filesIn(site, /\.(html|js)$/), css: filesIn(site, /\.css$/) };
  return brotli(JSON.parse(execFileSync(peerNode(), [PEER], { input: JSON.stringify(options), encoding: "utf8", maxBuffer: 2 ** 30 })));
}

/** @type {(site: string, base: string, ...flags: string[]) => Promise<number>} */
const ours = (site, base, ...flags) =>
  withFolder({}, out => {
    execFileSync(cssopt, ["site", site, "-o", out, "--base", base, "--strict", "--comments=none", "-q", ...flags]);
    return brotli(filesIn(out, /\.css$/).map(file => readFileSync(file, "utf8")));
  });

let product = 1;
console.log("| site | PurgeCSS, cssnano | `--purge` | `--purge --shorten-names` | ratio |\n| --- | ---: | ---: | ---: | ---: |");
for (const [site, base = "/"] of sites.map(it => it.split("="))) {
  const sizes = [theirs(site), await ours(site, base, "--purge"), await ours(site, base, "--purge", "--shorten-names")];
  product *= sizes[2] / sizes[0];
  console.log(`| ${basename(site)} | ${sizes.map(it => it.toLocaleString("en")).join(" | ")} | ${(sizes[2] / sizes[0]).toFixed(3)} |`);
}
const mean = product ** (1 / sites.length);
console.log(`\nThe geometric mean is ${mean.toFixed(3)}.`);
if (mean > Number(values["at-most"] ?? Infinity)) process.exitCode = 1;
