//! Laravel's own client against the example. `precognition.mjs` has the assertions.

use std::process::Command;

use super::{send, serve, stored};

#[test]
#[ignore = "needs node, and `npm install` in this folder"]
fn laravels_client_validates_and_saves_nothing() {
    let url = serve();
    let before = stored(&url, 1);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/precognition.mjs");
    assert!(Command::new("node").args([script, &url]).status().unwrap().success());
    assert_eq!(stored(&url, 1), before);
    assert_eq!(send("GET", &format!("{url}/orders/2"), &[], "").unwrap().0, 404);
}
