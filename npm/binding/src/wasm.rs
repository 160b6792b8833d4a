//! The WebAssembly module.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use crate::jobs::{self, Input};

/// Each input is a string or a `Uint8Array`.
#[wasm_bindgen]
pub fn call(job: &str, inputs: Vec<JsValue>, options: &str) -> Vec<String> {
    let input = |value: JsValue| match value.as_string() {
        Some(text) => Input::Text(text),
        None => Input::Bytes(value.unchecked_into::<Uint8Array>().to_vec()),
    };
    jobs::run(job, &inputs.into_iter().map(input).collect::<Vec<_>>(), options)
}
