// `cssopt/wasm` and the fallback to it, beside the addon.
import assert from "node:assert/strict";
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { BROWSERS, withPage } from "../../tests/browser/harness/browsers.mjs";
import { withFolder, withServer } from "../../tests/browser/harness/files.mjs";
import { currentPlatform } from "../lib/platform.cjs";
import { App, BROKEN, CSS, HAS_WASM, PROJECT, requireInstalled } from "./project.mjs";

const INSTALLED = join(PROJECT, "node_modules/cssopt");
const CORPUS = process.env.CSSOPT_CORPUS;
const skip = !HAS_WASM && "the package was packed without WebAssembly";
const native = requireInstalled("cssopt");

/** A fresh copy of `cssopt/wasm`, not yet started. */
const importWasm = () => import(`${pathToFileURL(requireInstalled.resolve("cssopt/wasm"))}?${crypto.randomUUID()}`);

/** Calls of every function, and some that fail. It also runs in a page. */
async function outcomes(api, css) {
  const calls = [
    ["minify", css, { sourceMap: "inline", filename: "é.css" }],
    ["minifyAsync", new TextEncoder().encode(css), { aggressive: true }],
    ["minify", "a{b{inset:0}}", { targets: "last 20 years, not dead", lower: true }],
    ["minify", css, { strict: true }],
    ["minify", css, { disable: ["nonsense"] }],
    ["minify", "a{".repeat(200)],
    ["minify", 1],
    ["purge", css, { content: ["first"] }],
    ["format", css],
    ["check", css],
    ["sanitize", css],
    ["diff", css, ".first { z-index: 6 }"],
    ["minify", css, { explain: true }],
    ["sizes", css],
    ["passes"],
  ];
  const results = [];
  for (const [name, ...given] of calls) {
    try {
      results.push(await api[name](...given));
    } catch (error) {
      results.push({ ...error, name: error.name, message: error.message, isOurs: error instanceof api.CssoptError });
    }
  }
  return JSON.stringify(results, null, 1);
}

test("cssopt/wasm has the addon's functions, results and errors", { skip }, async () => {
  const { default: init, ...wasm } = await importWasm();
  assert.deepEqual(Object.keys(wasm).sort(), Object.keys(native).sort());
  assert.throws(() => wasm.minify(""), /await init\(\)/);
  await assert.rejects(init(new Uint8Array(8)), WebAssembly.CompileError);
  await init();
  assert.equal(await outcomes(wasm, CSS + BROKEN), await outcomes(native, CSS + BROKEN));
});

test("it gives the addon's bytes on the corpus", { skip: skip || (!CORPUS && "CSSOPT_CORPUS is not set") }, async () => {
  const { default: init, minify } = await importWasm();
  await init();
  const names = readdirSync(CORPUS).filter(name => name.endsWith(".css"));
  assert.ok(names.length > 0);
  for (const name of names) {
    const css = readFileSync(join(CORPUS, name));
    const settings = [{ safe: true }, { sourceMap: true }, { targets: "chrome 100, safari 15", lower: true }];
    // A search of the largest takes minutes.
    if (css.length < 300_000) settings.push({ aggressive: true });
    for (const options of settings) {
      assert.ok(JSON.stringify(minify(css, options)) === JSON.stringify(native.minify(css, options)), `${name} ${JSON.stringify(options)}`);
    }
  }
});

test("WebAssembly serves when it is forced, and when the addon does not load", { skip }, () =>
  withFolder({}, folder => {
    const app = new App(
      {
        "main.cjs": `require("cssopt").minifyAsync("a { top: 0px }").then(({ code }) =>
          console.log(code, Object.keys(require.cache).some(path => path.endsWith(".node")) ? "addon" : "wasm"))`,
      },
      folder,
    );
    cpSync(INSTALLED, join(app.root, "node_modules/cssopt"), { recursive: true });
    assert.equal(app.run("node main.cjs", { env: { CSSOPT_FORCE_WASM: "0" } }), "a{top:0} addon\n");
    assert.equal(app.run("node main.cjs", { env: { CSSOPT_FORCE_WASM: "1" } }), "a{top:0} wasm\n");
    writeFileSync(join(app.root, "node_modules/cssopt/prebuilt", currentPlatform(), "cssopt.node"), "for another system");
    assert.equal(app.run("node main.cjs"), "a{top:0} wasm\n");
  }));

test("a call after a crash gets a new instance", { skip }, () => {
  const { bindCall } = requireInstalled(join(INSTALLED, "lib/wasm-instance.cjs"));
  const { instantiate, readModule } = requireInstalled(join(INSTALLED, "lib/wasm-node.cjs"));
  const crashed = { call: () => assert.fail("a trap") };
  const call = bindCall(instantiate, new WebAssembly.Module(readModule()), crashed);
  assert.throws(() => call("minify", ["a { top: 0 }"], "{}"), /internal error/);
  assert.equal(call("minify", ["a { top: 0 }"], "{}")[0], "a{top:0}");
});

for (const browser of BROWSERS) {
  test(`${browser} runs it with and without a bundler, in a page and in a worker`, { skip }, async () => {
    const use = from => `import init, * as api from "${from}";
      export const run = async () => (await init(), (${outcomes})(api, ${JSON.stringify(CSS + BROKEN)}));`;
    const app = new App({
      "index.html": '<script type="module" src="main.js"></script>',
      "main.js": `${use("cssopt/wasm")} globalThis.bundled = run;`,
      "public/plain.js": use("./wasm/index.mjs"),
      "public/worker.js": 'import { run } from "./plain.js"; run().then(postMessage, error => postMessage(String(error)));',
    });
    cpSync(join(INSTALLED, "wasm"), join(app.root, "public/wasm"), { recursive: true });
    app.run("vite build");
    const expected = await outcomes(native, CSS + BROKEN);
    await withServer(join(app.root, "dist"), origin =>
      withPage(browser, async page => {
        await page.goto(origin);
        assert.equal(await page.evaluate("bundled()"), expected);
        assert.equal(await page.evaluate('import("/plain.js").then(({ run }) => run())'), expected);
        const inWorker = 'new Promise(done => (new Worker("worker.js", { type: "module" }).onmessage = ({ data }) => done(data)))';
        assert.equal(await page.evaluate(inWorker), expected);
      }),
    );
  });
}
