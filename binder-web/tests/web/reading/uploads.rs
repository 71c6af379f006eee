//! What a file binds to, and where it is kept.

use std::io::{ErrorKind, Read};

use binder_core::{Bindable, Binder};
use binder_web::{Setup, UploadedFile, read_bytes};

use super::{bound, errors};
use crate::multipart::{MULTIPART, file, form, part, text};

#[derive(Bindable)]
struct One {
    file: UploadedFile,
}

#[test]
fn a_file_binds_to_bytes_or_text() {
    #[derive(Bindable)]
    struct Contents {
        bytes: Vec<u8>,
        optional: Option<Vec<u8>>,
        several: Vec<Vec<u8>>,
        texts: Vec<String>,
    }

    let contents: Contents = bound(
        MULTIPART,
        form(&[
            file("bytes", "a", b"\0\xFF\r\n"),
            file("optional", "b", ""),
            file("several", "c", "1"),
            file("several", "d", "2"),
            file("texts", "e", "\u{feff}Zoë\r\n"),
            file("texts", "f", b"\xFF\xFEZ\0o\0\xEB\0"),
            part("name=texts; filename=g\r\nContent-Type: text/plain; charset=latin1", b"Zo\xEB"),
        ]),
    );
    assert_eq!(contents.bytes, b"\0\xFF\r\n");
    assert_eq!(contents.optional, Some(Vec::new()));
    assert_eq!(contents.several, [b"1", b"2"]);
    assert_eq!(contents.texts, ["Zoë\r\n", "Zoë", "Zoë"]);

    let not_text = form(&[file("texts", "a", b"\xFF")]);
    assert_eq!(errors::<Contents>(MULTIPART, not_text), ["texts: invalidEncoding"]);
}

#[test]
fn a_binary_part_needs_no_file_name() {
    let binary = part("name=file\r\nContent-Type: Image/PNG; charset=binary", b"\x89PNG");
    let file = bound::<One>(MULTIPART, form(&[binary])).file;
    assert_eq!((file.file_name(), file.content_type(), file.size()), ("", Some("image/png"), 4));
}

#[test]
fn an_unchosen_file_is_missing_and_keeps_a_stored_one() {
    #[derive(Bindable)]
    struct Profile {
        photo: Option<UploadedFile>,
        thumbnail: Vec<u8>,
    }

    assert_eq!(errors::<One>(MULTIPART, form(&[file("file", "", "")])), ["file: required"]);

    let chosen = form(&[file("photo", "me.png", "x"), file("thumbnail", "t.png", "y")]);
    let mut profile: Profile = bound(MULTIPART, chosen);
    let unchosen = form(&[file("photo", "", ""), file("thumbnail", "", "")]);
    let result = Binder::new().bind(&mut profile, read_bytes(MULTIPART, &unchosen).unwrap());
    assert_eq!((result.error_count(), result.changed().len()), (0, 0));
    assert_eq!(profile.photo.unwrap().file_name(), "me.png");
    assert_eq!(profile.thumbnail, b"y");
}

#[test]
fn an_unchosen_file_keeps_its_place_among_others() {
    #[derive(Bindable)]
    struct Row {
        file: Option<UploadedFile>,
        label: String,
    }
    #[derive(Bindable)]
    struct Album {
        rows: Vec<Row>,
        slots: Vec<Option<UploadedFile>>,
    }

    let album: Album = bound(
        MULTIPART,
        form(&[
            file("rows[][file]", "", ""),
            text("rows[][label]", "a"),
            file("rows[][file]", "b.png", "x"),
            text("rows[][label]", "b"),
            file("slots", "", ""),
            file("slots", "c.png", "x"),
        ]),
    );
    let rows: Vec<_> = album.rows.iter().map(|row| (&*row.label, row.file.is_some())).collect();
    assert_eq!(rows, [("a", false), ("b", true)]);
    assert_eq!(album.slots.iter().map(Option::is_some).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn files_that_outgrow_memory_are_on_disk_until_dropped() {
    let directory = tempfile::tempdir().unwrap();
    let stored = || directory.path().read_dir().unwrap().count();
    let binders = Setup::new().file_memory(50_000).temp_dir(directory.path()).build().unwrap();

    let large: Vec<u8> = (0..100_000_u32).map(|i| (i % 251) as u8).collect();
    let parts = [
        file("file", "large", &large),
        file("unknown", "fits", [0; 30_000]),
        file("unknown", "does not fit beside it", [0; 30_000]),
    ];
    let values = binders.read_bytes(MULTIPART, &form(&parts)).unwrap();
    assert_eq!(stored(), 2);

    let file = Binder::<One>::new().construct(values).into_result().unwrap().file;
    assert_eq!(stored(), 1);
    let mut streamed = Vec::new();
    file.open().unwrap().read_to_end(&mut streamed).unwrap();
    assert!(streamed == large && file.bytes().unwrap() == large && file.size() == 100_000);
    drop(file);
    assert_eq!(stored(), 0);

    assert!(binders.read_bytes(MULTIPART, &parts.concat()).is_err());
    assert_eq!(stored(), 0);
}

#[test]
fn a_failure_of_storage_is_the_servers_and_shows_no_path() {
    let directory = tempfile::tempdir().unwrap();
    let binders = Setup::new().file_memory(0).temp_dir(directory.path()).build().unwrap();
    drop(directory);

    let error = binders.read_bytes(MULTIPART, &form(&[file("file", "a", "x")])).unwrap_err();
    assert_eq!(
        (error.status().as_u16(), &*error.to_string()),
        (500, "The upload could not be stored")
    );
    assert!(std::error::Error::source(&error).is_some());
}

#[test]
fn saving_never_overwrites() {
    let directory = tempfile::tempdir().unwrap();
    let upload = |content| bound::<One>(MULTIPART, form(&[file("file", "../a.txt", content)])).file;
    let path = directory.path().join(upload("").safe_file_name());

    upload("first").save(&path).unwrap();
    assert_eq!(upload("second").save(&path).unwrap_err().kind(), ErrorKind::AlreadyExists);
    assert_eq!(std::fs::read(directory.path().join("a.txt")).unwrap(), b"first");
}

#[test]
fn reject_nul_covers_the_name_and_the_text_of_a_file_but_not_its_bytes() {
    #[derive(Bindable)]
    struct Post {
        title: Option<String>,
        photo: Option<UploadedFile>,
        scans: Vec<UploadedFile>,
        body: Option<String>,
        raw: Vec<u8>,
    }
    let binders = Setup::new().reject_nul(true).binder::<Post>(|post| post).build().unwrap();
    let refused = |parts: &[Vec<u8>]| {
        let values = binders.read_bytes(MULTIPART, &form(parts)).unwrap();
        super::listed(binders.get::<Post>().unwrap().construct(values).result())
    };
    let nul_in_name = |name| part(format!("name={name}; filename*=UTF-8''a%00.png"), "x");

    assert_eq!(refused(&[text("title", "a\0b")]), ["title: nulCharacter"]);
    assert_eq!(refused(&[nul_in_name("photo")]), ["photo: nulCharacter"]);
    assert_eq!(refused(&[file("scans", "a", ""), nul_in_name("scans")]), ["scans: nulCharacter"]);
    assert_eq!(refused(&[file("body", "a", "a\0b")]), ["body: nulCharacter"]);
    // In UTF-16 a zero byte is half of a character.
    let binary =
        [file("photo", "a", "\0"), file("raw", "b", "\0"), file("body", "c", b"\xFF\xFEa\0")];
    assert_eq!(refused(&binary), [""; 0]);
    assert_eq!(errors::<Post>(MULTIPART, form(&[nul_in_name("photo")])), [""; 0]);
}

#[test]
fn the_text_of_a_file_is_cleaned() {
    #[derive(Bindable)]
    struct Note {
        #[bind(clean = str::to_uppercase)]
        texts: Vec<String>,
    }
    let note: Note = bound(MULTIPART, form(&[file("texts", "a", "one"), text("texts", "two")]));
    assert_eq!(note.texts, ["ONE", "TWO"]);
}
