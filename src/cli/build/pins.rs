//! Warns where `--in-place` would change a stylesheet that a page pins with `integrity`.

use rustc_hash::FxHashMap;

use super::plan::Task;
use super::settings::Settings;
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::terminal::{name_of, warning_line};
use crate::diagnostic::{Code, Topic};
use crate::site::deploy::{digests_in, digests_of};

/// Each digest in the content, with the first file that has it.
#[derive(Default)]
pub(super) struct Pins(FxHashMap<String, String>);

impl Pins {
    pub fn note(&mut self, content: &Input) {
        for (_, digest) in digests_in(&String::from_utf8_lossy(&content.bytes)) {
            self.0.entry(digest).or_insert_with(|| content.name.clone());
        }
    }

    /// Under `--strict`, a pinned source is a failure.
    pub fn check(&self, tasks: &[Task], settings: &Settings) -> Result<(), Failure> {
        if self.0.is_empty() || Topic::from(Code::Integrity).is_ignored(&settings.options.ignore) {
            return Ok(());
        }
        for source in tasks.iter().filter_map(Task::replaced_source) {
            let digests = digests_of(&Input::read_file(&source.path)?.bytes);
            let Some(page) = digests.iter().find_map(|digest| self.0.get(digest)) else { continue };
            let message = format!(
                "{page} pins {} with `integrity`, and will not load it once it changes; \
                 `cssopt site` updates both [{}]",
                name_of(&source.path),
                Code::Integrity.as_str()
            );
            if settings.run.strict {
                return Err(Failure::Message(message));
            }
            settings.run.say(|| warning_line(&message));
        }
        Ok(())
    }
}
