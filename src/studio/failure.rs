//! Says why a request failed.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::Error;

pub(super) type Answer = Result<Response, Failure>;

pub(super) struct Failure {
    status: StatusCode,
    message: String,
    /// An input that the page should send again.
    missing: Option<String>,
}

impl Failure {
    pub fn new(status: StatusCode, message: impl ToString) -> Self {
        Self { status, message: message.to_string(), missing: None }
    }

    pub fn missing(key: &str, path: &str) -> Self {
        let message =
            format!("{key} names {path}, which the studio does not have; choose the file again");
        Self { missing: Some(path.into()), ..Self::new(StatusCode::CONFLICT, message) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.is_bad_input() {
            true => Self::new(StatusCode::BAD_REQUEST, error),
            false => Self::new(StatusCode::INTERNAL_SERVER_ERROR, error),
        }
    }
}

impl From<std::io::Error> for Failure {
    fn from(cause: std::io::Error) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, cause)
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let body = json!({ "error": self.message, "missing": self.missing });
        (self.status, [(header::CONTENT_TYPE, "application/json")], body.to_string())
            .into_response()
    }
}
