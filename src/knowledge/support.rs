//! Which browser versions accept a piece of syntax.

use super::Feature;
use super::generated::features;
use super::generated::support::{BROWSERS, SUPPORTS};

/// A version for each browser, as its place among that browser's releases, counted from one.
/// Padded to the width of a vector register.
pub(super) type Versions = [u8; 16];

/// Later than any release.
pub(super) const OPEN: u8 = u8::MAX;

const DESKTOP: [&str; 6] = ["chrome", "edge", "firefox", "safari", "opera", "ie"];

/// The browser versions that accept something: those that surely do, and those that may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Support {
    /// The versions from `first` to `last` surely accept it.
    pub(super) first: Versions,
    pub(super) last: Versions,
    /// No version after this one does.
    pub(super) until: Versions,
}

impl Support {
    pub const EVERYWHERE: Support = Support::uniform(0, OPEN, OPEN);
    pub const NOWHERE: Support = Support::uniform(OPEN, 0, 0);

    const fn uniform(first: u8, last: u8, until: u8) -> Support {
        let mut support = Support { first: [0; 16], last: [0; 16], until: [0; 16] };
        let mut lane = 0;
        while lane < BROWSERS.len() {
            (support.first[lane], support.last[lane], support.until[lane]) = (first, last, until);
            lane += 1;
        }
        support
    }

    /// Unpacks the generated table, at compile time. A row names the column of each field.
    pub(super) const fn table<const N: usize>(
        rows: &[[u16; 3]; N],
        columns: &[[u8; BROWSERS.len()]],
    ) -> [Support; N] {
        const fn pad(column: &[u8; BROWSERS.len()]) -> Versions {
            let mut versions = [0; 16];
            versions.split_at_mut(column.len()).0.copy_from_slice(column);
            versions
        }
        let (mut table, mut at) = ([Support::NOWHERE; N], 0);
        while at < N {
            let [first, last, until] = rows[at];
            table[at].first = pad(&columns[first as usize]);
            table[at].last = pad(&columns[last as usize]);
            table[at].until = pad(&columns[until as usize]);
            at += 1;
        }
        table
    }

    pub(super) fn row(index: u16) -> &'static Support {
        &SUPPORTS[usize::from(index)]
    }

    /// The versions that accept both.
    pub fn and(mut self, other: Support) -> Support {
        for lane in 0..16 {
            self.first[lane] = self.first[lane].max(other.first[lane]);
            self.last[lane] = self.last[lane].min(other.last[lane]);
            self.until[lane] = self.until[lane].min(other.until[lane]);
        }
        self
    }

    /// Surely the versions that accept both, and perhaps those that accept either.
    pub(super) fn and_or_perhaps_either(self, other: Support) -> Support {
        let until = std::array::from_fn(|lane| self.until[lane].max(other.until[lane]));
        Support { until, ..self.and(other) }
    }

    /// For what means nothing on a phone, such as `cursor`: as if every mobile browser had it.
    pub fn ignoring_mobile(self) -> Support {
        self.ignoring(|browser| !DESKTOP.contains(&browser))
    }

    /// For what means nothing without a touch screen, such as `touch-action`.
    pub fn ignoring_desktop(self) -> Support {
        self.ignoring(|browser| DESKTOP.contains(&browser))
    }

    fn ignoring(mut self, is_ignored: impl Fn(&str) -> bool) -> Support {
        for lane in (0..BROWSERS.len()).filter(|&lane| is_ignored(BROWSERS[lane])) {
            (self.first[lane], self.last[lane], self.until[lane]) = (0, OPEN, OPEN);
        }
        self
    }

    /// Whether some version of some browser is known to accept it.
    pub fn is_anywhere(self) -> bool {
        (0..BROWSERS.len()).any(|lane| self.first[lane] <= self.last[lane])
    }

    /// Whether a current Chromium may accept it.
    pub fn is_in_chromium(self) -> bool {
        let lane = BROWSERS.iter().position(|&name| name == "chrome");
        lane.is_some_and(|lane| self.until[lane] == OPEN)
    }
}

impl Feature {
    pub fn support(self) -> Support {
        *Support::row(features::SUPPORTS[self as usize])
    }
}
