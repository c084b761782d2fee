//! Just enough of URLs to know where a secret would go.

use crate::text::Diagnostic;

/// The providers' own domains.
const DOMAINS: [&str; 6] = [
    "cloud.dwavesys.com",
    "api.qci-prod.com",
    "quantum.azure.com",
    "resonance.iqm.tech",
    "apis.pasqal.cloud",
    "apis.sa.pasqal.cloud",
];

/// A scheme, a host and a port: HTTPS, or plain HTTP on loopback.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    is_secure: bool,
    host: String,
    port: u16,
}

impl Origin {
    /// Anything that two parsers might read as different hosts is refused.
    pub fn of(url: &str) -> Result<Self, Diagnostic> {
        let parse = || {
            let (scheme, rest) = url
                .split_once("://")
                .filter(|_| url.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\'))?;
            let is_secure =
                ["http", "https"].iter().position(|known| known.eq_ignore_ascii_case(scheme))? == 1;
            let authority = rest.split(['/', '?', '#']).next()?.to_ascii_lowercase();
            let (host, port) =
                match authority.rsplit_once(':').filter(|_| !authority.ends_with(']')) {
                    Some((host, port)) => (host, port.parse().ok()?),
                    None => (&*authority, if is_secure { 443 } else { 80 }),
                };
            let is_name = !host.is_empty()
                && host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte));
            (is_name || host == "[::1]").then(|| Self { is_secure, host: host.to_owned(), port })
        };
        let origin = parse().ok_or_else(|| {
            Diagnostic::new(
                "an address must look like https://host/path, with no user name or spaces",
            )
        })?;
        if !origin.is_secure && !origin.is_loopback() {
            return Err(Diagnostic::new(format!(
                "{} is plain HTTP, which is only allowed on loopback",
                origin.host
            ))
            .with_hint("use https"));
        }
        Ok(origin)
    }

    pub fn host(&self) -> &str {
        &self.host
    }

    pub fn is_loopback(&self) -> bool {
        ["localhost", "[::1]"].contains(&&*self.host)
            || self.host.parse::<std::net::Ipv4Addr>().is_ok_and(|address| address.is_loopback())
    }

    /// The provider's domain that it is in, if any.
    pub fn domain(&self) -> Option<&'static str> {
        let is_in = |domain: &&str| {
            self.host
                .strip_suffix(domain)
                .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        };
        DOMAINS.into_iter().find(is_in).filter(|_| self.port == 443)
    }
}

/// A text as one segment of a path, or one value of a query.
pub(super) fn escaped(text: &str) -> String {
    let is_plain = |byte: u8| {
        byte.is_ascii_alphanumeric()
            || b"-_~".contains(&byte)
            || (byte == b'.' && !text.starts_with('.'))
    };
    text.bytes()
        .map(
            |byte| {
                if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") }
            },
        )
        .collect()
}

pub(super) fn query(pairs: &[(String, String)]) -> String {
    pairs
        .iter()
        .map(|(name, value)| format!("{}={}", escaped(name), escaped(value)))
        .collect::<Vec<_>>()
        .join("&")
}

#[test]
fn only_plain_addresses_have_an_origin() {
    let domain = |url: &str| Origin::of(url).map(|origin| origin.domain()).ok();
    assert_eq!(
        domain("https://EU-central-1.cloud.dwavesys.com/sapi/v2/"),
        Some(Some("cloud.dwavesys.com"))
    );
    for other in [
        "https://notcloud.dwavesys.com",
        "https://cloud.dwavesys.com.example/",
        "https://cloud.dwavesys.com:8443",
        "http://[::1]:80/",
    ] {
        assert_eq!(domain(other), Some(None), "{other}");
    }
    for bad in [
        "https://api.qci-prod.com@example.org/",
        "https://a\\.api.qci-prod.com",
        "http://api.qci-prod.com",
        "http://127.0.0.1.example",
        "ftp://a",
        "https://a/\r\nb",
    ] {
        assert_eq!(domain(bad), None, "{bad}");
    }
    assert_eq!(escaped("../a b"), "%2E%2E%2Fa%20b");
}
