//! The digests that `integrity` and a Content Security Policy hold, such as `sha384-…`.

use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha2::{Digest, Sha256, Sha384, Sha512};

/// One for each algorithm that browsers take.
pub(crate) fn digests_of(bytes: &[u8]) -> [String; 3] {
    [
        format!("sha256-{}", STANDARD.encode(Sha256::digest(bytes))),
        format!("sha384-{}", STANDARD.encode(Sha384::digest(bytes))),
        format!("sha512-{}", STANDARD.encode(Sha512::digest(bytes))),
    ]
}

/// Each digest in a text of any kind, spelled as [`digests_of`] spells it.
pub(crate) fn digests_in(text: &str) -> impl Iterator<Item = (Range<usize>, String)> {
    memchr::memchr_iter(b'-', text.as_bytes()).filter_map(|hyphen| {
        let start = hyphen.checked_sub("sha256".len())?;
        let name = text.get(start..hyphen)?;
        let algorithm =
            ["sha256", "sha384", "sha512"].into_iter().find(|it| it.eq_ignore_ascii_case(name))?;
        // Base64 in either alphabet. JSON may write `/` as `\/`.
        let belongs = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/-_=\\".contains(byte);
        let end = hyphen + text[hyphen..].bytes().take(128).take_while(belongs).count();
        let value = text[hyphen + 1..end].replace(['\\', '='], "");
        let value = value.replace('-', "+").replace('_', "/");
        let padding = "=".repeat(value.len().next_multiple_of(4) - value.len());
        (value.len() > 40).then(|| (start..end, format!("{algorithm}-{value}{padding}")))
    })
}

/// `text` with each digest that is the first of a pair replaced by the second. One that is in several
/// pairs is replaced by all, with `separator` between them.
pub(super) fn with_digests(text: &str, pairs: &[(String, String)], separator: &str) -> String {
    let (mut replaced, mut copied) = (String::new(), 0);
    for (range, old) in digests_in(text) {
        let mut new: Vec<&str> = pairs.iter().filter(|it| it.0 == old).map(|it| &*it.1).collect();
        new.sort_unstable();
        new.dedup();
        if range.start >= copied && new.iter().any(|new| *new != old) {
            replaced.extend([&text[copied..range.start], &new.join(separator)]);
            copied = range.end;
        }
    }
    replaced + &text[copied..]
}
