// Builds the playground into playground/dist/, which any static host can serve.
import { cpSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, cargoMetadata, run } from "../npm/build/run.mjs";
import { buildWasm } from "../npm/build/wasm.mjs";

const HERE = join(ROOT, "playground");
const DIST = join(HERE, "dist");

if (!existsSync(join(HERE, "node_modules"))) {
  run("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund"], { cwd: HERE, shell: process.platform === "win32" });
}
const { build } = await import("esbuild");

const wasm = join(cargoMetadata().target_directory, "playground");
buildWasm(wasm);

rmSync(DIST, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: HERE,
  entryPoints: ["src/main.js", "src/worker.js", "src/page.css", "src/index.html", "src/icon.svg"],
  outdir: DIST,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome103", "firefox114", "safari16.4"],
  alias: { "cssopt/wasm": join(wasm, "index.mjs") },
  loader: { ".html": "copy", ".svg": "copy" },
  metafile: true,
});
cpSync(join(wasm, "cssopt.wasm"), join(DIST, "cssopt.wasm"));

// The editor's licence asks that its notice go with each copy.
const packages = new Set(Object.keys(metafile.inputs).flatMap(path => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
const notices = [...packages].sort().map(folder => {
  const file = readdirSync(join(HERE, folder)).find(name => /^licen[cs]e/i.test(name));
  return `${folder.replace(/.*node_modules\//, "")}\n\n${file ? readFileSync(join(HERE, folder, file), "utf8") : ""}`;
});
writeFileSync(join(DIST, "licenses.txt"), notices.join("\n\n"));
console.log(DIST);
