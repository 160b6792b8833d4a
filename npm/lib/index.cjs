// The package's entry in Node.js. It is CommonJS, in the form from which `import` sees the names.
"use strict";
const { createApi } = require("./api.cjs");
const { prebuiltFile } = require("./platform.cjs");

/**
 * The addon, or WebAssembly where the addon is missing or does not load, as under an old C library.
 * @returns {import("./api.cjs").Binding}
 */
function loadBinding() {
  const isForced = !["", "0"].includes(process.env.CSSOPT_FORCE_WASM ?? "");
  if (isForced) return require("./wasm-node.cjs").bindNow();
  try {
    return require(prebuiltFile("cssopt.node"));
  } catch (error) {
    const { bindNow, hasModule } = require("./wasm-node.cjs");
    if (!hasModule()) throw error;
    return bindNow();
  }
}

const { minify, minifyAsync, purge, purgeAsync, format, check, sanitize, diff, sizes, passes, CssoptError } = createApi(loadBinding());

module.exports = { minify, minifyAsync, purge, purgeAsync, format, check, sanitize, diff, sizes, passes, CssoptError };
