// Runs functions in the browsers that Puppeteer cannot drive: WebKit, Firefox 78 and Chromium 87.
// Each opens page/host.html from loopback, which asks the server for calls and posts their results.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { withFolder, withPage, withServer } from "../harness/index.mjs";

/** @typedef {(module: string, name: string, ...args: unknown[]) => Promise<any>} Call `module` is a path from the project's root */

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const HOST = "/tests/browser/engines/page/host.html";
const PATIENCE = 600_000;

const QT = `import sys
from PyQt5.QtCore import QUrl
from PyQt5.QtWebEngineWidgets import QWebEngineView
from PyQt5.QtWidgets import QApplication
application = QApplication(["test"])
view = QWebEngineView()
view.load(QUrl(sys.argv[1]))
view.show()
application.exec_()`;

const ENVIRONMENT = {
  // The sandbox of Firefox 78 crashes under a current C library, and that of Chromium does not start as root.
  MOZ_DISABLE_CONTENT_SANDBOX: "1",
  QTWEBENGINE_CHROMIUM_FLAGS: `--disable-gpu --disable-background-networking${process.getuid?.() === 0 ? " --no-sandbox" : ""}`,
  QT_QPA_PLATFORM: "offscreen",
  QT_QUICK_BACKEND: "software",
  WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  NO_AT_BRIDGE: "1",
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/** @type {Record<string, ((url: string, profile: string, start: (command: string[]) => void) => Promise<void>) | undefined>} */
const OPENERS = {
  async "firefox 78"(url, profile, start) {
    if (!process.env.FIREFOX_78) throw new Error("FIREFOX_78 must name the program: see docs/testing.md");
    writeFileSync(join(profile, "user.js"), 'user_pref("network.dns.disabled", true);\nuser_pref("dom.max_script_run_time", 0);\n');
    start([process.env.FIREFOX_78, "--headless", "--no-remote", "--profile", profile, url]);
  },
  async "chrome 87"(url, _profile, start) {
    start(["/usr/bin/python3", "-c", QT, url]);
  },
  async webkit(url, _profile, start) {
    const port = await freePort();
    start(["xvfb-run", "--auto-servernum", "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`]);
    /** @type {(path: string, body: object) => Promise<any>} */
    const post = async (path, body) =>
      (await fetch(`http://127.0.0.1:${port}${path}`, { method: "POST", body: JSON.stringify(body) })).json();
    for (let tries = 0; tries < 300 && !(await fetch(`http://127.0.0.1:${port}/status`).catch(() => null)); tries++) await sleep(100);
    const { value } = await post("/session", { capabilities: {} });
    if (value.error) throw new Error(`WebKit does not start: ${value.message}`);
    await post(`/session/${value.sessionId}/url`, { url });
  },
};

/**
 * Opens `page` in a frame of 800 by 600 pixels for as long as `work` runs.
 * @template T
 * @param {string} browser `webkit`, `firefox 78`, `chrome 87`, or one that Puppeteer drives
 * @param {string} page a path from the project's root
 * @param {(call: Call) => Promise<T>} work
 * @returns {Promise<T>}
 */
export function withRemotePage(browser, page, work) {
  const events = new EventEmitter();
  /** @returns {Promise<any[]>} what the page posted, and the response that it waits for */
  const nextPost = () => once(events, "post", { signal: AbortSignal.timeout(PATIENCE) });
  /** @type {import("node:http").RequestListener} */
  const onPost = async (request, response) => events.emit("post", JSON.parse(await text(request)), response);

  /** @param {() => Promise<unknown>} open */
  const converse = async open => {
    let [[, waiting]] = await Promise.all([nextPost(), open()]);
    return work(async (module, name, ...args) => {
      const posted = nextPost();
      waiting.end(JSON.stringify({ module, name, args }));
      const [{ result, error }, response] = await posted;
      waiting = response;
      if (error) throw new Error(`${browser}: ${error}`);
      return result;
    });
  };

  return withServer(ROOT, origin => {
    const [url, open] = [`${origin}${HOST}?${page}`, OPENERS[browser]];
    if (!open) return withPage(browser, tab => converse(() => tab.goto(url)));
    return withFolder({}, async profile => {
      /** @type {import("node:child_process").ChildProcess | undefined} */
      let child;
      /** @param {string[]} command */
      const start = ([program, ...args]) => {
        const fail = () => events.emit("error", new Error(`${browser} has stopped, or ${program} is not installed: see docs/testing.md`));
        const env = { ...process.env, ...ENVIRONMENT, HOME: profile, TMPDIR: profile };
        child = spawn(program, args, { env, stdio: "ignore", detached: true }).on("error", fail).on("exit", fail);
      };
      try {
        return await converse(() => open(url, profile, start));
      } finally {
        if (child?.pid && child.exitCode === null && child.signalCode === null) {
          // The whole group, since each of these browsers is several processes.
          child.removeAllListeners("exit");
          process.kill(-child.pid, "SIGTERM");
          await once(child, "exit");
          await sleep(500);
        }
      }
    });
  }, onPost);
}
