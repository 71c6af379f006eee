mod browser;
mod http;
mod live;
mod precognition;
mod webdriver;

use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, thread};

use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::middleware::map_response_with_state;
use axum::response::{Html, Response};
use axum::routing::{get, post};
use serde_json::Value;
use sqlx::ConnectOptions;
use sqlx::sqlite::SqliteConnectOptions;
use tokio::runtime::Builder;
use tokio::sync::Mutex;
use ureq::Agent;
use ureq::http::Request;

use crate::store::Store;
use crate::{HTMX, Script};

#[derive(Clone, Copy)]
enum Htmx {
    Two,
    Four,
}

/// While a test holds this lock, the server holds back its answers.
type Gate = Arc<Mutex<()>>;

/// Serves a new shop until the test program ends, and gives its URL.
fn serve() -> String {
    serve_with(&[])
}

/// The same, after some SQL.
fn serve_with(statements: &'static [&'static str]) -> String {
    start(statements, Htmx::Two, Gate::default())
}

fn start(statements: &'static [&'static str], htmx: Htmx, gate: Gate) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    listener.set_nonblocking(true).unwrap();
    // SQLite keeps a database of such a name in memory, for all connections of this program.
    let file = format!("file:/orders-{}?vfs=memdb", COUNT.fetch_add(1, Ordering::Relaxed));
    let serving = async move {
        let store = Store::open(file.as_ref()).await.unwrap();
        let mut other = SqliteConnectOptions::new().filename(&file).connect().await.unwrap();
        for statement in statements {
            sqlx::raw_sql(*statement).execute(&mut other).await.unwrap();
        }
        let (file, integrity) = match htmx {
            Htmx::Two => ("htmx.org/dist/htmx.min.js", HTMX.integrity),
            Htmx::Four => ("htmx4/dist/htmx.min.js", ""),
        };
        let script = async move || ([(CONTENT_TYPE, "text/javascript")], npm_file(file));
        let hold_back = async |gate: State<Gate>, response: Response| {
            drop(gate.lock().await);
            response
        };
        let app = crate::app(store, Script { url: "/htmx.js", integrity }).unwrap();
        let sign_in = post(Html("<!doctype html><title>Sign in</title><h1>Sign in</h1>"));
        let app = app.route("/htmx.js", get(script)).route("/sign-in", sign_in);
        let app = app.layer(map_response_with_state(gate, hold_back));
        axum::serve(tokio::net::TcpListener::from_std(listener)?, app).await
    };
    thread::spawn(|| Builder::new_current_thread().enable_all().build()?.block_on(serving));
    url
}

/// A file that `npm install` has put into this folder.
fn npm_file(path: &str) -> String {
    let modules = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/node_modules");
    fs::read_to_string(modules.join(path)).expect("this test needs `npm install` in its folder")
}

fn send(
    method: &str,
    url: &str,
    headers: &[(&str, &str)],
    body: &str,
) -> Result<(u16, String), ureq::Error> {
    let agent = Agent::config_builder().http_status_as_error(false).proxy(None).build().new_agent();
    let request = Request::builder().method(method).uri(url);
    let request =
        headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    let mut response = match body {
        "" => agent.run(request.body(())?),
        _ => agent.run(request.body(body)?),
    }?;
    Ok((response.status().as_u16(), response.body_mut().read_to_string()?))
}

fn stored(url: &str, number: usize) -> Value {
    let (_, json) = send("GET", &format!("{url}/api/orders/{number}"), &[], "").unwrap();
    serde_json::from_str(&json).unwrap()
}
