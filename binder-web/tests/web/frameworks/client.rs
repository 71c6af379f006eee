//! A bare HTTP/1.1 client, since a well-behaved one cannot send a cut-off or endless body.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use super::app::{Setups, setups};

/// Turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Server {
    address: SocketAddr,
    temp_dir: TempDir,
}

impl Server {
    /// The server's thread ends with the test program.
    pub(super) fn start(serve: fn(TcpListener, Setups)) -> Self {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let (address, temp_dir) = (listener.local_addr().unwrap(), tempfile::tempdir().unwrap());
        let setups = setups(temp_dir.path());
        thread::spawn(move || serve(listener, setups));
        Self { address, temp_dir }
    }

    /// Sends the head of a request, such as `"PUT /users"`, and leaves the body to the caller.
    pub(super) fn open(&self, line: &str, headers: &[&str]) -> TcpStream {
        let mut stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let headers: String = headers.iter().flat_map(|header| [header, "\r\n"]).collect();
        let head = format!("{line} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n");
        stream.write_all(head.as_bytes()).unwrap();
        stream
    }

    pub(super) fn send(&self, line: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Reply {
        let length = format!("Content-Length: {}", body.as_ref().len());
        let mut stream = self.open(line, &[headers, &[length.as_str()]].concat());
        // A server that refuses a body need not wait for it.
        _ = stream.write_all(body.as_ref());
        Reply::read(&stream)
    }

    pub(super) fn get(&self, target: &str) -> Reply {
        Reply::read(&self.open(&format!("GET {target}"), &[]))
    }

    pub(super) fn post(&self, target: &str, content_type: &str, body: impl AsRef<[u8]>) -> Reply {
        self.send(&format!("POST {target}"), &[&format!("Content-Type: {content_type}")], body)
    }

    pub(super) fn wait_for_temporary_files(&self, count: usize) {
        let pause = Duration::from_millis(5);
        for _ in 0..PATIENCE.as_millis() / pause.as_millis() {
            if self.temp_dir.path().read_dir().unwrap().count() == count {
                return;
            }
            thread::sleep(pause);
        }
        panic!("there never were {count} temporary files");
    }
}

#[derive(Debug)]
pub(super) struct Reply {
    pub(super) status: u16,
    head: Vec<String>,
    pub(super) text: String,
    pub(super) json: Value,
}

impl Reply {
    pub(super) fn read(stream: &TcpStream) -> Self {
        let mut reader = BufReader::new(stream);
        let lines = reader.by_ref().lines().map(Result::unwrap);
        let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let status = head[0].split(' ').nth(1).unwrap().parse().unwrap();
        let mut reply = Self { status, head, text: String::new(), json: Value::Null };
        if status == 204 {
            return reply;
        }
        let mut body = vec![0; reply.header("content-length").parse().unwrap()];
        reader.read_exact(&mut body).unwrap();
        reply.text = String::from_utf8_lossy(&body).into();
        reply.json = serde_json::from_slice(&body).unwrap_or_default();
        reply
    }

    pub(super) fn header(&self, name: &str) -> &str {
        self.head.iter().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or("")
    }

    #[track_caller]
    pub(super) fn ok(self) -> Value {
        assert_eq!(self.status, 200, "{}", self.json);
        self.json
    }

    #[track_caller]
    pub(super) fn assert_problem(&self, status: u16, cause: &str) {
        assert_eq!((self.status, &self.json["status"]), (status, &status.into()), "{self:?}");
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert!(self.json["detail"].as_str().unwrap().contains(cause), "{}", self.json);
    }
}
