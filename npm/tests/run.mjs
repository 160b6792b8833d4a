// Installs a tarball and the pinned hosts into a fresh project outside the checkout, and tests it there.
//
// Usage: node npm/tests/run.mjs [TARBALL]. Without a tarball, it packs a debug build without WebAssembly.
// If the tarball has WebAssembly, the tests run again with its addon deleted.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { withFolder } from "../../tests/browser/harness/files.mjs";
import { currentPlatform } from "../lib/platform.cjs";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const read = name => readFileSync(join(HERE, "..", name), "utf8");
const pack = () =>
  execFileSync("node", ["../pack.mjs", "--profile=dev", "--no-wasm"], { cwd: HERE, encoding: "utf8", stdio: ["ignore", "pipe", 2] });

const tarball = resolve(process.argv[2] ?? pack().trim());
const { devDependencies } = JSON.parse(read("package.json"));
const files = {
  "package.json": JSON.stringify({ name: "project", private: true, devDependencies }),
  "package-lock.json": read("package-lock.json"),
};
process.exitCode = await withFolder(files, project => {
  const flags = ["--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund"];
  execFileSync("npm", ["install", ...flags, tarball], { cwd: project, stdio: "inherit" });
  const tests = readdirSync(HERE).filter(name => name.endsWith(".test.mjs"));
  const env = { ...process.env, CSSOPT_PROJECT: project, BROWSERSLIST: undefined };
  const run = names => spawnSync("node", ["--test", "--test-reporter=spec", ...names], { cwd: HERE, env, stdio: "inherit" }).status ?? 1;
  const status = run(tests);
  const installed = join(project, "node_modules/cssopt");
  if (!existsSync(join(installed, "wasm"))) return status;
  console.log("Again, with the addon deleted:");
  rmSync(join(installed, "prebuilt", currentPlatform(), "cssopt.node"));
  return run(tests.filter(name => name !== "wasm.test.mjs")) || status;
});
