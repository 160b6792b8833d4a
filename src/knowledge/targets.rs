//! The browsers that the output must work in.

use std::hash::{Hash, Hasher};

use super::generated::support::{BROWSERS, RELEASES};
use super::support::{OPEN, Versions};
use super::{Feature, Support};
use crate::model::WideHasher;

/// The browsers that the output must work in: for each, its oldest version and all later ones.
///
/// The default is Chrome 88, Firefox 78 and Safari 14, and with it no vendor prefix or hack goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Targets {
    /// `OPEN` for a browser that is no target.
    oldest: Versions,
    /// `OPEN` for a target and zero for any other browser.
    newest: Versions,
    /// As `oldest` and `newest`, with the default browsers in the place of any that has no data.
    /// What is written must work in these.
    assumed_oldest: Versions,
    assumed_newest: Versions,
    explicit: bool,
    ignored: Vec<String>,
}

impl Default for Targets {
    fn default() -> Self {
        let mut targets = Targets::empty();
        for (browser, version) in [("chrome", 88_00), ("firefox", 78_00), ("safari", 14_00)] {
            targets.add(browser, version);
        }
        targets
    }
}

impl Targets {
    fn empty() -> Self {
        let (oldest, newest) = ([OPEN; 16], [0; 16]);
        let (assumed_oldest, assumed_newest) = (oldest, newest);
        Targets {
            oldest,
            newest,
            assumed_oldest,
            assumed_newest,
            explicit: false,
            ignored: Vec::new(),
        }
    }

    /// The newest known release of each of the three engines.
    pub(crate) fn newest() -> Self {
        Targets::newest_of(&["chrome", "firefox", "safari"])
    }

    pub(crate) fn newest_chromium() -> Self {
        Targets::newest_of(&["chrome"])
    }

    fn newest_of(browsers: &[&str]) -> Self {
        let mut targets = Targets { explicit: true, ..Targets::empty() };
        browsers.iter().for_each(|browser| _ = targets.add(browser, u16::MAX));
        targets
    }

    /// The targets for browsers as browserslist names them, each with a version.
    pub(super) fn from_browsers<'a>(browsers: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let (mut targets, mut ignored) = (Targets::empty(), Vec::new());
        for (browser, version) in browsers {
            let browser = if browser == "ie_mob" { "ie" } else { browser };
            if !targets.add(browser, version_number(version).unwrap_or(u16::MAX)) {
                ignored.push(format!("{browser} {version}"));
            }
        }
        if targets == Targets::empty() {
            return Targets { ignored, ..Targets::default() };
        }
        let mut targets = Targets { explicit: true, ignored, ..targets };
        if targets.include_unknown_browser() {
            let default = Targets::default();
            for lane in default.lanes() {
                targets.assumed_oldest[lane] = targets.oldest[lane].min(default.oldest[lane]);
                targets.assumed_newest[lane] = OPEN;
            }
        }
        targets
    }

    /// Whether the query names a browser that has no support data. Node.js reads no CSS.
    pub(crate) fn include_unknown_browser(&self) -> bool {
        self.ignored.iter().any(|browser| !browser.starts_with("node "))
    }

    /// Only the browsers that have support data. They alone call for lowering or a warning.
    pub(crate) fn with_data(&self) -> Targets {
        let (assumed_oldest, assumed_newest) = (self.oldest, self.newest);
        Targets { assumed_oldest, assumed_newest, ignored: Vec::new(), ..*self }
    }

    /// Returns whether the tables know the browser.
    fn add(&mut self, browser: &str, version: u16) -> bool {
        let Some(lane) = BROWSERS.iter().position(|&name| name == browser) else { return false };
        let release = RELEASES[lane].partition_point(|&release| release <= version).max(1);
        self.oldest[lane] = self.oldest[lane].min(release as u8);
        self.newest[lane] = OPEN;
        (self.assumed_oldest, self.assumed_newest) = (self.oldest, self.newest);
        true
    }

    /// The oldest version of each browser in effect, in browserslist's spelling: `chrome 88`.
    pub fn browsers(&self) -> Vec<String> {
        self.lanes().map(|lane| self.describe(lane)).collect()
    }

    /// The browsers that the query selected and that have no support data, such as `op_mini all`.
    ///
    /// With one of them, cssopt writes no syntax newer than it does for the default targets.
    pub fn ignored(&self) -> &[String] {
        &self.ignored
    }

    fn lanes(&self) -> impl Iterator<Item = usize> {
        (0..BROWSERS.len()).filter(|&lane| self.newest[lane] == OPEN)
    }

    fn describe(&self, lane: usize) -> String {
        let version = RELEASES[lane][usize::from(self.oldest[lane]) - 1];
        match (version / 100, version % 100) {
            (major, 0) => format!("{} {major}", BROWSERS[lane]),
            (major, minor) => format!("{} {major}.{minor}", BROWSERS[lane]),
        }
    }

    /// Whether the user named the browsers. If not, no vendor prefix or hack may go.
    pub(crate) fn are_explicit(&self) -> bool {
        self.explicit
    }

    /// Whether a browser, named as in browserslist, is a target at `major` or an older version.
    #[inline]
    pub(crate) fn reach_back_to(&self, browser: &str, major: u16) -> bool {
        // Where the name is a literal, this search is done at compile time.
        BROWSERS.iter().position(|&name| name == browser).is_some_and(|lane| {
            self.newest[lane] == OPEN
                && RELEASES[lane][usize::from(self.oldest[lane]) - 1] / 100 <= major
        })
    }

    fn lacks(&self, lane: usize, support: &Support) -> bool {
        (support.first[lane] > self.assumed_oldest[lane])
            | (support.last[lane] < self.assumed_newest[lane])
    }

    fn may_accept(&self, lane: usize, support: &Support) -> bool {
        support.until[lane].min(self.newest[lane]) >= self.oldest[lane]
    }

    /// Whether every target surely accepts it.
    pub(crate) fn all_accept(&self, support: Support) -> bool {
        !(0..16).fold(false, |any, lane| any | self.lacks(lane, &support))
    }

    /// Whether the newest version of every target surely accepts it.
    pub(crate) fn all_come_to_accept(&self, support: Support) -> bool {
        (0..16).all(|lane| support.last[lane] >= self.assumed_newest[lane])
    }

    /// Whether some target may accept it.
    pub(crate) fn any_accepts(&self, support: Support) -> bool {
        (0..16).fold(false, |any, lane| any | self.may_accept(lane, &support))
    }

    /// Whether every target surely rejects it.
    pub(crate) fn none_accepts(&self, support: Support) -> bool {
        !self.any_accepts(support)
    }

    pub(crate) fn support(&self, feature: Feature) -> bool {
        self.all_accept(feature.support())
    }

    /// Whether some target may accept `fallback` and lack `standard`. If none does, the fallback can go.
    pub(crate) fn may_need(&self, fallback: Support, standard: Support) -> bool {
        self.lanes().any(|lane| {
            self.may_accept(lane, &fallback)
                && (standard.first[lane] > self.oldest[lane]
                    || standard.last[lane] < fallback.until[lane])
        })
    }

    /// The targets that may lack it, as [`Self::browsers`] spells them.
    pub(crate) fn lacking(&self, support: Support) -> Vec<String> {
        let known = self.with_data();
        let lanes = self.lanes().filter(|&lane| known.lacks(lane, &support));
        lanes.map(|lane| self.describe(lane)).collect()
    }

    /// `support`, and also each browser whose oldest target accepts `substitute`.
    pub(crate) fn with_substitute(&self, mut support: Support, substitute: Support) -> Support {
        for lane in self.lanes() {
            if (substitute.first[lane]..=substitute.last[lane]).contains(&self.oldest[lane]) {
                (support.first[lane], support.last[lane]) = (0, OPEN);
            }
        }
        support
    }

    /// Zero when every target accepts it, and equal for two things that the same targets accept.
    pub(crate) fn acceptance(&self, support: Support) -> u64 {
        if self.all_accept(support) {
            return 0;
        }
        let mut among_targets = Support::NOWHERE;
        let may_accept = |&lane: &usize| {
            support.until[lane].min(self.assumed_newest[lane]) >= self.assumed_oldest[lane]
        };
        for lane in (0..BROWSERS.len()).filter(may_accept) {
            among_targets.first[lane] = support.first[lane].max(self.assumed_oldest[lane]);
            among_targets.last[lane] = support.last[lane];
            among_targets.until[lane] = support.until[lane];
        }
        let mut hasher = WideHasher::default();
        among_targets.hash(&mut hasher);
        hasher.finish() | 1
    }
}

/// A hundred times the major number plus the minor one. Of a range such as `15.2-15.3`, its start.
pub(super) fn version_number(version: &str) -> Option<u16> {
    let mut parts = version.split('-').next()?.split('.');
    let major: u32 = parts.next()?.parse().ok()?;
    let minor: u32 = parts.next().map_or(Some(0), |minor| minor.parse().ok())?;
    Some(major.saturating_mul(100).saturating_add(minor.min(99)).try_into().unwrap_or(u16::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::PropertyId;

    fn targets(query: &str) -> Targets {
        Targets::from_query(query).unwrap()
    }

    #[test]
    fn the_default_is_three_browsers() {
        let default = Targets::default();
        assert_eq!(default.browsers(), ["chrome 88", "firefox 78", "safari 14"]);
        assert!(default.support(Feature::HexAlpha) && default.all_accept(Support::EVERYWHERE));
        assert_eq!(default.lacking(PropertyId::INSET.support()), ["safari 14"]);
        assert!(default.none_accepts(Support::NOWHERE));
    }

    #[test]
    fn a_browser_without_data_limits_what_is_written_and_lacks_nothing() {
        let (range, mixed) = (Feature::MediaRange.support(), targets("chrome 120, op_mini all"));
        assert!(!mixed.all_accept(range) && mixed.acceptance(range) != 0);
        assert!(mixed.with_data().all_accept(range) && mixed.lacking(range).is_empty());
        assert!(targets("chrome 120, node 20").all_accept(range));
    }

    #[test]
    fn tells_when_a_prefix_is_needed() {
        let (prefixed, standard) =
            (PropertyId::WEBKIT_BACKDROP_FILTER.support(), PropertyId::BACKDROP_FILTER.support());
        assert!(targets("safari 17").may_need(prefixed, standard));
        assert!(!targets("safari 18, chrome 100").may_need(prefixed, standard));
        assert!(targets("chrome 100, edge 100").none_accepts(PropertyId::MS_FLEX.support()));
        assert!(targets("ie 11").any_accepts(PropertyId::MS_FLEX.support()));
    }

    #[test]
    fn acceptance_looks_only_at_the_targets() {
        let (range, nesting) = (Feature::MediaRange.support(), Feature::Nesting.support());
        let old = targets("ie 11");
        assert_eq!(old.acceptance(range), old.acceptance(nesting));
        assert_ne!(Targets::default().acceptance(range), Targets::default().acceptance(nesting));
        assert_eq!(targets("chrome 120").acceptance(range), 0);
    }
}
