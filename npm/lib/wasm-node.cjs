// WebAssembly in Node.js: the module comes from a file, and asynchronous calls go to a worker thread.
"use strict";
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Worker } = require("node:worker_threads");
const { bindCall, readable } = require("./wasm-instance.cjs");

/** @typedef {import("./api.cjs").Binding} Binding */

const FOLDER = join(__dirname, "..", "wasm");

const hasModule = () => existsSync(join(FOLDER, "cssopt.wasm"));

function readModule() {
  if (!hasModule()) throw new Error("cssopt: this package was packed without its WebAssembly module");
  return readFileSync(join(FOLDER, "cssopt.wasm"));
}

/** @returns {import("./wasm-instance.cjs").Instance} */
const instantiate = () => require(join(FOLDER, "instantiate.cjs"))();

/**
 * One worker takes the calls in turn. It starts with the first, and keeps the process alive only while it has work.
 * @param {WebAssembly.Module} module
 * @returns {Binding["callAsync"]}
 */
function offThread(module) {
  /** @type {Worker | undefined} */
  let worker;
  /** @type {{ resolve: (reply: string[]) => void, reject: (error: unknown) => void }[]} */
  const waiting = [];

  function start() {
    // The flags of this process, such as `--input-type`, may not suit a worker.
    const started = new Worker(join(__dirname, "wasm-worker.cjs"), { workerData: module, execArgv: [] });
    /** @type {unknown} */
    let cause;
    started.on("message", ({ reply, error }) => {
      const next = waiting.shift();
      if (waiting.length === 0) started.unref();
      if (error) next?.reject(error);
      else next?.resolve(reply);
    });
    started.on("error", error => (cause = error));
    started.on("exit", () => {
      worker = undefined;
      for (const { reject } of waiting.splice(0)) reject(new Error("cssopt: the WebAssembly worker has ended", { cause }));
    });
    return started;
  }

  return (job, inputs, options) =>
    new Promise((resolve, reject) => {
      // A view would be sent with all of its buffer, and a shared buffer not copied at all.
      const copies = inputs.map(readable).map(input => (typeof input === "string" ? input : new Uint8Array(input)));
      worker ??= start();
      worker.postMessage([job, copies, options]);
      worker.ref();
      waiting.push({ resolve, reject });
    });
}

/** @returns {Binding} */
function bindNow() {
  const module = new WebAssembly.Module(readModule());
  return { call: bindCall(instantiate, module), callAsync: offThread(module) };
}

module.exports = { bindNow, hasModule, instantiate, offThread, readModule };
