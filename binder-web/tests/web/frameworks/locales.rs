//! Numbers follow the client's locale, and messages the nearest language that there is.

use serde_json::json;

use super::client::{Reply, Server};

on_each_framework!(
    numbers_are_read_and_drawn_in_the_clients_locale,
    a_problem_keeps_the_language_of_its_messages,
    a_locale_from_middleware_holds_for_numbers_too,
);

fn weigh(server: &Server, route: &str, languages: &str, weight: &str) -> Reply {
    server.send(
        &format!("GET {route}?weight={weight}"),
        &[&format!("Accept-Language: {languages}")],
        "",
    )
}

fn numbers_are_read_and_drawn_in_the_clients_locale(server: &Server) {
    for (languages, sent, weight, drawn, language) in [
        ("it-IT", "12.345", 12_345.0, "12.345", "en"),
        ("es-MX,es;q=0.9", "1.250", 1.25, "1.25", "es"),
        ("nl", "19,90", 19.9, "19,9", "en"),
        ("de-CH, de;q=0.9", "1234.5", 1234.5, "1’234.5", "de"),
        ("en;q=0.5\r\nAccept-Language: is", "1234,5", 1234.5, "1.234,5", "en"),
        ("*", "1,250", 1250.0, "1,250", "en"),
    ] {
        let expected = json!([weight, drawn, language, language]);
        assert_eq!(weigh(server, "/parcel", languages, sent).ok(), expected, "{languages}");
    }
}

fn a_problem_keeps_the_language_of_its_messages(server: &Server) {
    for (languages, sent, message) in
        [("it", "1.5", "written like 1.234,5"), ("tlh", "12.345", "two numbers")]
    {
        let reply = weigh(server, "/parcel", languages, sent);
        assert_eq!((reply.status, reply.header("content-language")), (422, "en"));
        assert!(
            reply.json["errors"][0]["message"].as_str().unwrap().contains(message),
            "{reply:?}"
        );
    }
}

fn a_locale_from_middleware_holds_for_numbers_too(server: &Server) {
    assert_eq!(
        weigh(server, "/french/parcel", "en-US", "1,250").ok(),
        json!([1.25, "1,25", "fr", "fr"])
    );
}
