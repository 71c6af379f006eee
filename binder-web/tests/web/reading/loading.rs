//! Binding runs on the executor, so it must not read from the disk.
//!
//! These tests take the temporary files away just before binding. Only what was loaded survives.

use std::fs;
use std::path::Path;

use axum::body::Body;
use axum::extract::FromRequest;
use binder_core::{Bindable, formatter};
use binder_web::{Input, Setup, UploadedFile, Valid};
use http::Request;

use super::listed;
use crate::multipart::{MULTIPART, file, form, text};

#[derive(Bindable)]
struct Contents {
    first: Option<char>,
    #[bind(alias = "data")]
    bytes: Option<Vec<u8>>,
    texts: Vec<String>,
    rows: Vec<Self>,
}

#[derive(Bindable)]
struct Kept {
    bytes: UploadedFile,
}

fn remove_files(directory: &Path) {
    let removed = directory.read_dir().unwrap().map(|file| fs::remove_file(file.unwrap().path()));
    assert_ne!(removed.map(Result::unwrap).count(), 0);
}

fn request(setup: Setup, directory: &Path, parts: &[Vec<u8>]) -> Request<Body> {
    let binders = setup.file_memory(0).temp_dir(directory).build().unwrap();
    let request = Request::post("/").header("content-type", MULTIPART).extension(binders);
    request.body(form(parts).into()).unwrap()
}

#[tokio::test]
async fn valid_has_read_bytes_and_text_before_it_binds() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().to_owned();
    let setup = Setup::new().binder::<Kept>(|kept| kept).binder::<Contents>(move |contents| {
        let path = path.clone();
        let remove = move |text: &str| {
            remove_files(&path);
            text.parse()
        };
        contents.convert::<char>(formatter(remove, char::to_string))
    });
    let parts = [
        text("first", "x"),
        file("bytes", "a", b"\0\xFF"),
        file("texts", "b", "one"),
        file("texts[]", "c", "two"),
        file("rows[][data]", "d", "three"),
    ];
    let request = request(setup, directory.path(), &parts);

    let Valid(contents) = Valid::<Contents>::from_request(request, &()).await.unwrap();
    assert_eq!(contents.bytes.unwrap(), b"\0\xFF");
    assert_eq!(contents.texts, ["one", "two"]);
    assert_eq!(contents.rows[0].bytes.as_deref(), Some(&b"three"[..]));
}

#[tokio::test]
async fn input_has_read_what_the_set_ups_types_will_want() {
    let directory = tempfile::tempdir().unwrap();
    let setup = Setup::new().binder::<Contents>(|contents| contents);
    let parts = ["bytes", "old.bytes", "new[bytes]"].map(|name| file(name, "a", name));
    let input = Input::from_request(request(setup, directory.path(), &parts), &()).await.unwrap();
    remove_files(directory.path());

    for (input, expected) in [
        (&input, "bytes"),
        (&input.under("old", "."), "old.bytes"),
        (&input.under("new", "."), "new[bytes]"),
    ] {
        assert_eq!(input.valid::<Contents>().unwrap().bytes.unwrap(), expected.as_bytes());
    }
}

#[tokio::test]
async fn input_leaves_on_disk_what_may_stay_a_file() {
    let directory = tempfile::tempdir().unwrap();
    let setup = Setup::new().binder::<Contents>(|contents| contents).binder::<Kept>(|kept| kept);
    let request = request(setup, directory.path(), &[file("bytes", "a", "large")]);
    let input = Input::from_request(request, &()).await.unwrap();
    assert_eq!(input.valid::<Kept>().unwrap().bytes.bytes().unwrap(), b"large");

    remove_files(directory.path());
    assert_eq!(listed(input.submitted::<Contents>().unwrap().result()), ["bytes: typeMismatch"]);
}
