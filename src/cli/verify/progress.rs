//! How far a long run has come: a bar on a terminal, and elsewhere a line now and then.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::terminal;

const BAR_DELAY: Duration = Duration::from_secs(1);
const LINE_INTERVAL: Duration = Duration::from_secs(15);

pub(crate) struct Progress {
    total: usize,
    done: usize,
    is_quiet: bool,
    /// The start, or the time of the last line.
    since: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// For `total` comparisons.
    pub fn new(total: usize, is_quiet: bool) -> Progress {
        Progress { total, done: 0, is_quiet, since: Instant::now(), bar: None }
    }

    pub(super) fn finish_one(&mut self) {
        self.done += 1;
    }

    /// `share` is how much of the comparison `name` is done, from 0 to 1.
    pub(super) fn show(&mut self, name: &str, share: f64) {
        if self.is_quiet || self.since.elapsed() < BAR_DELAY {
            return;
        }
        let percent = ((self.done as f64 + share) * 100.0 / self.total as f64) as u64;
        if std::io::stderr().is_terminal() {
            let bar = self.bar.get_or_insert_with(|| {
                let style =
                    ProgressStyle::with_template("verifying [{bar:40}] {percent:>3}% {wide_msg}");
                let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
                ProgressBar::new(100).with_style(style.progress_chars("=> "))
            });
            bar.set_message(name.to_owned());
            bar.set_position(percent);
        } else if self.since.elapsed() > LINE_INTERVAL {
            terminal::print_error_text(&format!("verifying: {percent}%, at {name}\n"));
            self.since = Instant::now();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
