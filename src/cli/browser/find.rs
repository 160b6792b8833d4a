//! Finds Chromium, Chrome or Edge: on PATH, or else where its installer puts it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

const PROGRAMS: &[&str] = &[
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "microsoft-edge",
    "msedge",
];

const WINDOWS_PROGRAMS: &[&str] = &[
    r"Chromium\Application\chrome.exe",
    r"Google\Chrome\Application\chrome.exe",
    r"Microsoft\Edge\Application\msedge.exe",
];

const MACOS_APPLICATIONS: &[&str] = &["Chromium", "Google Chrome", "Microsoft Edge"];

/// The error follows the name of what needs the browser.
pub(super) fn find() -> Result<PathBuf, String> {
    let mut candidates =
        candidates(std::env::consts::OS, |name| std::env::var_os(name)).into_iter();
    candidates.find(|path| path.is_file()).ok_or_else(|| {
        format!(
            "needs Chromium, Chrome or Edge, and found none (looked on PATH for {}); \
             install one, or name it with --browser",
            PROGRAMS.join(", ")
        )
    })
}

fn candidates(system: &str, variable: impl Fn(&str) -> Option<OsString>) -> Vec<PathBuf> {
    let on_path: Vec<_> = variable("PATH").iter().flat_map(std::env::split_paths).collect();
    let mut paths = Vec::new();
    let mut add = |folders: &[PathBuf], file: &str| {
        paths.extend(folders.iter().map(|folder| folder.join(file)));
    };
    let suffix = if system == "windows" { ".exe" } else { "" };
    PROGRAMS.iter().for_each(|name| add(&on_path, &format!("{name}{suffix}")));
    if system == "windows" {
        let folders = ["LOCALAPPDATA", "ProgramFiles", "ProgramFiles(x86)"].map(&variable);
        let folders: Vec<_> = folders.into_iter().flatten().map(PathBuf::from).collect();
        WINDOWS_PROGRAMS.iter().for_each(|file| add(&folders, file));
    } else if system == "macos" {
        let own = variable("HOME").map(|home| Path::new(&home).join("Applications"));
        let folders: Vec<_> = own.into_iter().chain(["/Applications".into()]).collect();
        for name in MACOS_APPLICATIONS {
            add(&folders, &format!("{name}.app/Contents/MacOS/{name}"));
        }
    }
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn looks_on_the_path_and_then_where_each_system_installs() {
        let on = |system| candidates(system, |name| Some(name.into()));
        assert_eq!(on("windows")[0], Path::new("PATH").join("chromium.exe"));
        let edge = Path::new("ProgramFiles(x86)").join(r"Microsoft\Edge\Application\msedge.exe");
        assert!(on("windows").contains(&edge));
        let chrome = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
        assert!(on("macos").contains(&chrome.into()));
        assert!(on("linux").iter().all(|path| path.starts_with("PATH")));
    }
}
