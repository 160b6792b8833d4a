// Runs every command on the awkward shapes, at a tenth of their size and in full. docs/benchmarks.md explains the method.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { withFolder } from "../tests/browser/harness/files.mjs";
import { printTable } from "./compare/report.mjs";

/**
 * `item` is repeated, with its number in place of `@@`. With `depth`, each is that many blocks inside one another,
 * which `item` opens. With `css`, the shape is a page's markup.
 * @typedef {{ name: string, head?: string, item: string, tail?: string, count?: number, depth?: number, css?: string }} Shape
 * @typedef {{ size: number, seconds: number, bytes: number, ending: "done" | "refused" | "crashed" }} Run
 */

const USAGE = `Usage: node benches/growth.mjs [--shapes A,B] [--commands A,B]

Each option keeps those whose names contain one of the words. The exit status is 1 if a run crashes or is
past a bound. CSSOPT names the binary to measure. Without it, a release build is made.`;

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SHAPE_FILES = ["benches/growth.json", "tests/properties/shapes.json"];

/** @type {Record<string, string>} */
const PAGE_COMMANDS = {
  "build --purge": "build in/a.css -o out --purge in/a.html",
  critical: "critical in/a.html -o out",
  site: "site in -o site --purge --critical",
  "inspect cascade": "inspect cascade in/a.html --select li,a,body",
};

/** @type {Record<string, string>} */
const COMMANDS = {
  minify: "minify in/a.css",
  "minify --stream": "minify --stream in/a.css",
  "minify --lower": "minify --lower --targets chrome>=80 in/a.css",
  "minify --explain": "minify --explain in/a.css",
  "build --bundle": "build in/a.css -o out --bundle --source-map",
  fmt: "fmt in/a.css",
  check: "check in/a.css",
  stats: "stats in/a.css",
  sanitize: "sanitize in/a.css",
  "inspect tokens": "inspect tokens in/a.css",
  "inspect ast": "inspect ast in/a.css",
  diff: "diff in/a.css b.css",
  ...PAGE_COMMANDS,
};

/** It minifies once for each pass, so it gets a quarter of each shape. */
const SLOW_COMMAND = "minify --explain";

/** The bounds of docs/benchmarks.md. Ten times the input may take 30 times as long, or else under a second. */
const [BASE_BYTES, BYTES_PER_BYTE, MOST_GROWTH, NEGLIGIBLE_SECONDS] = [64e6, 50, 30, 1];
/** Up to 4 GB of memory and a minute of processor time, with a report of both. */
const MEASURED = 'ulimit -v 4000000 -t 60; exec time -f "%U %S %M" -o usage "$@" >/dev/null 2>messages';

/**
 * @param {Shape} shape
 * @param {number} share
 */
function filesOf({ head = "", item, tail = "", count = 200_000, depth, css }, share) {
  const length = Math.round(count * share);
  if (depth) item = `${item.repeat(depth)}top:0${"}".repeat(depth)}`;
  const items = item.includes("@@") ? Array.from({ length }, (_, at) => item.replaceAll("@@", String(at))).join("") : item.repeat(length);
  const text = head + items + tail;
  const page = "<!doctype html><link rel=stylesheet href=a.css><body>";
  return { "b.css": `b{left:0}${css ?? text}`, "in/a.css": css ?? text, "in/a.html": page + (css === undefined ? "<a class='a b'>" : text) };
}

/**
 * @param {string} binary
 * @param {string} command
 * @param {string} folder
 * @returns {Run}
 */
function run(binary, command, folder) {
  const { status } = spawnSync("bash", ["-c", MEASURED, "bash", binary, ...command.split(" ")], { cwd: folder });
  if (status === 127) throw new Error(`cannot run ${binary}, or GNU time is not installed`);
  const [user, system, kibibytes] = (readFileSync(join(folder, "usage"), "utf8").trim().split("\n").at(-1) ?? "").split(" ").map(Number);
  const isRefused = (status === 1 || status === 2) && /error.* (than|past|passes) the limit of/.test(readFileSync(join(folder, "messages"), "utf8").slice(0, 1000));
  const inputs = ["in/a.css", command.startsWith("diff") ? "b.css" : "in/a.html"];
  const size = inputs.reduce((sum, file) => sum + statSync(join(folder, file)).size, 0);
  return { size, seconds: user + system, bytes: kibibytes * 1024, ending: isRefused ? "refused" : status === 0 || status === 1 ? "done" : "crashed" };
}

/** @type {(small: Run, full: Run) => number} */
const growthOf = (small, full) => full.seconds / Math.max(small.seconds, 0.01);

/** @type {(small: Run, full: Run) => boolean} */
const isSlow = (small, full) => full.ending === "done" && growthOf(small, full) > MOST_GROWTH && full.seconds > NEGLIGIBLE_SECONDS;

/**
 * @param {Run} small
 * @param {Run} full
 */
function rowOf(small, full) {
  const share = full.bytes / (BASE_BYTES + BYTES_PER_BYTE * full.size);
  const faults = [full.ending === "crashed" && "CRASH", isSlow(small, full) && "TIME", share > 1 && "MEMORY"].filter(Boolean);
  if (faults.length > 0) process.exitCode = 1;
  const notes = [...(full.ending === "refused" ? ["refused"] : []), ...faults].join(", ");
  return [(full.size / 1e6).toFixed(1), full.seconds.toFixed(2), growthOf(small, full).toFixed(1), (full.bytes / 1e6).toFixed(0), share.toFixed(2), notes];
}

async function main() {
  const { values } = parseArgs({
    options: { shapes: { type: "string", default: "" }, commands: { type: "string", default: "" }, help: { type: "boolean", short: "h" } },
  });
  if (values.help) return console.log(USAGE);
  /** @type {(name: string, words: string) => boolean} */
  const isChosen = (name, words) => words.split(",").some(word => name.includes(word));
  /** @type {Shape[]} */
  const all = SHAPE_FILES.flatMap(file => JSON.parse(readFileSync(join(ROOT, file), "utf8")));
  const shapes = all.filter(({ name }) => isChosen(name, values.shapes));
  if (shapes.length === 0 || !Object.keys(COMMANDS).some(name => isChosen(name, values.commands))) throw new Error(USAGE);

  if (!process.env.CSSOPT) execFileSync("cargo", ["build", "--release"], { cwd: ROOT, stdio: "inherit" });
  const binary = resolve(process.env.CSSOPT ?? join(ROOT, "target/release/cssopt"));
  for (const shape of shapes) {
    const commands = Object.entries(shape.css === undefined ? COMMANDS : PAGE_COMMANDS).filter(([name]) => isChosen(name, values.commands));
    /** @type {(share: number, chosen: string[][]) => Promise<Run[]>} */
    const runAll = (share, chosen) => withFolder(filesOf(shape, share), folder => chosen.map(([, command]) => run(binary, command, folder)));
    const rows = [];
    for (const share of [1, 0.25]) {
      const chosen = commands.filter(([name]) => share === (name === SLOW_COMMAND ? 0.25 : 1));
      if (chosen.length === 0) continue;
      const [small, full] = [await runAll(share / 10, chosen), await runAll(share, chosen)];
      for (const [at, command] of chosen.entries()) {
        // A busy machine can double one time, so a slow pair is measured once more.
        if (isSlow(small[at], full[at])) [[small[at]], [full[at]]] = [await runAll(share / 10, [command]), await runAll(share, [command])];
        rows.push([command[0], ...rowOf(small[at], full[at])]);
      }
    }
    if (rows.length > 0) printTable(shape.name, [["command", "input MB", "seconds", "growth", "MB", "of the bound", ""], ...rows]);
  }
}

main().catch(error => {
  console.error(error.message);
  process.exitCode = 1;
});
