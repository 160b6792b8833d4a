//! Reads a JavaScript module that only exports a literal, without running it.

use serde_json::Value;

/// The lists, objects and strings that a module exports, or the value of a JSON file.
/// `None` if the file holds any other code.
pub(super) fn value_of(module: &str) -> Option<Value> {
    if let Ok(value) = serde_json::from_str(module) {
        return Some(value);
    }
    let tokens = tokenize(module)?;
    let tokens: Vec<&str> = tokens.iter().map(String::as_str).filter(|&it| it != ";").collect();
    let statement = tokens.strip_prefix(&["\"use strict\""]).unwrap_or(&tokens);
    let (["module", ".", "exports", "=", literal @ ..] | ["export", "default", literal @ ..]) =
        statement
    else {
        return None;
    };
    let mut json = String::new();
    for (at, &token) in literal.iter().enumerate() {
        match (token, literal.get(at + 1).copied()) {
            (",", Some("]" | "}")) => {}
            (key, Some(":")) if !key.starts_with('"') => json.extend(["\"", key, "\""]),
            _ => json.push_str(token),
        }
    }
    serde_json::from_str(&json).ok()
}

/// Words, single marks, and strings in the quotes of JSON. Comments are left out.
fn tokenize(mut text: &str) -> Option<Vec<String>> {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let rest = &text[first.len_utf8()..];
        text = match first {
            _ if first.is_whitespace() || first == '\u{feff}' => rest,
            '/' if rest.starts_with('/') => rest.split_once('\n').map_or("", |(_, rest)| rest),
            '/' if rest.starts_with('*') => rest[1..].split_once("*/")?.1,
            '"' | '\'' | '`' => {
                let (string, rest) =
                    rest.split_once(first).filter(|it| !it.0.contains(['\\', '$']))?;
                tokens.push(Value::from(string).to_string());
                rest
            }
            _ => {
                let rest = if is_word(first) { rest.trim_start_matches(is_word) } else { rest };
                tokens.push(text[..text.len() - rest.len()].to_owned());
                rest
            }
        };
    }
    Some(tokens)
}
