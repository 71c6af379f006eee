use binder_core::Bindable;

#[derive(Bindable)]
struct Form {
    #[check(length, length(mni = 1), length(min = 1, min = 2), length(equal = 1, max = 2))]
    a: String,
    #[check(range(min = 1, exclusive_min = 1), multiple_of(0), one_of())]
    b: u8,
    #[check(email("x"), ip(v5), contains("a", "b"), ascii(code = 1), url(groups()))]
    c: String,
    #[check(equals(nobody), equals(d), not_blank(when = c), each())]
    d: String,
    #[check(content_type("png"), extension("png, jpg"))]
    e: String,
    #[check]
    f: String,
}

fn main() {}
