//! Why a command or one of its files failed, and the exit code that says so.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use super::terminal;
use crate::error::Error;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The command line or the configuration is wrong, and nothing was done. Exit 2.
    Usage(String),
    /// The same, as text that is ready to print. Exit 2.
    Misconfigured(String),
    /// The work failed. Exit 1.
    Message(String),
    /// The work on the named file failed. Exit 1.
    File(String, Error),
    /// The work failed, and the user has been told why. Exit 1.
    Reported,
    /// Nobody reads the output any more. Silence, and exit 0.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Display) -> Failure {
        Failure::Usage(message.to_string())
    }

    /// `cannot {verb} {path}: {cause}`.
    pub fn io(verb: &str, path: &Path, error: &io::Error) -> Failure {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Failure::ClosedPipe;
        }
        Failure::Message(format!("cannot {verb} {}: {}", terminal::name_of(path), cause(error)))
    }

    /// The same message, for a fault that was found before any work began.
    pub fn into_usage(self) -> Failure {
        match self {
            Failure::Message(message) => Failure::Usage(message),
            other => other,
        }
    }

    /// The lines for standard error.
    pub fn render(&self) -> String {
        match self {
            Failure::Usage(message) | Failure::Message(message) => terminal::error_line(message),
            Failure::File(name, Error::Input(diagnostic)) => {
                terminal::render_diagnostics(name, std::slice::from_ref(diagnostic))
            }
            Failure::File(name, Error::Io(error)) => {
                terminal::error_line(&format!("{name}: {}", cause(error)))
            }
            Failure::File(name, error) => terminal::error_line(&format!("{name}: {error}")),
            Failure::Misconfigured(text) => text.clone(),
            Failure::Reported | Failure::ClosedPipe => String::new(),
        }
    }

    pub fn print(&self) {
        terminal::print_error_text(&self.render());
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(match self {
            Failure::ClosedPipe => 0,
            Failure::Usage(_) | Failure::Misconfigured(_) => 2,
            Failure::Message(_) | Failure::File(..) | Failure::Reported => 1,
        })
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Failure {
        Failure::Misconfigured(error.render().ansi().to_string())
    }
}

/// The system's words, without the error's number.
pub(crate) fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or_default().to_owned()
}
