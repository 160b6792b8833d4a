export * from "./index.cjs";

/** The WebAssembly module, `cssopt/cssopt.wasm`, or where it is. */
export type Source = string | URL | Response | ArrayBuffer | Uint8Array | WebAssembly.Module;

/**
 * Loads the module. The other functions throw until this has resolved. A second call does nothing more.
 * @param source by default, the `cssopt.wasm` that lies beside this package's script
 */
export default function init(source?: Source | Promise<Source>): Promise<void>;
