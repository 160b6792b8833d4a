//! The words that purging a site's stylesheets can ask for.
//!
//! Other words of the content need not be kept, so memory does not grow with the number of pages.

use rustc_hash::FxHashSet;

use super::frameworks::{IMPLIED_ELEMENTS, RUN_TIME_NAMES, SIGNS_OF_SCRIPTS};
use super::words::{JOINTS, LONGEST_FRAGMENT, Names, pair, words_of};
use crate::model::escapes::unescape;
use crate::model::{Kind, name_hash};
use crate::syntax::Spans;

/// Words up to this length are always kept, so that a new short name is known to be free.
const LONGEST_SHORT_NAME: usize = 3;

pub(crate) struct Vocabulary {
    /// Of words, of their starts and of pairs of words, in any letter case.
    hashes: FxHashSet<u64>,
    /// The words in the values that attribute selectors test for, in lowercase.
    fragments: Names,
}

impl Default for Vocabulary {
    fn default() -> Self {
        let signs = RUN_TIME_NAMES.iter().chain(IMPLIED_ELEMENTS).map(|it| it.1);
        let words = signs.chain([SIGNS_OF_SCRIPTS, "input"]).flat_map(|it| it.split(' '));
        Vocabulary { hashes: words.map(name_hash).collect(), fragments: Names::default() }
    }
}

impl Vocabulary {
    pub fn add_stylesheet(&mut self, css: &str) {
        let mut follows_equals = false;
        for (kind, span) in Spans::new(css) {
            let Some(kind) = kind.filter(|&kind| kind != Kind::Comment) else { continue };
            let is_tested = std::mem::replace(&mut follows_equals, &css[span.clone()] == "=");
            if !matches!(kind, Kind::Ident | Kind::Hash | Kind::String) {
                continue;
            }
            let text = unescape(&css[span]);
            let mut previous = None;
            for span in words_of(&text) {
                let word = &text[span.clone()];
                let joints = word.match_indices(JOINTS).take(LONGEST_FRAGMENT);
                let unnumbered = word.trim_end_matches(|it: char| it.is_ascii_digit());
                let starts = joints.map(|(at, _)| &word[..at]).chain([word, unnumbered]);
                self.hashes.extend(starts.map(name_hash));
                let earlier = previous.replace(span.clone());
                self.hashes.extend(earlier.and_then(|earlier| pair(&text, earlier, span)));
                self.fragments.extend(is_tested.then(|| word.to_ascii_lowercase().into()));
            }
        }
    }

    pub(super) fn has_word(&self, word: &str) -> bool {
        word.trim_start_matches("--").len() <= LONGEST_SHORT_NAME || self.has_hash(name_hash(word))
    }

    pub(super) fn has_hash(&self, hash: u64) -> bool {
        self.hashes.contains(&hash)
    }

    pub(super) fn fragments(&self) -> impl Iterator<Item = &str> {
        self.fragments.iter().map(|fragment| fragment.as_str())
    }
}
