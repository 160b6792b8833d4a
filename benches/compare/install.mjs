// Gets the pinned packages and the binary ready.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const BENCHES = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} path below `benches/node_modules` */
export const installed = path => join(BENCHES, "node_modules", path);

/** @type {(program: string, ...args: string[]) => unknown} */
const run = (program, ...args) => execFileSync(program, args, { cwd: BENCHES, stdio: ["ignore", 2, 2] });

export function installPackages() {
  const [lock, stamp] = [readFileSync(join(BENCHES, "package-lock.json"), "utf8"), installed(".installed-from")];
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
    run("npm", "ci", "--loglevel=error");
    writeFileSync(stamp, lock);
  }
}

/**
 * One file of a package, which is fetched without its dependencies and kept for the next run.
 * @param {{ package: string, path: string }} entry the package has its version: `katex@0.19.1`
 */
export function readFromPackage({ package: name, path }) {
  const folder = installed(join(".stylesheets", name.replace("/", "+")));
  const file = join(folder, "package", path);
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true });
    const archive = join(folder, execFileSync("npm", ["pack", "--silent", "--ignore-scripts", name], { cwd: folder, encoding: "utf8" }).trim());
    run("tar", "-xzf", archive, "-C", folder, `package/${path}`);
    rmSync(archive);
  }
  return readFileSync(file, "utf8");
}

/** Returns the path of the cssopt binary. */
export function install() {
  installPackages();
  if (process.env.CSSOPT) return resolve(process.env.CSSOPT);
  run("cargo", "build", "--release");
  return join(BENCHES, "../target/release/cssopt");
}
