//! Compresses as a web server would at its best, or for a file better still. Equal input gives equal bytes.

use std::io;
use std::num::NonZeroU64;

use crate::measure::{brotli, gzip};

/// Up to this size, a stylesheet gets zopfli's usual rounds. Each takes about a second a megabyte.
const LARGEST_FOR_ALL_ROUNDS: usize = 256 << 10;

/// The compressed forms of one output. One that was not asked for is empty.
#[derive(Default)]
pub(crate) struct Compressed {
    pub gzip: Vec<u8>,
    pub brotli: Vec<u8>,
}

impl Compressed {
    /// With gzip -9 and brotli -11.
    pub fn of(bytes: &[u8], wants_gzip: bool, wants_brotli: bool) -> io::Result<Compressed> {
        Compressed::with(bytes, wants_gzip, wants_brotli, gzip)
    }

    /// For `.gz` and `.br` files: with zopfli in the place of gzip.
    pub fn for_files(
        bytes: &[u8],
        wants_gzip: bool,
        wants_brotli: bool,
        is_stylesheet: bool,
    ) -> io::Result<Compressed> {
        Compressed::with(bytes, wants_gzip, wants_brotli, |bytes| zopfli(bytes, is_stylesheet))
    }

    fn with(
        bytes: &[u8],
        wants_gzip: bool,
        wants_brotli: bool,
        gzip: impl Fn(&[u8]) -> io::Result<Vec<u8>> + Sync,
    ) -> io::Result<Compressed> {
        let gzip = || if wants_gzip { gzip(bytes) } else { Ok(Vec::new()) };
        if !wants_brotli {
            return Ok(Compressed { gzip: gzip()?, brotli: Vec::new() });
        }
        let (brotli, gzip) = rayon::join(|| brotli(bytes, 11), gzip);
        Ok(Compressed { gzip: gzip?, brotli: brotli? })
    }
}

/// A gzip file. The first round finds nearly all of the gain, so the many pages of a site get only that.
pub(crate) fn zopfli(bytes: &[u8], is_stylesheet: bool) -> io::Result<Vec<u8>> {
    let mut options = zopfli::Options::default();
    if !is_stylesheet || bytes.len() > LARGEST_FOR_ALL_ROUNDS {
        options.iteration_count = NonZeroU64::MIN;
    }
    let mut packed = Vec::new();
    zopfli::compress(options, zopfli::Format::Gzip, bytes, &mut packed)?;
    Ok(packed)
}
