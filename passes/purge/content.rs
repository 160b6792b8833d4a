//! The names that may appear in pages, scripts and templates, found without knowing their language.
//!
//! Text is cut into words. A name with punctuation, such as `md:w-1/2`, appears if each two
//! neighbouring words of it (`md:w-1` and `w-1/2`) do. That never misses a name, whatever
//! surrounds it, and takes linear time.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::fragments::Fragments;
use super::frameworks::{SIGNS_OF_SCRIPTS, TRANSITION_ENDINGS, TRANSITION_SIGNS};
use super::markdown::{self, Headings};
use super::remote::loads_remote_stylesheet;
use super::vocabulary::Vocabulary;
use super::words::{Names, pair, without_escapes, words_of};
use crate::model::lowercase;

#[derive(Clone, Debug, Default)]
pub(super) struct Content {
    words: Names,
    lowercase_words: Names,
    /// Hashes of two words with the punctuation between them.
    pairs: FxHashSet<u64>,
    fragments: Fragments,
    headings: Headings,
    /// A page is in quirks mode, where classes and ids match in any letter case.
    ignores_case: bool,
    /// Some text is a script, a template or a part of a page.
    pub has_code: bool,
    /// A stylesheet on another site is loaded, which may refer to any definition.
    pub has_remote_stylesheet: bool,
    /// `lowercase_words` with spaces between them.
    joined: OnceLock<String>,
}

impl Content {
    pub fn add(&mut self, text: &str) {
        self.joined = OnceLock::new();
        self.ignores_case |= is_page_without_doctype(text);
        let is_code = !is_finished_page(text);
        self.has_code |= is_code;
        self.has_remote_stylesheet |= loads_remote_stylesheet(text);
        self.scan(text);
        // Markup in a string is escaped once, and a selector in a string twice: `".md\\:row"`.
        if let Cow::Owned(plain) = without_escapes(text) {
            self.scan(&plain);
            if let Cow::Owned(plainer) = without_escapes(&plain) {
                self.scan(&plainer);
            }
        }
        if is_code {
            self.headings.scan(text);
            markdown::classes_of(text).iter().for_each(|name| self.add_name(name));
        }
        if self.has_any(TRANSITION_SIGNS) {
            self.fragments.add_endings(TRANSITION_ENDINGS.split(' '));
        }
    }

    /// Takes from `other` what can matter to the stylesheets that `vocabulary` was made from.
    pub fn merge(&mut self, mut other: Content, vocabulary: &Vocabulary) {
        self.joined = OnceLock::new();
        for word in other.words.iter().filter(|word| vocabulary.has_word(word)) {
            self.add_name(word);
        }
        let is_held = |fragment: &&str| other.joined().contains(fragment);
        self.lowercase_words.extend(vocabulary.fragments().filter(is_held).map(Into::into));
        self.pairs.extend(other.pairs.into_iter().filter(|&pair| vocabulary.has_hash(pair)));
        other.fragments.strings.retain(|string| vocabulary.has_word(string));
        self.fragments.merge(other.fragments);
        self.headings.merge(other.headings);
        self.ignores_case |= other.ignores_case;
        self.has_code |= other.has_code;
        self.has_remote_stylesheet |= other.has_remote_stylesheet;
    }

    pub fn add_name(&mut self, name: &str) {
        if !self.words.contains(name) {
            self.joined = OnceLock::new();
            self.words.insert(name.into());
            self.lowercase_words.insert(lowercase(name.into()).into());
        }
    }

    fn scan(&mut self, text: &str) {
        self.fragments.scan(text);
        let mut previous: Option<Range<usize>> = None;
        let mut scanned = 0;
        for span in words_of(text) {
            if span.start < scanned {
                continue;
            }
            let (before, word, after) =
                (&text[..span.start], &text[span.clone()], &text[span.end..]);
            self.add_name(word);
            if let Some(list) = plain_class_list(before, word, after) {
                list.split_ascii_whitespace().for_each(|name| self.add_name(name));
                scanned = span.end + "=\"".len() + list.len();
            }
            if let Some(pair) = previous.replace(span.clone()).and_then(|it| pair(text, it, span)) {
                self.pairs.insert(pair);
            }
        }
    }

    /// Whether a class, an id or another name whose letter case matters may appear.
    pub fn has_name(&self, name: &str) -> bool {
        if self.has_word(name) {
            return true;
        }
        let spans: Vec<_> = words_of(name).collect();
        let is_completed = |span: &Range<usize>| self.is_completed(&name[span.clone()]);
        let has_pair = |spans: &[Range<usize>]| {
            pair(name, spans[0].clone(), spans[1].clone())
                .is_none_or(|pair| self.pairs.contains(&pair) || spans.iter().any(is_completed))
        };
        (spans.iter().all(|span| self.has_word(&name[span.clone()]) || is_completed(span))
            && spans.windows(2).all(has_pair))
            || (spans.len() > 1 && self.is_completed(name))
    }

    /// Whether a heading of Markdown may be given this id.
    pub fn has_heading(&self, id: &str) -> bool {
        self.headings.may_have_id(id)
    }

    /// Whether all content is finished pages, and no script could change them.
    pub fn is_static(&self) -> bool {
        !self.has_code && !self.has_any(SIGNS_OF_SCRIPTS)
    }

    /// Whether one of `words`, which are in lowercase with spaces between them, appears in some case.
    pub fn has_any(&self, words: &str) -> bool {
        words.split(' ').any(|word| self.lowercase_words.contains(word))
    }

    /// Whether each word of `name` appears in some letter case.
    pub fn has_in_any_case(&self, name: &str) -> bool {
        let name = lowercase(name.into());
        words_of(&name).all(|span| self.lowercase_words.contains(&name[span]))
    }

    /// Whether some name may hold `fragment`, as `[class*=col-]` asks.
    pub fn has_fragment(&self, fragment: &str) -> bool {
        words_of(fragment).map(|span| &fragment[span]).all(|word| {
            self.joined().contains(&*lowercase(word.into()))
                || self.is_completed(word)
                || self.fragments.has_prefix_with(word)
        })
    }

    fn joined(&self) -> &str {
        self.joined.get_or_init(|| {
            self.lowercase_words.iter().flat_map(|word| [word.as_str(), " "]).collect()
        })
    }

    fn has_word(&self, word: &str) -> bool {
        self.words.contains(word)
            || (self.ignores_case && self.lowercase_words.contains(&*lowercase(word.into())))
    }

    /// Whether code may put `word` together. A transition without a name is `v` in Vue.
    fn is_completed(&self, word: &str) -> bool {
        self.fragments.may_build(word, |start| start == "v" || self.has_word(start))
    }
}

/// The value of a `class="…"` that holds no code. Its names are whole: `md:flex` is not `flex`.
fn plain_class_list<'a>(before: &str, word: &str, after: &'a str) -> Option<&'a str> {
    if !matches!(word, "class" | "className") || !before.ends_with([' ', '\t', '\n']) {
        return None;
    }
    let value = after.strip_prefix("=\"")?;
    let end =
        value.find(['"', '\'', '`', '{', '<', '$', '@', '#', '?', '(', '\\', '&', '%', ','])?;
    let (list, rest) = value.split_at(end);
    let is_open = list.split_ascii_whitespace().any(|name| name.ends_with(['-', '_', ':', '/']));
    (rest.starts_with('"') && !is_open && !list.contains("[[")).then_some(list)
}

fn is_finished_page(text: &str) -> bool {
    let start = text.trim_start_matches('\u{feff}').trim_ascii_start();
    let opens_with =
        |tag: &str| start.get(..tag.len()).is_some_and(|it| it.eq_ignore_ascii_case(tag));
    (opens_with("<!doctype") || opens_with("<html"))
        && !["{{", "{%", "${", "<?", "<%"].iter().any(|opening| text.contains(opening))
}

fn is_page_without_doctype(text: &str) -> bool {
    let start = text.trim_start_matches('\u{feff}').trim_ascii_start().as_bytes();
    let opens_with =
        |tag: &[u8]| start.get(..tag.len()).is_some_and(|it| it.eq_ignore_ascii_case(tag));
    let is_legacy_doctype = opens_with(b"<!doctype html public");
    is_legacy_doctype || opens_with(b"<html") || opens_with(b"<head>") || opens_with(b"<body")
}
