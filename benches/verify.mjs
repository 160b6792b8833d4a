// Times `cssopt verify` on Bootstrap and its minified form: `node benches/verify.mjs [--runs N]`
//
// No other tool does this job, so the peer is the least that any would need: a browser started for one rule.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { install, installed } from "./compare/install.mjs";

const runs = Number(parseArgs({ options: { runs: { type: "string", default: "5" } } }).values.runs);
if (!(runs >= 1)) throw new Error("--runs takes a number from 1 up");
const cssopt = install();
const folder = mkdtempSync(join(tmpdir(), "cssopt-"));

/** @param {string} source */
function time(source) {
  const output = join(folder, "output.css");
  execFileSync(cssopt, ["minify", "--quiet", source, "-o", output]);
  let summary = "";
  const seconds = Array.from({ length: runs }, () => {
    const start = performance.now();
    summary = execFileSync(cssopt, ["verify", source, output], { encoding: "utf8" }).trim();
    return (performance.now() - start) / 1000;
  });
  return { median: seconds.sort((a, b) => a - b)[seconds.length >> 1], summary };
}

try {
  writeFileSync(join(folder, "rule.css"), "a { top: 0 }");
  const [rule, bootstrap] = [join(folder, "rule.css"), installed("bootstrap/dist/css/bootstrap.css")].map(time);
  console.log(bootstrap.summary);
  console.log(`Bootstrap takes ${bootstrap.median.toFixed(1)} s on ${availableParallelism()} cores, ${(bootstrap.median / rule.median).toFixed(1)} times as long as one rule.`);
} finally {
  rmSync(folder, { recursive: true });
}
