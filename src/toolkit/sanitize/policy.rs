//! What a sanitized stylesheet may hold.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::builtin;
use crate::error::Error;
use crate::model::{AtRuleKind, PropertyId, strip_vendor_prefix};
use crate::toolkit::suggest::{hint, quoted};

/// The properties, at-rules, functions and URL protocols that [`sanitize`](crate::sanitize) keeps.
///
/// The default allows ordinary presentation, and no URL, `@import`, comment or hack.
///
/// ```
/// let policy = cssopt::Policy::from_toml(r#"
///     extends = "default"
///     protocols = ["https"]
///     deny.properties = ["position"]
/// "#)?;
/// let css = "p { position: fixed; background: url(https://example.com/a.png) }";
/// assert_eq!(cssopt::sanitize(css, &policy)?.code, r#"p{background:url("https://example.com/a.png")}"#);
/// # Ok::<(), cssopt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Policy {
    allowed: Lists,
    denied: Lists,
    comments: bool,
    hacks: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Lists {
    properties: Names,
    #[serde(alias = "at_rules")]
    at_rules: Names,
    functions: Names,
    protocols: Names,
}

/// A policy as it is written.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    extends: Base,
    properties: Names,
    #[serde(alias = "at_rules")]
    at_rules: Names,
    functions: Names,
    protocols: Names,
    comments: bool,
    hacks: bool,
    deny: Lists,
}

#[derive(Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Base {
    #[default]
    None,
    Default,
}

/// Names, of which those that end in `*` stand for all that start so.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(from = "Vec<String>")]
struct Names {
    exact: BTreeSet<String>,
    prefixes: BTreeSet<String>,
}

impl From<Vec<String>> for Names {
    fn from(list: Vec<String>) -> Names {
        let mut names = Names::default();
        names.extend(list.iter().map(String::as_str));
        names
    }
}

impl Names {
    /// Also takes `@media`, `rgb()` and `https:`.
    fn extend<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        for name in names {
            let name = name.trim().trim_start_matches('@').trim_end_matches(['(', ')', ':', '/']);
            let name = if name.starts_with("--") { name.into() } else { name.to_ascii_lowercase() };
            match name.strip_suffix('*') {
                Some(prefix) => self.prefixes.insert(prefix.into()),
                None => self.exact.insert(name),
            };
        }
    }

    fn has(&self, name: &str) -> bool {
        self.exact.contains(name) || self.prefixes.iter().any(|prefix| name.starts_with(prefix))
    }

    /// A name also stands for its forms with a vendor prefix.
    fn covers(&self, name: &str) -> bool {
        self.has(name) || strip_vendor_prefix(name).is_some_and(|plain| self.has(plain))
    }
}

impl Default for Policy {
    fn default() -> Policy {
        Policy::from_file(File { extends: Base::Default, ..File::default() })
    }
}

impl Policy {
    /// Reads a policy. It allows only what it lists, unless it says `extends = "default"`.
    ///
    /// The lists are `properties`, `at-rules`, `functions` and `protocols`; the same four under
    /// `deny` take names away. `comments` and `hacks` are switches.
    ///
    /// # Errors
    ///
    /// If the text is not TOML, has an unknown key, or allows something that cannot be made safe.
    pub fn from_toml(text: &str) -> Result<Policy, Error> {
        let file: File = toml::from_str(text).map_err(|error| {
            Error::at(text, error.span().map_or(0, |span| span.start), error.message())
        })?;
        let refusal = |name: &str, why: &str| {
            Err(Error::at(text, text.find(name).unwrap_or(0), format!("{} {why}", quoted(name))))
        };
        let never = [
            (&file.properties, builtin::NEVER_PROPERTIES),
            (&file.functions, builtin::NEVER_FUNCTIONS),
            (&file.protocols, builtin::NEVER_PROTOCOLS),
        ];
        for (names, never) in never {
            if let Some(name) = names.exact.iter().find(|name| is_among(name, never)) {
                return refusal(name, "can run code, so no policy may allow it");
            }
        }
        if let Some(name) = file.at_rules.exact.iter().find(|name| !is_understood_at_rule(name)) {
            let hint = hint(name, "", builtin::UNDERSTOOD_AT_RULES.split_ascii_whitespace());
            return refusal(name, &format!("is not an at-rule that can be sanitized{hint}"));
        }
        // A misspelling here would let through what was meant to be kept out.
        let is_unknown =
            |name: &&String| !name.starts_with('-') && PropertyId::from_name(name).is_none();
        if let Some(name) = file.deny.properties.exact.iter().find(is_unknown) {
            let hint = hint(name, "", PropertyId::all().map(PropertyId::name));
            if !hint.is_empty() {
                return refusal(name, &format!("is not a property{hint}"));
            }
        }
        Ok(Policy::from_file(file))
    }

    fn from_file(file: File) -> Policy {
        let File { extends, properties, at_rules, functions, protocols, comments, hacks, deny } =
            file;
        let mut allowed = Lists { properties, at_rules, functions, protocols };
        if extends == Base::Default {
            allowed.properties.extend(builtin::PROPERTIES.split_ascii_whitespace());
            allowed.at_rules.extend(builtin::AT_RULES.split_ascii_whitespace());
            allowed.functions.extend(builtin::FUNCTIONS.split_ascii_whitespace());
        }
        Policy { allowed, denied: deny, comments, hacks }
    }

    /// Whether it allows a property, named in lowercase unless it is a custom one.
    pub fn allows_property(&self, name: &str) -> bool {
        let (allowed, denied) = (&self.allowed.properties, &self.denied.properties);
        let property = PropertyId::from_name(name);
        let standard = property.and_then(PropertyId::alias_of).map_or(name, |it| it.name());
        // A pattern or a prefix reaches only the names that are known.
        let is_known = property.is_some() || name.starts_with("--");
        (allowed.exact.contains(name) || (is_known && allowed.covers(name)))
            && !denied.covers(name)
            && !denied.covers(standard)
            && !is_among(name, builtin::NEVER_PROPERTIES)
    }

    /// Whether it allows an at-rule, named in lowercase and without its `@`.
    pub fn allows_at_rule(&self, name: &str) -> bool {
        is_understood_at_rule(name)
            && self.allowed.at_rules.covers(name)
            && !self.denied.at_rules.covers(name)
    }

    /// Whether it allows a function in values, named in lowercase. `url()` goes by its protocol instead.
    pub fn allows_function(&self, name: &str) -> bool {
        name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
            && self.allowed.functions.covers(name)
            && !self.denied.functions.covers(name)
            && !builtin::NEVER_FUNCTIONS.iter().any(|never| name.contains(never))
    }

    /// Whether it allows a protocol, named in lowercase and without its colon, or `relative`.
    pub fn allows_protocol(&self, name: &str) -> bool {
        name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
            && self.allowed.protocols.has(name)
            && !self.denied.protocols.has(name)
            && !builtin::NEVER_PROTOCOLS.contains(&name)
    }

    /// Whether comments between rules and declarations stay.
    pub fn allows_comments(&self) -> bool {
        self.comments
    }

    /// Whether hacks such as `*zoom` and `red\9` stay, where what they hold is allowed.
    pub fn allows_hacks(&self) -> bool {
        self.hacks
    }
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.contains(&strip_vendor_prefix(name).unwrap_or(name))
}

fn is_understood_at_rule(name: &str) -> bool {
    AtRuleKind::from_name(name) == AtRuleKind::Keyframes
        || builtin::UNDERSTOOD_AT_RULES.split_ascii_whitespace().any(|known| known == name)
}
