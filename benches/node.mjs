// Times the npm package's `minify` beside lightningcss's `transform` on Bootstrap 5, in one process.
//
// Usage: node benches/node.mjs [PACKAGE]. Without the folder of an unpacked package, it packs a release build.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { medianTimes } from "./compare/in-process.mjs";
import { installPackages, installed } from "./compare/install.mjs";

function pack() {
  const script = fileURLToPath(new URL("../npm/pack.mjs", import.meta.url));
  const tarball = execFileSync("node", [script, "--no-wasm"], { encoding: "utf8", stdio: ["ignore", "pipe", 2] });
  return join(dirname(tarball.trim()), "package");
}

installPackages();
const load = createRequire(import.meta.url);
const { minify } = load(resolve(process.argv[2] ?? pack()));
const { transform } = load("lightningcss");
const code = readFileSync(installed("bootstrap/dist/css/bootstrap.css"));

const tools = [
  { name: "lightningcss `transform`", run: () => transform({ filename: "bootstrap.css", code, minify: true }).code },
  { name: "cssopt `minify`", run: () => minify(code).code },
];

const medians = medianTimes(tools.map(({ run }) => run));
console.log("| call | bytes | median time | speed |\n| --- | ---: | ---: | ---: |");
tools.forEach(({ name, run }, index) => {
  const speed = (medians[0] / medians[index]).toFixed(2);
  console.log(`| ${name} | ${Buffer.byteLength(run())} | ${medians[index].toFixed(2)} ms | ${speed}x |`);
});
