//! A database, server processes on it, and their clients. The benchmark uses them too.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;
use ureq::Agent;
use ureq::http::{HeaderMap, Request};

/// SQLite's folder, with signs that mean something in a URL.
pub const DATA: &str = "our data?#%20%";

pub struct Store {
    pub folder: TempDir,
    pub postgresql: Option<pointwork_test_databases::Server>,
}

impl Store {
    pub fn sqlite() -> Self {
        Self { folder: TempDir::new().unwrap(), postgresql: None }
    }

    pub fn postgresql() -> Self {
        Self { postgresql: Some(pointwork_test_databases::Server::postgresql()), ..Self::sqlite() }
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pointwork"));
        command.current_dir(&self.folder).args(arguments).arg("--json").stdout(Stdio::piped());
        match &self.postgresql {
            Some(server) => command.args(["--database", &server.url()]),
            None => command.args(["--data", DATA]),
        };
        command
    }

    /// Runs a command on this database, and gives its exit status and its JSON.
    pub fn run(&self, arguments: &[&str], input: &str) -> (i32, Value) {
        let mut process = self.command(arguments).stdin(Stdio::piped()).spawn().unwrap();
        process.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = process.wait_with_output().unwrap();
        (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
    }

    pub fn serve(&self, options: &[&str]) -> Server {
        let log = File::options().create(true).append(true).open(self.folder.path().join("log"));
        let mut command = self.command(&[&["serve", "--port", "0"], options].concat());
        let mut process = command.stderr(log.unwrap()).spawn().unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let address = line.parse::<Value>().expect(&line)["address"]
            .as_str()
            .unwrap()
            .replace("0.0.0.0", "127.0.0.1");
        Server { process, address }
    }
}

/// A server process, which is killed when this is dropped.
pub struct Server {
    pub process: Child,
    pub address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

impl Server {
    pub fn stranger(&self) -> Client {
        Client::new(self.address.clone())
    }

    #[track_caller]
    pub fn log_in(&self, name: &str) -> Client {
        let login = json!({"name": name, "password": password(name)});
        let answer = self.stranger().call("POST", "session", &login);
        let cookie = answer.headers["set-cookie"].to_str().unwrap().split(';').next().unwrap();
        self.stranger()
            .with("cookie", cookie)
            .with("x-csrf-token", answer.json["csrf_token"].as_str().unwrap())
    }
}

pub fn password(name: &str) -> String {
    format!("{name}'s long password")
}

#[derive(Clone)]
pub struct Client {
    agent: Agent,
    pub address: String,
    headers: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub bytes: Vec<u8>,
    pub json: Value,
}

impl Client {
    pub fn new(address: String) -> Self {
        let agent = Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        Self { agent, address, headers: Vec::new() }
    }

    pub fn with(&self, name: &str, value: &str) -> Self {
        let others = self.headers.iter().filter(|(other, _)| other != name).cloned();
        Self { headers: others.chain([(name.into(), value.into())]).collect(), ..self.clone() }
    }

    /// Sends a request to `/api/` and then `path`. The answer's `json` is left null.
    pub fn send(&self, method: &str, path: &str, body: &[u8]) -> Result<Answer, ureq::Error> {
        self.fetch(method, &format!("api/{path}"), body)
    }

    /// Sends a request to `/` and then `path`.
    pub fn fetch(&self, method: &str, path: &str, body: &[u8]) -> Result<Answer, ureq::Error> {
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.address));
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }
        let response = match body {
            [] => self.agent.run(request.body(())?),
            _ => self.agent.run(request.header("content-type", "application/json").body(body)?),
        };
        let (parts, mut body) = response?.into_parts();
        Ok(Answer {
            status: parts.status.as_u16(),
            headers: parts.headers,
            bytes: body.read_to_vec()?,
            json: Value::Null,
        })
    }

    /// Sends JSON, or no body for null. Gives `None` if no whole answer came.
    pub fn attempt(&self, method: &str, path: &str, body: &Value) -> Option<Answer> {
        let body = if body.is_null() { String::new() } else { body.to_string() };
        let answer = self.send(method, path, body.as_bytes()).ok()?;
        Some(Answer { json: serde_json::from_slice(&answer.bytes).unwrap_or_default(), ..answer })
    }

    #[track_caller]
    pub fn call(&self, method: &str, path: &str, body: &Value) -> Answer {
        self.attempt(method, path, body).unwrap()
    }

    #[track_caller]
    pub fn ok(&self, method: &str, path: &str, body: &Value) -> Value {
        let Answer { status, json, .. } = self.call(method, path, body);
        assert!(status < 300, "{method} {path}: {status} {json}");
        json
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> Value {
        self.ok("GET", path, &Value::Null)
    }

    /// The status and the error code of a request that must be refused.
    #[track_caller]
    pub fn refusal(&self, method: &str, path: &str, body: &Value) -> String {
        let Answer { status, json, .. } = self.call(method, path, body);
        assert!(
            json["error"]["message"].as_str().is_some_and(|message| !message.is_empty()),
            "{status} {json}"
        );
        format!("{status} {}", json["error"]["code"].as_str().unwrap())
    }

    #[track_caller]
    pub fn add_account(&self, name: &str) {
        self.ok("POST", "accounts", &json!({"name": name, "password": password(name)}));
    }
}
