//! Finds where the relative URLs in custom properties lead.
//!
//! `--a:url(b.png)` is resolved against the stylesheet that uses `var(--a)`, not the one that sets it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Link;
use crate::bundle::References;
use crate::load::url;
use crate::site::Page;
use crate::site::document::ElementId;
use crate::site::sheets::Style;

#[derive(Default)]
struct Variable {
    /// The `<link>` or `<style>` of each stylesheet that sets it to a URL. `None` for an attribute.
    setters: Vec<Option<ElementId>>,
    /// The same for those that use it, each with an address in its folder.
    users: Vec<(Option<ElementId>, String)>,
}

/// The custom properties that hold a relative URL, and that no `@property` resolves at once.
pub(super) struct UrlVariables(FxHashMap<String, Variable>);

impl UrlVariables {
    pub fn of(page: &Page, styles: &[Style]) -> UrlVariables {
        let mut found = Vec::new();
        for style in styles {
            for sheet in style.sheet.iter().flat_map(|it| it.with_imports()) {
                let folder = url::join(&sheet.url, "file");
                found.push((Some(style.element), folder, References::of(&sheet.text)));
            }
        }
        for css in page.document.elements.iter().filter_map(|it| it.attribute("style")) {
            found.push((None, "file".into(), References::of(&format!("a{{{css}}}"))));
        }
        let typed: FxHashSet<_> = found.iter().flat_map(|it| &it.2.typed).collect();
        let mut variables: FxHashMap<String, Variable> = FxHashMap::default();
        let mut uses: FxHashMap<&str, Vec<_>> = FxHashMap::default();
        for (owner, folder, references) in &found {
            let holders = references.urls.iter().filter_map(|it| it.holder.as_ref());
            for name in holders.filter(|name| !typed.contains(name)) {
                variables.entry(name.clone()).or_default().setters.push(*owner);
            }
            for used in &references.uses {
                uses.entry(&used.name).or_default().push((*owner, folder, &used.holder));
            }
        }
        for (name, variable) in &mut variables {
            let (mut pending, mut seen) = (vec![name.as_str()], FxHashSet::default());
            while let Some(name) = pending.pop() {
                for &(owner, folder, holder) in uses.get(name).into_iter().flatten() {
                    match holder.as_ref().filter(|holder| !typed.contains(holder)) {
                        Some(holder) => pending.extend(seen.insert(holder).then_some(&**holder)),
                        None => variable.users.push((owner, folder.clone())),
                    }
                }
            }
        }
        UrlVariables(variables)
    }

    /// The links that cannot be inlined, since a URL that they use could not be rebased with them.
    pub fn conflicts(&self, links: &[Link]) -> Vec<ElementId> {
        let fixed = self.0.values().filter(|variable| variable.base(links).is_none());
        let users = fixed.flat_map(|variable| &variable.users);
        let moved = users.filter(|(owner, folder)| is_among(*owner, links) && folder != "file");
        moved.filter_map(|(owner, _)| *owner).collect()
    }

    /// The address against which the URLs in `name` are rebased, if not that of their own sheet.
    pub fn base_of(&self, name: &str, links: &[Link]) -> Option<&str> {
        let variable = self.0.get(name).filter(|variable| !variable.users.is_empty())?;
        Some(variable.base(links).unwrap_or_default())
    }
}

impl Variable {
    /// The one folder of its users, if they and its setters are all inlined.
    fn base(&self, links: &[Link]) -> Option<&str> {
        let folder = &self.users.first()?.1;
        (self.setters.iter().all(|&owner| is_among(owner, links))
            && self.users.iter().all(|user| is_among(user.0, links) && user.1 == *folder))
        .then_some(folder)
    }
}

fn is_among(owner: Option<ElementId>, links: &[Link]) -> bool {
    links.iter().any(|link| Some(link.element) == owner)
}
