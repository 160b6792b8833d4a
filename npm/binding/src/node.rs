//! The Node.js addon.

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::{AsyncTask, Either, Uint8ArraySlice};
use napi::{Env, Error, Result, Task};
use napi_derive::napi;

use crate::jobs::{self, Input};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// It owns its inputs, since JavaScript may change a buffer while another thread works.
pub struct Call {
    job: String,
    inputs: Vec<Input>,
    options: String,
}

impl Call {
    fn new(job: String, inputs: Vec<Either<String, Uint8ArraySlice>>, options: String) -> Self {
        let inputs = inputs.into_iter().map(|input| match input {
            Either::A(text) => Input::Text(text),
            Either::B(bytes) => Input::Bytes(bytes.to_vec()),
        });
        Call { job, inputs: inputs.collect(), options }
    }
}

impl Task for Call {
    type Output = Vec<String>;
    type JsValue = Vec<String>;

    /// A panic that reached Node.js would end the process, so it becomes an exception.
    fn compute(&mut self) -> Result<Vec<String>> {
        catch_unwind(AssertUnwindSafe(|| jobs::run(&self.job, &self.inputs, &self.options)))
            .map_err(|_| {
                Error::from_reason("cssopt: internal error; please report it with the stylesheet")
            })
    }

    fn resolve(&mut self, _: Env, reply: Vec<String>) -> Result<Vec<String>> {
        Ok(reply)
    }
}

#[napi]
pub fn call(
    job: String,
    inputs: Vec<Either<String, Uint8ArraySlice>>,
    options: String,
) -> Result<Vec<String>> {
    Call::new(job, inputs, options).compute()
}

#[napi]
pub fn call_async(
    job: String,
    inputs: Vec<Either<String, Uint8ArraySlice>>,
    options: String,
) -> AsyncTask<Call> {
    AsyncTask::new(Call::new(job, inputs, options))
}
