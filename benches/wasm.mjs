// Times the WebAssembly `minify` beside lightningcss-wasm's `transform` on Bootstrap 5, in one process,
// and sizes both modules. It fails if cssopt is not 1.5 times as fast, or its module not smaller.
//
// Usage: node benches/wasm.mjs. It builds the module, unless CSSOPT_WASM names the folder of one.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { brotliCompressSync, constants } from "node:zlib";
import { cargoMetadata, fail } from "../npm/build/run.mjs";
import { buildWasm } from "../npm/build/wasm.mjs";
import { installPackages, installed } from "./compare/install.mjs";
import { medianTimes } from "./compare/in-process.mjs";

const LEAST_SPEED = 1.5;

installPackages();
const folder = join(cargoMetadata().target_directory, "bench-wasm");
buildWasm(folder);
const modules = [installed("lightningcss-wasm/lightningcss_node.wasm"), join(folder, "cssopt.wasm")].map(path => readFileSync(path));
const { default: init, minify } = await import(pathToFileURL(join(folder, "index.mjs")).href);
await init(modules[1]);
const { transform } = createRequire(import.meta.url)("lightningcss-wasm");
const code = readFileSync(installed("bootstrap/dist/css/bootstrap.css"));

const tools = [
  { name: "lightningcss-wasm `transform`", run: () => transform({ filename: "bootstrap.css", code, minify: true }).code },
  { name: "cssopt/wasm `minify`", run: () => minify(code).code },
];
const medians = medianTimes(tools.map(({ run }) => run));
const sizes = modules.map(bytes => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_LGWIN]: 24 } }).length);

console.log("| call | bytes | median time | speed | module | after brotli |\n| --- | ---: | ---: | ---: | ---: | ---: |");
tools.forEach(({ name, run }, index) => {
  const speed = (medians[0] / medians[index]).toFixed(2);
  console.log(`| ${name} | ${Buffer.byteLength(run())} | ${medians[index].toFixed(2)} ms | ${speed}x | ${modules[index].length} | ${sizes[index]} |`);
});
if (medians[0] / medians[1] < LEAST_SPEED) fail(`cssopt is less than ${LEAST_SPEED} times as fast`);
if (sizes[1] >= sizes[0]) fail("cssopt's module is not the smaller one");
