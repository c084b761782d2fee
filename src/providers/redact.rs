//! Removes secrets from text that is to be shown or stored. A provider's reply may quote them.

use super::Session;

pub(super) const HIDDEN: &str = "[hidden]";
/// The query parameters, or their endings, that hold the signature of a storage link.
const SIGNATURE_PARAMETERS: [&str; 4] = ["sig=", "Signature=", "Credential=", "Token="];
/// A shorter secret is no real one, and hiding it would garble ordinary words.
const MIN_SECRET_LENGTH: usize = 4;
const MAX_EXCERPT_LENGTH: usize = 400;
const BYTE_ORDER_MARK: char = '\u{feff}';

impl Session<'_> {
    /// The text without the session's tokens, and without the signature of any link.
    pub(super) fn redact(&self, text: &str) -> String {
        let mut text = hide_secret(text, &self.connection.secret);
        if let Some(token) = &*self.access_token.borrow() {
            text = hide_secret(&text, &token.secret);
        }
        for parameter in SIGNATURE_PARAMETERS {
            text = hide_values(&text, parameter);
        }
        text
    }

    /// A provider's own words, fit for a message: redacted, short, and on one line.
    pub(super) fn excerpt(&self, text: &str) -> String {
        let line = self.redact(text).replace(|c: char| c.is_control() || c == BYTE_ORDER_MARK, " ");
        let start: String = line.chars().take(MAX_EXCERPT_LENGTH).collect();
        start.trim().to_owned()
    }
}

fn hide_secret(text: &str, secret: &str) -> String {
    if secret.len() < MIN_SECRET_LENGTH { text.to_owned() } else { text.replace(secret, HIDDEN) }
}

/// Hides what follows each `parameter`, up to the end of its value in a URL, in JSON or in XML.
fn hide_values(text: &str, parameter: &str) -> String {
    let is_in_value = |c: char| c.is_ascii_graphic() && !"&\"'<\\".contains(c);
    let mut pieces = text.split(parameter);
    let mut redacted = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        redacted += parameter;
        redacted += HIDDEN;
        redacted += piece.trim_start_matches(is_in_value);
    }
    redacted
}

#[test]
fn a_signature_is_hidden_up_to_the_end_of_its_value() {
    assert_eq!(
        hide_values(r#"{"a":"?sig=x%2B1&se=2","b":"?sig=y"}"#, "sig="),
        r#"{"a":"?sig=[hidden]&se=2","b":"?sig=[hidden]"}"#
    );
}
