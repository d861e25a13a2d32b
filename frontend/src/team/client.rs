//! Calls the server's API.

use gloo_net::http::{Method, RequestBuilder};
use pointwork_team::api::{Failure, Fault};

/// The code of a fault in which no answer came from a Pointwork server.
pub const UNREACHABLE: &str = "away";

pub fn fault(message: impl ToString) -> Fault {
    Fault { code: String::new(), message: message.to_string(), clash: None }
}

fn server_unreachable<E>(_: E) -> Fault {
    let words = "The team server cannot be reached. Your work stays in this browser, and can be saved later.";
    Fault { code: UNREACHABLE.into(), ..fault(words) }
}

pub struct Answer {
    pub body: Vec<u8>,
    /// Whether the HTTP status says that something new was stored.
    pub is_created: bool,
}

/// Sends a request to the server. `path` is what follows `api/`.
pub async fn call(
    method: Method,
    path: &str,
    csrf_token: &str,
    body: Option<String>,
) -> Result<Answer, Fault> {
    let request = RequestBuilder::new(&format!("api/{path}"))
        .method(method)
        .header("X-CSRF-Token", csrf_token);
    let request = match body {
        Some(body) => request.header("Content-Type", "application/json").body(body),
        None => request.build(),
    };
    let response = request.map_err(fault)?.send().await.map_err(server_unreachable)?;
    let bytes = response.binary().await.map_err(server_unreachable)?;
    match response.ok() {
        true => Ok(Answer { body: bytes, is_created: response.status() == 201 }),
        false => Err(serde_json::from_slice::<Failure>(&bytes).map_err(server_unreachable)?.error),
    }
}

/// Encodes text for use as one segment of a path.
pub fn encoded(text: &str) -> String {
    js_sys::encode_uri_component(text.trim()).into()
}
