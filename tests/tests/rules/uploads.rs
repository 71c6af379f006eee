//! The rules for files, on a stand-in for `binder-web`'s upload.

use binder_core::__private::Upload;
use binder_core::{Bindable, Binder};

use crate::table;

/// Written as `name|content type|size`.
#[derive(Bindable)]
#[bind(from_str)]
pub(crate) struct File(Vec<String>);

impl std::str::FromStr for File {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        Ok(Self(text.split('|').map(str::to_owned).collect()))
    }
}

impl std::fmt::Display for File {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.file_name())
    }
}

impl Upload for File {
    fn file_name(&self) -> &str {
        &self.0[0]
    }

    fn content_type(&self) -> Option<&str> {
        self.0.get(1).map(String::as_str)
    }

    fn size(&self) -> u64 {
        self.0[2].parse().unwrap()
    }
}

#[test]
fn size() {
    table!(Option<File>, #[check(file_size(min = 1, max = 2 * 1024))], "file_size",
        good: ["a||1", "a||2048", ""], bad: ["a||0", "a||2049"]);

    #[derive(Bindable)]
    struct Form {
        #[check(each(file_size(max = 2 << 20), file_size(max = 5_000_000), file_size(max = 1500)))]
        scans: Vec<File>,
    }
    let bound = Binder::<Form>::new().construct([("scans", "a||9000000")]);
    let messages: Vec<_> = bound.result().field_errors().map(|error| error.message()).collect();
    let expected =
        ["2 MiB", "5 MB", "1500 B"].map(|size| format!("Scans must be a file of at most {size}"));
    assert_eq!(messages, expected);
}

#[test]
fn bounds_may_be_past_32_bits() {
    table!(File, #[check(file_size(min = 1, max = 1 << 40))], "file_size",
        good: ["a||1", "a||1099511627776"], bad: ["a||0", "a||1099511627777"]);
    table!(File, #[check(file_size(min = 3 * 1024 * 1024 * 1024, max = 5_000_000_000))], "file_size",
        good: ["a||3221225472"], bad: ["a||3221225471", "a||5000000001"]);
    table!(String, #[check(length(min = 1, max = 1 << 31))], "length", good: ["a"], bad: [""]);
}

#[test]
fn extension() {
    table!(File, #[check(extension("png", ".tar.gz"))], "extension",
        good: ["a.png", "A.PNG", "日本.tar.gz"], bad: ["png", "apng", "a.png.exe", "a.gz", "a.png.", "日本"]);
}

#[test]
fn content_type() {
    table!(File, #[check(content_type("image/*", "application/pdf"))], "content_type",
        good: ["a|image/png", "a|Application/PDF ; x=y"],
        bad: ["a", "a|", "a|image", "a|imagery/png", "a|application/pdfx", "a|text/plain;image/png"]);
    table!(File, #[check(content_type = "text/plain")], "content_type", good: ["a"], bad: ["a|text/html"]);
}
