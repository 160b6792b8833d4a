//! The ids and classes that renderers of Markdown and its like make up.

use rustc_hash::FxHashSet;

use crate::model::name_hash;

const FENCE_CLASSES: &str = "highlight highlighter-rouge codehilite sourceCode hljs";

/// The hashes of the headings' letters and digits. Renderers differ in what they do with the rest.
#[derive(Clone, Debug, Default)]
pub(super) struct Headings(FxHashSet<u64>);

impl Headings {
    pub fn scan(&mut self, text: &str) {
        let mut previous = "";
        for line in text.lines().map(str::trim) {
            let unmarked = line.trim_start_matches(['#', '=']);
            let is_underline = line.len() > 1 && line.chars().all(|it| "=-~^".contains(it));
            let is_marked = unmarked.len() < line.len() && unmarked.starts_with(' ');
            if is_underline || is_marked {
                // The address in `[text](address)` is no part of the id.
                let mut pieces = if is_underline { previous } else { unmarked }.split("](");
                let first = pieces.next();
                let rest = pieces.map(|piece| piece.split_once(')').map_or(piece, |it| it.1));
                self.0.insert(key(&first.into_iter().chain(rest).collect::<String>()));
            }
            previous = line;
        }
    }

    pub fn merge(&mut self, other: Headings) {
        self.0.extend(other.0);
    }

    pub fn may_have_id(&self, id: &str) -> bool {
        !self.0.is_empty() && self.0.contains(&key(id))
    }
}

/// Without digits at the ends: some renderers drop `1.` before a heading, and all number repeats.
fn key(text: &str) -> u64 {
    let letters: String =
        text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    name_hash(letters.trim_matches(|it: char| it.is_ascii_digit()))
}

/// The classes of the fenced code, the task lists and the footnotes in `text`.
pub(super) fn classes_of(text: &str) -> Vec<String> {
    let mut classes = Vec::new();
    let mut implied = FxHashSet::default();
    for line in text.lines().map(|line| line.trim_start_matches([' ', '\t', '>'])) {
        if line.starts_with("```") || line.starts_with("~~~") {
            let info = line.trim_start_matches(['`', '~', ' ', '{', '.']);
            let language = info.split([' ', ',', '{', '}', ':']).next().unwrap_or_default();
            classes.extend(["language-", "lang-", "highlight-"].map(|it| it.to_owned() + language));
            implied.insert(FENCE_CLASSES);
        } else if matches!(line.as_bytes(), [b'-' | b'*' | b'+', b' ', b'[', _, b']', ..]) {
            implied.insert("task-list task-list-item contains-task-list task-list-item-checkbox");
        } else if line.starts_with("[^") {
            implied.insert("footnote footnotes footnote-ref footnote-backref footnote-item");
        }
    }
    classes.extend(implied.into_iter().flat_map(|list| list.split(' ')).map(String::from));
    classes
}
