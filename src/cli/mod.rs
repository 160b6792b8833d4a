//! The command line. It is public only so that the binary can reach it.
//!
//! A command is a module with a clap `Args` and a `run(Args) -> Result<(), Failure>`.

// Commands.
mod build;
mod check;
mod completions;
mod critical;
mod diff;
mod fmt;
mod inspect;
mod minify;
mod passes;
mod sanitize;
mod site;
mod stats;
mod targets;
mod verify;

// Jobs that commands share.
mod allocator;
mod browser;
mod browserslist;
mod budget;
mod compress;
mod config;
mod content;
mod disk;
mod each_file;
mod failure;
mod flags;
mod guard;
mod input;
mod invocation;
mod maps;
mod original;
mod output;
mod patterns;
mod precompressed;
mod progress;
mod project_terms;
mod report;
mod root;
mod stream;
mod terminal;
mod threads;
mod walk;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::process::ExitCode;

use clap::{ArgMatches, Command, FromArgMatches};

pub use allocator::Allocator;
use failure::Failure;

/// Declares the subcommands and their dispatch from one list.
macro_rules! commands {
    ($($module:ident $summary:literal,)*) => {
        fn subcommands() -> Vec<Command> {
            // A command's flags are built only if it runs, which shortens start-up.
            vec![$(Command::new(stringify!($module)).about($summary).defer(|command| {
                <$module::Args as clap::Args>::augment_args(command).about($summary).long_about(None)
            })),*]
        }

        fn dispatch(matches: &ArgMatches) -> Result<(), Failure> {
            match matches.subcommand() {
                $(Some((stringify!($module), it)) => $module::run(FromArgMatches::from_arg_matches(it)?),)*
                _ => Err(Failure::usage("no command; `cssopt --help` lists them")),
            }
        }
    };
}

commands! {
    build "Minify folders, files and globs into a folder",
    minify "Minify one stylesheet, from a file or standard input",
    site "Make a built site ready to deploy",
    critical "Inline the CSS that a page needs, and defer the rest",
    verify "Ask a browser whether two stylesheets or sites style alike",
    diff "Compare two stylesheets by meaning",
    inspect "Show how CSS is read and applied",
    fmt "Lay stylesheets out for reading",
    check "Report what browsers reject, and what the targets lack",
    stats "Count rules, selectors, colors and more",
    sanitize "Keep of untrusted CSS only what is safe to embed",
    passes "List the passes and the presets that run them",
    targets "Print the browsers in effect, and where they came from",
    completions "Print a completion script for a shell",
}

const EXAMPLES: &str = "\
Examples:
  cssopt build src/ -o dist/ --report
  cssopt minify site.css -o site.min.css
  cssopt < site.css > site.min.css";

fn command() -> Command {
    Command::new("cssopt")
        .about("The smallest stylesheet that renders the same")
        .version(env!("CARGO_PKG_VERSION"))
        .after_help(EXAMPLES)
        .args_override_self(true)
        .arg_required_else_help(true)
        .max_term_width(100)
        .subcommands(subcommands())
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    if implies_minify(&arguments) {
        arguments.insert(1, "minify".into());
    }
    match dispatch(&command().get_matches_from(arguments)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.print();
            failure.exit_code()
        }
    }
}

/// Piped input with no command, as in `cssopt < a.css` or `cssopt --safe < a.css`.
fn implies_minify(arguments: &[OsString]) -> bool {
    let names_no_command = match arguments {
        [] => false,
        [_] => true,
        [_, first, ..] => {
            first.as_encoded_bytes().starts_with(b"-")
                && !["-h", "--help", "-V", "--version"].iter().any(|flag| first == flag)
        }
    };
    names_no_command && !std::io::stdin().is_terminal()
}
