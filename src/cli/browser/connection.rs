//! Carries the messages of the DevTools protocol, over pipes or a WebSocket.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::sync::mpsc::{Receiver, channel};

pub(super) struct Connection {
    writer: Box<dyn Write + Send>,
    frame: fn(&str) -> Vec<u8>,
    /// It disconnects when the browser ends.
    pub messages: Receiver<Vec<u8>>,
}

impl Connection {
    fn new(
        writer: impl Write + Send + 'static,
        frame: fn(&str) -> Vec<u8>,
        mut read: impl FnMut() -> io::Result<Vec<u8>> + Send + 'static,
    ) -> Connection {
        let (sender, messages) = channel();
        std::thread::spawn(move || while read().is_ok_and(|it| sender.send(it).is_ok()) {});
        Connection { writer: Box::new(writer), frame, messages }
    }

    /// Each message ends in a zero byte.
    #[cfg_attr(not(unix), allow(dead_code))]
    pub fn over_pipes(
        commands: impl Write + Send + 'static,
        answers: impl Read + Send + 'static,
    ) -> Connection {
        let mut answers = BufReader::new(answers);
        let read = move || {
            let mut message = Vec::new();
            answers.read_until(0, &mut message)?;
            message.pop_if(|last| *last == 0).ok_or(io::ErrorKind::UnexpectedEof)?;
            Ok(message)
        };
        Connection::new(commands, |text| [text.as_bytes(), &[0]].concat(), read)
    }

    /// As much of RFC 6455 as Chromium uses: whole text frames, and no pings.
    #[cfg_attr(unix, allow(dead_code))]
    pub fn over_web_socket(port: u16, path: &str) -> io::Result<Connection> {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
        stream.set_nodelay(true)?;
        let request = format!(
            "GET {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nUpgrade: websocket\r\n\
             Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n\
             Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
        );
        stream.write_all(request.as_bytes())?;
        let mut reader = BufReader::new(stream.try_clone()?);
        let lines = reader.by_ref().lines().map_while(Result::ok);
        let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        if !head.first().is_some_and(|status| status.contains(" 101 ")) {
            return Err(io::ErrorKind::ConnectionRefused.into());
        }
        Ok(Connection::new(stream, text_frame, move || read_frame(&mut reader)))
    }

    /// A failure shows as the end of `messages`.
    pub fn send(&mut self, message: &str) {
        _ = self.writer.write_all(&(self.frame)(message));
    }
}

/// A client must mask its frames, and a mask of zeros changes nothing.
fn text_frame(text: &str) -> Vec<u8> {
    let length = (text.len() as u64).to_be_bytes();
    let (code, extended) = match text.len() {
        0..126 => (length[7], &length[8..]),
        126..65536 => (126, &length[6..]),
        _ => (127, &length[..]),
    };
    [&[0x81, 0x80 | code], extended, &[0; 4], text.as_bytes()].concat()
}

fn read_frame(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let (mut head, mut length) = ([0; 2], [0; 8]);
    reader.read_exact(&mut head)?;
    match head {
        [0x81, 126] => reader.read_exact(&mut length[6..])?,
        [0x81, 127] => reader.read_exact(&mut length)?,
        [0x81, short] => length[7] = short,
        _ => return Err(io::ErrorKind::ConnectionAborted.into()),
    }
    let mut message = Vec::new();
    reader.take(u64::from_be_bytes(length)).read_to_end(&mut message)?;
    Ok(message)
}
