//! One struct serves the form, the JSON route and the store.

use binder_core::Bindable;
use binder_web::UploadedFile;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};
use serde::{Serialize, Serializer};

#[derive(Bindable, Clone, Serialize)]
pub(crate) struct Order {
    #[bind(trim)]
    #[check(not_blank, length(max = 80))]
    pub(crate) customer: String,
    #[bind(trim)]
    #[check(email)]
    email: String,
    #[check(future(or_present))]
    delivery: Date,
    /// The rows that are sent are the list, so a row that the page removed is deleted.
    #[bind(gaps = "close")]
    #[check(length(min = 1, max = 20))]
    pub(crate) items: Vec<Item>,
    extras: Vec<Extra>,
    express: bool,
    newsletter: bool,
    #[check(length(max = 500))]
    notes: Option<String>,
    #[check(file_size(max = 5 * 1024 * 1024), extension("pdf", "png", "jpg", "txt"))]
    #[serde(serialize_with = "file_name")]
    pub(crate) attachment: Option<UploadedFile>,
    /// Only the shop can set this, whatever a request says.
    #[bind(read_only)]
    pub(crate) paid: bool,
}

#[derive(Bindable, Clone, Serialize)]
pub(crate) struct Item {
    #[bind(trim)]
    #[check(not_blank, length(max = 60))]
    product: String,
    #[bind(default = 1)]
    #[check(range(min = 1, max = 99))]
    quantity: u32,
}

#[derive(Bindable, Clone, Serialize)]
enum Extra {
    GiftWrap,
    Insurance,
    Assembly,
}

fn file_name<S: Serializer>(file: &Option<UploadedFile>, serializer: S) -> Result<S::Ok, S::Error> {
    file.as_ref().map(UploadedFile::file_name).serialize(serializer)
}

impl Order {
    pub(crate) fn sample() -> Self {
        let item = |product: &str, quantity| Item { product: product.to_owned(), quantity };
        Self {
            customer: "Harbour Café".to_owned(),
            email: "orders@example.com".to_owned(),
            delivery: TimeZone::UTC.to_datetime(Timestamp::now()).date().saturating_add(14.days()),
            items: vec![item("Oak table", 2), item("Folding chair", 8)],
            extras: vec![Extra::Assembly],
            express: false,
            newsletter: true,
            notes: None,
            attachment: None,
            paid: true,
        }
    }
}
