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
fn an_email_domain_is_one_that_uts_46_accepts() {
    table!(String, #[check(email)], "email",
        good: [
            "a@မြန်မာ.mm", "a@ខ្មែរ.kh", "a@བོད་ཡིག.cn", "a@ไทย.ไทย", "a@தமிழ்.இந்தியா", "a@faß.de",
            "a@MÜNCHEN.de", "a@mu\u{308}nchen.de", "a@例子。中国", "a@col·legi.cat", "a@☃.net",
            "a@\u{2764}\u{fe0f}.ws", "a@مثال.إختبار", "a@نامه\u{200c}ای.ir", "a@ශ්\u{200d}රී.lk",
        ],
        bad: [
            // A mark first, hyphens at the ends, an empty label, and what maps to forbidden ASCII.
            "a@\u{308}u.de", "a@-ü.de", "a@ü-.de", "a@ü.de.", "a@ü。。de", "a@ü_b.de", "a@ü＠b.de",
            "a@ü／b.de", "a@⑴.de",
            // A joiner out of place, mixed directions, private use, and bad Punycode.
            "a@ü\u{200d}b.de", "a@aא.de", "a@\u{e000}.de", "a@ü.xn--0.de",
            // UTS 46 drops these, but they would be stored.
            "a@ex\u{ad}ample.de", "a@\u{feff}b.de", "a@b\u{2060}.de",
            // 60 characters, but more than 63 bytes as Punycode.
            &format!("a@{}ü.de", "b".repeat(59)),
        ],
    );
}

#[test]
fn not_blank_needs_something_visible() {
    table!(String, #[check(not_blank)], "not_blank",
        good: ["\u{200b}a", ".", "\u{2801}", "한", "👨‍👩‍👧", "\u{301}", "\u{6dd}", "\u{fffd}"],
        bad: [
            "\u{200b}", "\u{200c}\u{200d}", "\u{feff}", "\u{ad}", "\u{2060}", "\u{202e}", "\u{180e}",
            "\u{3164}", "\u{115f}\u{1160}", "\u{ffa0}", "\u{2800}", "\u{1d159}", "\u{34f}", "\u{17b4}",
            "\u{fe0f}", "\u{e0041}", "\u{fff9}", "\0", "\u{1b}\u{7f}\u{9f}", " \u{200b}\n\u{3164}\u{2028}",
        ],
    );
}

#[test]
fn alphanumeric_takes_the_marks_of_a_letter() {
    table!(String, #[check(alphanumeric)], "alphanumeric",
        good: [
            "हिन्दी", "தமிழ்", "မြန်မာ", "น้ำ", "ខ្មែរ", "שָׁלוֹם", "e\u{301}1", "Vie\u{323}\u{302}t",
            "葛\u{e0100}", "१२३",
        ],
        bad: ["\u{301}", "\u{301}e", "\u{94d}", "\u{93f}", "a1\u{301}", "1\u{fe0f}\u{20e3}", "é \u{301}"],
    );
}

#[test]
fn alphanumeric_refuses_invisible_letters_and_marks() {
    table!(String, #[check(alphanumeric)], "alphanumeric",
        good: ["한글", "ᠠ\u{180b}"],
        bad: ["\u{3164}", "a\u{ffa0}", "\u{115f}\u{1160}", "\u{13441}", "a\u{34f}", "a\u{fe0f}"],
    );
}

#[test]
fn alphanumeric_takes_joiners_only_where_they_spell_a_word() {
    table!(String, #[check(alphanumeric)], "alphanumeric",
        good: [
            "می\u{200c}خواهم", "کار\u{200c}ها", "क्\u{200d}ष", "क्\u{200c}ष", "ශ්\u{200d}රී",
            "অ্যাপ", "র\u{200d}্যাব", "গ\u{200c}ু", "അവന്\u{200d}",
        ],
        bad: [
            "\u{200c}", "\u{200d}", "ad\u{200d}min", "ad\u{200c}min", "admin\u{200c}", "日\u{200d}本",
            "\u{200c}می", "می\u{200c}", "می\u{200c}\u{200c}خ", "می\u{200c}a", "क्\u{200d}\u{200d}ष",
            "a\u{200b}b",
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
