import assert from "node:assert/strict";
import { cpSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { withFolder } from "../../tests/browser/harness/files.mjs";
import { App, BROKEN, CSS, HAS_WASM, PROJECT, REWRITE, origin, requireInstalled } from "./project.mjs";

const { minify, minifyAsync, CssoptError } = requireInstalled("cssopt");

test("takes strings and bytes, and both forms agree", async () => {
  const result = minify(CSS);
  assert.match(result.code, REWRITE);
  assert.deepEqual(result, { code: result.code, map: undefined, warnings: [] });
  assert.deepEqual(await minifyAsync(Buffer.from(CSS)), result);
  assert.deepEqual(minify(new TextEncoder().encode(`junk${CSS}`).subarray(4)), result);
  assert.equal(minify(Buffer.alloc(0)).code, "");
  const cyrillic = Buffer.from('a{content:"\xff"}', "latin1");
  assert.equal(minify(cyrillic, { encoding: "windows-1251" }).code, '@charset "UTF-8";a{content:"я"}');
});

test("options do what their flags do", () => {
  const css = `/* first */ /*! kept */ ${CSS} a { & b { inset: 0 } }`;
  const app = new App({});
  for (const [options, flags] of [
    [{ preset: "safe", comments: "first" }, "--safe --comments=first"],
    [{ aggressive: true, optimizeFor: "raw", effort: 1 }, "--aggressive --optimize-for=raw --effort=1"],
    [{ disable: ["whitespace"] }, "--disable=whitespace"],
    [{ safe: true, enable: ["duplicate-rules"], afterRule: "newline" }, "--safe --enable=duplicate-rules --after-rule=newline"],
    [{ targets: ["chrome>=80", "safari>=13"], lower: true }, "--targets=chrome>=80,safari>=13 --lower"],
  ]) {
    assert.equal(minify(css, options).code, app.run(`cssopt minify -q ${flags}`, { input: css }), flags);
  }
  assert.equal(minify("top: 1px; top: 2px", { styleAttribute: true }).code, "top:2px");
});

test("a wrong option throws an error that names it", async () => {
  const wrong = { minfy: true, effort: 10, preset: "best", lower: 1, targets: "nonsense 1", disable: ["x"], encoding: "x", inputSourceMap: Buffer.alloc(1) };
  for (const [name, value] of Object.entries(wrong)) {
    assert.throws(() => minify("", { [name]: value }), new RegExp(`"${name}"`));
    await assert.rejects(minifyAsync("", { [name]: value }), new RegExp(`"${name}"`));
  }
  assert.throws(() => minify(undefined), /a string or a Buffer/);
});

test("maps compose, and warnings follow them", () => {
  const first = minify(`\n${CSS}${BROKEN}`, { safe: true, filename: "a.css", sourceMap: true });
  assert.deepEqual(first.warnings.map(({ file, line }) => [file, line]), [["a.css", 14]]);
  for (const inputSourceMap of [first.map, JSON.parse(first.map)]) {
    const { code, map, warnings } = minify(first.code, { inputSourceMap });
    assert.equal(origin(code, map, "float"), "a.css:7:3");
    assert.deepEqual(warnings.map(({ file, line }) => [file, line]), [["a.css", 14]]);
  }
  const sections = [{ offset: { line: 1, column: 2 }, map: JSON.parse(first.map) }];
  const { warnings } = minify(`\n  ${first.code}`, { inputSourceMap: { version: 3, sections } });
  assert.deepEqual(warnings.map(({ file, line }) => [file, line]), [["a.css", 14]]);
  assert.match(minify(CSS, { inputSourceMap: "{" }).warnings[0].message, /source map/);
  const isLocated = error => error instanceof CssoptError && error.message.startsWith("a.css:3:");
  assert.throws(() => minify(BROKEN, { strict: true, filename: "a.css" }), isLocated);
});

test("the event loop turns while minifyAsync works", async () => {
  const css = Array.from({ length: 20_000 }, (_, index) => `.a${index}{top:${index}px}`).join("");
  let turns = 0;
  const timer = setInterval(() => turns++, 0);
  await minifyAsync(css).finally(() => clearInterval(timer));
  assert.ok(turns > 0);
});

test("awkward input and ending workers leave Node.js running", () => {
  const app = new App({
    "main.cjs": `
      const assert = require("node:assert");
      const { Worker, isMainThread, parentPort } = require("node:worker_threads");
      async function work() {
        const { minify, minifyAsync } = require("cssopt");
        for (const open of ["a{", "a{b:calc(", ":is(", "@media x{"]) {
          assert.throws(() => minify(open.repeat(1e5)), /nesting/);
          await minifyAsync(open.repeat(open.includes("calc") ? 60 : 120), { aggressive: true });
        }
        assert.equal(minify('a{content:"\\ud800"}').code, 'a{content:"\\ufffd"}');
        const bytes = new TextEncoder().encode("a { top: 1px }");
        const pending = minifyAsync(bytes);
        structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
        assert.equal((await pending).code, "a{top:1px}");
        assert.equal(minify(bytes).code, "");
        minifyAsync("a{top:1px}".repeat(1e4));
        parentPort.postMessage("busy");
      }
      function start(left) {
        const worker = new Worker(__filename);
        worker.on("message", () => worker.terminate().then(() => (left ? start(left - 1) : console.log("alive"))));
      }
      isMainThread ? start(2) : work();`,
  });
  assert.equal(app.run("node main.cjs"), "alive\n");
});

test("ESM and CommonJS get the same names, with types", () => {
  const use = `
    const code: string = minify("a{}", { preset: "safe" }).code;
    minifyAsync(code).then(({ warnings }) => warnings[0]?.line);
    // @ts-expect-error
    minify(code, { preset: "best" });
    const config: import("vite", { with: { "resolution-mode": "import" } }).UserConfig = { plugins: [vite({ safe: true })] };
    new Minimizer({ minify: webpack, minimizerOptions: { safe: true } });
    console.log(config, postcss().postcssPlugin, esbuild().name, gulp().pipe);`;
  const hosts = ["vite", "postcss", "webpack", "esbuild", "gulp"];
  const imports = `import { minify, minifyAsync } from "cssopt"; import Minimizer from "css-minimizer-webpack-plugin";
    ${hosts.map(host => `import ${host} from "cssopt/${host}";`).join("")}`;
  const app = new App({
    "esm.mts": imports + use,
    "commonjs.cts": imports + use,
    "wasm.mts": `import init, { check, type Finding } from "cssopt/wasm"; await init(); export const found: Finding[] = check("");`,
    "esm.mjs": `${imports} console.log(minify("a { top: 1px }").code, [minifyAsync, ${hosts}].map(it => typeof it).join())`,
  });
  assert.equal(app.run("node esm.mjs"), `a{top:1px} ${Array(6).fill("function")}\n`);
  const tsc = fileURLToPath(new URL("../../node_modules/.bin/tsc", import.meta.url));
  app.run(`${tsc} --noEmit --strict --skipLibCheck --module nodenext --types node esm.mts commonjs.cts wasm.mts`);
});

test("npx runs the command and passes its status on", () => {
  const app = new App({ "src/a.css": CSS });
  app.run("npx --no cssopt build src -o dist");
  assert.match(app.read("dist/a.css"), REWRITE);
  app.run("cssopt build --nonsense", { status: 2 });
});

test("alone in a project, it reads browserslist files and names a missing platform", () =>
  withFolder({}, folder => {
    const app = new App({ ".browserslistrc": "[production]\nie 11\nchrome 100" }, folder);
    const installed = join(app.root, "node_modules/cssopt");
    cpSync(join(PROJECT, "node_modules/cssopt"), installed, { recursive: true });
    app.write("targets.cjs", `console.log(require("${installed}/lib/targets.cjs").fromProject("css/unwritten.css"))`);
    assert.equal(app.run("node targets.cjs", { env: { NODE_ENV: "production" } }), "ie 11, chrome 100\n");

    renameSync(join(installed, "prebuilt"), join(installed, "elsewhere"));
    if (HAS_WASM) {
      assert.equal(app.run("node targets.cjs", { env: { NODE_ENV: "production" } }), "ie 11, chrome 100\n");
      assert.equal(app.run("node targets.cjs", { env: { NODE_ENV: "development" } }), "undefined\n");
      rmSync(join(installed, "wasm"), { recursive: true });
    }
    for (const line of ["node -r cssopt -e 0", `node ${installed}/lib/bin.cjs`]) {
      assert.match(app.run(line, { status: 1 }), new RegExp(`no prebuilt binary for ${process.platform}-${process.arch}`));
    }
  }));
