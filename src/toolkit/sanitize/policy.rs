//! What a sanitized stylesheet may hold.

use std::collections::BTreeSet;

use serde::Deserialize;
use toml::Spanned;

use super::builtin;
use super::entries::{Fault, List, normalize};
use crate::diagnostic::{Code, Diagnostic, Locator};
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
#[derive(Clone, Debug, Eq)]
pub struct Policy {
    allowed: Lists,
    denied: Lists,
    comments: bool,
    hacks: bool,
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Lists<N = Names> {
    properties: N,
    #[serde(alias = "at_rules")]
    at_rules: N,
    functions: N,
    protocols: N,
}

/// A list as it is written.
type Entries = Vec<Spanned<String>>;

impl Lists<Entries> {
    fn each(&self) -> [(List, &Entries); 4] {
        [
            (List::Properties, &self.properties),
            (List::AtRules, &self.at_rules),
            (List::Functions, &self.functions),
            (List::Protocols, &self.protocols),
        ]
    }

    fn names(&self) -> Lists {
        let [properties, at_rules, functions, protocols] = self.each().map(|(_, entries)| {
            let mut names = Names::default();
            names.extend(entries.iter().map(|entry| entry.get_ref().as_str()));
            names
        });
        Lists { properties, at_rules, functions, protocols }
    }
}

/// A policy as it is written.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    extends: Base,
    properties: Entries,
    #[serde(alias = "at_rules")]
    at_rules: Entries,
    functions: Entries,
    protocols: Entries,
    comments: bool,
    hacks: bool,
    deny: Lists<Entries>,
}

#[derive(Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Base {
    #[default]
    None,
    Default,
}

/// Names, of which those that end in `*` stand for all that start so.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Names {
    exact: BTreeSet<String>,
    prefixes: BTreeSet<String>,
}

impl Names {
    fn extend<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        for name in names.map(normalize) {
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

/// Where an entry stood in its text makes no difference.
impl PartialEq for Policy {
    fn eq(&self, other: &Policy) -> bool {
        (&self.allowed, &self.denied, self.comments, self.hacks)
            == (&other.allowed, &other.denied, other.comments, other.hacks)
    }
}

impl Default for Policy {
    fn default() -> Policy {
        let (mut allowed, denied) = Default::default();
        add_builtin(&mut allowed);
        Policy { allowed, denied, comments: false, hacks: false, warnings: Vec::new() }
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
    /// If an entry under `deny` is not one name, or is a known name misspelled.
    pub fn from_toml(text: &str) -> Result<Policy, Error> {
        let file: File = toml::from_str(text).map_err(|error| {
            Error::at(text, error.span().map_or(0, |span| span.start), error.message())
        })?;
        let File { extends, properties, at_rules, functions, protocols, comments, hacks, deny } =
            file;
        let written = Lists { properties, at_rules, functions, protocols };
        let warnings = review(text, &written, &deny)?;
        let mut allowed = written.names();
        if extends == Base::Default {
            add_builtin(&mut allowed);
        }
        Ok(Policy { allowed, denied: deny.names(), comments, hacks, warnings })
    }

    /// The entries that name nothing known, at their places in the policy's text.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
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

fn add_builtin(allowed: &mut Lists) {
    allowed.properties.extend(builtin::PROPERTIES.split_ascii_whitespace());
    allowed.at_rules.extend(builtin::AT_RULES.split_ascii_whitespace());
    allowed.functions.extend(builtin::FUNCTIONS.split_ascii_whitespace());
}

/// Why no policy may allow the name, if that is so.
fn objection_to(list: List, name: &str) -> Option<String> {
    let never = match list {
        _ if name.ends_with('*') => return None,
        List::AtRules if is_understood_at_rule(name) => return None,
        List::AtRules => {
            let hint = hint(name, "", builtin::UNDERSTOOD_AT_RULES.split_ascii_whitespace());
            return Some(format!("is not an at-rule that can be sanitized{hint}"));
        }
        List::Properties => builtin::NEVER_PROPERTIES,
        List::Functions => builtin::NEVER_FUNCTIONS,
        List::Protocols => builtin::NEVER_PROTOCOLS,
    };
    is_among(name, never).then(|| "can run code, so no policy may allow it".into())
}

/// Refuses an entry that would make the policy unsafe, and gives a warning for each other doubtful one.
fn review(
    text: &str,
    allowed: &Lists<Entries>,
    denied: &Lists<Entries>,
) -> Result<Vec<Diagnostic>, Error> {
    let mut doubts = Vec::new();
    for (lists, denies) in [(allowed, false), (denied, true)] {
        for (list, entries) in lists.each().into_iter().filter(|(_, it)| !it.is_empty()) {
            let (known, noun) = (list.known_names(), list.noun());
            for entry in entries {
                let (name, at) = (normalize(entry.get_ref()), entry.span().start);
                let say = |why: &str| format!("{} {why}", quoted(&name));
                if let Some(why) = objection_to(list, &name).filter(|_| !denies) {
                    return Err(Error::at(text, at, say(&why)));
                }
                let (is_mistake, why) = match list.fault_of(&name, &known) {
                    None if denies && list == List::Functions && name == "url" => {
                        (false, "is judged by its protocol; deny that under `protocols`".into())
                    }
                    None => continue,
                    Some(Fault::NotOneName) => (
                        true,
                        format!(
                            "is not one name; write each {noun} as a string of its own, and nothing else"
                        ),
                    ),
                    Some(Fault::NearMiss(meant)) => {
                        (true, format!("is not a known {noun}; did you mean `{meant}`?"))
                    }
                    Some(Fault::Unknown) => (false, format!("is not a known {noun}")),
                };
                if denies && is_mistake {
                    return Err(Error::at(text, at, say(&why)));
                }
                doubts.push((at, Code::Policy.about(&name), say(&why)));
            }
        }
    }
    doubts.sort();
    let mut locator = Locator::new(text);
    Ok(doubts.into_iter().map(|(at, topic, message)| locator.warning(topic, at, message)).collect())
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.contains(&strip_vendor_prefix(name).unwrap_or(name))
}

fn is_understood_at_rule(name: &str) -> bool {
    AtRuleKind::from_name(name) == AtRuleKind::Keyframes
        || builtin::UNDERSTOOD_AT_RULES.split_ascii_whitespace().any(|known| known == name)
}
