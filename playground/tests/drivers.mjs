// One way to drive a page in three browsers: puppeteer for Chromium and Firefox, WebDriver for WebKitGTK.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "../../tests/browser/harness/browsers.mjs";

/**
 * Clicks and keys are the browser's own, not events made by a script.
 * @typedef {object} Driver
 * @property {(url: string) => Promise<unknown>} goTo
 * @property {(code: Function, ...given: unknown[]) => Promise<any>} evaluate
 * @property {(selector: string) => Promise<unknown>} click
 * @property {(text: string) => Promise<unknown>} type into what has the focus
 * @property {(key: keyof typeof KEYS) => Promise<unknown>} press
 * @property {(selector: string, path: string) => Promise<unknown>} upload
 * @property {() => Promise<unknown>} close
 * @property {string[]} requests each address that was asked for, where the browser tells
 * @property {import("puppeteer-core").Page} [page]
 */

/** WebDriver's codes. */
const KEYS = { Tab: "\ue004", Enter: "\ue007", Space: "\ue00d", ArrowRight: "\ue014" };

/**
 * @param {string} name
 * @returns {Promise<Driver>}
 */
async function openPuppeteer(name) {
  const browser = await launch(name);
  const page = await browser.newPage();
  page.setDefaultTimeout(180_000);
  await page.setViewport({ width: 1280, height: 900 });
  /** @type {string[]} */
  const requests = [];
  page.on("request", request => requests.push(request.url()));
  return {
    page,
    requests,
    goTo: url => page.goto(url),
    evaluate: (code, ...given) => page.evaluate(/** @type {any} */ (code), ...given),
    click: selector => page.click(selector),
    type: text => page.keyboard.type(text),
    press: key => page.keyboard.press(key === "Space" ? " " : key),
    upload: async (selector, path) => (await (await page.$(selector))?.toElement("input"))?.uploadFile(path),
    close: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/**
 * WebKitGTK has no headless mode, so it gets a display of its own.
 * @returns {Promise<Driver>}
 */
async function openWebKit() {
  const display = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x1100x24", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  await once(display, "spawn");
  const [number] = await once(display.stdout, "data");
  const port = await freePort();
  const env = { ...process.env, DISPLAY: `:${String(number).trim()}`, WEBKIT_DISABLE_COMPOSITING_MODE: "1", NO_AT_BRIDGE: "1" };
  const driver = spawn("WebKitWebDriver", [`--port=${port}`, "--host=127.0.0.1"], { env, stdio: "ignore" });
  const stop = () => [driver, display].forEach(child => child.kill());
  let base = `http://127.0.0.1:${port}`;

  /** @type {(path: string, body?: object, method?: string) => Promise<any>} */
  const send = async (path, body, method = body ? "POST" : "GET") => {
    const response = await fetch(base + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${path}: ${value.error}: ${value.message}`);
    return value;
  };
  const find = async (/** @type {string} */ value) => `/element/${Object.values(await send("/element", { using: "css selector", value }))[0]}`;
  const type = (/** @type {string} */ text) => {
    const actions = [...text].flatMap(value => [{ type: "keyDown", value }, { type: "keyUp", value }]);
    return send("/actions", { actions: [{ type: "key", id: "keyboard", actions }] });
  };

  try {
    await once(driver, "spawn");
    for (let tries = 0; tries < 300 && !(await send("/status").catch(() => undefined)); tries++) await sleep(100);
    base += `/session/${(await send("/session", { capabilities: { alwaysMatch: { timeouts: { script: 180_000 } } } })).sessionId}`;
    await send("/window/rect", { width: 1280, height: 1000 });
  } catch (error) {
    stop();
    throw error;
  }
  return {
    requests: [],
    goTo: url => send("/url", { url }),
    evaluate: (code, ...args) => send("/execute/sync", { script: `return (${code})(...arguments)`, args }),
    click: async selector => send(`${await find(selector)}/click`, {}),
    type,
    press: key => type(KEYS[key]),
    upload: async (selector, text) => send(`${await find(selector)}/value`, { text }),
    close: () => send("", undefined, "DELETE").finally(stop),
  };
}

/** @param {string} name `chromium`, `firefox` or `webkit` */
export const openBrowser = name => (name === "webkit" ? openWebKit() : openPuppeteer(name));
