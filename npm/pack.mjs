// Builds the npm packages in target/npm/, and prints the path of each tarball.
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { PLATFORMS, buildNative } from "./build/native.mjs";
import { ROOT, cargoMetadata, fail, run } from "./build/run.mjs";
import { buildWasm, missingTool } from "./build/wasm.mjs";
import { currentPlatform } from "./lib/platform.cjs";

const USAGE = `Usage: node npm/pack.mjs [--part main|platform] [--profile NAME] [--target TRIPLE]... [--prebuilt FOLDER]... [--no-wasm]

Without --part, it packs one tarball that works by itself.
  --part main      the package for a registry: WebAssembly, and an optional dependency for each platform
  --part platform  those dependencies: the addon and the command, in one tarball for each platform
  --profile        the Cargo profile of the addon and the command (default: node)
  --target         build for this Rust target in place of this machine
  --prebuilt       also take in the platforms of a prebuilt/ folder that was made elsewhere
  --no-wasm        leave WebAssembly out`;

const LICENSES = ["LICENSE-APACHE", "LICENSE-MIT"];

const { values } = parseArgs({
  options: {
    part: { type: "string" },
    profile: { type: "string", default: "node" },
    target: { type: "string", multiple: true },
    prebuilt: { type: "string", multiple: true, default: [] },
    "no-wasm": { type: "boolean" },
    help: { type: "boolean" },
  },
});
if (values.help) {
  console.log(USAGE);
  process.exit();
}

const workspace = cargoMetadata();
// The main part has the same file name as the whole.
const output = join(workspace.target_directory, "npm", values.part ? "parts" : "");
const crate = workspace.packages.find(({ name }) => name === "cssopt");
const manifest = JSON.parse(readFileSync(join(ROOT, "npm/package.json"), "utf8"));
const { version } = manifest;
if (version !== crate?.version) fail(`npm/package.json has version ${version}, and the crate ${crate?.version}`);

/**
 * Makes a new folder beside the tarballs, with copies of files of the project.
 * @param {string} name
 * @param {string[]} paths
 */
function stage(name, paths) {
  const folder = join(output, name);
  rmSync(folder, { recursive: true, force: true });
  for (const path of paths) cpSync(join(ROOT, path), join(folder, basename(path)), { recursive: true });
  return folder;
}

/**
 * @param {string} folder
 * @param {{ name: string, [field: string]: unknown }} published its package.json
 */
function pack(folder, published) {
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(published, null, 2)}\n`);
  // On Windows npm is a batch file, which only a shell runs.
  run("npm", ["pack", "--silent", "--pack-destination", ".."], { cwd: folder, shell: process.platform === "win32" });
  console.log(join(output, `${published.name}-${version}.tgz`));
}

/**
 * Fills `folder` with a folder for each platform.
 * @param {string} folder
 */
function buildPlatforms(folder) {
  for (const made of values.prebuilt) cpSync(made, folder, { recursive: true });
  for (const target of values.target ?? [undefined]) {
    const platform = target ? PLATFORMS[target] : currentPlatform();
    if (!platform) fail(`unknown target ${target}: use one of ${Object.keys(PLATFORMS).join(", ")}`);
    buildNative(values.profile, target, join(folder, platform));
  }
}

function packPlatforms() {
  const prebuilt = stage("prebuilt", []);
  buildPlatforms(prebuilt);
  for (const platform of readdirSync(prebuilt)) {
    const name = `cssopt-${platform}`;
    const folder = stage(name, LICENSES);
    cpSync(join(prebuilt, platform), folder, { recursive: true });
    const [os, cpu, libc] = platform.split("-");
    pack(folder, {
      name,
      version,
      description: `The addon and the command of cssopt for ${platform}.`,
      license: manifest.license,
      engines: manifest.engines,
      os: [os],
      cpu: [cpu],
      libc: libc && [libc === "gnu" ? "glibc" : libc],
      // Yarn must put the files on disk, or neither could run.
      preferUnplugged: true,
    });
  }
}

/** @param {boolean} isWhole whether it holds the addon and the command itself */
function packMain(isWhole) {
  const folder = stage("package", ["npm/README.md", "npm/lib", "npm/types", ...LICENSES]);
  if (isWhole) buildPlatforms(join(folder, "prebuilt"));
  if (!values["no-wasm"]) {
    // With the addon the package still serves Node.js on this platform, so Rust alone is enough to pack it.
    const missing = isWhole && !process.env.CSSOPT_WASM && missingTool();
    if (missing) console.error(`warning: the package has no WebAssembly module, which needs ${missing}`);
    else buildWasm(join(folder, "wasm"), values.profile === "node" ? "release" : values.profile);
  }
  const optionalDependencies = isWhole ? undefined : Object.fromEntries(Object.values(PLATFORMS).map(it => [`cssopt-${it}`, version]));
  pack(folder, { ...manifest, optionalDependencies, scripts: undefined, devDependencies: undefined });
}

if (values.part === "platform") packPlatforms();
else if (values.part === undefined || values.part === "main") packMain(values.part === undefined);
else fail(`--part must be main or platform, not ${values.part}`);
