//! The site's stylesheets, from their files to the stage.

use std::fmt::Write;
use std::path::PathBuf;

use super::files::{File, Kind};
use super::run::{Run, finishing_factor};
use super::survey::Survey;
use crate::cli::compress::Compressed;
use crate::cli::failure::Failure;
use crate::cli::report::{self, Entry, Sizes};
use crate::cli::terminal::{escape, name_of};
use crate::cli::threads;
use crate::diagnostic::Code;
use crate::options::{Comments, Measure, Options, Preset};
use crate::passes::purge::{Rejected, Usage};
use crate::pipeline::{self, Compiled, Job};
use crate::site::deploy::{Address, Renaming, imports_of, with_hash, with_imports};
use crate::syntax::{DecodeOptions, PurgeDirective, decode_stylesheet};

pub(super) struct Sheet<'a> {
    pub file: &'a File,
    pub original: Vec<u8>,
    pub text: String,
    declares_encoding: bool,
    /// It is copied as it is.
    pub is_fixed: bool,
    /// Each URL that it imports, with the place of that stylesheet.
    pub imports: Vec<(String, usize)>,
    pub code: String,
    rejected: Vec<Rejected>,
    pub hash: Option<String>,
    pub keeps_old_name: bool,
}

/// In the order of their names.
pub(super) struct Sheets<'a>(pub Vec<Sheet<'a>>);

impl Sheet<'_> {
    pub fn output(&self) -> &[u8] {
        if self.is_fixed { &self.original } else { self.code.as_bytes() }
    }

    /// Its new path below the site's folder.
    pub fn new_path(&self) -> PathBuf {
        let (below, extension) = (&self.file.below, self.file.below.extension());
        let hashed =
            |hash| below.with_extension(hash).with_added_extension(extension.unwrap_or_default());
        self.hash.as_ref().map_or_else(|| below.clone(), hashed)
    }

    /// The same as a URL has it, without escapes.
    pub fn new_name(&self) -> String {
        File::new(PathBuf::new(), self.new_path(), 0, Kind::Sheet).name
    }

    fn paths(&self) -> Vec<PathBuf> {
        let old = (self.hash.is_some() && self.keeps_old_name).then(|| self.file.below.clone());
        old.into_iter().chain([self.new_path()]).collect()
    }

    fn compile(&self, options: &Options, purge: Option<&Usage>) -> Result<Compiled, Failure> {
        let job = Job { declares_encoding: self.declares_encoding, purge, ..Job::default() };
        pipeline::compile(&self.text, options, job)
            .map_err(|it| Failure::File(name_of(&self.file.path), it))
    }
}

impl<'a> Sheets<'a> {
    pub fn read(run: &Run<'a>, survey: &mut Survey) -> Result<Sheets<'a>, Failure> {
        let files = run.of_kind(|kind| kind == Kind::Sheet);
        let sheets = run.each(&files, 0, |file| read(run, survey, file))?;
        for sheet in &sheets {
            survey.add_css(run, sheet.file, &run.address_of(sheet.file), &sheet.text, true);
            if sheet.is_fixed {
                sheet.imports.iter().for_each(|(url, _)| survey.add_text(url));
            }
        }
        Ok(Sheets(sheets))
    }

    pub fn compile(&mut self, run: &Run, purge: Option<&Usage>) -> Result<(), Failure> {
        let compiled = self.map(|sheet| {
            let compiled = (!sheet.is_fixed).then(|| sheet.compile(&run.settings.options, purge));
            run.advance(sheet.file, 1);
            compiled.transpose()
        })?;
        for (sheet, compiled) in self.0.iter_mut().zip(compiled) {
            let Some(Compiled { code, warnings, rejected, .. }) = compiled else { continue };
            run.log.add(name_of(&sheet.file.path), &warnings);
            (sheet.code, sheet.rejected) = (code, rejected);
        }
        Ok(())
    }

    pub fn map<R: Send + Sync>(
        &self,
        map: impl Fn(&Sheet<'a>) -> Result<R, Failure> + Sync,
    ) -> Result<Vec<R>, Failure> {
        threads::map_heaviest_first(&self.0, |sheet| sheet.file.size, map).into_iter().collect()
    }

    /// `url` with the hash of the stylesheet that it leads to, if that has one.
    pub fn hashed_url(&self, survey: &Survey, address: &Address, url: &str) -> Option<String> {
        Some(with_hash(url, self.0[survey.sheet_at(address, url)?].hash.as_ref()?))
    }

    /// `css`, a version of `sheet`, with the new names of what it imports.
    pub fn with_hashed_imports(&self, sheet: &Sheet, css: &str) -> String {
        with_imports(css, |url| {
            let (_, target) = sheet.imports.iter().find(|import| import.0 == url)?;
            Some(with_hash(url, self.0[*target].hash.as_ref()?))
        })
    }

    /// Stages the stylesheets with the comments that mark rules as critical, which minifying drops.
    pub fn stage_for_critical(
        &self,
        run: &Run,
        purge: Option<&Usage>,
        renaming: &Renaming,
    ) -> Result<(), Failure> {
        let options = &run.settings.options;
        let whole = Options { preset: Preset::Safe, comments: Comments::All, ..options.clone() };
        self.map(|sheet| {
            let mut bytes = sheet.output().to_vec();
            if !sheet.is_fixed && PurgeDirective::critical_may_be_in(&sheet.text) {
                let css = renaming.apply(&sheet.compile(&whole, purge)?.code, false);
                bytes = self.with_hashed_imports(sheet, &css).into();
            }
            sheet.paths().iter().try_for_each(|path| run.stage.write(path, &bytes))
        })
        .map(drop)
    }

    /// Stages the outputs, and gives each one's name with its line of the report.
    pub fn stage(&self, run: &Run, was_purged: bool) -> Result<Vec<(PathBuf, Entry)>, Failure> {
        let settings = run.settings;
        let reports = settings.report.is_some() || settings.args.report_html.is_some();
        self.map(|sheet| {
            let (file, bytes) = (sheet.file, sheet.output());
            let copies = run.compress(file, bytes)?;
            for path in sheet.paths() {
                run.stage.write(&path, bytes)?;
                run.stage_compressed(&path, &copies)?;
            }
            let lacks = |measure, copy: &[u8]| {
                copy.is_empty()
                    && (reports || settings.args.budget.iter().any(|it| it.measure == measure))
            };
            let measured = Compressed::of(
                bytes,
                lacks(Measure::Gzip, &copies.gzip),
                lacks(Measure::Brotli, &copies.brotli),
            )
            .map_err(|error| Failure::io("compress", &file.path, &error))?;
            let sizes = Sizes {
                original: file.size,
                minified: bytes.len() as u64,
                gzip: (copies.gzip.len() + measured.gzip.len()) as u64,
                brotli: (copies.brotli.len() + measured.brotli.len()) as u64,
            };
            let (mut purged, mut savings) = (None, Vec::new());
            if reports && !sheet.is_fixed {
                let size_with =
                    |options: &Options| Ok(sheet.compile(options, None)?.code.len() as u64);
                let by_pass = settings.args.report_html.is_some();
                (purged, savings) =
                    report::savings(&settings.options, sizes, was_purged, by_pass, size_with)?;
            }
            run.advance(file, finishing_factor(settings));
            let output = name_of(&settings.output.join(sheet.new_path()));
            Ok((
                file.below.clone(),
                Entry { input: name_of(&file.path), output, sizes, purged, savings, changes: None },
            ))
        })
    }

    /// The lines of `--rejected`.
    pub fn rejected(&self) -> String {
        self.0.iter().map(|it| list_rejected(it.file, &it.rejected)).collect()
    }
}

pub(super) fn list_rejected(file: &File, rejected: &[Rejected]) -> String {
    let (mut lines, name) = (String::new(), name_of(&file.path));
    for Rejected { line, column, text, .. } in rejected {
        _ = writeln!(lines, "{name}:{line}:{column}: {}", escape(text));
    }
    lines
}

fn read<'a>(run: &Run, survey: &Survey, file: &'a File) -> Result<Sheet<'a>, Failure> {
    let original = file.read()?;
    let mut decoding: DecodeOptions = run.settings.options.decoding.clone();
    // A stylesheet takes the encoding of its page. One that is valid UTF-8 keeps its bytes either way.
    if survey.legacy_encodings.len() == 1 && str::from_utf8(&original).is_err() {
        let inherited = survey.legacy_encodings.first().map(|name| name.to_string());
        decoding.environment_encoding = decoding.environment_encoding.or(inherited);
    }
    let name = name_of(&file.path);
    let decoded =
        decode_stylesheet(&original, &decoding).map_err(|it| Failure::File(name.clone(), it))?;
    let obstacle = if !decoded.warnings.is_empty() {
        Some("its encoding is not certain; name it with --encoding")
    } else if survey.is_pinned(&original) {
        Some("its digest stands in a place that cannot be updated, such as a script")
    } else {
        None
    };
    if let Some(obstacle) = obstacle {
        run.log.warn(Code::NotChanged, name, format!("it is copied as it is: {obstacle}"));
    }
    let (declares_encoding, text) = (decoded.declares_encoding, decoded.text.into_owned());
    let address = run.address_of(file);
    let imports = imports_of(&text).into_iter().filter_map(|(_, url)| {
        let target = survey.sheet_at(&address, &url)?;
        Some((url, target))
    });
    Ok(Sheet {
        file,
        imports: imports.collect(),
        original,
        text,
        declares_encoding,
        is_fixed: obstacle.is_some(),
        code: String::new(),
        rejected: Vec::new(),
        hash: None,
        keeps_old_name: true,
    })
}
