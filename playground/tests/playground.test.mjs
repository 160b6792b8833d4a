// Drives the built playground as a user would. The command is the oracle for what it shows.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { withFolder, withServer } from "../../tests/browser/harness/files.mjs";
import { SAMPLE } from "../src/sample.js";
import { openBrowser } from "./drivers.mjs";

const DIST = fileURLToPath(new URL("../dist", import.meta.url));
const CSSOPT = resolve(process.env.CSSOPT ?? fileURLToPath(new URL("../../target/debug/cssopt", import.meta.url)));
const BROWSERS = (process.env.CSSOPT_BROWSERS ?? "chromium,firefox,webkit").split(",");
assert.ok(existsSync(DIST), "build the playground first: node playground/build.mjs");
assert.ok(existsSync(CSSOPT), "build the command first: cargo build");

const { CSSOPT_CORPUS } = process.env;
const FILES = {
  "input.css": SAMPLE,
  "my site.css": Buffer.from('a { content: "\xe9"; background: url(/spy.png) }', "latin1"),
  "picture.png": Buffer.from([0x89, 0x50, 0, 0]),
  "large.css": CSSOPT_CORPUS
    ? readFileSync(join(CSSOPT_CORPUS, "tailwind-v2.2.19.css"))
    : Array.from({ length: 72_000 }, (_, index) => `.item-${index} {\n  top: ${index % 997}px;\n  order: ${index % 89};\n}\n`).join(""),
};

/** What the page shows. It runs there. */
function view() {
  const text = selector => document.querySelector(selector)?.textContent;
  const all = selector => [...document.querySelectorAll(selector)].map(it => it.textContent);
  return {
    isIdle: !document.querySelector("[aria-busy=true]"),
    input: all("#input .cm-line").join("\n"),
    output: all("#output .cm-line").join("\n"),
    status: text("#status"),
    command: text("#command"),
    error: text("#error"),
    toast: text("#toast"),
    sizes: all("#sizes dd"),
    changes: all("#changes summary b"),
    examples: all("#changes .row"),
    findings: all("#findings .row"),
    marks: all(".cm-lintRange"),
    passes: all("#passes b"),
    focus: document.activeElement.id || document.activeElement.getAttribute("aria-label") || document.activeElement.name,
    address: location.href,
  };
}

async function drive(t, browser, origin, folder) {
  /** Waits until the page shows what `holds` asks for. */
  async function until(holds) {
    for (const end = Date.now() + 180_000; ; await sleep(100)) {
      const shown = await browser.evaluate(view);
      if (holds(shown)) return shown;
      assert.ok(Date.now() < end, `never ${holds}: ${JSON.stringify(shown).slice(0, 3000)}`);
    }
  }

  const run = command => spawnSync("sh", ["-c", command], { cwd: folder, encoding: "utf8", env: { PATH: `${dirname(CSSOPT)}:${process.env.PATH}` } }).stdout;

  /** The page comes to show this command, and what it prints. */
  function untilCommand(command) {
    const printed = run(command);
    assert.ok(printed, `${command} printed nothing`);
    return until(it => it.isIdle && it.command === command && it.output === printed);
  }

  async function load(address = `${origin}/`) {
    await browser.goTo("about:blank");
    await browser.goTo(address);
    await browser.evaluate(() => addEventListener("securitypolicyviolation", ({ blockedURI }) => (sessionStorage.refused = blockedURI)));
    return until(it => it.isIdle && it.passes.length > 0);
  }

  await t.test("opens on a sample, with its sizes, changes and findings", async () => {
    await load();
    const { output } = await untilCommand("cssopt minify input.css");
    const { sizes, changes, findings, marks } = await until(it => !it.sizes.join().includes("…") && it.marks.length > 0);
    assert.equal(sizes[0], `${SAMPLE.length} → ${output.length}\u00a0B`);
    for (const size of sizes.slice(1)) assert.ok(parseInt(size) < SAMPLE.length && parseInt(size) > parseInt(size.split("→")[1]), size);
    assert.ok(["whitespace", "calc", "shorthands"].every(pass => changes.includes(pass)), changes.join());
    await browser.click(`#changes details:nth-child(${changes.indexOf("calc") + 1}) summary`);
    await until(it => /^7:3.*calc\(2\*160px\).*320px/.test(it.examples[0]));
    assert.match(findings.join(), /^15:3error.*letter-spacing/);
    assert.deepEqual(marks, ["letter-spaceing"]);
    await browser.click("#findings-tab");
    await browser.click("#findings .row");
    await browser.type("top:0;");
    await until(it => it.input.includes("\n  top:0;letter-spaceing"));
  });

  await t.test("each option does what its flag does, and a link carries them", async () => {
    await load();
    await browser.click("label:has([value=aggressive])");
    await untilCommand("cssopt minify input.css --aggressive");
    await browser.click("label:has([value=safe])");
    await browser.click("[name=targets]");
    await browser.type("chrome >");
    await until(it => it.isIdle && it.error.includes("chrome >") && it.output === "");
    await browser.type("= 80");
    await browser.press("Tab");
    await browser.press("Space");
    await browser.click("#passes-tab");
    await browser.click("#pass-colors");
    await browser.click("#pass-calc");
    const command = "cssopt minify input.css --safe --targets 'chrome >= 80' --lower --enable calc --disable colors";
    await untilCommand(command);
    await browser.click("label:has([value=beautify])");
    await untilCommand("cssopt fmt input.css");
    await browser.click("label:has([value=minify])");

    await browser.click("#clear");
    await browser.type("a{b{top:calc(1px + 2px)}}");
    const { address } = await until(it => it.output === "a b{top:3px}");
    await sleep(1000);
    const link = (await until(it => it.address.includes("css="))).address;
    assert.equal(link.split("#")[0], address.split("#")[0]);
    const shown = await load(link);
    assert.deepEqual([shown.input, shown.output, shown.command], ["a{b{top:calc(1px + 2px)}}", "a b{top:3px}", command]);
    await browser.evaluate(() => void (location.hash = "css=AAAA"));
    await until(it => it.toast.includes("damaged") && it.input.includes(".card"));
  });

  await t.test("opens, drops, copies and downloads", async () => {
    await load();
    await browser.upload("#file", join(folder, "picture.png"));
    await until(it => it.toast === "picture.png is not a stylesheet.");
    await browser.upload("#file", join(folder, "my site.css"));
    await until(it => it.output === 'a{content:"é";background:url(/spy.png)}' && it.command === "cssopt minify 'my site.css'");
    await browser.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["b { top: 0px }"], "b.css"));
      document.querySelector("#input .cm-content").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      // A test can read neither the clipboard nor the folder of downloads in all three browsers.
      navigator.clipboard.writeText = async text => (window.copied = text);
      const create = URL.createObjectURL;
      URL.createObjectURL = blob => create((window.blob = blob));
      HTMLAnchorElement.prototype.click = function () {
        window.saved = this.download;
      };
    });
    await until(it => it.isIdle && it.input === "b { top: 0px }" && it.output === "b{top:0}");
    await browser.click("#download");
    await browser.click("#copy");
    assert.deepEqual(await browser.evaluate(async () => [window.copied, window.saved, await window.blob.text()]), ["b{top:0}", "b.min.css", "b{top:0}"]);
  });

  await t.test("Tab reaches each control, and passes through the editors", async () => {
    await load();
    await browser.evaluate(() => document.querySelector("#share").focus());
    const expected = ["mode", "preset", "targets", "lower", "open", "sample", "clear", "Input stylesheet", "download", "copy", "Output stylesheet", "command", "copy-command", "changes-tab"];
    const reached = [];
    while (reached.at(-1) !== "changes-tab" && reached.length < 30) {
      await browser.press("Tab");
      reached.push((await browser.evaluate(view)).focus);
    }
    assert.deepEqual(reached.filter(Boolean), expected);
    await browser.press("ArrowRight");
    await browser.press("Tab");
    await browser.press("Enter");
    await until(it => it.focus === "Input stylesheet");
  });

  await t.test("answers during a search of 3.6 MB, which an edit cancels", async () => {
    await load();
    await browser.upload("#file", join(folder, "large.css"));
    await until(it => it.command.includes("large.css") && it.status === "" && it.sizes[0].startsWith("3,"));
    await browser.click("label:has([value=aggressive])");
    await browser.click("#passes-tab");
    await until(it => it.focus === "passes-tab" && it.status === "Searching…");
    await browser.evaluate(() => {
      const { terminate, postMessage } = Worker.prototype;
      window.ended = [];
      Worker.prototype.postMessage = function (message) {
        this.job = message.name;
        postMessage.call(this, message);
      };
      Worker.prototype.terminate = function () {
        window.ended.push(this.job);
        terminate.call(this);
      };
    });
    await browser.click("[name=lower]");
    await browser.click("#clear");
    await browser.type("a{top:0px}");
    await until(it => it.isIdle && it.output === "a{top:0}");
    assert.ok((await browser.evaluate(() => window.ended)).includes("transform"));
  });

  await t.test("fits a phone", { skip: !browser.page && "WebKitGTK's window cannot be that narrow" }, async () => {
    await browser.page.setViewport({ width: 320, height: 640 });
    await load();
    for (const tab of ["changes", "findings", "passes"]) {
      await browser.click(`#${tab}-tab`);
      assert.ok(await browser.evaluate(() => [document.documentElement, ...document.querySelectorAll(".pane, [role=tabpanel]")].every(it => it.scrollWidth <= it.clientWidth)), tab);
    }
  });
}

for (const name of BROWSERS) {
  test(name, t =>
    withFolder(FILES, folder =>
      withServer(DIST, async (origin, paths) => {
        const browser = await openBrowser(name);
        try {
          await drive(t, browser, origin, folder);
          await t.test("asks for nothing but its own files", async () => {
            assert.deepEqual(paths.filter(path => !existsSync(join(DIST, path)) && path !== "/favicon.ico"), []);
            assert.ok(paths.includes("/cssopt.wasm"));
            assert.deepEqual(browser.requests.filter(url => !url.startsWith(`${origin}/`) && !/^(about|data):/.test(url)), []);
            // The page's content security policy would refuse any other request, and the page has made none.
            assert.equal(await browser.evaluate(() => sessionStorage.refused ?? "nothing"), "nothing");
          });
        } finally {
          await browser.close();
        }
      }),
    ),
  );
}
