//! Serves a site and a command's scripts to Chromium on loopback.
//!
//! Other users of the machine can reach the port, so every request needs a secret cookie.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use percent_encoding::percent_decode_str;

use super::site::{Content, Site, is_on_disk};
use super::{Scripts, lock};

/// The path of the page in which the scripts run. They are served below it.
pub(super) const HOME: &str = "/.cssopt/";
const BLANK_PAGE: &str = "<!doctype html><link rel=icon href=data:,><body>";

const CONTENT_TYPES: &[(&str, &str)] = &[
    ("css", "text/css"),
    ("htm", "text/html"),
    ("html", "text/html"),
    ("js", "text/javascript"),
    ("mjs", "text/javascript"),
    ("json", "application/json"),
    ("svg", "image/svg+xml"),
    ("wasm", "application/wasm"),
];

pub(super) struct Server {
    address: SocketAddr,
    shared: Arc<Shared>,
}

struct Shared {
    secret: String,
    scripts: Scripts,
    has_ended: AtomicBool,
    site: Mutex<Arc<Site>>,
}

impl Server {
    pub fn start(scripts: Scripts) -> io::Result<Server> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let shared = Arc::new(Shared {
            secret: format!("{:016x}", RandomState::new().hash_one(0)),
            scripts,
            has_ended: AtomicBool::new(false),
            site: Mutex::default(),
        });
        let server = Server { address: listener.local_addr()?, shared: shared.clone() };
        std::thread::spawn(move || {
            let is_open = |_: &TcpStream| !shared.has_ended.load(Ordering::SeqCst);
            for stream in listener.incoming().flatten().take_while(is_open) {
                let shared = shared.clone();
                // A connection that breaks is one that the browser no longer wants.
                std::thread::spawn(move || _ = shared.serve(&stream));
            }
        });
        Ok(server)
    }

    pub fn origin(&self) -> String {
        format!("http://{}", self.address)
    }

    /// The value of the cookie `cssopt`.
    pub fn secret(&self) -> &str {
        &self.shared.secret
    }

    pub fn show(&self, site: Site) {
        *lock(&self.shared.site) = Arc::new(site);
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared.has_ended.store(true, Ordering::SeqCst);
        // Wakes the thread that waits for connections.
        _ = TcpStream::connect(self.address);
    }
}

impl Shared {
    fn serve(&self, mut stream: &TcpStream) -> io::Result<()> {
        let lines = BufReader::new(stream).take(1 << 20).lines().map_while(Result::ok);
        let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        let header = |name: &str| {
            let mut fields = head.iter().filter_map(|line| line.split_once(':'));
            fields.find(|field| field.0.eq_ignore_ascii_case(name)).map(|field| field.1.trim())
        };
        let target =
            head.first().and_then(|line| line.split([' ', '?']).nth(1)).unwrap_or_default();
        let path = percent_decode_str(target).decode_utf8_lossy();
        let is_secret = |cookie: &str| cookie.strip_prefix("cssopt=") == Some(&self.secret);
        let is_trusted = header("cookie").is_some_and(|all| all.split("; ").any(is_secret))
            && header("service-worker").is_none()
            // A page's script may not read the disk.
            && (!is_on_disk(&path) || header("sec-fetch-dest") == Some("style"));

        let found = is_trusted.then(|| self.find(&path)).flatten();
        let status = if found.is_some() { "200 OK" } else { "404 Not Found" };
        let (kind, content) = found.unwrap_or(("text/plain", Content::text("")));
        let charset = content.charset.map(|it| format!("; charset={it}")).unwrap_or_default();
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {kind}{charset}\r\nContent-Length: {}\r\n\
             Cache-Control: no-store\r\nConnection: close\r\n\r\n",
            content.bytes.len()
        );
        stream.write_all(&[head.as_bytes(), &content.bytes].concat())
    }

    /// The content, behind its type.
    fn find(&self, path: &str) -> Option<(&'static str, Content)> {
        if path == HOME {
            return Some(("text/html", Content::text(BLANK_PAGE)));
        }
        if let Some(script) = self.scripts.iter().find(|it| path.strip_prefix(HOME) == Some(it.0)) {
            return Some(("text/javascript", Content::text(script.1)));
        }
        let site = lock(&self.site).clone();
        let (file, content) = site.find(path)?;
        let extension = file.extension().unwrap_or_default();
        let known = CONTENT_TYPES.iter().find(|kind| extension.eq_ignore_ascii_case(kind.0));
        let kind = match known {
            _ if is_on_disk(path) => "text/css",
            Some((_, kind)) => kind,
            // Only a page is given a charset, and it may have any name.
            None if content.charset.is_some() => "text/html",
            None => "application/octet-stream",
        };
        Some((kind, content))
    }
}
