//! Messages, catalogues and formatters.

mod bounds;
mod catalogues;
mod dates;
mod intl;
mod locales;
mod lookup;
mod numbers;
mod split;
mod spring;
mod templates;
mod unlocalized;

use binder_core::{Bindable, Binder, BinderBuilder, Hints, Messages, NumberFormat};
use rust_decimal::Decimal;

fn locale(tag: &str) -> Hints {
    Hints::new().with_locale(tag)
}

/// A binder whose numbers follow the call's locale.
fn localizing<T: Bindable>() -> BinderBuilder<T> {
    let format = NumberFormat::localized();
    Binder::builder().convert::<f64>(format).convert::<u32>(format).convert::<Decimal>(format)
}

/// Messages with a catalogue for each locale.
fn messages(catalogues: &[(&str, &str)]) -> Messages {
    let add =
        |all: Messages, (locale, text): &(&str, &str)| all.with_catalogue(locale, text).unwrap();
    catalogues.iter().fold(Messages::new(), add)
}
