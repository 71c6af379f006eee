//! Messages, catalogues and formatters.

mod bounds;
mod catalogues;
mod dates;
mod intl;
mod locales;
mod lookup;
mod numbers;
mod spring;
mod templates;

use binder_core::Messages;

/// Messages with a catalogue for each locale.
fn messages(catalogues: &[(&str, &str)]) -> Messages {
    let add =
        |all: Messages, (locale, text): &(&str, &str)| all.with_catalogue(locale, text).unwrap();
    catalogues.iter().fold(Messages::new(), add)
}
