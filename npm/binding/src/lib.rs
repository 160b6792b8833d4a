//! The Node.js binding to cssopt's public API. Only `lib/index.cjs` loads it.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::{AsyncTask, Either, Uint8ArraySlice};
use napi::{Env, Error, Result, Status, Task};
use napi_derive::napi;
use serde_json::Value;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[napi(object, object_from_js = false)]
pub struct Diagnostic {
    pub message: String,
    pub line: u32,
    pub column: u32,
    pub excerpt: String,
}

impl From<cssopt::Diagnostic> for Diagnostic {
    fn from(cssopt::Diagnostic { message, line, column, excerpt, .. }: cssopt::Diagnostic) -> Self {
        Diagnostic { message, line: line as u32, column: column as u32, excerpt }
    }
}

/// A result, or with `error` the place in the input that prevented one.
#[napi(object, object_from_js = false)]
#[derive(Default)]
pub struct Outcome {
    pub code: String,
    pub map: Option<String>,
    pub warnings: Vec<Diagnostic>,
    pub error: Option<Diagnostic>,
}

/// One call. It owns its input, since JavaScript may change a buffer while another thread works.
pub struct Minification {
    css: Either<String, Vec<u8>>,
    /// What [`cssopt::Options`] deserializes from.
    options: Value,
}

impl Minification {
    fn new(css: Either<String, Uint8ArraySlice>, options: Value) -> Self {
        let css = match css {
            Either::A(text) => Either::A(text),
            Either::B(bytes) => Either::B(bytes.to_vec()),
        };
        Minification { css, options }
    }

    fn run(&mut self) -> Result<Outcome> {
        let options: cssopt::Options = serde_path_to_error::deserialize(self.options.take())
            .map_err(|error| invalid_option(error.path(), error.inner()))?;
        let result = match &self.css {
            Either::A(text) => cssopt::minify(text, &options),
            Either::B(bytes) => cssopt::minify_slice(bytes, &options),
        };
        match result {
            Ok(cssopt::Minified { code, map, warnings, .. }) => {
                let warnings = warnings.into_iter().map(Diagnostic::from).collect();
                Ok(Outcome { code, map, warnings, error: None })
            }
            Err(cssopt::Error::Input(place)) => {
                Ok(Outcome { error: Some((*place).into()), ..Outcome::default() })
            }
            Err(cssopt::Error::UnknownPass(name)) => {
                let option = if options.enable.contains(&name) { "enable" } else { "disable" };
                Err(invalid_option(option, cssopt::Error::UnknownPass(name)))
            }
            Err(error) => Err(Error::from_reason(format!("cssopt: {error}"))),
        }
    }
}

fn invalid_option(option: impl Display, reason: impl Display) -> Error {
    Error::new(Status::InvalidArg, format!("cssopt: option \"{option}\": {reason}"))
}

impl Task for Minification {
    type Output = Outcome;
    type JsValue = Outcome;

    /// A panic that reached Node.js would end the process, so it becomes an exception.
    fn compute(&mut self) -> Result<Outcome> {
        catch_unwind(AssertUnwindSafe(|| self.run())).unwrap_or_else(|_| {
            Err(Error::from_reason("cssopt: internal error; please report it with the stylesheet"))
        })
    }

    fn resolve(&mut self, _: Env, outcome: Outcome) -> Result<Outcome> {
        Ok(outcome)
    }
}

#[napi]
pub fn minify(css: Either<String, Uint8ArraySlice>, options: Value) -> Result<Outcome> {
    Minification::new(css, options).compute()
}

#[napi]
pub fn minify_async(
    css: Either<String, Uint8ArraySlice>,
    options: Value,
) -> AsyncTask<Minification> {
    AsyncTask::new(Minification::new(css, options))
}
