//! Gives the linker the flags that the addon or the WebAssembly module needs.

/// As much as a program's main thread has on Linux. The linker's default is 1 MiB.
const WASM_STACK_BYTES: usize = 8 << 20;

fn main() {
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg-cdylib=-zstack-size={WASM_STACK_BYTES}");
    } else {
        napi_build::setup();
    }
}
