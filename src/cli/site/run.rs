//! What each step is given, and how it spreads files over the cores.

use std::path::Path;

use super::args::Settings;
use super::files::{File, Kind};
use super::log::Log;
use super::stage::Stage;
use crate::cli::compress::Compressed;
use crate::cli::failure::Failure;
use crate::cli::progress::Progress;
use crate::cli::terminal::name_of;
use crate::cli::threads;
use crate::site::deploy::{Address, Markup};

/// About how many times as long as reading a page it takes to find its critical CSS, and to compress it.
pub(super) const CRITICAL_FACTOR: u64 = 16;
const COMPRESSING_FACTOR: u64 = 64;

/// What opening a file costs, in bytes that take as long to read.
const WORK_PER_FILE: u64 = 4 << 10;

pub(super) struct Run<'a> {
    pub settings: &'a Settings,
    pub files: &'a [File],
    pub log: &'a Log<'a>,
    pub stage: &'a Stage,
    pub progress: &'a Progress,
}

impl<'a> Run<'a> {
    pub fn of_kind(&self, is_wanted: impl Fn(Kind) -> bool) -> Vec<&'a File> {
        self.files.iter().filter(|file| is_wanted(file.kind)).collect()
    }

    /// Maps `files` on all threads. The first failure in their order is the result.
    pub fn each<R: Send + Sync>(
        &self,
        files: &[&'a File],
        factor: u64,
        map: impl Fn(&'a File) -> Result<R, Failure> + Sync,
    ) -> Result<Vec<R>, Failure> {
        let map = |&file: &&'a File| {
            let result = map(file);
            self.advance(file, factor);
            result
        };
        threads::map_heaviest_first(files, |file| file.size, map).into_iter().collect()
    }

    pub fn advance(&self, file: &File, factor: u64) {
        self.progress.part((file.size + WORK_PER_FILE) * factor)(1.0);
    }

    pub fn address_of(&self, file: &File) -> Address<'a> {
        Address::of(&self.settings.base, &file.name)
    }

    pub fn markup_of(&self, page: &File) -> Result<Markup<'a>, Failure> {
        self.parse_markup(page, page.read()?)
    }

    pub fn parse_markup(&self, page: &File, bytes: Vec<u8>) -> Result<Markup<'a>, Failure> {
        Markup::parse(bytes, self.address_of(page))
            .map_err(|it| Failure::File(name_of(&page.path), it))
    }

    /// The compressed copies of `bytes`, the output of `file`, that are asked for or that the site had.
    pub fn compress(&self, file: &File, bytes: &[u8]) -> Result<Compressed, Failure> {
        let [gzip, brotli] = file.compressed.map(|had| had || self.settings.args.precompress);
        Compressed::for_files(bytes, gzip, brotli, file.kind == Kind::Sheet)
            .map_err(|error| Failure::io("compress", &file.path, &error))
    }

    pub fn stage_compressed(&self, below: &Path, compressed: &Compressed) -> Result<(), Failure> {
        let copies = [("gz", &compressed.gzip), ("br", &compressed.brotli)].into_iter();
        (copies.filter(|it| !it.1.is_empty())).try_for_each(|(format, bytes)| {
            self.stage.write(&below.with_added_extension(format), bytes)
        })
    }
}

pub(super) fn finishing_factor(settings: &Settings) -> u64 {
    if settings.args.precompress { COMPRESSING_FACTOR } else { 1 }
}

/// The sum of what the steps pass to [`Run::advance`].
pub(super) fn total_work(files: &[File], settings: &Settings) -> u64 {
    let content = u64::from(settings.reads_content());
    let critical = u64::from(settings.args.critical) * CRITICAL_FACTOR;
    let factor = |kind| match kind {
        Kind::Page => 2 + content + critical + finishing_factor(settings),
        Kind::Sheet => 1 + finishing_factor(settings),
        Kind::Code | Kind::Data => 2 + content,
        Kind::Opaque => 1,
        Kind::Compressed => 0,
    };
    files.iter().map(|file| (file.size + WORK_PER_FILE) * factor(file.kind)).sum()
}
