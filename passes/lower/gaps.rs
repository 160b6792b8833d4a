//! Collects the warnings of lowering, one for each feature.

use rustc_hash::FxHashSet;

use crate::diagnostic::Code;
use crate::knowledge::{Support, Targets};
use crate::model::{DeclarationId, SelectorId};
use crate::passes::Notice;

pub(super) struct Gaps<'a> {
    pub targets: &'a Targets,
    given: FxHashSet<String>,
    pub notices: Vec<Notice>,
    /// Those that need no look: a pass gave them a fallback in another rule, or they have had one.
    pub served_declarations: FxHashSet<DeclarationId>,
    pub served_selectors: FxHashSet<SelectorId>,
}

impl<'a> Gaps<'a> {
    pub fn new(targets: &'a Targets) -> Self {
        let (given, notices, served_declarations, served_selectors) = Default::default();
        Gaps { targets, given, notices, served_declarations, served_selectors }
    }

    /// Warns if a target is not among `support`, and returns whether that is so.
    pub fn lacks(&mut self, at: u32, feature: &str, support: Support) -> bool {
        let is_lacking = !self.targets.all_accept(support);
        if is_lacking && self.given.insert(feature.to_owned()) {
            let browsers = self.targets.lacking(support).join(", ");
            self.warn(at, &name_in(feature), format!("{feature} cannot be lowered for {browsers}"));
        }
        is_lacking
    }

    pub fn warn(&mut self, at: u32, subject: &str, message: String) {
        if self.given.insert(message.clone()) {
            let topic = Code::NotLowered.about(subject);
            self.notices.push(Notice { topic, at: at as usize, message: message.into() });
        }
    }
}

/// What a warning's code calls the feature: the first thing that its description quotes, without
/// arguments, or else its words with hyphens. "a media range of this form" is `media-range`.
fn name_in(description: &str) -> String {
    let words = description.trim_start_matches("a ").trim_end_matches(" of this form");
    let name = description.split('`').nth(1).unwrap_or(words);
    name.split('(').next().unwrap_or(name).replace(' ', "-")
}
