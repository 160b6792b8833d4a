// Runs the jobs of worker.js, off the page's thread.

/** @typedef {typeof import("./worker.js").JOBS} Jobs */
/** @typedef {{ message: string, line?: number, column?: number }} Failure */

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** It is compiled once, so that a new worker is ready at once. */
async function compile() {
  const response = await fetch(new URL("cssopt.wasm", import.meta.url));
  if (!response.ok) throw new Error(`status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * A worker for one job, of which only the newest request counts.
 * @template {keyof Jobs} Name
 */
export class Runner {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {unknown[] | undefined} */
  #request;
  #isBusy = false;
  #name;
  #listener;

  /**
   * @param {Name} name
   * @param {object} listener
   * @param {() => void} [listener.start]
   * @param {(part: ReturnType<Jobs[Name]> extends Iterable<infer Part> ? Part : never) => void} listener.part gets each value that the job yields
   * @param {(failure: Failure) => void} listener.fail
   */
  constructor(name, listener) {
    this.#name = name;
    this.#listener = listener;
  }

  /** Drops the request under way. WebAssembly cannot be interrupted, so its worker is ended. */
  cancel() {
    if (!this.#isBusy) return;
    this.#worker?.terminate();
    this.#worker = this.#request = undefined;
    this.#isBusy = false;
  }

  /**
   * Does nothing if the request is the same as the last.
   * @param {Parameters<Jobs[Name]>} request
   */
  async run(...request) {
    const isSame = (/** @type {unknown} */ value, /** @type {number} */ index) =>
      typeof value === "object" ? JSON.stringify(value) === JSON.stringify(request[index]) : value === request[index];
    if (this.#request?.every(isSame)) return;
    this.cancel();
    this.#request = request;
    this.#isBusy = true;
    this.#listener.start?.();
    try {
      const module = await (compiled ??= compile());
      if (this.#request === request) (this.#worker ??= this.#start()).postMessage({ module, name: this.#name, request });
    } catch (error) {
      compiled = undefined;
      this.#abort(`cssopt.wasm did not load: ${error instanceof Error ? error.message : error}`);
    }
  }

  #start() {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => {
      if (worker !== this.#worker) return;
      if ("part" in data) return this.#listener.part(data.part);
      this.#isBusy = false;
      if (data.failure) this.#listener.fail(data.failure);
    };
    worker.onerror = ({ message }) => worker === this.#worker && this.#abort(message ?? "worker.js did not load");
    return worker;
  }

  /** @param {string} message */
  #abort(message) {
    this.cancel();
    this.#listener.fail({ message });
  }
}
