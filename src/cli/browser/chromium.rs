//! Starts a headless Chromium that can reach nothing but loopback, and ends it with this process.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, Once};
use std::time::Duration;

use super::connection::Connection;
use super::lock;
use crate::cli::failure::cause;
use crate::cli::terminal::name_of;

const FLAGS: &[&str] = &[
    "--headless",
    "--hide-scrollbars",
    "--mute-audio",
    "--no-first-run",
    "--no-proxy-server",
    "--no-startup-window",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--disable-breakpad",
    "--disable-extensions",
    "--disable-component-update",
    "--disable-background-networking",
    "--disable-background-timer-throttling",
    "--disable-renderer-backgrounding",
    "--disable-dev-shm-usage",
    "--password-store=basic",
    "--use-mock-keychain",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    // WebRTC sends to addresses without asking the resolver.
    "--webrtc-ip-handling-policy=disable_non_proxied_udp",
    // A mouse, whether or not the machine has one.
    "--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4",
];

/// The process and the profile of each browser that runs, for a signal's handler to remove.
static RUNNING: Mutex<Vec<(u32, PathBuf)>> = Mutex::new(Vec::new());

pub(super) struct Chromium {
    program: PathBuf,
    child: Child,
    profile: PathBuf,
}

impl Chromium {
    pub fn start(program: &Path) -> Result<(Chromium, Connection), String> {
        let failed = |error: io::Error| {
            format!("cannot start the browser {}: {}", name_of(program), cause(&error))
        };
        if program.components().count() > 1 {
            program.metadata().map_err(failed)?;
        }
        static LISTENING: Once = Once::new();
        LISTENING.call_once(system::listen_for_signals);

        let mut running = lock(&RUNNING);
        let profile = tempfile::Builder::new().prefix("cssopt-").tempdir().map_err(failed)?;
        let mut profile_flag = OsString::from("--user-data-dir=");
        profile_flag.push(profile.path());
        let child = system::command(program, profile.path())
            .args(FLAGS)
            .arg(profile_flag)
            .stderr(File::create(profile.path().join("log")).map_err(failed)?)
            .spawn()
            .map_err(failed)?;
        let mut chromium = Chromium { program: program.into(), child, profile: profile.keep() };
        running.push((chromium.child.id(), chromium.profile.clone()));
        drop(running);

        let connection = system::connect(&mut chromium.child, &chromium.profile);
        let connection = connection.map_err(|_| chromium.why_it_ended())?;
        Ok((chromium, connection))
    }

    /// A message with the last line of its log.
    pub fn why_it_ended(&self) -> String {
        // A signal's handler holds the lock until the process ends, so its work is never reported.
        let _no_signal = lock(&RUNNING);
        let log = fs::read_to_string(self.profile.join("log")).unwrap_or_default();
        let last_line = log.lines().last().map(|line| format!(": {line}")).unwrap_or_default();
        let program = name_of(&self.program);
        format!("the browser {program} ended before it answered; is it a Chromium?{last_line}")
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        let mut running = lock(&RUNNING);
        running.retain(|(process, _)| *process != self.child.id());
        end(self.child.id(), &self.profile);
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// Ends every browser, and then the process by calling `exit`.
pub(crate) fn end_browsers_and(exit: impl FnOnce()) {
    let running = lock(&RUNNING);
    running.iter().for_each(|(process, profile)| end(*process, profile));
    exit();
}

fn end(process: u32, profile: &Path) {
    _ = system::kill_command(process).stdout(Stdio::null()).stderr(Stdio::null()).status();
    // A process that is being killed may still add a file, or hold one.
    for _ in 0..100 {
        if fs::remove_dir_all(profile).is_ok() || !profile.exists() {
            return;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[cfg(unix)]
mod system {
    use std::os::unix::fs::MetadataExt;
    use std::os::unix::process::CommandExt;

    use signal_hook::consts::{SIGINT, SIGTERM};

    use super::*;

    /// Chromium takes commands on descriptor 3 and answers on 4, which only a shell can arrange
    /// without unsafe code. It ends when they close, so even after `kill -9` of this process the
    /// shell removes the profile. The shell waits for that, so that the log can still be read.
    const SUPERVISOR: &str =
        r#""$@" 3<&0 4>&1 </dev/null >/dev/null; exec >&-; cat >/dev/null; rm -rf -- "$0""#;

    pub fn command(program: &Path, profile: &Path) -> Command {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", SUPERVISOR]).args([profile, program]).arg("--remote-debugging-pipe");
        // Chromium does not start as root with its sandbox on.
        if profile.metadata().is_ok_and(|folder| folder.uid() == 0) {
            command.arg("--no-sandbox");
        }
        // It makes a socket in the temporary folder, whose path may have about 100 bytes.
        if profile.as_os_str().len() < 50 {
            command.env("TMPDIR", profile);
        }
        command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::piped());
        command
    }

    pub fn connect(child: &mut Child, _: &Path) -> io::Result<Connection> {
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (commands, answers) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Connection::over_pipes(commands, answers))
    }

    pub fn kill_command(group: u32) -> Command {
        let mut command = Command::new("/bin/sh");
        command.arg("-c").arg(format!("kill -s KILL -- -{group}"));
        command
    }

    pub fn listen_for_signals() {
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else {
            return;
        };
        std::thread::spawn(move || {
            for signal in signals.forever() {
                end_browsers_and(|| _ = signal_hook::low_level::emulate_default_handler(signal));
            }
        });
    }
}

/// Windows cannot hand descriptors to a child, so there Chromium listens on a port of loopback.
#[cfg(any(not(unix), test))]
#[cfg_attr(unix, allow(dead_code))]
mod windows {
    use super::*;

    pub fn command(program: &Path, _: &Path) -> Command {
        let mut command = Command::new(program);
        command.arg("--remote-debugging-port=0").stdin(Stdio::null()).stdout(Stdio::null());
        command
    }

    pub fn connect(child: &mut Child, profile: &Path) -> io::Result<Connection> {
        let start = std::time::Instant::now();
        // Edge may hand over to a second process, and end with success.
        while child.try_wait()?.is_none_or(|status| status.success())
            && start.elapsed() < crate::cli::browser::TIME_LIMIT
        {
            let text = fs::read_to_string(profile.join("DevToolsActivePort")).unwrap_or_default();
            if let Some((port, path)) = text.split_once('\n')
                && let Ok(port) = port.trim().parse()
            {
                return Connection::over_web_socket(port, path.trim());
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        Err(io::ErrorKind::NotConnected.into())
    }

    pub fn kill_command(process: u32) -> Command {
        let mut command = Command::new("taskkill");
        command.args(["/F", "/T", "/PID", &process.to_string()]);
        command
    }

    pub fn listen_for_signals() {
        // `build --watch` has set a handler already, which ends the browsers too.
        _ = ctrlc::try_set_handler(|| end_browsers_and(|| std::process::exit(130)));
    }

    #[test]
    #[ignore = "needs Chromium"]
    fn talks_to_chromium_over_a_port() {
        let profile = tempfile::tempdir().unwrap();
        let mut child = command(&crate::cli::browser::find::find().unwrap(), profile.path())
            .args(FLAGS)
            .arg("--no-sandbox")
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let answers = connect(&mut child, profile.path()).map(|mut connection| {
            // The error repeats the method's name, so each size of frame goes both ways.
            let answers = [1, 1000, 100_000].map(|length| {
                let method = "x".repeat(length);
                connection.send(&format!(r#"{{"id":1,"method":"{method}"}}"#));
                let answer = connection.messages.recv_timeout(Duration::from_secs(120));
                answer.is_ok_and(|it| String::from_utf8_lossy(&it).contains(&format!("'{method}'")))
            });
            connection.send(r#"{"id":2,"method":"Browser.close"}"#);
            while connection.messages.recv_timeout(Duration::from_secs(120)).is_ok() {}
            answers
        });
        _ = child.kill();
        _ = child.wait();
        assert_eq!(answers.unwrap(), [true; 3]);
    }
}

#[cfg(not(unix))]
use windows as system;
