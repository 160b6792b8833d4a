//! The compiled part of the npm package. Only the package's own scripts call it.
//!
//! `jobs.rs` does the work, on cssopt's public API. `node.rs` and `wasm.rs` each export it as one
//! function, `call(job, inputs, options)`, so the two builds cannot differ in what they offer.

mod jobs;
#[cfg(not(target_family = "wasm"))]
pub mod node;
#[cfg(target_family = "wasm")]
pub mod wasm;
