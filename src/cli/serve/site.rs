//! Serves the files of a folder.

use std::path::{Component, Path, PathBuf};

use hyper::header::HOST;
use hyper::{Method, StatusCode};
use percent_encoding::percent_decode_str;

use super::server::{Request, Response, header, response, text_response};
use crate::providers::address::Origin;

/// `folder` must have its links resolved. With no folder, no file is found.
pub(super) fn answer(folder: Option<&Path>, request: &Request) -> Response {
    if !is_addressed_to_loopback(request) {
        return text_response(StatusCode::FORBIDDEN, "Open this site at 127.0.0.1 or localhost.");
    }
    if ![Method::GET, Method::HEAD].contains(request.method()) {
        return text_response(StatusCode::METHOD_NOT_ALLOWED, "Not allowed");
    }
    let Some(file) = folder.and_then(|folder| locate(folder, request.uri().path())) else {
        return text_response(StatusCode::NOT_FOUND, "Not found");
    };
    match std::fs::read(&file) {
        Ok(content) => response(StatusCode::OK, media_type(&file), content),
        Err(_) => text_response(StatusCode::INTERNAL_SERVER_ERROR, "The file cannot be read"),
    }
}

/// A page elsewhere can point its own host name at 127.0.0.1 (DNS rebinding), and could then read the
/// files. Its requests give it away by their `Host`.
///
/// Any port will do, so that the site works through a forwarded one. So will no `Host` at all,
/// because a browser always sends it.
fn is_addressed_to_loopback(request: &Request) -> bool {
    if !request.headers().contains_key(HOST) {
        return true;
    }
    let host = header(request, HOST).unwrap_or_default();
    Origin::of(&format!("http://{host}")).is_ok_and(|origin| origin.is_loopback())
}

/// The file that a URL's path names, if it is inside the folder once `..` and links are resolved.
fn locate(folder: &Path, url_path: &str) -> Option<PathBuf> {
    let decoded = percent_decode_str(url_path).decode_utf8().ok()?;
    let relative = Path::new(decoded.trim_start_matches('/'));
    // On Windows it could still name a drive or another machine.
    if matches!(relative.components().next(), Some(Component::Prefix(_) | Component::RootDir)) {
        return None;
    }
    let mut path = folder.join(relative);
    if path.is_dir() {
        path.push("index.html");
    }
    path.canonicalize().ok().filter(|file| file.starts_with(folder) && file.is_file())
}

fn media_type(file: &Path) -> &'static str {
    match file.extension().and_then(|ending| ending.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js" | "mjs") => "text/javascript",
        Some("css") => "text/css",
        Some("json") => "application/json",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("woff2") => "font/woff2",
        _ => "application/octet-stream",
    }
}
