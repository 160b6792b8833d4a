//! Which file of the site a URL names. A file's name is its path below the root, with `/`.

use std::path::Path;

use crate::load::url;

/// Where a page or stylesheet is served.
#[derive(Clone)]
pub(crate) struct Address<'a> {
    /// The path of the site's root, as in `/docs/`.
    base: &'a str,
    /// From the host's root. `None` under a `<base>` that leads to another host.
    url: Option<String>,
}

impl<'a> Address<'a> {
    pub fn of(base: &'a str, name: &str) -> Address<'a> {
        let url = url::url_of(Path::new(&format!("{base}{name}")), Path::new(""));
        Address { base, url: Some(format!("/{url}")) }
    }

    /// The address that `<base href>` puts in its place.
    pub(super) fn moved_to(self, href: &str) -> Address<'a> {
        if url::path_of(href).is_empty() { self } else { Address { url: self.join(href), ..self } }
    }

    /// The name of the file that `url` leads to, unless that is outside the site.
    pub fn file_of(&self, url: &str) -> Option<String> {
        let path = url::decode(url::path_of(&self.join(url)?));
        path.strip_prefix(self.base).map(String::from)
    }

    fn join(&self, url: &str) -> Option<String> {
        let own = self.url.as_ref().filter(|_| url::is_local(url))?;
        Some(match url.trim().strip_prefix(['/', '\\']) {
            Some(below_root) => url::join("/", &format!("./{below_root}")),
            None => url::join(own, url),
        })
    }
}

/// `css/a.0123abcd.css?v=1` for `css/a.css?v=1`.
pub(crate) fn with_hash(url: &str, hash: &str) -> String {
    let url = url.trim();
    let (stem, rest) = url.split_at(url::path_of(url).rfind('.').unwrap_or(url.len()));
    format!("{stem}.{hash}{rest}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_files_below_the_base() {
        let page = Address::of("/my docs/", "a#b/index.html");
        assert_eq!(page.file_of("c.css?v=1").unwrap(), "a#b/c.css");
        assert_eq!(page.file_of("/my%20docs/x/../c.css").unwrap(), "c.css");
        for outside in ["/c.css", "../../c.css", "//host/my docs/c.css"] {
            assert_eq!(page.file_of(outside), None, "{outside}");
        }
        assert_eq!(page.clone().moved_to("../").file_of("c.css").unwrap(), "c.css");
        assert_eq!(page.moved_to("https://host/").file_of("c.css"), None);
    }
}
