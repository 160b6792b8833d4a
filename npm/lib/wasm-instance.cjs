// The WebAssembly module as a binding. This file also runs in browsers.
"use strict";
const { createApi } = require("./api.cjs");

/** @typedef {import("./api.cjs").Binding} Binding */
/** @typedef {import("../types/wasm.d.mts").Source} Source */
/**
 * What the generated `wasm/instantiate.cjs` gives: the functions of one instance, once it is started.
 * @typedef {((from: { module_or_path: WebAssembly.Module }) => Promise<unknown>) & Exports} Instance
 * @typedef {{ initSync(from: { module: WebAssembly.Module }): unknown, call: Binding["call"] }} Exports
 */

/**
 * A detached buffer has no length, and cannot be read at all.
 * @param {import("./api.cjs").Input} input
 */
const readable = input => (typeof input === "string" || input.length > 0 ? input : new Uint8Array());

/**
 * @param {() => Instance} instantiate
 * @param {WebAssembly.Module} module
 * @param {Instance} [instance] one that is started already
 * @returns {Binding["call"]}
 */
function bindCall(instantiate, module, instance) {
  return (job, inputs, options) => {
    if (!instance) {
      const fresh = instantiate();
      fresh.initSync({ module });
      instance = fresh;
    }
    try {
      return instance.call(job, inputs.map(readable), options);
    } catch (cause) {
      // A panic or a lack of memory leaves the instance's memory in an unknown state.
      instance = undefined;
      throw new Error("cssopt: internal error, or WebAssembly ran out of memory; please report it with the stylesheet", { cause });
    }
  };
}

/** @param {Source | Promise<Source>} given */
async function compile(given) {
  let source = await given;
  if (source instanceof WebAssembly.Module) return source;
  if (typeof source === "string" || source instanceof URL) source = await fetch(source);
  if (!(source instanceof Response)) return WebAssembly.compile(/** @type {BufferSource} */ (source));
  if (!source.ok) throw new Error(`cssopt: cannot load ${source.url}: status ${source.status}`);
  // Only with this type may it compile while it loads.
  const canStream = source.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(source) : WebAssembly.compile(await source.arrayBuffer());
}

/**
 * The exports of `cssopt/wasm`.
 * @param {object} host
 * @param {() => Instance} host.instantiate
 * @param {(given: Source | Promise<Source> | undefined) => Source | Promise<Source>} host.locate the module, for `init`'s argument
 * @param {(module: WebAssembly.Module) => Binding["callAsync"]} [host.offThread]
 */
function createWasmApi({ instantiate, locate, offThread }) {
  /** @type {() => never} */
  const tooEarly = () => {
    throw new Error("cssopt: call `await init()` first");
  };
  /** @type {Binding} */
  const binding = { call: tooEarly, callAsync: tooEarly };
  /** @type {Promise<void> | undefined} */
  let started;

  /** @param {Source | Promise<Source>} [source] */
  async function start(source) {
    const module = await compile(locate(source));
    const instance = instantiate();
    await instance({ module_or_path: module });
    binding.call = bindCall(instantiate, module, instance);
    binding.callAsync = offThread?.(module) ?? (async (...given) => binding.call(...given));
  }

  /** @param {Source | Promise<Source>} [source] */
  function init(source) {
    return (started ??= start(source).catch(error => {
      started = undefined;
      throw error;
    }));
  }

  return { init, ...createApi(binding) };
}

module.exports = { bindCall, createWasmApi, readable };
