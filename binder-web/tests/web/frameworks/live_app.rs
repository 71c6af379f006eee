//! The routes for live validation, the same in both frameworks.

use std::cell::{Cell, RefCell};
use std::io;

use binder_core::{Bindable, Choices, FormField};
use binder_web::extract::{Form, Json, Patch, Path};
use binder_web::http::StatusCode;
use binder_web::live::{Answer, Live};
use binder_web::{Binders, Input, Problem, Setup};
use serde_json::json;

/// The routes' own handlers. Each counts as a save, whatever its extractor gave.
macro_rules! saving_routes {
    ($routes:expr, $to:ident) => {{
        use binder_web::extract::{Form, Json, Patch, Path, Query};
        use binder_web::{Input, Problem, Submitted, Valid};
        use live_app::{Order, save};
        $routes
            .route("/valid", $to(async |_: Valid<Order>| save()))
            .route("/page", $to(async |_: Submitted<Order>| save()))
            .route("/json", $to(async |_: Json<Order>| save()))
            .route("/form", $to(async |_: Form<Order>| save()))
            .route("/query", $to(async |_: Query<Order>| save()))
            .route("/orders/{id}", $to(async |_: Input| save()))
            .route("/patch", $to(async |_: Patch<Order>| save()))
            .route("/path/{id}", $to(async |_: Path<u8>| save()))
            .route("/optional", $to(async |_: Option<Json<Order>>| save()))
            .route("/result", $to(async |_: Result<Valid<Order>, Problem>| save()))
            .route("/delete", $to(async || save()))
            .route("/check-by-mistake", $to(binder_web::live::check::<Valid<Order>>))
            .route("/seen", $to(live_app::seen))
    }};
}

macro_rules! check_routes {
    ($routes:expr, $to:ident) => {{
        use binder_web::extract::{Form, Json, Query};
        use binder_web::live::check;
        use binder_web::{Submitted, Valid};
        use live_app::{Order, Payment, save};
        $routes
            .route("/valid", $to(check::<Valid<Order>>))
            .route("/page", $to(check::<Submitted<Order>>))
            .route("/json", $to(check::<Json<Order>>))
            .route("/form", $to(check::<Form<Order>>))
            .route("/query", $to(check::<Query<Order>>))
            .route("/payment", $to(check::<Valid<Payment>>))
            .route("/orders/{id}", $to(live_app::check_edit))
            .route("/patch", $to(live_app::check_patch))
            .route("/account", $to(live_app::check_account))
            .route("/publish", $to(live_app::check_publish))
            .route("/pet", $to(live_app::check_pet))
            .route("/pet-without-choices", $to(check::<Form<live_app::Pet>>))
            .route("/two", $to(live_app::check_two))
            .route("/save-by-mistake", $to(async |_: Submitted<Order>| save()))
    }};
}

#[derive(Bindable, Clone, Default)]
pub(super) struct Order {
    #[bind(alias = "ref")]
    #[check(length(min = 3), custom_async(is_free, code = "taken", message = "It is taken"))]
    reference: String,
    #[check(range(min = 18))]
    age: u8,
    #[bind(default)]
    #[check(length(max = 2))]
    items: Vec<Item>,
    address: Option<Address>,
    #[bind(default)]
    prices: std::collections::BTreeMap<String, u8>,
    #[check(required(groups = ["publish"]))]
    note: Option<String>,
    #[bind(default)]
    margin: u8,
}

#[derive(Bindable, Clone)]
struct Item {
    #[bind(key)]
    id: Option<u8>,
    #[check(range(min = 1))]
    qty: u8,
    #[bind(read_only)]
    cost: u16,
}

#[derive(Bindable, Clone)]
pub(super) struct Address {
    #[check(not_blank)]
    city: String,
    zip: u32,
}

#[derive(Bindable)]
pub(super) struct Payment {
    payer: String,
    #[bind(flatten)]
    method: Method,
    #[bind(secret)]
    #[check(each(custom_async(is_free, code = "taken", message = "It is taken")))]
    tokens: std::collections::BTreeMap<String, String>,
}

#[derive(Bindable)]
#[bind(tag = "kind")]
enum Method {
    Card { number: u64 },
}

#[derive(Bindable, Clone)]
struct Account {
    #[bind(from = "header")]
    tenant: Option<String>,
    #[bind(json)]
    item: Item,
    contact: Contact,
}

#[derive(Bindable, Clone)]
#[bind(tag = "by")]
enum Contact {
    Phone { number: u64 },
    Post { address: Address },
}

#[derive(Bindable)]
pub(super) struct Pet {
    #[bind(choices)]
    kind: u8,
}

// Each test has its own server, which has one thread.
thread_local! {
    static SAVES: Cell<usize> = const { Cell::new(0) };
    static QUERIES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn save() -> &'static str {
    SAVES.set(SAVES.get() + 1);
    "true"
}

pub(super) async fn seen() -> String {
    json!({"saves": SAVES.get(), "queries": QUERIES.take()}).to_string()
}

async fn is_free(reference: &str) -> io::Result<bool> {
    tokio::task::yield_now().await;
    QUERIES.with_borrow_mut(|queries| queries.push(reference.to_owned()));
    if reference == "down" { Err(io::Error::other("db1 is down")) } else { Ok(reference != "A-1") }
}

/// Live validation is not turned on.
pub(super) fn off() -> Setup {
    Setup::new()
        .max_values(50)
        .async_binder::<Order>(|order| order.deny(["margin"]))
        .async_binder::<Payment>(|payment| payment)
        .binder::<Account>(|account| account)
        .binder::<Address>(|address| address)
        .named::<Address>("billing", |address| address.require(["zip"]))
}

pub(super) fn on() -> Setup {
    off().live_markup(draw)
}

/// As a server does that reports every problem with status 200, but for a body that is too large.
pub(super) fn reshaped() -> Binders {
    let setup = off().live_validation().reshape_problems(|problem, response| {
        *response.body_mut() = b"\"reshaped\"".into();
        if problem.status() != 413 {
            *response.status_mut() = StatusCode::OK;
        }
    });
    setup.build().unwrap()
}

fn draw(field: &FormField) -> String {
    let parts: String = field.fields().iter().chain(&field.rows()).map(draw).collect();
    format!("<{}={}{:?}{parts}>", field.name(), field.text(), field.messages())
}

fn stored() -> Order {
    let items = vec![Item { id: Some(1), qty: 4, cost: 999 }];
    Order { reference: "B-7".into(), age: 30, items, margin: 40, ..Order::default() }
}

pub(super) async fn check_edit(Path(id): Path<u8>, live: Live<Input>) -> Result<Answer, Problem> {
    live.check_onto(&Order { age: id, ..stored() }).await
}

pub(super) async fn check_account(live: Live) -> Result<Answer, Problem> {
    let (item, contact) = (Item { id: None, qty: 4, cost: 999 }, Contact::Phone { number: 12 });
    live.check_onto(&Account { tenant: Some("North".into()), item, contact }).await
}

pub(super) async fn check_patch(live: Live<Patch<Order>>) -> Result<Answer, Problem> {
    live.check_onto(&stored()).await
}

pub(super) async fn check_publish(live: Live<Json<Order>>) -> Result<Answer, Problem> {
    live.map_hints(|hints| hints.with_group("publish")).check().await
}

pub(super) async fn check_two(live: Live) -> Result<Answer, Problem> {
    let ship = live.under("ship", ".").check::<Address>().await?;
    Ok(ship.and(live.under("bill", ".").named("billing").check::<Address>().await?))
}

pub(super) async fn check_pet(live: Live<Form<Pet>>) -> Result<Answer, Problem> {
    let kinds = Choices::<u8>::from_pairs([(1, "Cat")]).unwrap();
    live.map_hints(|hints| hints.with_choices("kind", kinds)).check().await
}
