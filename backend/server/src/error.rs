//! Why a request or a command has failed.

use std::fmt::{self, Display};

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use pointwork_team::api::{Failure, Fault, OpenConflicts};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub struct Error {
    status: StatusCode,
    code: &'static str,
    message: String,
    clash: Option<OpenConflicts>,
}

impl Error {
    pub(crate) fn new(status: StatusCode, code: &'static str, message: impl Display) -> Self {
        Self { status, code, message: message.to_string(), clash: None }
    }

    /// A request that could never succeed.
    pub(crate) fn invalid(message: impl Display) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, "invalid", message)
    }

    /// A request that cannot succeed in the present state.
    pub(crate) fn refused(code: &'static str, message: impl Display) -> Self {
        Self::new(StatusCode::CONFLICT, code, message)
    }

    pub(crate) fn forbidden(code: &'static str, message: impl Display) -> Self {
        Self::new(StatusCode::FORBIDDEN, code, message)
    }

    pub(crate) fn missing(what: impl Display) -> Self {
        Self::new(StatusCode::NOT_FOUND, "not-found", format!("There is no {what}."))
    }

    pub(crate) fn internal(cause: impl Display) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", cause)
    }

    pub(crate) fn database(cause: impl Display) -> Self {
        let message = format!("The database has failed: {cause}");
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "database", message)
    }

    pub(crate) fn busy() -> Self {
        let message = "The server is busy with other large work. Nothing was done: try again soon.";
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "busy", message)
    }

    pub(crate) fn conflicts(open: OpenConflicts) -> Self {
        let message = format!(
            "Nothing was saved. Revision {} has changed the same things: choose what to keep.",
            open.head
        );
        Self { clash: Some(open), ..Self::refused("conflict", message) }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::database(error)
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::internal(error)
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let Self { status, code, mut message, clash } = self;
        if status.is_server_error() {
            tracing::error!(code, message);
        }
        // These causes may name the server's files and hosts.
        match code {
            "internal" => message = "The server has failed. Its log says why.".into(),
            "database" => {
                message =
                    "The database is locked or out of reach. The server's log says why.".into();
            }
            _ => {}
        }
        (status, Json(Failure { error: Fault { code: code.into(), message, clash } }))
            .into_response()
    }
}

/// Trims a text, and refuses it if it is empty, too long or holds a NUL. PostgreSQL cannot store a
/// NUL, so neither engine is given one.
pub fn checked_text<'t>(what: &str, text: &'t str, max_letters: usize) -> Result<&'t str> {
    match text.trim() {
        "" => Err(Error::invalid(format!("The {what} is empty."))),
        trimmed if trimmed.contains('\0') => {
            Err(Error::invalid(format!("The {what} holds a NUL.")))
        }
        trimmed if trimmed.chars().count() > max_letters => {
            Err(Error::invalid(format!("The {what} is longer than {max_letters} characters.")))
        }
        trimmed => Ok(trimmed),
    }
}
