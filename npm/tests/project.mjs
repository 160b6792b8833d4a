// The project that run.mjs has installed the package into, and what the tests of all hosts share.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export const PROJECT = process.env.CSSOPT_PROJECT;
assert.ok(PROJECT, "run these tests with `node npm/tests/run.mjs`");

export const HAS_WASM = existsSync(join(PROJECT, "node_modules/cssopt/wasm"));

export const requireInstalled = createRequire(join(PROJECT, "package.json"));

/** No host's own minifier joins two rules across a third that sets the same property. */
export const CSS = `.first {
  z-index: 7;
}
#between {
  z-index: 8;
  float: left;
}
.last {
  z-index: 7;
}
`;
export const REWRITE = /\.first,\.last\{z-index:7\}/;

/** It has a fault on line 3 that the hosts' own parsers let through. */
export const BROKEN = ".broken {\n  order: 1;\n  top: 1px);\n}\n";

/** A folder of its own inside the project. */
export class App {
  constructor(files, parent = PROJECT) {
    this.root = mkdtempSync(join(parent, "app-"));
    for (const [name, text] of Object.entries(files)) this.write(name, text);
  }

  write(name, text) {
    mkdirSync(dirname(join(this.root, name)), { recursive: true });
    writeFileSync(join(this.root, name), text);
  }

  read(name) {
    return readFileSync(join(this.root, name), "utf8");
  }

  /** The path of the one file in `folder` that matches. */
  find(folder, pattern) {
    const names = readdirSync(join(this.root, folder));
    assert.equal(names.filter(name => pattern.test(name)).length, 1, `${pattern} among ${names}`);
    return `${folder}/${names.find(name => pattern.test(name))}`;
  }

  /** Runs a command as a package script would, checks its status, and gives all that it printed. */
  run(line, { status = 0, env, input } = {}) {
    const PATH = `${join(PROJECT, "node_modules/.bin")}:${process.env.PATH}`;
    const [program, ...args] = line.split(" ");
    const options = { cwd: this.root, env: { ...process.env, PATH, NO_COLOR: "1", ...env }, input, encoding: "utf8" };
    const run = spawnSync(program, args, options);
    assert.equal(run.status, status, `${line}\n${run.error ?? run.signal ?? ""}${run.stdout}${run.stderr}`);
    return run.stdout + run.stderr;
  }

  /** Where the first `part` of a stylesheet came from, by the map that it links. */
  origin(name, part) {
    const code = this.read(name);
    const [, url] = /sourceMappingURL=(\S+?) ?\*\//.exec(code) ?? assert.fail(`no link in ${code}`);
    const isInline = url.startsWith("data:");
    return origin(code, isInline ? Buffer.from(url.split(",")[1], "base64").toString() : this.read(join(dirname(name), url)), part);
  }
}

/** `file:line:column`, with the column from 1, of the source of the first `part` of `code`. */
export function origin(code, map, part) {
  const { AnyMap, originalPositionFor } = requireInstalled("@jridgewell/trace-mapping");
  assert.ok(code.includes(part), `no ${part} in ${code}`);
  const lines = code.slice(0, code.indexOf(part)).split("\n");
  const { source, line, column } = originalPositionFor(new AnyMap(map), { line: lines.length, column: lines.at(-1).length });
  return `${source}:${line}:${column + 1}`;
}
