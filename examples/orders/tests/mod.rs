mod browser;
mod http;
mod webdriver;

use std::net::{Ipv4Addr, TcpListener};
use std::thread;

use serde_json::Value;
use ureq::Agent;
use ureq::http::Request;

/// Serves a new shop until the test program ends, and gives its URL.
fn serve() -> String {
    let (app, listener) =
        (crate::app().unwrap(), TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap());
    let url = format!("http://{}", listener.local_addr().unwrap());
    listener.set_nonblocking(true).unwrap();
    thread::spawn(move || {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(listener)?, app).await
        })
    });
    url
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
