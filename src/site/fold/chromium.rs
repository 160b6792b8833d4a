//! Finds, starts and ends a headless Chromium that can reach nothing but loopback.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::site::SiteError;

const PROGRAMS: &[&str] = &[
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "microsoft-edge",
    "msedge",
];

const FLAGS: &[&str] = &[
    "--headless",
    "--dump-dom",
    "--hide-scrollbars",
    "--mute-audio",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--disable-extensions",
    "--disable-component-update",
    "--disable-background-networking",
    "--disable-dev-shm-usage",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/// How long it may take to end by itself.
const GRACE: Duration = Duration::from_secs(10);

pub(super) struct Chromium {
    program: PathBuf,
    child: Child,
    profile: TempDir,
}

impl Chromium {
    pub fn start(program: Option<&Path>, url: &str, size: [u32; 2]) -> Result<Chromium, SiteError> {
        let program = program.map(Path::to_owned).or_else(find_on_path).ok_or_else(|| {
            SiteError::new(format!(
                "--viewport needs Chromium, and none is on PATH (looked for {}); \
                 install one, name it with --browser, or leave out --viewport",
                PROGRAMS.join(", ")
            ))
        })?;
        let failed = |error| {
            SiteError::new(format!("cannot start the browser {}: {error}", program.display()))
        };
        let profile = tempfile::Builder::new().prefix("cssopt-").tempdir().map_err(failed)?;
        let mut profile_flag = OsString::from("--user-data-dir=");
        profile_flag.push(profile.path());
        let child = Command::new(&program)
            .args(FLAGS)
            // Chromium does not start as root with its sandbox on.
            .args(is_owned_by_root(profile.path()).then_some("--no-sandbox"))
            .arg(profile_flag)
            .arg(format!("--window-size={},{}", size[0], size[1]))
            .arg(url)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(profile.path().join("log")).map_err(failed)?)
            .spawn()
            .map_err(failed)?;
        Ok(Chromium { program, child, profile })
    }

    /// An error with its last words, if it is no longer running.
    pub fn check(&mut self) -> Result<(), SiteError> {
        let Ok(Some(status)) = self.child.try_wait() else { return Ok(()) };
        let log = std::fs::read_to_string(self.profile.path().join("log")).unwrap_or_default();
        let last_words = log.lines().last().map(|line| format!(": {line}")).unwrap_or_default();
        let program = self.program.display();
        Err(SiteError::new(format!(
            "the browser {program} ended before it answered ({status}); is it a Chromium?{last_words}"
        )))
    }

    pub fn kill(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        let start = Instant::now();
        while matches!(self.child.try_wait(), Ok(None)) && start.elapsed() < GRACE {
            std::thread::sleep(Duration::from_millis(10));
        }
        self.kill();
    }
}

fn find_on_path() -> Option<PathBuf> {
    let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
    let files = PROGRAMS.iter().map(|name| format!("{name}{}", std::env::consts::EXE_SUFFIX));
    files.flat_map(|file| folders.iter().map(move |it| it.join(&file))).find(|path| path.is_file())
}

#[cfg(unix)]
fn is_owned_by_root(own_folder: &Path) -> bool {
    own_folder.metadata().is_ok_and(|it| std::os::unix::fs::MetadataExt::uid(&it) == 0)
}

#[cfg(not(unix))]
fn is_owned_by_root(_: &Path) -> bool {
    false
}
