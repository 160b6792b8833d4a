//! Finds the stylesheets on other sites, which may use any definition of the site's own.

/// These serve font faces, and read no custom property, keyframes or layer.
const FONT_HOSTS: &[&str] =
    &["fonts.googleapis.com", "fonts.bunny.net", "use.typekit.net", "api.fontshare.com"];

/// Whether the stylesheet at `url` is on another site, and may share names with this one.
pub(crate) fn may_share_names(url: &str) -> bool {
    let url = url.trim().to_ascii_lowercase();
    let rest = ["https://", "http://", "//"].iter().find_map(|scheme| url.strip_prefix(scheme));
    let host = rest.and_then(|rest| rest.split(['/', '?']).next());
    host.is_some_and(|host| !FONT_HOSTS.contains(&host))
}

/// Whether markup, or markup in a template or script, links such a stylesheet.
pub(super) fn loads_remote_stylesheet(text: &str) -> bool {
    memchr::memchr_iter(b'<', text.as_bytes()).any(|at| {
        let rest = &text[at + 1..];
        if !rest.get(..4).is_some_and(|name| name.eq_ignore_ascii_case("link")) {
            return false;
        }
        let tag = rest.split(['<', '>']).next().unwrap_or_default();
        let words = || tag.split(|it: char| it.is_ascii_whitespace() || "=\"'\\".contains(it));
        words().any(|word| word.eq_ignore_ascii_case("stylesheet")) && words().any(may_share_names)
    })
}
