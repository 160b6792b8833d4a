//! Reads a browserslist query.

use std::str::FromStr;

use browserslist::{Distrib, Error, Opts};

use super::Targets;
use super::targets::version_number;

/// A browserslist query that is wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("invalid browser query \"{part}\": {reason}")]
pub struct TargetsError {
    part: String,
    reason: String,
}

impl TargetsError {
    /// The part of the query that is wrong.
    pub fn part(&self) -> &str {
        &self.part
    }
}

impl Targets {
    /// Resolves a browserslist query. It reads no file and no environment variable.
    ///
    /// `none` gives the default targets. Browsers without support data are [ignored](Self::ignored),
    /// and a version newer than the tables counts as the newest that they know.
    ///
    /// ```
    /// let targets = cssopt::Targets::from_query("chrome >= 123, safari 17.4")?;
    /// assert_eq!(targets.browsers(), ["chrome 123", "safari 17.4"]);
    /// # Ok::<(), cssopt::TargetsError>(())
    /// ```
    pub fn from_query(query: &str) -> Result<Targets, TargetsError> {
        if query.trim().eq_ignore_ascii_case("none") {
            return Ok(Targets::default());
        }
        let written: Vec<&str> =
            query.split([',', '\n']).map(str::trim).filter(|part| !part.is_empty()).collect();
        let parts: Vec<String> = written.iter().map(|part| with_known_versions(part)).collect();
        let fail = |part: &str, reason: String| TargetsError { part: part.to_owned(), reason };
        match resolve(&parts) {
            Ok(found) if !found.is_empty() => {
                Ok(Targets::from_browsers(found.iter().map(|it| (it.name(), it.version()))))
            }
            Err(error) if !parts.is_empty() => {
                let first_wrong = (0..parts.len())
                    .find_map(|at| Some((written[at], resolve(&parts[..=at]).err()?)));
                let (part, error) = first_wrong.unwrap_or((query, error));
                Err(fail(part, explain(&error)))
            }
            _ => Err(fail(query.trim(), "it selects no browser".to_owned())),
        }
    }
}

impl FromStr for Targets {
    type Err = TargetsError;

    fn from_str(query: &str) -> Result<Self, Self::Err> {
        Targets::from_query(query)
    }
}

/// From a browserslist query.
impl<'de> serde::Deserialize<'de> for Targets {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

fn resolve(parts: &[String]) -> Result<Vec<Distrib>, Error> {
    // The query data has only the newest version of most mobile browsers.
    browserslist::resolve(parts, &Opts::default()).or_else(|_| {
        browserslist::resolve(parts, &Opts { mobile_to_desktop: true, ..Opts::default() })
    })
}

fn explain(error: &Error) -> String {
    match error {
        Error::Parse(_) | Error::UnknownQuery(_) => {
            "expected a query such as \"defaults\", \"chrome >= 100\" or \"baseline 2023\"".into()
        }
        _ => error.to_string(),
    }
}

/// Turns `chrome 999` and `chrome >= 999` into the newest version that the query data has.
fn with_known_versions(part: &str) -> String {
    let spaced = part.replace(">=", " >= ");
    let mut words: Vec<String> = Vec::new();
    let mut is_changed = false;
    for word in spaced.split_whitespace() {
        let browser = match words.as_slice() {
            [.., not, _] | [.., not, _, _] if not.eq_ignore_ascii_case("not") => None,
            [.., browser, operator] if operator == ">=" => Some(browser),
            [.., browser] => Some(browser),
            [] => None,
        };
        let newest = browser.and_then(|browser| newest_if_older_than(browser, word));
        is_changed |= newest.is_some();
        words.push(newest.unwrap_or_else(|| word.to_owned()));
    }
    if is_changed { words.join(" ") } else { part.to_owned() }
}

fn newest_if_older_than(browser: &str, version: &str) -> Option<String> {
    let wanted = version_number(version)?;
    let newest = resolve(&[format!("last 1 {browser} versions")]).ok()?.pop()?;
    let known = newest.version().split('-').next()?;
    (wanted > version_number(known)?).then(|| known.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn browsers(query: &str) -> Vec<String> {
        Targets::from_query(query).unwrap().browsers()
    }

    #[test]
    fn keeps_the_oldest_version_of_each_browser() {
        assert_eq!(browsers("chrome 100, chrome 90, ios 15.3"), ["chrome 90", "ios_saf 15.2"]);
        assert_eq!(browsers("android 100"), ["android 100"]);
        assert!(browsers("baseline 2023").contains(&"safari 17.2".to_owned()));
    }

    #[test]
    fn a_future_version_counts_as_the_newest() {
        assert_eq!(browsers("chrome 999"), browsers("last 1 chrome versions"));
        assert_eq!(browsers("safari>=99.1"), browsers("last 1 safari versions"));
    }

    #[test]
    fn ignores_browsers_without_data() {
        let targets = Targets::from_query("op_mini all, firefox 120").unwrap();
        assert_eq!(targets.ignored(), ["op_mini all"]);
        assert!(targets.are_explicit());
        assert!(!Targets::from_query("op_mini all").unwrap().are_explicit());
        assert_eq!(Targets::from_query("none"), Ok(Targets::default()));
    }

    #[test]
    fn quotes_the_wrong_part() {
        let wrong = |query| Targets::from_query(query).unwrap_err().part().to_owned();
        assert_eq!(wrong("chrome 100, netscape 4, not dead"), "netscape 4");
        assert_eq!(wrong("defaults, lats 2 versions"), "lats 2 versions");
        assert_eq!(wrong("chrome < 1"), "chrome < 1");
        assert_eq!(wrong(""), "");
    }
}
