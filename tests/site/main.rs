//! Purging, critical CSS and the explanation of the cascade.

mod cascade;
#[cfg(feature = "cli")]
mod commands;
mod critical;
#[cfg(feature = "cli")]
mod deploy;
mod folder;
mod purge;
