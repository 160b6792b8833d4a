//! Reads a browserslist query.

use std::str::FromStr;

use browserslist::{Error, Opts};

use super::Targets;
use super::targets::version_number;

/// Browsers as browserslist names them, each with a version.
pub(crate) type Browsers = Vec<(String, String)>;

/// Resolves a term that needs the project's files, such as `extends a`. `None` for any other term.
pub(crate) type ProjectTerms<'a> = &'a dyn Fn(&str) -> Option<Result<Browsers, String>>;

/// What each Baseline query names, and what `with downstream` adds.
const BASELINE: [&str; 7] = ["chrome", "edge", "firefox", "safari", "ios_saf", "and_chr", "and_ff"];
const DOWNSTREAM: [&str; 4] = ["opera", "op_mob", "samsung", "android"];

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
        Targets::from_project_query(query, &|_| None)
    }

    pub(crate) fn from_project_query(
        query: &str,
        project: ProjectTerms,
    ) -> Result<Targets, TargetsError> {
        if query.trim().eq_ignore_ascii_case("none") {
            return Ok(Targets::default());
        }
        let found = select_browsers(query, project)?;
        if found.is_empty() {
            let reason = "it selects no browser".to_owned();
            return Err(TargetsError { part: query.trim().to_owned(), reason });
        }
        Ok(Targets::from_browsers(found.iter().map(|(name, version)| (&**name, &**version))))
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

/// Each term adds browsers to those before it. After `and` it keeps only its own, and after `not` takes them away.
pub(crate) fn select_browsers(
    query: &str,
    project: ProjectTerms,
) -> Result<Browsers, TargetsError> {
    let (mut selected, mut is_first) = (Browsers::new(), true);
    for part in query.split([',', '\n']).map(str::trim).filter(|part| !part.is_empty()) {
        let fail = |reason| TargetsError { part: part.to_owned(), reason };
        let words: Vec<&str> = part.split_whitespace().collect();
        for alternative in words.split(|word| word.eq_ignore_ascii_case("or")) {
            for (at, words) in
                alternative.split(|word| word.eq_ignore_ascii_case("and")).enumerate()
            {
                let is_negated = words.first().is_some_and(|it| it.eq_ignore_ascii_case("not"));
                if std::mem::take(&mut is_first) && is_negated {
                    return Err(fail("a query cannot start with \"not\"".to_owned()));
                }
                let term = words[usize::from(is_negated)..].join(" ");
                let found = project(&term)
                    .unwrap_or_else(|| select(&term, is_negated).map_err(|it| explain(&term, &it)))
                    .map_err(fail)?;
                if is_negated || at > 0 {
                    selected.retain(|browser| found.contains(browser) != is_negated);
                } else {
                    selected.extend(found);
                }
            }
        }
    }
    Ok(selected)
}

/// The browsers of one term. What it means and the query data lacks counts as the newest version there.
fn select(term: &str, is_negated: bool) -> Result<Browsers, Error> {
    let term = term.to_ascii_lowercase();
    if let Some(range) = VersionRange::parse(&term) {
        return range.select(is_negated);
    }
    if term.is_empty() {
        return Err(Error::UnknownQuery(term));
    }
    let is_baseline = term.starts_with("baseline");
    let mut found = resolve(&term, is_baseline)?;
    if is_baseline && !is_negated && !found.is_empty() {
        let downstream = if term.contains("downstream") { &DOWNSTREAM[..] } else { &[] };
        for browser in BASELINE.iter().chain(downstream) {
            if !found.iter().any(|(name, _)| name == browser) {
                found.extend(newest(browser));
            }
        }
    }
    Ok(found)
}

/// `chrome 100`, `chrome >= 100` or `chrome 100-110`.
struct VersionRange<'a> {
    browser: &'a str,
    operator: &'a str,
    versions: Vec<&'a str>,
}

impl<'a> VersionRange<'a> {
    fn parse(term: &'a str) -> Option<Self> {
        let rest = term.trim_start_matches(|it: char| it.is_ascii_alphabetic() || it == '_');
        let (browser, rest) = (&term[..term.len() - rest.len()], rest.trim_start());
        let numbers = rest.trim_start_matches(['<', '>', '=']);
        let operator = &rest[..rest.len() - numbers.len()];
        let versions: Vec<_> = numbers.split('-').map(str::trim).collect();
        let is_range = !matches!(browser, "" | "baseline" | "since")
            && versions.iter().all(|version| version_number(version).is_some());
        is_range.then_some(VersionRange { browser, operator, versions })
    }

    fn select(&self, is_negated: bool) -> Result<Browsers, Error> {
        let spell = |version: &&str| match self.browser {
            "electron" if !version.contains('.') => format!("{version}.0"),
            _ => version.to_string(),
        };
        let versions: Vec<_> = self.versions.iter().map(spell).collect();
        let term = format!("{} {} {}", self.browser, self.operator, versions.join("-"));
        let term = term.replace("  ", " ");
        // The query data has only the newest Chrome and Firefox for Android.
        let mut found = resolve(&term, !matches!(self.browser, "ie_mob" | "explorermobile"));
        let lowest = version_number(self.versions[0]);
        let Some((name, known)) = newest(self.browser).filter(|_| !self.operator.starts_with('<'))
        else {
            return found;
        };
        let is_future = match self.browser {
            "electron" => resolve(&format!("electron >= {}", versions[0]), false)
                .is_ok_and(|it| it.is_empty()),
            _ => lowest > version_number(&known),
        };
        if is_future || (self.operator == ">" && found.as_ref().is_ok_and(Vec::is_empty)) {
            return Ok(if is_negated { Vec::new() } else { vec![(name, known)] });
        }
        // And it has no Opera for Android between 12.1 and the newest.
        if name == "op_mob" && !is_negated && lowest > Some(12_10) {
            let mut browsers = found.unwrap_or_default();
            browsers.push((name, versions[0].clone()));
            found = Ok(browsers);
        }
        found
    }
}

fn resolve(term: &str, mobile_to_desktop: bool) -> Result<Browsers, Error> {
    let found = browserslist::resolve(&[term], &Opts { mobile_to_desktop, ..Opts::default() })?;
    Ok(found.iter().map(|it| (it.name().to_owned(), it.version().to_owned())).collect())
}

fn newest(browser: &str) -> Option<(String, String)> {
    resolve(&format!("last 1 {browser} versions"), false).ok()?.pop()
}

fn explain(term: &str, error: &Error) -> String {
    match error {
        _ if term.starts_with("extends ")
            || term.ends_with(" stats")
            || term == "browserslist config" =>
        {
            "it needs the project's files; pass the browsers that `cssopt targets` lists".into()
        }
        Error::Parse(_) | Error::UnknownQuery(_) => {
            "expected a query such as \"defaults\", \"chrome >= 100\" or \"baseline 2023\"".into()
        }
        _ => error.to_string(),
    }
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
    fn loses_no_browser_that_the_query_means() {
        for query in [
            "baseline newly available",
            "baseline 2099",
            "chrome 120, safari > 99",
            "chrome 120 or safari 98-99",
        ] {
            assert!(browsers(query).iter().any(|it| it.starts_with("safari ")), "{query}");
        }
        assert_eq!(browsers("ChromeAndroid >= 80, and_ff 68"), ["and_chr 80", "and_ff 68"]);
        assert_eq!(browsers("op_mob >= 60, ie_mob 11"), ["op_mob 60", "ie 11"]);
        assert_eq!(browsers("electron 28"), ["chrome 120"]);
        assert_eq!(browsers("electron>=20"), ["chrome 104"]);
        assert_eq!(browsers("electron 200"), browsers("last 1 electron versions"));
    }

    #[test]
    fn combines_terms_from_left_to_right() {
        assert_eq!(
            browsers("chrome > 90 and chrome >= 95, not chrome 95 or ie 11"),
            ["chrome 96", "ie 11"]
        );
        assert_eq!(browsers("last 1 safari versions, not safari > 99"), browsers("safari 99"));
        assert!(
            ["not dead", "chrome 90 and", "extends a"]
                .iter()
                .all(|it| Targets::from_query(it).is_err())
        );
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
