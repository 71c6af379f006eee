//! The syntax of multipart bodies.

use binder_core::{Bindable, Values};
use binder_web::{Input, Setup, UploadedFile, read_bytes};
use futures_util::{FutureExt, stream};

use super::{assert_refused, bound};
use crate::captures;
use crate::multipart::{MULTIPART, file, form, part, text};

#[derive(Bindable)]
struct Upload {
    file: UploadedFile,
}

#[test]
fn file_names_are_read_as_clients_write_them() {
    for (parameters, expected) in [
        (r#"name="file"; filename="a %22b%22%0D%0A.txt""#, "a \"b\"\r\n.txt"),
        (r#"name="file"; filename="100%25 %41.txt""#, "100%25 %41.txt"),
        (r#"filename="a; name=b.txt"; name="file""#, "a; name=b.txt"),
        (r#"name="file"; filename="\\host\share\""#, r"\\host\share\"),
        (r#"name="file"; filename="a \"b\" c\\d""#, r#"a "b" c\d"#),
        (r#"NAME = file ; FileName=plain.txt"#, "plain.txt"),
        (r#"name=file; filename="=?utf-8?B?w6k=?="; filename*=utf-8''%C3%A9"#, "é"),
    ] {
        let upload: Upload = bound(MULTIPART, form(&[part(parameters, "x")]));
        assert_eq!(upload.file.file_name(), expected, "{parameters}");
    }
}

#[test]
fn a_shift_jis_name_may_end_in_the_byte_of_a_backslash() {
    let named = part(b"name=\"file\"; filename=\"\x95\x5C\"", "x");
    let upload: Upload = bound(MULTIPART, form(&[named, text("_charset_", "Shift_JIS")]));
    assert_eq!(upload.file.file_name(), "表");
}

#[test]
fn a_preamble_padding_and_an_epilogue_are_skipped() {
    let body = "\u{feff}Hello\r\n--edge \t\r\ncontent-disposition: form-data; name=a\r\n\r\n1\r\n--edge--\r\nBye";
    let values = read_bytes(MULTIPART, body.as_bytes()).unwrap();
    assert_eq!(values.iter().collect::<Vec<_>>(), [("a", Some("1"))]);
}

#[test]
fn a_form_with_no_entries_is_only_a_closing_boundary() {
    assert!(read_bytes(MULTIPART, &form(&[])).unwrap().is_empty());
}

#[test]
fn other_headers_of_a_part_are_ignored() {
    let body = form(&[part("name=a\r\nContent-Length: 1\r\nContent-Encoding: gzip", "123")]);
    assert_eq!(read_bytes(MULTIPART, &body).unwrap().get("a"), Some("123"));
}

#[test]
fn a_malformed_body_is_refused_with_its_cause() {
    let clean = String::from_utf8(form(&[text("a", "1")])).unwrap();
    assert_refused("multipart/form-data", &clean, 400, "boundary parameter");
    assert_refused(&format!("{MULTIPART}{}", "e".repeat(253)), &clean, 400, "1 to 256 bytes");
    assert_refused("multipart/form-data; boundary=other", &clean, 400, "boundary other");
    assert_refused(MULTIPART, "", 400, "boundary edge");
    assert_refused(MULTIPART, clean.replace("\r\n", "\n"), 400, "CRLF");
    assert_refused(MULTIPART, clean.replace("name=", "title="), 400, "no name");
    assert_refused(MULTIPART, clean.replace("Disposition:", "Disposition"), 400, "headers");
    assert_refused(MULTIPART, form(&[file("a", "\x1B$BI=\x1B(B", "x")]), 400, "headers");

    let encoded = part("name=a\r\nContent-Transfer-Encoding: BASE64", "MQ==");
    assert_refused(MULTIPART, form(&[encoded]), 415, "base64");

    let no_content = b"--edge\r\nContent-Disposition: form-data; name=a\r\n\r\n".to_vec();
    assert_refused(MULTIPART, form(&[no_content, text("b", "1")]), 400, "line of its own");

    let inner = "--in\r\nContent-Type: multipart/mixed; boundary=deep\r\n\r\n--deep--\r\n--in--";
    let nested = part("name=a\r\nContent-Type: multipart/mixed; boundary=in", inner);
    assert_refused(MULTIPART, form(&[nested]), 400, "nested");
}

#[test]
fn a_body_that_is_cut_off_anywhere_is_refused() {
    let body = form(&[text("a", "1"), file("b", "b.txt", "22")]);
    let complete = body.len() - "\r\n".len();
    for length in 0..complete {
        assert_eq!(read_bytes(MULTIPART, &body[..length]).unwrap_err().status(), 400, "{length}");
    }
    assert_eq!(read_bytes(MULTIPART, &body[..complete]).unwrap().len(), 2);
}

#[test]
fn a_body_may_arrive_in_chunks_of_any_size() {
    let binders = Setup::new().file_memory(8).build().unwrap();
    for capture in captures::all() {
        let Some(content_type) = capture.content_type.as_ref().filter(|c| c.starts_with("multi"))
        else {
            continue;
        };
        for size in [1, 7, 64] {
            let chunks: Vec<_> = capture.body().chunks(size).map(|c| Ok(c.to_vec())).collect();
            let request = http::Request::post("/").header("content-type", content_type);
            let (head, body) = request.body(stream::iter(chunks)).unwrap().into_parts();
            let input = Input::read(&binders, head, Values::new(), body).now_or_never().unwrap();
            capture.check(&captures::bind(&capture.id, input.unwrap().values().clone()));
        }
    }
}

#[test]
fn a_json_part_is_json_but_a_json_file_is_a_file() {
    #[derive(Bindable)]
    struct Row {
        note: Option<String>,
        scan: Option<UploadedFile>,
    }
    #[derive(Bindable)]
    struct Import {
        rows: Vec<Row>,
        file: UploadedFile,
    }

    let import: Import = bound(
        MULTIPART,
        form(&[
            part(
                "name=rows\r\nContent-Type: application/json",
                r#"[{"note": "a\r\nb"}, {"note": ""}]"#,
            ),
            file("rows[1].scan", "scan.png", "x"),
            part("name=file; filename=data.json\r\nContent-Type: application/json", "{oops"),
        ]),
    );
    let rows: Vec<_> =
        import.rows.iter().map(|row| (row.note.as_deref(), row.scan.is_some())).collect();
    assert_eq!(rows, [(Some("a\r\nb"), false), (Some(""), true)]);
    assert_eq!(import.file.bytes().unwrap(), b"{oops");
}
