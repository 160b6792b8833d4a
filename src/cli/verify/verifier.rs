//! Runs comparisons in the browser, and does for its scripts what a page cannot.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;
use serde_json::{Value, json};

use super::report::{Findings, Report};
use super::{Options, Progress, declarations, document_rules};
use crate::cli::browser::{Browser, Content, Scripts, Site, disk_url};
use crate::cli::failure::Failure;
use crate::cli::output;
use crate::cli::patterns::absolute;
use crate::cli::terminal::name_of;
use crate::load::url;
use crate::syntax::{DecodeOptions, decode};

macro_rules! scripts {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const SCRIPTS: Scripts = scripts! {
    "main.mjs" "animations.mjs" "comparison.mjs" "conditions.mjs" "descriptors.mjs" "equivalence.mjs"
    "fixtures.mjs" "frames.mjs" "matching.mjs" "neighbour.mjs" "origins.mjs" "pages.mjs" "paint.mjs"
    "pairs.mjs" "rules.mjs" "selectors.mjs" "stylesheets.mjs" "values.mjs" "variables.mjs"
};

/// Two stylesheets, or one page of two sites.
pub(crate) struct Comparison {
    pub name: String,
    /// Its path below the sites' folders.
    pub page: Option<PathBuf>,
    pub sides: [Side; 2],
}

#[derive(Clone, Default)]
pub(crate) struct Side {
    pub site: Site,
    /// The stylesheets to compare. With a page, they are added to it unless it loads them.
    pub stylesheets: Vec<PathBuf>,
    /// What to call the first of them, if it is served in another file's place.
    pub alias: Option<PathBuf>,
}

/// What the script needs next. `Request` in `page/main.mjs` is the same.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    /// It is about to load this side.
    Serve(usize),
    Emulate(Device),
    Progress(f64),
    /// The declarations of a stylesheet, or of the CSS `inline` in a page.
    Source {
        side: usize,
        path: String,
        inline: Option<String>,
    },
    /// Whether a path of the first side and one of the second name equal files.
    AreEqual([String; 2]),
    Screenshot(usize),
    Done(Findings),
}

#[derive(Deserialize)]
struct Device {
    media: String,
    features: Value,
    scale: f64,
    width: u32,
    height: u32,
}

/// One browser, for any number of comparisons.
pub(crate) struct Verifier {
    browser: Browser,
    options: Options,
}

impl Verifier {
    /// `user` is the command or flag that needs it.
    pub fn start(user: &str, options: &Options) -> Result<Verifier, Failure> {
        let start = || {
            let mut browser = Browser::start(user, options.browser.as_deref(), SCRIPTS)?;
            let script = json!({ "source": include_str!("page/steady.mjs") });
            browser.command("Page.addScriptToEvaluateOnNewDocument", script)?;
            Ok(browser)
        };
        Ok(Verifier { browser: start().map_err(Failure::Usage)?, options: options.clone() })
    }

    pub fn compare(
        &mut self,
        comparison: &Comparison,
        report: &mut Report,
        progress: &mut Progress,
    ) -> Result<(), Failure> {
        let Comparison { name, sides, .. } = comparison;
        let failed = |reason| Failure::Usage(format!("cannot verify {name}: {reason}"));
        let mut findings = self.run(comparison, report, progress).map_err(failed)?;
        if findings.is_empty() && comparison.page.is_none() {
            let opened = sides.each_ref().map(Side::with_document_rules_opened);
            if opened.iter().any(Option::is_some) {
                let sides = [0, 1].map(|at| opened[at].as_ref().unwrap_or(&sides[at]).clone());
                let opened = Comparison { name: name.clone(), page: None, sides };
                findings = self.run(&opened, report, progress).map_err(failed)?;
                report.warn(format!(
                    "{name}: the rules in @document were compared as if they all applied"
                ));
            }
        }
        report.add(name, findings, &|side, path| sides[side].name_of(path));
        progress.finish_one();
        Ok(())
    }

    fn run(
        &mut self,
        Comparison { name, page, sides }: &Comparison,
        report: &mut Report,
        progress: &mut Progress,
    ) -> Result<Findings, String> {
        let urls = |side: &Side| side.stylesheets.iter().map(|it| disk_url(it)).collect::<Vec<_>>();
        let job = json!({
            "page": page.as_ref().map(|page| sides[0].site.url_of(page)),
            "stylesheets": sides.each_ref().map(urls),
            "viewports": self.options.viewports,
            "takesScreenshots": self.options.screenshots.is_some(),
        });
        let side_at = |side: usize| sides.get(side).ok_or("there is no such side");
        let mut request = self.browser.call("start", &job, None)?;
        loop {
            let (mut reply, mut loading) = (Value::Null, None);
            match request {
                Request::Serve(side) => {
                    self.browser.show(side_at(side)?.site.clone());
                    loading = (page.is_some() && !self.options.quiet).then_some(name.as_str());
                }
                Request::Emulate(device) => self.emulate(device)?,
                Request::Progress(share) => progress.show(name, share),
                Request::Source { side, path, inline } => {
                    reply = side_at(side)?.source(&path, inline.as_deref()).unwrap_or_default();
                }
                Request::AreEqual(paths) => {
                    let [before, after] = [0, 1].map(|side| sides[side].find(&paths[side]));
                    reply = before.zip(after).is_some_and(|(a, b)| a.1.bytes == b.1.bytes).into();
                }
                Request::Screenshot(side) => {
                    report.add_screenshot(self.screenshot(page.as_deref(), side)?);
                }
                Request::Done(findings) => return Ok(findings),
            }
            request = self.browser.call("resume", &reply, loading)?;
        }
    }

    fn emulate(&mut self, device: Device) -> Result<(), String> {
        let Device { media, features, scale, width, height } = device;
        let size = json!({ "width": width, "height": height, "deviceScaleFactor": scale, "mobile": false });
        self.browser.command("Emulation.setDeviceMetricsOverride", size)?;
        let media = json!({ "media": media, "features": features });
        self.browser.command("Emulation.setEmulatedMedia", media).map(drop)
    }

    /// Saves what the tab shows, as `about/index.html.before.png`, and returns that path.
    fn screenshot(&mut self, page: Option<&Path>, side: usize) -> Result<String, String> {
        let (folder, page) = self.options.screenshots.as_ref().zip(page).ok_or("it is no page")?;
        let path = folder.join(page).with_added_extension(["before.png", "after.png"][side.min(1)]);
        let picture = self.browser.command("Page.captureScreenshot", json!({}))?;
        let bytes = BASE64_STANDARD.decode(picture["data"].as_str().unwrap_or_default());
        output::write_file(&path, &bytes.map_err(|error| error.to_string())?).map_err(
            |failure| {
                failure.print();
                "its screenshot was not saved"
            },
        )?;
        Ok(name_of(&path))
    }
}

impl Side {
    fn find(&self, path: &str) -> Option<(PathBuf, Content)> {
        self.site.find(&url::decode(path))
    }

    fn text(&self, path: &str) -> Option<String> {
        let (_, content) = self.find(path)?;
        let options = DecodeOptions {
            protocol_encoding: content.charset.map(Into::into),
            ..DecodeOptions::default()
        };
        Some(decode(&content.bytes, &options).text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// `None` if its first stylesheet has no such rule.
    fn with_document_rules_opened(&self) -> Option<Side> {
        let file = self.stylesheets.first()?;
        let css = document_rules::open(&self.text(&disk_url(file))?)?;
        let mut side = self.clone();
        Arc::make_mut(&mut side.site.overlay).insert(absolute(file), Content::text(&css));
        Some(side)
    }

    /// The name by which the user knows the file at this path of the server.
    fn name_of(&self, path: &str) -> String {
        let Some((file, _)) = self.find(path) else { return path.into() };
        let named = self.stylesheets.iter().position(|it| absolute(it) == file);
        let here = absolute(Path::new("."));
        name_of(match (named, &self.alias) {
            (Some(0), Some(alias)) => alias,
            (Some(index), _) => &self.stylesheets[index],
            (None, _) => file.strip_prefix(here).unwrap_or(&file),
        })
    }

    /// The marked copy of a stylesheet, with the line and column at which it starts in its file.
    fn source(&self, path: &str, inline: Option<&str>) -> Option<Value> {
        let text = self.text(path)?;
        let before = &text[..inline.map_or(Some(0), |css| text.find(css))?];
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        let line = before.matches('\n').count() + 1;
        let copy = declarations::mark(inline.unwrap_or(&text));
        Some(json!({ "line": line, "column": column, "copy": copy }))
    }
}
