//! `annealab serve`: the built site and the providers' relay, on loopback.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Failure;
use super::relay::Relay;
use crate::model::Limit;
use crate::providers::address::Origin;

const USUAL_PORT: u16 = 8080;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The folder that `make build` leaves the site in [default: dist; without it, only the relay runs]
    #[arg(long, value_name = "DIR")]
    site: Option<PathBuf>,
    /// The port; 0 picks a free one [default: 8080, or a free one if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The address of a playground elsewhere that may use the relay
    #[arg(long, value_name = "URL")]
    origin: Vec<String>,
    /// An address that the relay may forward to, besides the providers' own
    #[arg(long, value_name = "URL")]
    endpoint: Vec<String>,
}

pub(super) struct Incoming<'a> {
    pub method: String,
    url: String,
    headers: Vec<String>,
    reader: BufReader<&'a TcpStream>,
}

impl Incoming<'_> {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers
            .iter()
            .filter_map(|line| line.split_once(':'))
            .find(|field| field.0.eq_ignore_ascii_case(name))
            .map(|field| field.1.trim())
    }

    /// The body, if it is whole.
    pub fn body(&mut self) -> Option<Vec<u8>> {
        let (length, mut body) = (
            self.header("content-length")
                .unwrap_or("0")
                .parse()
                .ok()
                .filter(|&length| length <= Limit::INPUT.most)?,
            Vec::new(),
        );
        (self.reader.by_ref().take(length).read_to_end(&mut body).ok()? as u64 == length)
            .then_some(body)
    }
}

pub(super) struct Outgoing {
    pub status: u16,
    pub headers: Vec<String>,
    pub body: Vec<u8>,
}

impl Outgoing {
    pub fn text(status: u16, text: &str) -> Self {
        Self { status, headers: vec!["Content-Type: text/plain".into()], body: text.into() }
    }
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let site = match (&args.site, args.site.as_deref().unwrap_or("dist".as_ref()).canonicalize()) {
        (Some(site), Err(error)) => {
            return Err(io::Error::other(format!(
                "cannot serve {}: {error}; run `make build`, or leave --site out",
                site.display()
            ))
            .into());
        }
        (_, site) => site.ok(),
    };
    let [origins, endpoints] = [&args.origin, &args.endpoint]
        .map(|urls| urls.iter().map(|url| Origin::of(url)).collect::<Result<Vec<_>, _>>());
    let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let server = args.port.map_or_else(|| listen(USUAL_PORT).or_else(|_| listen(0)), listen);
    let server = server
        .map_err(|error| io::Error::other(format!("cannot listen: {error}; try another --port")))?;
    let relay =
        Relay { port: server.local_addr()?.port(), origins: origins?, endpoints: endpoints? };
    println!(
        "{} is at http://{}/",
        if site.is_some() { "Annealab" } else { "There is no site here. The relay" },
        server.local_addr()?
    );
    // Each connection has a thread of its own. A pool would leave one of a browser's parallel
    // requests waiting behind a connection that is kept open.
    std::thread::scope(|scope| {
        for stream in server.incoming().flatten() {
            let (site, relay) = (site.as_deref(), &relay);
            _ = std::thread::Builder::new()
                .spawn_scoped(scope, move || answer(site, relay, &stream));
        }
    });
    Ok(())
}

/// Answers one request, and closes the connection.
fn answer(site: Option<&Path>, relay: &Relay, mut stream: &TcpStream) -> io::Result<()> {
    stream.set_read_timeout(Some(Duration::from_secs(30)))?;
    let mut reader = BufReader::new(stream);
    let mut headers: Vec<String> = reader
        .by_ref()
        .take(1 << 16)
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let [method, url, _] = headers
        .first()
        .map_or(Vec::new(), |line| line.split(' ').map(str::to_owned).collect())
        .try_into()
        .unwrap_or_default();
    headers.drain(..headers.len().min(1));
    let mut incoming = Incoming { method, url, headers, reader };
    let Outgoing { status, headers, body } = match site.and_then(|site| locate(site, &incoming.url))
    {
        _ if incoming.url == "/relay" => relay.answer(&mut incoming),
        _ if !["GET", "HEAD"].contains(&&*incoming.method) => Outgoing::text(405, "Not allowed"),
        Some(path) => Outgoing {
            status: 200,
            headers: vec![format!("Content-Type: {}", media_type(&path))],
            body: std::fs::read(path)?,
        },
        None => Outgoing::text(404, "Not found"),
    };
    let reason = ureq::http::StatusCode::from_u16(status)
        .ok()
        .and_then(|status| status.canonical_reason())
        .unwrap_or_default();
    let fields = format!(
        "{}\r\nContent-Length: {}\r\nCache-Control: no-cache\r\nX-Content-Type-Options: nosniff",
        headers.join("\r\n"),
        body.len()
    );
    stream.write_all(format!("HTTP/1.0 {status} {reason}\r\n{fields}\r\n\r\n").as_bytes())?;
    stream.write_all(if incoming.method == "HEAD" { &[] } else { &body })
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
