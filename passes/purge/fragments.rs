//! The parts of names that code puts together, found without knowing its language.
//!
//! A string is a part if it starts or ends with a joint (`-` or `_`), or if it meets a placeholder
//! or a sign of concatenation.

use compact_str::CompactString;

use super::words::{JOINTS, LONGEST_FRAGMENT, Names, words_of};

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// A shorter word, such as the `h` of `h${level}`, would start too many names.
const SHORTEST_FREE_PART: usize = 3;

#[derive(Clone, Debug, Default)]
pub(super) struct Fragments {
    /// Anything may follow: the `btn-` of `btn-${kind}`.
    prefixes: Names,
    /// A digit, a capital or a joint follows: the `h` of `h${level}`.
    stems: Names,
    /// Anything may come before: the `__title` of `${block}__title`.
    suffixes: Names,
    /// A known word comes before: the `-ghost` of `ghost ? "-ghost" : ""`.
    endings: Names,
    /// Anything may be on both sides: the `-col-` of `${a}-col-${b}`.
    infixes: Names,
    /// Strings of one word, to which code may add a number.
    pub strings: Names,
}

impl Fragments {
    /// Takes the parts in the text of one file.
    pub fn scan(&mut self, text: &str) {
        let (mut strings, mut joints) = (Names::default(), Names::default());
        for span in words_of(text).filter(|span| span.len() <= LONGEST_FRAGMENT) {
            let (before, word, after) =
                (&text[..span.start], &text[span.clone()], &text[span.end..]);
            // In `%s-title` and `$block-title`, the placeholder runs into the word.
            if before.ends_with(['%', '$'])
                && let Some(at) = word.find(JOINTS).filter(|&at| at > 0)
                && (at == 1 || before.ends_with('$'))
            {
                if word[at..].contains(|it| !JOINTS.contains(&it)) {
                    self.add_word("}", &word[at..], after);
                } else if starts_with_code(after) {
                    joints.insert(word[at..].into());
                }
            }
            let is_string = before.ends_with(QUOTES) && after.starts_with(QUOTES);
            if word.contains(|it| !JOINTS.contains(&it)) {
                self.add_word(before, word, after);
                strings.extend(is_string.then(|| CompactString::from(word)));
                continue;
            }
            let is_held = is_string && is_held(&before[..before.len() - 1]);
            let (follows_code, leads_to_code) = (ends_with_code(before), starts_with_code(after));
            if word == "--" && (is_held || leads_to_code && !follows_code && !before.ends_with('!'))
            {
                self.prefixes.insert(word.into());
            }
            if word.len() <= 2 && (is_held || follows_code && leads_to_code) {
                joints.insert(word.into());
            }
        }
        // In `${block}--${variant}`, the block may be any string of the file.
        for joint in &joints {
            self.prefixes.extend(strings.iter().map(|string| string.clone() + joint));
        }
        self.strings.extend(strings);
    }

    fn add_word(&mut self, before: &str, word: &str, after: &str) {
        let is_free = word.len() >= SHORTEST_FREE_PART;
        let is_prefix = if word.ends_with(JOINTS) {
            // `top-[3px]` is a whole name, and `p-(q)` is arithmetic.
            after.starts_with(QUOTES)
                || after.starts_with(['{', '$', '#', '<', '@', '%', '\\'])
                || after.starts_with("[[")
                || (is_free && after.chars().next().is_none_or(char::is_whitespace))
        } else if starts_with_code(after) {
            self.stems.insert(word.into());
            is_free
        } else {
            false
        };
        if is_prefix {
            self.prefixes.insert(word.into());
        }
        // `md:${utility}` and `w-1/${parts}`.
        if after.strip_prefix([':', '/', '.']).is_some_and(|rest| {
            starts_with_code(rest) && (rest.starts_with(QUOTES) || !rest.starts_with('{'))
                || rest.starts_with("{{")
        }) {
            self.prefixes.insert(CompactString::from(word) + &after[..1]);
        }
        let starts_with_joint = word.starts_with(JOINTS);
        let is_suffix = if starts_with_joint {
            before.ends_with('}') || ends_with_code(before)
        } else {
            is_free && ends_with_placeholder(before)
        };
        if is_suffix {
            self.suffixes.insert(word.into());
        } else if starts_with_joint && before.ends_with(QUOTES) {
            self.endings.insert(word.into());
        }
        if is_prefix && starts_with_joint && (is_suffix || !word.starts_with("--")) {
            self.infixes.insert(word.into());
        }
    }

    pub fn add_endings<'a>(&mut self, endings: impl Iterator<Item = &'a str>) {
        self.endings.extend(endings.map(Into::into));
    }

    pub fn merge(&mut self, other: Fragments) {
        self.prefixes.extend(other.prefixes);
        self.stems.extend(other.stems);
        self.suffixes.extend(other.suffixes);
        self.endings.extend(other.endings);
        self.infixes.extend(other.infixes);
        self.strings.extend(other.strings);
    }

    /// Whether code may put `name` together, from these parts and the words that `is_known`.
    pub fn may_build(&self, name: &str, is_known: impl Fn(&str) -> bool) -> bool {
        let ends = name.char_indices().map(|(at, it)| at + it.len_utf8());
        let has_start = ends.take_while(|&end| end <= LONGEST_FRAGMENT + 2).any(|end| {
            let (start, rest) = name.split_at(end);
            let goes_on = |it: char| it.is_ascii() && !it.is_ascii_lowercase();
            self.prefixes.contains(start)
                || (rest.starts_with(goes_on) && self.stems.contains(start))
        });
        let has_end = || {
            name.char_indices().rev().take(LONGEST_FRAGMENT).any(|(at, _)| {
                let (rest, end) = name.split_at(at);
                self.suffixes.contains(end) || (self.endings.contains(end) && is_known(rest))
            })
        };
        let has_middle = || {
            let joints = || name.match_indices(JOINTS).map(|it| it.0).take(LONGEST_FRAGMENT);
            joints().any(|start| {
                joints().any(|end| start < end && self.infixes.contains(&name[start..=end]))
            })
        };
        let unnumbered = name.trim_end_matches(|it: char| it.is_ascii_digit());
        has_start
            || has_end()
            || (!self.infixes.is_empty() && has_middle())
            || (unnumbered.len() < name.len() && self.strings.contains(unnumbered))
    }

    /// Whether a start of a name holds `fragment`.
    pub fn has_prefix_with(&self, fragment: &str) -> bool {
        self.prefixes.iter().any(|prefix| prefix.contains(fragment))
    }
}

/// Whether a string that follows `text` is assigned or joins a list: `SEP = "-"`, `.join("-")`.
fn is_held(text: &str) -> bool {
    let text = text.trim_ascii_end();
    text.ends_with("join(")
        || text.ends_with("implode(")
        || text.strip_suffix('=').is_some_and(|rest| !rest.ends_with(['=', '!']))
}

/// Whether `text` opens with a placeholder, or with the end of a string that is added to.
fn starts_with_code(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(QUOTES) else { return starts_with_placeholder(text) };
    let rest = rest.trim_ascii_start();
    ["+", "~", ". ", ".$", "..", ".concat", "<>", "<<", "| ", "|a"]
        .iter()
        .any(|sign| rest.starts_with(sign))
}

fn starts_with_placeholder(text: &str) -> bool {
    match text.as_bytes() {
        [b'$' | b'#' | b'{', b'{', ..]
        | [b'{' | b'<', b'%', ..]
        | [b'<', b'?', ..]
        | [b'\\' | b'%' | b'@' | b'$', b'(', ..]
        | [b'[', b'[', ..] => true,
        [b'$' | b'@', next, ..] => next.is_ascii_alphabetic(),
        // `%s`, `%02d`, `%1$s`.
        [b'%', rest @ ..] => {
            let verb = rest.iter().take(6).find(|it| !matches!(it, b'0'..=b'9' | b'$'));
            matches!(verb, Some(b's' | b'd' | b'i' | b'u' | b'v' | b'@' | b'{'))
        }
        // `{}`, `{0}`, `{item.size}`.
        [b'{', rest @ ..] => after_expression(rest.iter()).is_some_and(|it| *it == b'}'),
        _ => false,
    }
}

/// The first byte that is no part of a simple expression, if that comes soon.
fn after_expression<'a>(bytes: impl Iterator<Item = &'a u8>) -> Option<&'a u8> {
    let is_simple = |it: u8| it.is_ascii_alphanumeric() || b"_.$:[]+- ".contains(&it);
    bytes.take(LONGEST_FRAGMENT).find(|it| !is_simple(**it))
}

/// Whether `text` closes with a placeholder, or with the start of a string that is added on.
fn ends_with_code(text: &str) -> bool {
    match text.strip_suffix(QUOTES) {
        Some(rest) => {
            [",", "+", "+=", ".", ".=", "~", "<>", "<<"].iter().any(|sign| {
                // `"a".concat(b, "-")` adds on, and `["a", "-"]` does not.
                let rest = rest.trim_ascii_end();
                rest.ends_with(sign) && (*sign != "," || is_in_concat(rest))
            })
        }
        None => text.ends_with('}') || ends_with_placeholder(text),
    }
}

fn is_in_concat(text: &str) -> bool {
    text[text.floor_char_boundary(text.len().saturating_sub(LONGEST_FRAGMENT))..]
        .contains(".concat(")
}

/// Unlike any `}`, which also closes each block of a script.
fn ends_with_placeholder(text: &str) -> bool {
    let Some(inside) = text.strip_suffix('}') else {
        return text.ends_with("%>") || text.ends_with("?>");
    };
    let near = &inside[inside.floor_char_boundary(inside.len().saturating_sub(LONGEST_FRAGMENT))..];
    let Some((outside, _)) = near.rsplit_once('{') else { return false };
    outside.ends_with(['$', '#', '{', '"', '\'']) || near.ends_with('%')
}
