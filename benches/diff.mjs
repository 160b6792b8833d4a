// Times `cssopt diff` of Bootstrap 5 against its output, beside a default build. It fails above ten times that.
//
// Usage: node benches/diff.mjs. CSSOPT names a binary; without it, a release build is made.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { installPackages, installed } from "./compare/install.mjs";

const RUNS = 51;
const HIGHEST_RATIO = 10;

function build() {
  const root = fileURLToPath(new URL("..", import.meta.url));
  execFileSync("cargo", ["build", "--locked", "--release"], { cwd: root, stdio: "inherit" });
  return join(root, "target/release/cssopt");
}

installPackages();
const binary = resolve(process.env.CSSOPT ?? build());
const source = installed("bootstrap/dist/css/bootstrap.css");
const folder = mkdtempSync(join(tmpdir(), "cssopt-"));
const commands = [
  ["build", source, "-o", "out.css"],
  ["diff", source, "out.css"],
].map(args => ({ args: [...args, "--quiet", "--targets", "none"], times: /** @type {number[]} */ ([]) }));

try {
  for (let round = -1; round < RUNS; round++) {
    for (const { args, times } of commands) {
      const start = performance.now();
      execFileSync(binary, args, { cwd: folder });
      if (round >= 0) times.push(performance.now() - start);
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}

const [building, comparing] = commands.map(({ times }) => times.sort((a, b) => a - b)[RUNS >> 1]);
const ratio = comparing / building;
console.log(`build ${building.toFixed(1)} ms, diff ${comparing.toFixed(1)} ms: ${ratio.toFixed(1)} times as long`);
process.exitCode = ratio > HIGHEST_RATIO ? 1 : 0;
