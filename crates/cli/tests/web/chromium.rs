//! Headless Chromium, driven through its DevTools protocol over a pipe.

use std::{
    env,
    io::{BufRead, BufReader, Write},
    path::PathBuf,
    process::{Child, Command, Stdio},
    sync::mpsc::{Receiver, channel},
};

use pellsweep_testkit::PATIENCE;
use serde_json::{Value, json};
use tempfile::TempDir;

/// Chromium reads commands from descriptor 3 and answers on 4. Its sandbox needs privileges that
/// containers lack, and it opens only our own page. No name resolves, so it can call nobody.
const LAUNCH: &str = r#"exec "$0" --headless --no-sandbox --disable-gpu --disable-dev-shm-usage \
    --no-proxy-server --disable-background-networking --host-resolver-rules="MAP * ~NOTFOUND, EXCLUDE 127.0.0.1" \
    --remote-debugging-pipe --user-data-dir="$1" 3<&0 4>&1 </dev/null >/dev/null"#;

pub struct Chromium {
    child: Child,
    messages: Receiver<Value>,
    session: Option<Value>,
    next_id: u64,
    /// Every event since the start.
    events: Vec<Value>,
    _profile: TempDir,
}

fn program() -> PathBuf {
    let path = env::var_os("PATH").unwrap_or_default();
    ["chromium-headless-shell", "chromium", "google-chrome"]
        .into_iter()
        .flat_map(|name| env::split_paths(&path).map(move |folder| folder.join(name)))
        .find(|program| program.is_file())
        .expect("the browser tests need Chromium: run scripts/test, or pass `--skip browser::`")
}

impl Chromium {
    pub fn start() -> Self {
        let profile = TempDir::new().unwrap();
        let mut child = Command::new("sh")
            .args(["-c", LAUNCH])
            .args([&program(), profile.path()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (sender, messages) = channel();
        let mut output = BufReader::new(child.stdout.take().unwrap())
            .split(0)
            .map_while(Result::ok);
        std::thread::spawn(move || {
            output.try_for_each(|bytes| sender.send(serde_json::from_slice(&bytes).ok()?).ok())
        });
        let mut browser = Self {
            child,
            messages,
            session: None,
            next_id: 0,
            events: Vec::new(),
            _profile: profile,
        };

        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let tab = json!({"targetId": target["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", tab)["sessionId"].take());
        for domain in ["Page.enable", "Network.enable", "Log.enable"] {
            browser.call(domain, json!({}));
        }
        browser
    }

    fn receive(&mut self) -> Value {
        let message = self
            .messages
            .recv_timeout(PATIENCE)
            .expect("Chromium has stopped answering");
        assert_ne!(
            message["method"], "Page.javascriptDialogOpening",
            "a script ran"
        );
        self.events.push(message.clone());
        message
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.next_id += 1;
        let mut command = json!({"id": self.next_id, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        let input = self.child.stdin.as_mut().unwrap();
        input.write_all(format!("{command}\0").as_bytes()).unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == self.next_id {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
        }
    }

    fn events(&self, method: &str) -> impl Iterator<Item = &Value> {
        self.events
            .iter()
            .filter(move |event| event["method"] == method)
            .map(|event| &event["params"])
    }

    /// Waits for the page whose address ends like this.
    fn wait_for_page(&mut self, ending: &str) {
        let arrived = |events: &[Value]| {
            let url = |event: &Value| {
                event["params"]["frame"]["url"]
                    .as_str()
                    .is_some_and(|url| url.ends_with(ending))
            };
            events
                .iter()
                .skip_while(|event| !url(event))
                .any(|event| event["method"] == "Page.loadEventFired")
        };
        while !arrived(&self.events) {
            self.receive();
        }
    }

    /// Opens a page in a window this wide, and forgets the pages before it.
    pub fn open(&mut self, url: &str, width: u32) {
        let window =
            json!({"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", window);
        self.events.clear();
        self.call("Page.navigate", json!({"url": url}));
        self.wait_for_page(url);
    }

    /// Types into a field and presses Enter, which must lead to an address with this ending.
    pub fn submit(&mut self, field: &str, text: &str, ending: &str) {
        self.evaluate(&format!("document.querySelector({field:?}).focus()"));
        self.call("Input.insertText", json!({"text": text}));
        self.call(
            "Input.dispatchKeyEvent",
            json!({"type": "keyDown", "key": "Enter", "text": "\r"}),
        );
        self.wait_for_page(ending);
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        let mut answer = self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true}),
        );
        assert!(
            answer["exceptionDetails"].is_null(),
            "{expression}: {answer}"
        );
        answer["result"]["value"].take()
    }

    /// The visible text of an element, with ordinary spaces.
    pub fn text(&mut self, selector: &str) -> String {
        let text = self.evaluate(&format!("document.querySelector({selector:?}).innerText"));
        text.as_str()
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn count(&mut self, selector: &str) -> u64 {
        self.evaluate(&format!("document.querySelectorAll({selector:?}).length"))
            .as_u64()
            .unwrap()
    }

    /// One side of an element's box, or its width or height, in pixels.
    pub fn measure(&mut self, selector: &str, side: &str) -> f64 {
        let expression =
            format!("document.querySelector({selector:?}).getBoundingClientRect().{side}");
        self.evaluate(&expression).as_f64().unwrap()
    }

    /// The addresses that the page asked for.
    pub fn requests(&self) -> Vec<&str> {
        self.events("Network.requestWillBeSent")
            .filter_map(|event| event["request"]["url"].as_str())
            .collect()
    }

    /// Errors in the console, such as a missing file or a breach of the content policy.
    pub fn errors(&self) -> Vec<&Value> {
        self.events("Log.entryAdded")
            .map(|event| &event["entry"])
            .filter(|entry| entry["level"] == "error")
            .collect()
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
