// The worker thread that wasm-node.cjs starts.
"use strict";
const { parentPort, workerData } = require("node:worker_threads");
const { bindCall } = require("./wasm-instance.cjs");
const { instantiate } = require("./wasm-node.cjs");

const call = bindCall(instantiate, workerData);

parentPort?.on("message", (/** @type {Parameters<typeof call>} */ request) => {
  try {
    parentPort?.postMessage({ reply: call(...request) });
  } catch (error) {
    parentPort?.postMessage({ error });
  }
});
