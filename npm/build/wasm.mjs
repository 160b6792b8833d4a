// Compiles the WebAssembly module, and writes the package's `wasm/` folder.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT, cargoMetadata, fail, run } from "./run.mjs";

const TARGET = "wasm32-unknown-unknown";

/** The environment in which the module is compiled. */
function environment() {
  const { CSSOPT_WASM_TOOLCHAIN: toolchain, PATH, CC_wasm32_unknown_unknown = "clang" } = process.env;
  return {
    ...process.env,
    // Windows spells the name `Path`, so a second spelling is added only where it is needed.
    ...(toolchain && { PATH: join(toolchain, "bin") + delimiter + PATH }),
    CC_wasm32_unknown_unknown,
    CC_SHELL_ESCAPED_FLAGS: "1",
    CFLAGS_wasm32_unknown_unknown: `-isystem ${JSON.stringify(join(ROOT, "npm/binding/libc"))}`,
  };
}

/** What to install before this machine can compile the module. `undefined` if it has everything. */
export function missingTool() {
  const env = environment();
  /** @type {(program: string, ...args: string[]) => string} */
  const ask = (program, ...args) => spawnSync(program, args, { env, cwd: ROOT, encoding: "utf8" }).stdout?.trim() ?? "";
  if (!existsSync(ask("rustc", "--print=target-libdir", `--target=${TARGET}`))) {
    return `Rust's ${TARGET} target: run \`rustup target add ${TARGET}\`, or set CSSOPT_WASM_TOOLCHAIN to the folder of a toolchain that has it`;
  }
  if (!ask(env.CC_wasm32_unknown_unknown, "--print-targets").includes("wasm32")) {
    return "a clang that can write WebAssembly, for the brotli encoder: install LLVM's (Apple's cannot)";
  }
}

/**
 * Compiles, and gives the folder of wasm-bindgen's output.
 * @param {string} profile
 */
function compile(profile) {
  const missing = missingTool();
  if (missing) fail(`the WebAssembly module needs ${missing}`);
  const folder = join(cargoMetadata().target_directory, "wasm");
  const flags = ["--locked", "--target-dir", folder];
  // wasm-bindgen reads a section that the profile would strip, and then strips the module itself.
  const build = ["-p", "cssopt-node", "--target", TARGET, "--profile", profile, "--", "-Cstrip=debuginfo"];
  run("cargo", ["rustc", ...flags, ...build], { env: environment() });
  const module = join(folder, TARGET, profile === "dev" ? "debug" : profile, "cssopt_node.wasm");
  run("cargo", ["run", ...flags, "--manifest-path", "npm/bindgen/Cargo.toml", "--", module, join(folder, "bound")]);
  return join(folder, "bound");
}

/**
 * Writes what depends on the Rust code: `cssopt.wasm`, and `instantiate.cjs`, which calls it.
 * @param {string} folder
 * @param {string} profile
 */
function buildModule(folder, profile) {
  const bound = compile(profile);
  cpSync(join(bound, "cssopt_bg.wasm"), join(folder, "cssopt.wasm"));
  // wasm-bindgen's script holds one instance for good. Inside a function, it can make another after a crash.
  const script = readFileSync(join(bound, "cssopt.js"), "utf8");
  writeFileSync(join(folder, "instantiate.cjs"), `"use strict";\nmodule.exports = () => {\n${script}\nreturn wasm_bindgen;\n};\n`);
}

/**
 * Writes `index.mjs` beside a built module: `cssopt/wasm` as one file that imports nothing, so that
 * a browser can load it without a bundler.
 * @param {string} folder
 */
function writeBrowserEntry(folder) {
  /** @type {Map<string, string>} */
  const scripts = new Map();
  /** @type {(name: string, from?: string) => void} */
  const add = (name, from = join(ROOT, "npm/lib")) => {
    if (scripts.has(name)) return;
    if (!name.startsWith("./")) fail(`the browser's entry cannot require ${name}`);
    const text = readFileSync(join(from, name), "utf8");
    scripts.set(name, text.replaceAll(/\brequire\("/g, 'load("'));
    for (const [, required] of text.matchAll(/\brequire\("(.+?)"\)/g)) add(required);
  };
  add("./wasm-instance.cjs");
  add("./instantiate.cjs", folder);
  const exports = /^export const .*/ms.exec(readFileSync(join(ROOT, "npm/lib/wasm.mjs"), "utf8"))?.[0];
  const entry = `// Generated from the package's lib/ folder.
const scripts = {
${[...scripts].map(([name, text]) => `"${name}"(module) {\n${text}},\n`).join("")}};
const modules = {};
function load(name) {
  if (!modules[name]) scripts[name]((modules[name] = {}));
  return modules[name].exports;
}
const api = load("./wasm-instance.cjs").createWasmApi({
  instantiate: load("./instantiate.cjs"),
  locate: given => given ?? new URL("./cssopt.wasm", import.meta.url),
});
${exports}`;
  writeFileSync(join(folder, "index.mjs"), entry);
}

/**
 * Writes the whole `wasm/` folder. If `CSSOPT_WASM` names one that was built before, its module is taken.
 * @param {string} folder
 * @param {string} [profile]
 */
export function buildWasm(folder, profile = "release") {
  const built = process.env.CSSOPT_WASM;
  mkdirSync(folder, { recursive: true });
  if (!built) buildModule(folder, profile);
  else for (const name of ["cssopt.wasm", "instantiate.cjs"]) cpSync(join(built, name), join(folder, name));
  writeBrowserEntry(folder);
}
