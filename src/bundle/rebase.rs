//! Rewrites each relative URL so that it names the same file from the bundle.
//!
//! A URL in a custom property is mere tokens until `var()` puts it into a real property, so browsers
//! resolve it against the stylesheet of that `var()`. `@property` with a URL type changes that.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::assets::{Asset, Layout};
use super::references::References;
use super::{Note, Sheet};
use crate::diagnostic::Code;
use crate::load::Files;
use crate::load::url::{Relative, folder_of};

/// The folders of the stylesheets in which a custom property is put to use.
#[derive(Clone, Copy, PartialEq)]
enum UsedIn<'a> {
    One(&'a Path),
    Several,
}

/// Adds the edits to `sheets`, of which the first is the entry. With a layout, gives the assets too.
pub(super) fn rebase(
    sheets: &mut [Sheet],
    layout: Option<&Layout>,
    files: &dyn Files,
    notes: &mut Vec<Note>,
) -> Vec<Asset> {
    let folders: Vec<_> = sheets.iter().map(|sheet| folder_of(&sheet.path).to_owned()).collect();
    if layout.is_none() && folders.iter().all(|folder| *folder == folders[0]) {
        return Vec::new();
    }
    let references: Vec<_> = sheets.iter().map(|sheet| References::of(sheet.as_read())).collect();
    let used_in = places_of_use(references.iter().zip(folders.iter().map(AsRef::as_ref)));
    let (mut assets, mut places) = (Vec::new(), FxHashMap::default());

    for (index, sheet) in sheets.iter_mut().enumerate() {
        for reference in &references[index].urls {
            let Some(relative) = Relative::parse(&reference.url) else { continue };
            let at = reference.span.start;
            let folder = match reference.holder.as_deref().and_then(|name| used_in.get(name)) {
                Some(UsedIn::One(folder)) => *folder,
                Some(UsedIn::Several) => {
                    let message = "stylesheets in several folders use this custom property, and \
                        each resolves its URL differently; the bundle resolves it from this file";
                    let topic =
                        Code::BundleDiffers.about(reference.holder.as_deref().unwrap_or(""));
                    notes.push(Note::warning(topic, index, at, message.to_owned()));
                    &folders[index]
                }
                None => &folders[index],
            };
            let mut url = if *folder == folders[0] {
                reference.url.clone()
            } else {
                relative.rebase(folder, &folders[0])
            };
            if let Some(layout) = layout {
                let source = relative.file(folder);
                let place =
                    places.entry(source.clone()).or_insert_with(|| layout.place(&source, files));
                if let Ok(place) = place {
                    url = layout.url_for(place, url);
                }
                assets.push(Asset {
                    source,
                    place: place.clone(),
                    url: url.clone(),
                    sheet: index,
                    at,
                });
            }
            if url != reference.url {
                sheet.outline.edits.push(reference.replace_with(&url));
            }
        }
        sheet.outline.edits.sort_by_key(|edit| edit.span.start);
    }
    assets
}

/// Where each custom property is used, directly or through others. Typed ones are left out.
fn places_of_use<'a>(
    sheets: impl Iterator<Item = (&'a References, &'a Path)> + Clone,
) -> FxHashMap<&'a str, UsedIn<'a>> {
    let typed: FxHashSet<&str> =
        sheets.clone().flat_map(|(found, _)| &found.typed).map(String::as_str).collect();
    let mut passed_on: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    let mut pending = Vec::new();
    for (found, folder) in sheets {
        for usage in found.uses.iter().filter(|usage| !typed.contains(&*usage.name)) {
            match usage.holder.as_deref().filter(|holder| !typed.contains(holder)) {
                Some(holder) => passed_on.entry(holder).or_default().push(&usage.name),
                None => pending.push((&*usage.name, UsedIn::One(folder))),
            }
        }
    }
    // An entry changes at most twice, so this ends in linear time.
    let mut used_in = FxHashMap::default();
    while let Some((name, place)) = pending.pop() {
        let place = match used_in.get(name) {
            None => place,
            Some(&known) if known == place || known == UsedIn::Several => continue,
            Some(_) => UsedIn::Several,
        };
        used_in.insert(name, place);
        pending.extend(passed_on.get(name).into_iter().flatten().map(|&inner| (inner, place)));
    }
    used_in
}
