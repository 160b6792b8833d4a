//! Asks the browser what a page's first screen holds, for `critical --viewport`.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;

use super::{Browser, Content, Scripts, Site, Viewport};
use crate::cli::failure::Failure;
use crate::cli::patterns::absolute;
use crate::cli::terminal::name_of;
use crate::site::fold::{Load, Snapshot};
use crate::site::{Critical, CriticalOptions, Page, SiteError};

const SCRIPTS: Scripts = &[("first-screen.mjs", include_str!("first-screen.mjs"))];

/// One browser, for any number of pages.
pub(crate) struct FirstScreen {
    browser: Browser,
    viewports: Vec<Viewport>,
    /// The path at which the site is served, such as `/docs/`. Empty for the root.
    pub base: String,
    /// Whether to say nothing of a page that is slow to load.
    pub is_quiet: bool,
}

impl FirstScreen {
    pub fn start(program: Option<&Path>, viewports: &[Viewport]) -> Result<FirstScreen, Failure> {
        let mut browser =
            Browser::start("--viewport", program, SCRIPTS).map_err(Failure::Message)?;
        let [width, height] = [0, 1].map(|axis| viewports.iter().map(|it| it[axis]).max());
        let size =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        browser.command("Emulation.setDeviceMetricsOverride", size).map_err(Failure::Message)?;
        Ok(FirstScreen {
            browser,
            viewports: viewports.into(),
            base: String::new(),
            is_quiet: false,
        })
    }

    /// As [`Page::critical`], with only the rules for the first screen of each viewport.
    pub fn critical(
        &mut self,
        page: &Page,
        options: &CriticalOptions,
    ) -> Result<Critical, SiteError> {
        page.critical_for_first_screen(options, &mut |load| self.measure(load))
    }

    pub fn has_ended(&self) -> bool {
        self.browser.has_ended()
    }

    fn measure(&mut self, load: Load) -> Result<Vec<Snapshot>, String> {
        let Load { folders, path, html, charset, runs_scripts } = load;
        let content = Content { bytes: html.into(), charset: Some(charset) };
        let overlay = Arc::new([(absolute(&folders[0].join(&path)), content)].into());
        let site = Site { base: self.base.clone(), folders, overlay, ..Site::default() };
        let (url, name) = (site.url_of(&path), name_of(&path));
        self.browser.show(site);
        let measure_at = |&[width, height]: &Viewport| {
            let job = json!({ "url": url, "width": width, "height": height, "runsScripts": runs_scripts });
            self.browser
                .call("measure", &job, (!self.is_quiet).then_some(&name))
                .map_err(|reason| format!("cannot measure it at {width}x{height}: {reason}"))
        };
        self.viewports.iter().map(measure_at).collect()
    }
}
