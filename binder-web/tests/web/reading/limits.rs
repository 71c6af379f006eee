//! Each limit refuses a body as soon as it is passed, however long the body would go on.

use std::cell::Cell;
use std::iter;

use binder_core::{Bindable, Values};
use binder_web::{Input, Problem, Setup};
use futures_util::{FutureExt, stream};

use super::{assert_refused, listed};
use crate::multipart::{JSON, MULTIPART, URLENCODED, file, form, part, text};

const KIB: usize = 1024;
const MIB: usize = KIB * KIB;

#[derive(Bindable, Debug)]
struct Tree {
    name: Option<String>,
    children: Vec<Self>,
}

fn read(
    setup: Setup,
    content_type: &str,
    chunks: impl Iterator<Item = Vec<u8>>,
) -> Result<Input, Problem> {
    let binders = setup.binder::<Tree>(|binder| binder).build().unwrap();
    let request = http::Request::post("/").header("content-type", content_type);
    let (head, body) = request.body(stream::iter(chunks.map(Ok))).unwrap().into_parts();
    Input::read(&binders, head, Values::new(), body).now_or_never().unwrap()
}

/// Sends `start` and then `filler` for ever. The refusal must come within `most` bytes of filler.
#[track_caller]
fn assert_stopped(content_type: &str, start: &[u8], filler: &[u8], cause: &str, most: usize) {
    let (chunk, sent) = (filler.repeat(KIB / filler.len()), Cell::new(0));
    let endless = iter::repeat(chunk).inspect(|chunk| sent.set(sent.get() + chunk.len()));
    let problem = read(Setup::new(), content_type, iter::once(start.to_vec()).chain(endless));

    let problem = problem.unwrap_err();
    assert_eq!(problem.status(), 413, "{problem}");
    assert!(problem.to_string().contains(cause), "{problem}");
    assert!(sent.get() <= most + 2 * KIB, "{} bytes were read", sent.get());
}

#[test]
fn endless_text_is_stopped() {
    assert_stopped(URLENCODED, b"name=", b"a", "max_text", 2 * MIB);
    assert_stopped(JSON, b"", b"[", "max_text", 2 * MIB);
    assert_stopped(MULTIPART, &text("name", ""), b"a", "max_text", 2 * MIB);
    let json = part("name=a\r\nContent-Type: application/json", "");
    assert_stopped(MULTIPART, &json, b" ", "max_text", 2 * MIB);
}

#[test]
fn an_endless_file_is_stopped() {
    assert_stopped(MULTIPART, &file("a", "a", ""), &[0; KIB], "max_request", 64 * MIB);
}

#[test]
fn endless_parts_are_stopped() {
    let (empty, upload, unchosen) = (text("", ""), file("a", "a", ""), file("a", "", ""));
    assert_stopped(MULTIPART, b"", &empty, "max_values", 10_000 * empty.len());
    assert_stopped(MULTIPART, b"", &unchosen, "max_values", 10_000 * unchosen.len());
    assert_stopped(MULTIPART, b"", &upload, "max_files", 100 * upload.len());
    let unnamed = file("a", "", "x");
    assert_stopped(MULTIPART, b"", &unnamed, "max_files", 100 * unnamed.len());

    let mixed = part("name=a\r\nContent-Type: multipart/mixed; boundary=in", "");
    let inner = b"--in\r\nContent-Disposition: file; filename=a\r\n\r\n\r\n";
    assert_stopped(MULTIPART, &mixed, inner, "max_files", 100 * inner.len());
}

#[test]
fn endless_framing_is_stopped() {
    let most = 16 * KIB;
    assert_stopped(MULTIPART, b"", b"preamble", "filler", most);
    assert_stopped(MULTIPART, b"--edge", b" ", "filler", most);
    assert_stopped(MULTIPART, b"--edge\r\nContent-Disposition: ", b"a", "headers", most);
    assert_stopped(MULTIPART, b"--edge\r\n", b"A: b\r\n", "headers", most);
    assert_stopped(MULTIPART, &form(&[]), b"epilogue", "filler", most);
}

#[test]
fn a_limit_admits_exactly_its_value() {
    let status = |setup, content_type, body: &[u8]| {
        read(setup, content_type, iter::once(body.to_vec()))
            .map_or_else(|p| p.status().as_u16(), |_| 200)
    };
    let files = form(&[file("a", "a", "1"), file("b", "b", "2"), file("c", "", "")]);
    for (less, expected) in [(0, 200), (1, 413)] {
        assert_eq!(status(Setup::new().max_text(6 - less), URLENCODED, b"name=a"), expected);
        assert_eq!(status(Setup::new().max_text(2 - less), JSON, b"{}"), expected);
        let name = form(&[text("name", "a")]);
        assert_eq!(status(Setup::new().max_text(6 - less), MULTIPART, &name), expected);
        assert_eq!(status(Setup::new().max_files(2 - less), MULTIPART, &files), expected);
        let setup = Setup::new().max_request((files.len() - less) as u64);
        assert_eq!(status(setup, MULTIPART, &files), expected);
    }
}

fn in_every_format(pairs: &[(String, &str)]) -> [(&'static str, Vec<u8>); 3] {
    let join = |pair: fn(&(String, &str)) -> String, by| {
        pairs.iter().map(pair).collect::<Vec<_>>().join(by)
    };
    [
        (URLENCODED, join(|(name, value)| format!("{name}={value}"), "&").into()),
        (JSON, format!("{{{}}}", join(|(name, value)| format!("{name:?}:{value:?}"), ",")).into()),
        (MULTIPART, form(&pairs.iter().map(|(name, value)| text(name, value)).collect::<Vec<_>>())),
    ]
}

fn bind(setup: Setup, content_type: &str, body: Vec<u8>) -> Result<Tree, Problem> {
    read(setup, content_type, iter::once(body))?.valid()
}

#[test]
fn too_many_values_are_too_large_in_every_format() {
    for (content_type, body) in in_every_format(&vec![("name".to_owned(), "a"); 10_001]) {
        // JSON is bounded by its bytes alone, until the program sets a limit.
        let setup = match content_type {
            JSON => {
                assert!(bind(Setup::new(), JSON, body.clone()).is_ok());
                Setup::new().max_values(10_000)
            }
            _ => Setup::new(),
        };
        let problem = bind(setup, content_type, body.clone()).unwrap_err();
        assert_eq!(problem.status(), 413, "{content_type}");
        assert!(problem.to_string().contains("max_values"), "{problem}");

        let raised = Setup::new().binder::<Tree>(|binder| binder.max_values(10_001));
        assert_eq!(bind(raised, content_type, body).unwrap().name.as_deref(), Some("a"));
    }
}

#[test]
fn json_is_read_no_further_than_max_values() {
    let binders = Setup::new().max_values(2).build().unwrap();
    let status = |json: &str| binders.read_bytes(JSON, json.as_bytes()).unwrap_err().status();
    assert_eq!(status("[1, 2, oops"), 400);
    assert_eq!(status("[1, 2, 3, oops"), 413);
}

#[test]
fn the_limits_on_a_name_are_field_errors_in_every_format() {
    for (name, setting) in [
        ("children[0].".repeat(17) + "name", "max_depth"),
        ("n".repeat(1025), "max_name_length"),
        (format!("children[{}0].name", u64::MAX), "grow_limit"),
    ] {
        for (content_type, body) in in_every_format(&[(name.clone(), "a")]) {
            let problem = bind(Setup::new(), content_type, body).unwrap_err();
            assert_eq!(problem.status(), 422, "{content_type}");
            assert!(listed(problem.result())[0].ends_with("limitExceeded"), "{problem}");
            assert!(problem.to_string().contains(setting), "{problem}");
        }
    }
}

#[test]
fn deep_json_is_refused_without_overflowing_the_stack() {
    let deep = "[".repeat(200_000) + "12345678901234567890" + &"]".repeat(200_000);
    assert_refused(JSON, &deep, 400, "recursion limit");
    assert_refused(JSON, "[".repeat(128) + &"]".repeat(128), 400, "recursion limit");
    assert!(binder_web::read_bytes(JSON, ("[".repeat(127) + &"]".repeat(127)).as_bytes()).is_ok());
    assert_refused(URLENCODED, &deep, 415, "JSON");
    assert_refused(JSON, r#"{"a":"#.repeat(200_000), 400, "recursion limit");
}
