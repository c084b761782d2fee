//! `annealab serve`: the built site on loopback.

use std::fs::File;
use std::io;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};

use tiny_http::{Header, Method, Request, Response, Server};

const USUAL_PORT: u16 = 8080;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The folder that `make build` leaves the site in
    #[arg(long, value_name = "DIR", default_value = "dist")]
    site: PathBuf,
    /// The port; 0 picks a free one [default: 8080, or a free one if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

pub(super) fn run(args: &Args) -> io::Result<()> {
    let site = args.site.canonicalize().map_err(|error| {
        let site = args.site.display();
        io::Error::other(format!("cannot serve {site}: {error}; run `make build`, or pass --site"))
    })?;
    let listen = |port| Server::http((Ipv4Addr::LOCALHOST, port));
    let server = match args.port {
        Some(port) => listen(port),
        None => listen(USUAL_PORT).or_else(|_| listen(0)),
    }
    .map_err(|error| io::Error::other(format!("cannot listen: {error}; try another --port")))?;
    println!("Annealab is at http://{}/", server.server_addr());
    for request in server.incoming_requests() {
        // A browser that hangs up is no reason to stop serving.
        let _ = answer(&site, request);
    }
    Ok(())
}

fn answer(site: &Path, request: Request) -> io::Result<()> {
    if !matches!(request.method(), Method::Get | Method::Head) {
        return request.respond(Response::empty(405));
    }
    let Some(path) = locate(site, request.url()) else {
        return request.respond(Response::from_string("Not found").with_status_code(404));
    };
    let mut response = Response::from_file(File::open(&path)?);
    for (name, value) in [("Content-Type", media_type(&path)), ("Cache-Control", "no-cache")] {
        response.add_header(Header::from_bytes(name, value).expect("the header is ASCII"));
    }
    request.respond(response)
}

/// The file that a URL names, if it is inside the site once `..` and links are resolved.
fn locate(site: &Path, url: &str) -> Option<PathBuf> {
    let path = site.join(url.split('?').next()?.trim_start_matches('/'));
    let path = if path.is_dir() { path.join("index.html") } else { path };
    path.canonicalize().ok().filter(|path| path.starts_with(site) && path.is_file())
}

fn media_type(path: &Path) -> &'static str {
    match path.extension().and_then(|ending| ending.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("css") => "text/css",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    }
}
