// Measures cssopt beside other minifiers. docs/benchmarks.md explains the method.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { drawChart } from "./compare/chart.mjs";
import { install } from "./compare/install.mjs";
import { fidelity, frameworks, large, many, reporting, search, shapes, tiny, tuning } from "./compare/suites.mjs";
import { selectTools } from "./compare/tools.mjs";

const USAGE = `Usage: node benches/compare.mjs [SUITE] [OPTIONS]

Suites:
  frameworks  Size, time and memory on well-known stylesheets (the default)
  fidelity    How many generated stylesheets compute other styles in Chromium once minified
  chart       Both of those, drawn into docs/benchmarks.svg
  tuning      Design systems, themes, icon sets and application CSS, to tune the passes on
  reporting   Others of those kinds, which nothing is tuned on
  search      What each part of the aggressive preset gains
  tiny        One rule, which shows the cost of starting
  large       Tailwind, then ten copies of it with distinct class names
  many        1,000 small files, then 10,000
  shapes      Awkward shapes, at a tenth of their size and then in full

Options:
  --tools A,B   Only these: safe, default, aggressive, lightningcss, esbuild, tdewolff, cssnano, csso, clean-css
  --only A,B    Only the stylesheets or shapes whose names contain one of these
  --runs N      The most timed runs of each command [default: 11]
  --chart FILE  Where to draw the chart

CSSOPT names the binary to measure. Without it, a release build is made.`;

/** @param {import("./compare/suites.mjs").Settings} settings @param {string} file */
async function chart(settings, file) {
  writeFileSync(file, drawChart(await frameworks(settings), await fidelity(settings)));
  console.log(`Drew ${file}`);
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      tools: { type: "string" },
      only: { type: "string", default: "" },
      runs: { type: "string", default: "11" },
      chart: { type: "string", default: fileURLToPath(new URL("../docs/benchmarks.svg", import.meta.url)) },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) return console.log(USAGE);

  /** @type {Record<string, ((settings: import("./compare/suites.mjs").Settings) => unknown) | undefined>} */
  const suites = { frameworks, fidelity, chart: settings => chart(settings, values.chart), tuning, reporting, search, tiny, large, many, shapes };
  const suite = suites[positionals[0] ?? "frameworks"];
  const runs = Number(values.runs);
  if (!suite || positionals.length > 1 || !(runs >= 1)) throw new Error(USAGE);

  const tools = selectTools(install(), values.tools?.split(","));
  await suite({ tools, runs, only: values.only.split(","), toolsWereNamed: values.tools !== undefined });
}

main().catch(error => {
  console.error(error.message);
  process.exitCode = 1;
});
