//! Bodies that are large, endless or cut off.

use std::io::Write;
use std::net::{Shutdown, TcpStream};

use serde_json::json;

use super::client::{Reply, Server};
use crate::multipart::{JSON, MULTIPART, URLENCODED, file, form};

on_each_framework!(
    our_limit_applies_and_not_the_frameworks,
    a_long_body_is_refused_before_it_is_sent,
    a_body_with_no_length_is_refused_at_the_limit,
    a_cut_off_body_is_not_bound,
    a_large_upload_is_removed_after_the_request,
    a_disconnect_removes_the_upload,
);

const MIB: usize = 1024 * 1024;

fn open(server: &Server, target: &str, content_type: &str, length: Option<usize>) -> TcpStream {
    let framing =
        length.map_or("Transfer-Encoding: chunked".into(), |n| format!("Content-Length: {n}"));
    server.open(&format!("POST {target}"), &[&format!("Content-Type: {content_type}"), &framing])
}

fn send_chunk(stream: &mut TcpStream, bytes: &[u8]) {
    let size = format!("{:x}\r\n", bytes.len());
    stream.write_all(&[size.as_bytes(), bytes, b"\r\n"].concat()).unwrap();
}

/// Both frameworks stop at 2 MiB or less by default.
fn our_limit_applies_and_not_the_frameworks(server: &Server) {
    let name = "a".repeat(3 * MIB);
    assert!(server.post("/staff/users", URLENCODED, format!("name={name}")).ok()["name"] == name);
    assert!(
        server.post("/staff/users", JSON, json!({ "name": name }).to_string()).ok()["name"] == name
    );
}

fn a_long_body_is_refused_before_it_is_sent(server: &Server) {
    Reply::read(&open(server, "/users", JSON, Some(2 * MIB + 1))).assert_problem(413, "max_text");
    let upload = open(server, "/upload", MULTIPART, Some(64 * MIB + 1));
    Reply::read(&upload).assert_problem(413, "max_request");
}

fn a_body_with_no_length_is_refused_at_the_limit(server: &Server) {
    for content_type in [URLENCODED, JSON, MULTIPART] {
        let mut stream = open(server, "/small/users", content_type, None);
        send_chunk(&mut stream, &[b' '; 201]);
        Reply::read(&stream).assert_problem(413, "max_request");
    }
}

fn a_cut_off_body_is_not_bound(server: &Server) {
    let mut stream = open(server, "/users", URLENCODED, Some(100));
    stream.write_all(b"name=Ada&age=3").unwrap();
    stream.shutdown(Shutdown::Write).unwrap();
    Reply::read(&stream).assert_problem(400, "ended before");

    let mut stream = open(server, "/users", URLENCODED, None);
    send_chunk(&mut stream, b"name=Ada&age=3");
    stream.shutdown(Shutdown::Write).unwrap();
    Reply::read(&stream).assert_problem(400, "ended before");
}

fn a_large_upload_is_removed_after_the_request(server: &Server) {
    let content = vec![2; 3 * MIB];
    let reply = server.post("/upload", MULTIPART, form(&[file("file", "a.bin", &content)]));
    assert_eq!(reply.ok(), json!({ "size": 3 * MIB, "sum": 6 * MIB }));
    server.wait_for_temporary_files(0);

    let reply = server.post("/upload", MULTIPART, form(&[file("file", "a.exe", &content)]));
    assert_eq!(reply.status, 422);
    server.wait_for_temporary_files(0);
}

fn a_disconnect_removes_the_upload(server: &Server) {
    let mut stream = open(server, "/upload", MULTIPART, Some(10 * MIB));
    stream.write_all(&file("file", "a.bin", vec![0; 2 * MIB])).unwrap();
    server.wait_for_temporary_files(1);
    drop(stream);
    server.wait_for_temporary_files(0);
}
