//! Runs the binary as a user would, in a folder of each test's own.
#![cfg(feature = "cli")]

mod build;
mod compatibility;
mod config;
mod diff;
#[cfg(unix)]
mod files;
#[cfg(unix)]
mod guards;
mod input;
mod limits;
mod minify;
mod old_targets;
mod project;
mod reports;
mod targets;
mod verify;
mod warnings;
mod watch;
#[cfg(windows)]
mod windows;
