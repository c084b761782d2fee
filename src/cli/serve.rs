//! `annealab serve`: the built site on loopback.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::time::Duration;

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
    let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let server = match args.port {
        Some(port) => listen(port),
        None => listen(USUAL_PORT).or_else(|_| listen(0)),
    }
    .map_err(|error| io::Error::other(format!("cannot listen: {error}; try another --port")))?;
    println!("Annealab is at http://{}/", server.local_addr()?);
    // Each connection has a thread of its own. A pool would leave one of a browser's parallel
    // requests waiting behind a connection that is kept open.
    for stream in server.incoming().flatten() {
        let site = site.clone();
        std::thread::spawn(move || answer(&site, stream));
    }
    Ok(())
}

/// Answers one request, and closes the connection.
fn answer(site: &Path, mut stream: TcpStream) -> io::Result<()> {
    stream.set_read_timeout(Some(Duration::from_secs(30)))?;
    let lines = BufReader::new((&stream).take(1 << 16)).lines();
    let head: Vec<String> =
        lines.map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let [method, url, _] = head.first().map_or(Vec::new(), |line| line.split(' ').collect())[..]
    else {
        return Ok(());
    };
    let (status, kind, body) = match locate(site, url) {
        _ if !["GET", "HEAD"].contains(&method) => {
            ("405 Method Not Allowed", "text/plain", Vec::new())
        }
        Some(path) => ("200 OK", media_type(&path), std::fs::read(path)?),
        None => ("404 Not Found", "text/plain", b"Not found".to_vec()),
    };
    let fields = format!(
        "Content-Type: {kind}\r\nContent-Length: {}\r\nCache-Control: no-cache",
        body.len()
    );
    stream.write_all(format!("HTTP/1.0 {status}\r\n{fields}\r\n\r\n").as_bytes())?;
    stream.write_all(if method == "HEAD" { &[] } else { &body })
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
