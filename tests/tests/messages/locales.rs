//! Which catalogue serves which locale.

use binder_core::{Hints, Messages};

use crate::{locale, localizing};

/// Messages in which each locale's `name` is its tag.
fn offering(locales: &[&str]) -> Messages {
    let add = |all: Messages, tag: &&str| {
        all.with_catalogue(tag, format!("name = <{tag}>\nbinder.input = <{tag}>")).unwrap()
    };
    locales.iter().fold(Messages::new(), add)
}

#[test]
fn negotiation_goes_by_script_then_own_catalogues_then_region() {
    let cases: [(&[&str], &str, &str); 19] = [
        (&["zh-Hans", "zh-Hant"], "zh-TW", "zh-Hant"),
        (&["zh-Hant", "zh-Hans"], "zh", "zh-Hans"),
        (&["zh-CN", "zh-TW"], "zh-HK", "zh-TW"),
        (&["zh-TW", "zh-CN"], "zh-Hans-HK", "zh-CN"),
        (&["zh", "zh-TW"], "zh-Hant", "zh-TW"),
        (&["zh-Hant"], "zh-CN", "zh"),
        (&["sr", "sr-Latn"], "sr-ME", "sr-Latn"),
        (&["de-DE"], "de", "de-DE"),
        (&["de-AT"], "de-CH", "de"),
        (&["de-AT", "de-DE"], "de-LU", "de-DE"),
        (&["de-DE", "de"], "de-CH", "de"),
        (&["en-GB"], "en", "en"),
        (&["en-GB", ""], "en-US", "en"),
        (&["es", "es-419"], "es-MX", "es-419"),
        (&["es-ES", "es-AR"], "es-MX", "es"),
        (&["pt-BR", "pt-PT"], "pt-AO", "pt-PT"),
        (&["pt-PT", "pt-BR"], "pt", "pt-BR"),
        (&["nb"], "no", "nb"),
        (&["iw"], "he-IL", "iw"),
    ];
    for (offered, header, expected) in cases {
        assert_eq!(offering(offered).negotiate(header), expected, "{header} among {offered:?}");
    }
}

#[test]
fn a_lookup_follows_scripts_parents_and_the_likely_region() {
    let cases: [(&[&str], &str, &str); 12] = [
        (&["zh", "zh-Hans", "zh-Hant"], "zh-TW", "zh-Hant"),
        (&["zh", "zh-TW"], "zh-Hant-TW", "zh-TW"),
        (&["zh", "zh-TW"], "zh-HK", "zh-TW"),
        (&["zh"], "zh-TW", "zh"),
        (&["de-DE", ""], "de", "de-DE"),
        (&["de-DE", "de"], "de-CH", "de"),
        (&["en-US", ""], "en", ""),
        (&["en-US", ""], "en-GB", ""),
        (&["es", "es-419"], "es-MX", "es-419"),
        (&["pt", "pt-PT"], "pt-MZ", "pt-PT"),
        (&["no"], "nb-NO", "no"),
        (&["he"], "iw_IL", "he"),
    ];
    for (offered, locale, expected) in cases {
        for code in ["name", "binder.input"] {
            let found = offering(offered).text(code, locale, &[]);
            assert_eq!(
                found,
                Some(format!("<{expected}>")),
                "{code} in {locale} among {offered:?}"
            );
        }
    }
}

#[test]
fn only_the_likely_region_stands_in_for_a_language() {
    for (offered, header, expected) in [
        ("de-DE", "de-AT", "de-DE"),
        ("de-CH", "de-DE", "de"),
        ("de-CH", "de", "de"),
        ("es-MX", "es-ES", "es"),
        ("es-ES", "es-MX", "es"),
        ("es-419", "es-AR", "es"),
        ("en-ZA", "en-US", "en"),
        ("en-US", "en", "en-US"),
        ("en-US", "en-GB", "en"),
        ("pt-PT", "pt-BR", "pt-PT"),
    ] {
        assert_eq!(offering(&[offered]).negotiate(header), expected, "{header} with {offered}");
    }
    let american = offering(&["en-US"]);
    assert_eq!(american.text("name", &american.negotiate("en-GB"), &[]), None);
}

#[test]
fn no_catalogue_makes_a_client_misread_who_was_read_right_without_it() {
    let binder = localizing::<Vec<f64>>().build().unwrap();
    let read = |hints: Hints| binder.construct_with([("[0]", "1.250")], &hints).into_result().ok();
    for tags in [
        &["de", "de-DE", "de-AT", "de-CH", "de-LI"][..],
        &["es", "es-ES", "es-419", "es-MX", "es-AR", "es-CR", "es-US"],
        &["en", "en-US", "en-GB", "en-001", "en-150", "en-ZA", "en-NL", "en-CH", "en-IN"],
        &["fr", "fr-FR", "fr-CA", "fr-CH", "fr-LU", "fr-MA"],
    ] {
        for client in tags.iter().filter(|tag| read(locale(tag)) == read(locale(tags[0]))) {
            for offered in tags.iter().flat_map(|a| tags.iter().map(|b| [*a, *b])) {
                let chosen = offering(&offered).negotiate(client);
                assert_eq!(read(locale(&chosen)), read(locale(client)), "{client}, {offered:?}");
            }
        }
    }
}
