//! Just enough of chromedriver's protocol to drive headless Chromium.

use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::{npm_file, send};

const ELEMENT_KEY: &str = "element-6066-11e4-a52e-4f735466cecf";
pub(super) const TAB: &str = "\u{e004}";
const ENTER: &str = "\u{e007}";
const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--lang=en-US",
    "--window-size=1120,1570",
];

/// Whether pages run their own scripts. Those of the driver run either way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scripts {
    Off,
    On,
}

pub(super) struct Browser {
    driver: Child,
    session: String,
    profile: TempDir,
}

impl Browser {
    /// Starts the `chromedriver` on the `PATH`, or the one that `CHROMEDRIVER` names.
    pub(super) fn start(scripts: Scripts) -> Self {
        let program = env::var_os("CHROMEDRIVER").unwrap_or("chromedriver".into());
        let driver = Command::new(program).arg("--port=0").stdout(Stdio::piped()).spawn();
        let driver = driver.expect("this test needs Chromium and chromedriver");
        let mut browser = Self { driver, session: String::new(), profile: TempDir::new().unwrap() };

        let mut output = BufReader::new(browser.driver.stdout.take().unwrap());
        let port = (&mut output).lines().map_while(Result::ok).find_map(|line| {
            Some(line.split_once("successfully on port ")?.1.trim_end_matches('.').to_owned())
        });
        thread::spawn(move || io::copy(&mut output, &mut io::sink()));

        let mut flags = FLAGS.map(String::from).to_vec();
        flags.push(format!("--user-data-dir={}", browser.profile.path().display()));
        // Chromium refuses to start as root with its sandbox on.
        flags.extend(is_root(&browser.profile).then(|| "--no-sandbox".to_owned()));
        let is_blocked = scripts == Scripts::Off;
        let preferences = json!({ "profile.managed_default_content_settings.javascript": if is_blocked { 2 } else { 1 } });
        let options = json!({ "goog:chromeOptions": { "args": flags, "prefs": preferences } });

        browser.session =
            format!("http://127.0.0.1:{}/session", port.expect("chromedriver names its port"));
        let session = browser.post("", &json!({ "capabilities": { "alwaysMatch": options } }));
        browser.session += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    pub(super) fn open(&self, url: &str) {
        self.post("/url", &json!({ "url": url }));
    }

    pub(super) fn click(&self, selector: &str) {
        self.act(selector, "click", &json!({}));
    }

    /// Holds the mouse button down for as long as `meanwhile` takes.
    pub(super) fn click_slowly(&self, selector: &str, meanwhile: impl FnOnce()) {
        let mouse = |actions: Value| {
            let mouse = json!({ "type": "pointer", "id": "mouse", "actions": actions });
            self.post("/actions", &json!({ "actions": [mouse] }));
        };
        let element = self.run(&format!(
            "const e = document.querySelector({selector:?}); e.scrollIntoView(); return e"
        ));
        mouse(json!([
            { "type": "pointerMove", "origin": element, "x": 0, "y": 0 },
            { "type": "pointerDown", "button": 0 },
        ]));
        meanwhile();
        mouse(json!([{ "type": "pointerUp", "button": 0 }]));
    }

    /// Clicks something that leads to another page, and waits for that page.
    pub(super) fn follow(&self, selector: &str) {
        self.navigate(|| self.click(selector));
    }

    /// Presses Enter in an input, and waits for the next page.
    pub(super) fn enter(&self, selector: &str) {
        self.navigate(|| self.press(selector, ENTER));
    }

    fn navigate(&self, action: impl FnOnce()) {
        self.run("window.isOld = true");
        action();
        self.wait_for("!window.isOld && document.readyState == 'complete'");
    }

    pub(super) fn wait_for(&self, condition: &str) {
        for _ in 0..1200 {
            if self.run(&format!("return !!({condition})")) == true {
                return;
            }
            thread::sleep(Duration::from_millis(50));
        }
        panic!("{condition} never held");
    }

    /// Replaces an input's text by typing. For a file input, the text is a path.
    pub(super) fn fill(&self, selector: &str, text: &str) {
        self.act(selector, "clear", &json!({}));
        self.press(selector, text);
    }

    pub(super) fn press(&self, selector: &str, keys: &str) {
        self.act(selector, "value", &json!({ "text": keys }));
    }

    /// What axe-core finds wrong with the page, by all its default rules. It needs scripts on.
    pub(super) fn violations(&self) -> Value {
        let script = npm_file("axe-core/axe.min.js")
            + ";return axe.run().then(it => it.violations.map(it => [it.id, it.nodes.map(it => it.html)]))";
        self.run(&script)
    }

    /// A property of every element that matches.
    pub(super) fn all(&self, selector: &str, property: &str) -> Value {
        self.run(&format!(
            "return [...document.querySelectorAll({selector:?})].map(e => e.{property})"
        ))
    }

    pub(super) fn screenshot(&self) -> Vec<u8> {
        BASE64_STANDARD.decode(self.call("GET", "/screenshot", "").as_str().unwrap()).unwrap()
    }

    pub(super) fn run(&self, script: &str) -> Value {
        self.post("/execute/sync", &json!({ "script": script, "args": [] }))
    }

    /// Live validation may replace the element after it was found. It is then found again.
    fn act(&self, selector: &str, action: &str, parameters: &Value) {
        loop {
            let found =
                self.post("/element", &json!({ "using": "css selector", "value": selector }));
            let element = found[ELEMENT_KEY].as_str().unwrap();
            let url = format!("{}/element/{element}/{action}", self.session);
            let (status, reply) = send("POST", &url, &[], &parameters.to_string()).unwrap();
            if !reply.contains("stale element reference") {
                return assert_eq!(status, 200, "{action} {selector}: {reply}");
            }
        }
    }

    fn post(&self, command: &str, parameters: &Value) -> Value {
        self.call("POST", command, &parameters.to_string())
    }

    fn call(&self, method: &str, command: &str, body: &str) -> Value {
        let (status, reply) =
            send(method, &format!("{}{command}", self.session), &[], body).unwrap();
        assert_eq!(status, 200, "{command} {body:.200}: {reply}");
        serde_json::from_str::<Value>(&reply).unwrap()["value"].take()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Ending the session closes Chromium, which would outlive its driver.
        _ = send("DELETE", &self.session, &[], "");
        _ = self.driver.kill();
        _ = self.driver.wait();
    }
}

#[cfg(unix)]
fn is_root(own_directory: &TempDir) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own_directory.path().metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &TempDir) -> bool {
    false
}
