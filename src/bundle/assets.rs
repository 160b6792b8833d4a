//! Gives each font and image a place inside the output folder.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::references::References;
use super::{Bundle, Note};
use crate::diagnostic::Code;
use crate::load::Files;
use crate::load::url::{Relative, folder_of, has_extension, url_of};

/// Nothing else is copied, so that no stylesheet can have a private file published.
const FONTS_AND_IMAGES: &[&str] = &[
    "ani", "apng", "avif", "bmp", "cur", "eot", "gif", "heic", "heif", "ico", "jfif", "jpe",
    "jpeg", "jpg", "jxl", "otc", "otf", "png", "svg", "svgz", "tif", "tiff", "ttc", "ttf", "webp",
    "woff", "woff2",
];

/// The folder, inside the output folder, for files that have no place of their own there.
const FOREIGN_FOLDER: &str = "assets";

/// Where one stylesheet comes from and goes to. All paths are absolute.
pub(crate) struct Layout {
    /// The folder that the output folder mirrors for this stylesheet.
    pub input_folder: PathBuf,
    /// All the folders that the build mirrors into the output folder.
    pub input_folders: Vec<PathBuf>,
    pub output_folder: PathBuf,
    pub output: PathBuf,
}

/// One mention of a local file.
pub(super) struct Asset {
    pub source: PathBuf,
    /// Where it is copied to, or why it is not.
    pub place: Result<PathBuf, String>,
    /// As the bundle spells it.
    pub url: String,
    pub sheet: usize,
    pub at: usize,
}

/// A file to copy into the output folder.
pub(crate) struct AssetCopy {
    pub from: PathBuf,
    pub to: PathBuf,
}

impl Layout {
    pub(super) fn place(&self, source: &Path, files: &dyn Files) -> Result<PathBuf, String> {
        if !files.is_file(source) {
            return Err("there is no such file".to_owned());
        }
        if !has_extension(source, FONTS_AND_IMAGES) {
            return Err("its extension is not that of a font or an image".to_owned());
        }
        let place = match self.mirrored_place(source, files) {
            Some(mirrored) => mirrored,
            None => self.foreign_place(source, files)?,
        };
        if place != source && self.is_behind_outward_link(&place, files) {
            return Err("a symbolic link leads its place out of the output folder".to_owned());
        }
        Ok(place)
    }

    fn is_behind_outward_link(&self, place: &Path, files: &dyn Files) -> bool {
        let leads_inside = |link: &Path| {
            let ends = files.real_path(link).zip(files.real_path(&self.output_folder));
            ends.is_some_and(|(target, folder)| target.starts_with(folder))
        };
        let mut steps = place.ancestors().take_while(|step| *step != self.output_folder);
        steps.any(|step| files.is_link(step) && !leads_inside(step))
    }

    /// A name from the content is the same on every machine, and clashes with no other file.
    fn foreign_place(&self, source: &Path, files: &dyn Files) -> Result<PathBuf, String> {
        let mut checksum = flate2::Crc::new();
        checksum.update(&files.read(source)?);
        let mut name = OsString::from(source.file_stem().unwrap_or_default());
        name.push(format!("-{:08x}.", checksum.sum()));
        name.push(source.extension().unwrap_or_default());
        Ok(self.output_folder.join(FOREIGN_FOLDER).join(name))
    }

    fn mirrored_place(&self, source: &Path, files: &dyn Files) -> Option<PathBuf> {
        let inside = source.strip_prefix(&self.input_folder).ok()?;
        // Hosts often refuse to serve a `node_modules`, and two input folders may both have the name.
        let is_foreign = inside.iter().any(|name| name == "node_modules")
            || (self.input_folders.iter())
                .any(|other| *other != self.input_folder && files.is_file(&other.join(inside)));
        (!is_foreign || self.input_folder == self.output_folder)
            .then(|| self.output_folder.join(inside))
    }

    /// `url` if it names `place` from the output, or else one that does, with the same query and fragment.
    pub(super) fn url_for(&self, place: &Path, url: String) -> String {
        let folder = folder_of(&self.output);
        match Relative::parse(&url) {
            Some(old) if old.file(folder) != place || !self.stays_inside(old) => {
                url_of(place, folder) + old.suffix
            }
            _ => url,
        }
    }

    /// A URL that climbs out of the output folder and back in breaks when the folder is deployed.
    fn stays_inside(&self, url: Relative) -> bool {
        let climbs = url.path.split(['/', '\\']).filter(|segment| *segment == "..").count();
        (folder_of(&self.output).ancestors().nth(climbs))
            .is_some_and(|top| top.starts_with(&self.output_folder))
    }
}

impl Bundle {
    /// The assets that `code` still names. Those that cannot be copied become warnings.
    pub fn assets_named_in(
        &mut self,
        code: &str,
        layout: &Layout,
        files: &dyn Files,
    ) -> Vec<AssetCopy> {
        let file_of = |url: &str| Some(Relative::parse(url)?.file(folder_of(&layout.output)));
        let named: FxHashSet<PathBuf> =
            References::of(code).urls.iter().filter_map(|found| file_of(&found.url)).collect();
        let (mut seen, mut copies) = (FxHashSet::default(), Vec::new());
        for Asset { source, place, url, sheet, at } in std::mem::take(&mut self.assets) {
            if !file_of(&url).is_some_and(|file| named.contains(&file))
                || !seen.insert(source.clone())
            {
                continue;
            }
            match place {
                Ok(to) if to == source => {}
                Ok(to) => copies.push(AssetCopy { from: source, to }),
                Err(cause) => {
                    let name = files.name(&source);
                    let message = format!("{name} is not copied: {cause}");
                    self.notes.push(Note::warning(
                        Code::AssetNotCopied.about(&name),
                        sheet,
                        at,
                        message,
                    ));
                }
            }
        }
        copies
    }
}
