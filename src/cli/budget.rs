//! Size limits for outputs: `gzip=30kb`, or `admin/*.css:raw=1mb`.

use std::path::Path;

use crate::cli::config::{Config, Setting, Value};
use crate::cli::failure::Failure;
use crate::cli::flags::MEASURES;
use crate::cli::patterns::Pattern;
use crate::cli::report::Sizes;
use crate::cli::root::Source;
use crate::cli::terminal::{grouped, name_of};
use crate::options::Measure;

const UNITS: &[(&str, u64)] =
    &[("", 1), ("b", 1), ("kb", 1000), ("kib", 1 << 10), ("mb", 1_000_000), ("mib", 1 << 20)];

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    /// As the user wrote it.
    pub text: String,
    files: Option<Pattern>,
    pub measure: Measure,
    measure_name: &'static str,
    limit: u64,
}

impl Budget {
    pub fn parse(text: &str) -> Result<Budget, String> {
        let (glob, limit) = text.rsplit_once(':').map_or((None, text), |(a, b)| (Some(a), b));
        let (name, size) = limit.split_once('=').unwrap_or_default();
        let &(measure_name, measure) = MEASURES
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))
            .ok_or("expected raw, gzip or brotli and a size, as in gzip=30kb")?;
        let limit = bytes_of(size.trim())
            .ok_or("expected a size such as 900, 30kb or 1.5mib (units: b, kb, kib, mb, mib)")?;
        let files = glob.map(Pattern::parse).transpose()?;
        Ok(Budget { text: text.into(), files, measure, measure_name, limit })
    }

    /// A glob may name the output or its source.
    pub fn covers(&self, source: &Source, output: &Path, base: &Path) -> bool {
        let name = source.name.with_file_name(output.file_name().unwrap_or_default());
        self.covers_file(&name, output, base) || self.covers_file(&source.name, &source.path, base)
    }

    /// `name` is the part of `path` below its input or output folder.
    pub fn covers_file(&self, name: &Path, path: &Path, base: &Path) -> bool {
        self.files.as_ref().is_none_or(|files| files.matches(name, path, base))
    }

    /// Says by how much an output is too large, if it is.
    pub fn excess(&self, output: &Path, sizes: Sizes) -> Option<String> {
        let size = sizes.by(self.measure);
        (size > self.limit).then(|| {
            let [size, excess, limit] = [size, size - self.limit, self.limit].map(grouped);
            let (name, measure) = (name_of(output), self.measure_name);
            format!("{name}: {measure} size {size} is {excess} bytes over the budget of {limit}")
        })
    }
}

/// Exact, where floating point would make `4.35kb` one byte short.
fn bytes_of(size: &str) -> Option<u64> {
    let number = size.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (_, unit) = UNITS.iter().find(|(it, _)| it.eq_ignore_ascii_case(&size[number.len()..]))?;
    let number = number.trim_end();
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let digits: u64 = format!("{whole}{fraction}").parse().ok()?;
    Some(digits.checked_mul(*unit)? / 10u64.checked_pow(fraction.len() as u32)?)
}

/// The configuration's `[budget]` table, as values of the flag. A key is a measure or a glob.
pub(crate) fn spell_table(table: &[Setting], config: &Config) -> Result<Vec<String>, Failure> {
    let mut budgets = Vec::new();
    for setting in table {
        let Setting { key, value, .. } = setting;
        let is_measure = MEASURES.iter().any(|(name, _)| name == key);
        let limits = match value {
            Value::Table(limits) => spell_table(limits, config)?,
            _ => value.texts().ok_or_else(|| config.error(setting, "expected a size"))?,
        };
        for limit in limits {
            let text = format!("{key}{}{limit}", if is_measure { '=' } else { ':' });
            Budget::parse(&text).map_err(|reason| config.error(setting, &reason))?;
            budgets.push(text);
        }
    }
    Ok(budgets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_sizes() {
        let sizes = ["900", "30kb", "30 KiB", "4.35kb", ".5mib"].map(bytes_of);
        assert_eq!(sizes, [900, 30_000, 30_720, 4350, 524_288].map(Some));
        for size in ["", "kb", "-1", "1,5kb", "3k", "1e3", "99999999999999999999mb"] {
            assert_eq!(bytes_of(size), None, "{size}");
        }
    }
}
