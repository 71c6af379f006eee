//! The rules for text.

use binder_core::Bindable;

use crate::{NONE, errors, messages, table};

#[test]
fn length_counts_characters_by_default() {
    table!(String, #[check(length(min = 2, max = 3))], "length",
        good: ["ab", "abc", "日本語", "😀😀😀"], bad: ["", "a", "é", "😀", "abcd", "日本語学"]);
    table!(Box<str>, #[check(length(equal = 2))], "length", good: ["ab", "äö"], bad: ["ä", "abc"]);
}

#[test]
fn length_counts_other_units() {
    table!(String, #[check(length(bytes, max = 3))], "length", good: ["abc", "日"], bad: ["äö"]);
    table!(String, #[check(length(utf16, max = 2))], "length", good: ["日本", "😀"], bad: ["😀a"]);
    table!(String, #[check(length(max = 1, graphemes))], "length",
        good: ["e\u{301}", "👨‍👩‍👧", "🇩🇪"], bad: ["ab", "🇩🇪🇫🇷"]);
}

#[test]
fn length_counts_elements_and_takes_constants() {
    const MOST: usize = 2;
    #[derive(Bindable)]
    struct Form {
        #[check(length(min = 1, max = MOST))]
        tags: Vec<String>,
        #[check(length(max = MOST - 1))]
        attrs: std::collections::HashMap<String, u8>,
    }
    assert_eq!(errors::<Form>("tags=abc&attrs[a]=1"), NONE);
    assert_eq!(errors::<Form>(""), ["tags: length"]);
    assert_eq!(
        errors::<Form>("tags=a&tags=b&tags=c&attrs[a]=1&attrs[b]=2"),
        ["tags: length", "attrs: length"]
    );
}

#[test]
fn email() {
    let (local, label) = ("a".repeat(64), "b".repeat(63));
    let longest = format!("{local}@{label}.{label}.{}", "c".repeat(61));
    table!(String, #[check(email)], "email",
        good: [
            "ada@example.com", "a@b", "first.last+tag@sub.example.co.uk", "o'brien@x-y.ie",
            "!#$%&'*+-/=?^_`{|}~@example.com", "ada@münchen.de", "ada@例子.中国", "ada@हिन्दी.भारत",
            "ada@xn--mnchen-3ya.de", &longest,
        ],
        bad: [
            "", "no", "@example.com", "ada@", "a@@b", "a@b@c", "a b@c.de", " a@b.de", "a@b.de\n",
            ".a@b.de", "a.@b.de", "a..b@c.de", "a@.de", "a@b.", "a@b..de", "a@-b.de", "a@b-.de",
            "a@b_c.de", "\"a b\"@c.de", "a@[127.0.0.1]", "Ada <a@b.de>", "jörg@b.de", "a@ü..de",
            "a@ü\u{200b}.de", "a@ü.de\u{a0}", "a@b.de,c@d.de", &format!("{local}a@b.de"),
            &format!("a@{label}b.de"), &format!("{longest}c"),
        ],
    );
}

#[test]
fn url() {
    table!(String, #[check(url)], "url",
        good: ["https://example.com/a?b#c", "mailto:ada@example.com", "http://[::1]:80/"],
        bad: ["", "example.com", "/path", "http://", " https://a.b", "https://a.b/c d", "ht\ntp://a.b"]);
    table!(String, #[check(url(schemes("http", "https")))], "url",
        good: ["HTTPS://example.com"], bad: ["javascript:alert(1)", "ftp://example.com"]);
    table!(url::Url, #[check(url(schemes = "https"))], "url", good: ["https://a.b"], bad: ["http://a.b"]);
}

#[test]
fn ip() {
    table!(String, #[check(ip)], "ip", good: ["192.0.2.1", "::1"], bad: ["", "192.0.2", "256.0.0.1"]);
    table!(String, #[check(ip(v4))], "ip", good: ["192.0.2.1"], bad: ["::1", "192.0.2.01"]);
    table!(String, #[check(ip(v6))], "ip", good: ["2001:db8::1"], bad: ["192.0.2.1", "[::1]"]);
}

#[test]
fn a_pattern_must_match_the_whole_text() {
    table!(String, #[check(pattern("[A-Z]{2}-[0-9]+"))], "pattern",
        good: ["AB-1"], bad: ["", "xAB-1", "AB-1x", "AB-1\n", "ab-1"]);
    table!(String, #[check(pattern = "a|ab")], "pattern", good: ["a", "ab"], bad: ["ax", "xab"]);
    table!(String, #[check(pattern("(?m)^a$"))], "pattern", good: ["a"], bad: ["a\nb", "b\na"]);
    table!(String, #[check(pattern("(?xi) a b # two letters"))], "pattern", good: ["Ab"], bad: ["abc"]);
    // Larger than the regex crate's default limit.
    table!(String, #[check(pattern(r"\w{1,300}"))], "pattern", good: ["é"], bad: ["-"]);
}

#[test]
fn parts_and_characters() {
    const SUFFIX: &str = ".rs";
    table!(String, #[check(not_blank)], "not_blank", good: [" a "], bad: ["", " \t\n", "\u{a0}\u{3000}"]);
    table!(String, #[check(contains("@"))], "contains", good: ["a@b"], bad: ["ab"]);
    table!(String, #[check(prefix = "SKU-")], "prefix", good: ["SKU-1"], bad: ["sku-1", "1SKU-"]);
    table!(String, #[check(suffix(SUFFIX))], "suffix", good: ["a.rs"], bad: [".rs.a"]);
    table!(String, #[check(ascii)], "ascii", good: ["", "a b~"], bad: ["é"]);
    table!(String, #[check(alphanumeric)], "alphanumeric", good: ["", "a1", "é日"], bad: ["a b", "a_"]);
}

#[test]
fn credit_card() {
    table!(String, #[check(credit_card)], "credit_card",
        good: ["4111111111111111", "4111 1111 1111 1111", "3782-822463-10005", "5555555555554444"],
        bad: ["", "4111111111111112", "59", "0000000000000000", "4111x111111111111", "00004111111111111111"]);
}

#[test]
fn sentences_get_their_plurals_right() {
    #[derive(Bindable)]
    struct Form {
        #[check(length(min = 1))]
        name: String,
        #[check(length(min = 3, max = 32))]
        user_name: String,
        #[check(length(min = 1), length(min = 2))]
        items: Vec<u8>,
    }
    let expected = [
        "Name must be at least 1 character long",
        "User name must be 3 to 32 characters long",
        "Items must have at least 1 entry",
        "Items must have at least 2 entries",
    ];
    assert_eq!(messages::<Form>("name=&user_name=ab"), expected);
}
