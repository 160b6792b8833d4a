//! The one browser driver: a headless Chromium with one tab, in which a command's scripts run.

mod chromium;
mod connection;
mod find;
mod first_screen;
mod server;
mod site;

use std::path::Path;
use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub(crate) use self::chromium::end_browsers_and;
pub(crate) use self::first_screen::FirstScreen;
pub(crate) use self::site::{Content, Site, disk_url};

use self::chromium::Chromium;
use self::connection::Connection;
use self::server::{HOME, Server};
use super::terminal;

/// The longest that the browser may take for one step, such as loading a page.
const TIME_LIMIT: Duration = Duration::from_secs(120);
/// A page that takes longer to load gets a line that says so.
const SLOW: Duration = Duration::from_secs(5);
const LARGEST_SIDE: u32 = 16_384;

/// A width and a height in CSS pixels.
pub(crate) type Viewport = [u32; 2];

/// JavaScript modules, each behind its file name. The first is the one that is called.
pub(crate) type Scripts = &'static [(&'static str, &'static str)];

/// Parses the value of `--viewport`.
pub(crate) fn viewport(text: &str) -> Result<Viewport, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|it| (1..=LARGEST_SIDE).contains(it));
    text.split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some([side(width)?, side(height)?]))
        .ok_or_else(|| format!("expected two numbers from 1 to {LARGEST_SIDE}, such as 1300x900"))
}

/// Errors are messages for the user.
pub(crate) struct Browser {
    chromium: Chromium,
    connection: Connection,
    server: Server,
    scripts: Scripts,
    /// The tab's. `None` until it is open.
    session: Option<String>,
    last_id: u64,
    /// Why it can take no more commands.
    fault: Option<String>,
}

impl Browser {
    /// `user` is the command or flag that needs the browser.
    pub fn start(user: &str, program: Option<&Path>, scripts: Scripts) -> Result<Browser, String> {
        let program = match program {
            Some(program) => program.to_owned(),
            None => find::find().map_err(|reason| format!("{user} {reason}"))?,
        };
        let server =
            Server::start(scripts).map_err(|it| format!("cannot listen on loopback: {it}"))?;
        let (chromium, connection) = Chromium::start(&program)?;
        let mut browser = Browser {
            chromium,
            connection,
            server,
            scripts,
            session: None,
            last_id: 0,
            fault: None,
        };

        let tab = browser.command("Target.createTarget", json!({ "url": "about:blank" }))?;
        let attach = json!({ "targetId": tab["targetId"], "flatten": true });
        let session = browser.command("Target.attachToTarget", attach)?;
        browser.session = session["sessionId"].as_str().map(Into::into);
        let (origin, secret) = (browser.server.origin(), browser.server.secret());
        let cookie = json!({ "url": origin, "name": "cssopt", "value": secret, "httpOnly": true });
        browser.command("Network.setCookie", cookie)?;
        browser.command("Inspector.enable", json!({}))?;
        browser.command("Page.enable", json!({}))?;
        browser.command("Page.navigate", json!({ "url": origin + HOME }))?;
        Ok(browser)
    }

    /// Serves this site from now on.
    pub fn show(&self, site: Site) {
        self.server.show(site);
    }

    pub fn has_ended(&self) -> bool {
        self.fault.is_some()
    }

    /// Sends a command of the DevTools protocol to the tab, and returns its result.
    pub fn command(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        self.ask(method, parameters, None)
    }

    /// Calls a function of the first script. `loading` names the page that the call waits for.
    pub fn call<T: DeserializeOwned>(
        &mut self,
        function: &str,
        argument: &Value,
        loading: Option<&str>,
    ) -> Result<T, String> {
        // One string crosses the protocol far sooner than a large object.
        let expression = format!(
            "import('{HOME}{}').then(it => it.{function}({argument}))\
             .then(Ok => ({{ Ok }}), error => ({{ Err: String(error?.message ?? error) }}))\
             .then(it => JSON.stringify(it, (_, value) => value?.toWellFormed?.() ?? value))",
            self.scripts[0].0
        );
        let parameters = json!({ "expression": expression, "awaitPromise": true });
        let answer = self.ask("Runtime.evaluate", parameters, loading)?;
        serde_json::from_str(answer["result"]["value"].as_str().unwrap_or_default())
            .unwrap_or_else(|error| Err(format!("the browser's answer is malformed: {error}")))
    }

    fn ask(
        &mut self,
        method: &str,
        parameters: Value,
        loading: Option<&str>,
    ) -> Result<Value, String> {
        self.fault.clone().map_or(Ok(()), Err)?;
        self.last_id += 1;
        let mut message = json!({ "id": self.last_id, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            message["sessionId"] = session.as_str().into();
        }
        self.connection.send(&message.to_string());
        let mut answer = self.wait(loading).inspect_err(|it| self.fault = Some(it.clone()))?;
        match answer["error"]["message"].as_str() {
            Some(error) => Err(format!("the browser refused {method}: {error}")),
            None => Ok(answer["result"].take()),
        }
    }

    fn wait(&self, mut loading: Option<&str>) -> Result<Value, String> {
        let (start, seconds) = (Instant::now(), TIME_LIMIT.as_secs());
        while start.elapsed() < TIME_LIMIT {
            if let Some(page) = loading.take_if(|_| start.elapsed() > SLOW) {
                let line =
                    format!("still waiting for {page} to load; the limit is {seconds} seconds\n");
                terminal::print_error_text(&line);
            }
            let message: Value = match self.connection.messages.recv_timeout(SLOW / 10) {
                Ok(bytes) => serde_json::from_slice(&bytes).unwrap_or_default(),
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return Err(self.chromium.why_it_ended()),
            };
            if message["id"] == self.last_id {
                return Ok(message);
            }
            if message["method"] == "Inspector.targetCrashed" {
                return Err("the browser's tab crashed".into());
            }
        }
        Err(format!("the browser gave no answer within the limit of {seconds} seconds"))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
