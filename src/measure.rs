//! The size of a stylesheet as it is sent.

use std::io::{self, Write};

use brotlic::{CompressionMode, Quality, WindowSize};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::options::Measure;

/// Up to this many bytes, the real thing is quick enough to serve as its own estimate.
const LARGEST_EXACT_ESTIMATE: usize = 3000;

const LARGEST_MEASURED_DIRECTLY: usize = 1_000_000;
/// Longer than what is measured directly, so that a sample needs a clear lead too.
const SAMPLE_BYTES: usize = 1 << 20;

/// By how much one text is smaller than another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lead {
    None,
    /// The same comment in both may turn it around, since brotli reacts to any change by chance.
    Narrow,
    Clear,
}

impl Lead {
    pub fn of(size: usize, other_size: usize) -> Lead {
        match other_size.saturating_sub(size) {
            0 => Lead::None,
            saved if saved < 16 + other_size / 25 => Lead::Narrow,
            _ => Lead::Clear,
        }
    }
}

impl Measure {
    /// The size of `text` in bytes, by this measure.
    ///
    /// ```
    /// let css = "a{top:0}".repeat(100);
    /// assert_eq!(cssopt::Measure::Raw.size_of(&css), 800);
    /// assert!(cssopt::Measure::Brotli.size_of(&css) < 40);
    /// ```
    pub fn size_of(self, text: &str) -> usize {
        match self {
            Measure::Raw => text.len(),
            Measure::Gzip => gzip_size(text),
            Measure::Brotli => brotli_size(text, 11),
        }
    }

    /// How the first text does against the other. In doubt, it has no lead.
    pub(crate) fn lead(self, text: &str, other: &str) -> Lead {
        // A sample can only rule a lead out. That spares a minute on a text of 25 MB.
        if self == Measure::Brotli && text.len() > 2 * SAMPLE_BYTES {
            let parts = text.len() / SAMPLE_BYTES;
            let [start, other_start] = [text, other].map(|it| first_part(it, parts));
            if self.lead(start, other_start) == Lead::None {
                return Lead::None;
            }
        }
        if self == Measure::Brotli && text.len() > LARGEST_MEASURED_DIRECTLY {
            // Quality 10 takes a third of the time, and its ratio stays within a percent of that at 11.
            let (size, other_size) =
                rayon::join(|| brotli_size(text, 10), || brotli_size(other, 10));
            return if size < other_size - other_size / 50 { Lead::Clear } else { Lead::None };
        }
        let (size, other_size) = rayon::join(|| self.size_of(text), || self.size_of(other));
        Lead::of(size, other_size)
    }

    /// A size that ranks two spellings of a stylesheet of about `scale` bytes as the real one would.
    pub(crate) fn estimate(self, text: &str, scale: usize) -> usize {
        if self.is_estimated_exactly(scale) { self.size_of(text) } else { brotli_size(text, 5) }
    }

    pub(crate) fn is_estimated_exactly(self, scale: usize) -> bool {
        self != Measure::Brotli || scale <= LARGEST_EXACT_ESTIMATE
    }
}

/// As a web server compresses at its best: level 9.
pub(crate) fn gzip(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes)?;
    encoder.finish()
}

/// `quality` goes up to 11.
pub(crate) fn brotli(bytes: &[u8], quality: u8) -> io::Result<Vec<u8>> {
    let quality = Quality::new(quality).map_err(io::Error::other)?;
    // The encoder clears tables as large as its window, so a small text gets a small one.
    let window_bits = (bytes.len() + 16).next_power_of_two().ilog2().clamp(16, 22);
    let window = WindowSize::new(window_bits as u8).map_err(io::Error::other)?;
    let mut out = vec![0; brotlic::compress_bound(bytes.len(), quality).unwrap_or_default()];
    let length = brotlic::compress(bytes, &mut out, quality, window, CompressionMode::Generic)
        .map_err(io::Error::other)?;
    out.truncate(length);
    Ok(out)
}

fn first_part(text: &str, parts: usize) -> &str {
    &text[..text.floor_char_boundary(text.len() / parts)]
}

fn gzip_size(text: &str) -> usize {
    gzip(text.as_bytes()).map_or(text.len(), |compressed| compressed.len())
}

fn brotli_size(text: &str, quality: u8) -> usize {
    brotli(text.as_bytes(), quality).map_or(text.len(), |compressed| compressed.len())
}
