//! Tells the linker what the command needs on each system.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |key: &str| var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let is_dynamic = !target("FEATURE").contains("crt-static");
    let argument = match (&*target("OS"), &*target("ENV")) {
        // A fixed address. Otherwise the loader patches each pointer in the static tables at every start,
        // which is an eighth of the time that a tiny file takes. The stack, the heap and libraries still move.
        ("linux", "gnu") if is_dynamic => "-no-pie",
        // The 8 MiB of stack that the main thread has elsewhere, for input that is nested to the limit.
        ("windows", "msvc") => "/STACK:8388608",
        ("windows", _) => "-Wl,--stack,8388608",
        _ => return,
    };
    println!("cargo::rustc-link-arg-bins={argument}");
}
