//! One struct serves the form, the JSON route and the store.

use binder_core::Bindable;
use binder_web::UploadedFile;
use jiff::civil::Date;
use serde::{Deserialize, Serialize, Serializer};

use crate::store::Store;

#[derive(Bindable, Clone, Serialize)]
pub(crate) struct Order {
    #[bind(key)]
    pub(crate) id: Option<i64>,
    #[bind(trim, placeholder = "PO-1234")]
    #[check(not_blank, length(max = 20))]
    #[check(custom_async(|it, store| store.is_free(it, self.id), context = Store, code = "taken"))]
    pub(crate) reference: String,
    #[bind(trim, autocomplete = "organization")]
    #[check(not_blank, length(max = 80))]
    pub(crate) customer: String,
    #[bind(trim, autocomplete = "email")]
    #[check(email)]
    pub(crate) email: String,
    #[check(future(or_present))]
    pub(crate) delivery: Date,
    #[check(length(min = 1, max = 20))]
    pub(crate) items: Vec<Item>,
    #[bind(widget = "radios", default = Shipping::Standard)]
    pub(crate) shipping: Shipping,
    #[bind(widget = "checkboxes")]
    pub(crate) extras: Vec<Extra>,
    #[bind(widget = "textarea")]
    #[check(length(max = 500))]
    pub(crate) notes: Option<String>,
    #[check(file_size(max = 5 * 1024 * 1024), extension("pdf", "png", "jpg", "txt"))]
    #[serde(serialize_with = "file_name")]
    pub(crate) attachment: Option<UploadedFile>,
    pub(crate) newsletter: bool,
    /// Only the shop can set this, whatever a request says.
    #[bind(read_only)]
    pub(crate) paid: bool,
}

#[derive(Bindable, Clone, Serialize)]
pub(crate) struct Item {
    #[bind(key)]
    pub(crate) id: Option<i64>,
    #[bind(choices)]
    pub(crate) product: Product,
    #[bind(default = 1)]
    #[check(range(min = 1, max = 99))]
    pub(crate) quantity: u32,
}

/// A row of the table `products`. Input chooses one by its id, and can set none of its parts.
#[derive(Clone, Serialize)]
pub(crate) struct Product {
    pub(crate) id: i64,
    pub(crate) name: String,
}

#[derive(Bindable, Clone, Deserialize, Serialize)]
pub(crate) enum Shipping {
    Standard,
    Express,
    Collection,
}

#[derive(Bindable, Clone, Deserialize, Serialize)]
pub(crate) enum Extra {
    GiftWrap,
    Insurance,
    Assembly,
}

fn file_name<S: Serializer>(file: &Option<UploadedFile>, serializer: S) -> Result<S::Ok, S::Error> {
    file.as_ref().map(UploadedFile::file_name).serialize(serializer)
}
