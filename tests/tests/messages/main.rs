//! Messages, catalogues and formatters.

mod catalogues;
mod dates;
mod lookup;
mod numbers;
mod templates;

use binder_core::Messages;

/// Messages with a catalogue for each locale.
fn messages(catalogues: &[(&str, &str)]) -> Messages {
    let add =
        |all: Messages, (locale, text): &(&str, &str)| all.with_catalogue(locale, text).unwrap();
    catalogues.iter().fold(Messages::new(), add)
}
