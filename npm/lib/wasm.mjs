// `cssopt/wasm` in Node.js. For every other host, npm/build/wasm.mjs writes the same as one file.
import { readFileSync } from "node:fs";
import { createWasmApi } from "./wasm-instance.cjs";
import { instantiate, offThread, readModule } from "./wasm-node.cjs";

/** @param {import("../types/wasm.d.mts").Source | Promise<import("../types/wasm.d.mts").Source> | undefined} given */
function locate(given) {
  // Node.js cannot fetch a file.
  const isFile = (typeof given === "string" || given instanceof URL) && String(given).startsWith("file:");
  return isFile ? readFileSync(new URL(given)) : (given ?? readModule());
}

const api = createWasmApi({ instantiate, locate, offThread });

export const { minify, minifyAsync, purge, purgeAsync, format, check, sanitize, diff, sizes, passes, CssoptError } = api;
export default api.init;
