//! A problem with its data, settings and runs: as a project file, and as a link.

use std::io::{Read, Write};

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::model::Limit;
use crate::text::{Diagnostic, versioned};

/// The options that a project may carry. Nothing here names a host or orders a submission.
const OPTIONS: [&str; 26] = [
    "format",
    "sense",
    "vartype",
    "instance",
    "as",
    "set",
    "data",
    "solver",
    "time",
    "reads",
    "sweeps",
    "target",
    "seed",
    "start",
    "all",
    "steps",
    "penalty",
    "unbalanced",
    "layers",
    "gammas",
    "betas",
    "device",
    "embedder",
    "shaper",
    "register",
    "drive",
];

/// Where a problem's bytes are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Source {
    Text(String),
    /// A file that is not text, or too large to edit, in URL-safe Base64.
    File {
        name: String,
        base64: String,
    },
    Url(String),
}

impl Source {
    pub fn file(name: &str, bytes: &[u8]) -> Self {
        Self::File { name: name.to_owned(), base64: BASE64.encode(bytes) }
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        match self {
            Self::Text(text) => Ok(text.clone().into_bytes()),
            Self::File { base64, .. } => {
                BASE64.decode(base64).map_err(|_| Diagnostic::new("the project's file is damaged"))
            }
            Self::Url(url) => Err(Diagnostic::new(format!("the link points at {url}"))
                .with_hint("download that file, and open it instead")),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Project {
    pub source: Source,
    /// The fields of `ReadOptions` and `Settings`, as the JavaScript API names them.
    #[serde(default)]
    pub options: Map<String, Value>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub runs: Vec<Record>,
}

/// A past run, and the options that repeat it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub options: Map<String, Value>,
    /// The problem's text at the time, if it has been edited since.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    pub solver: String,
    pub status: String,
    pub objective: Option<f64>,
    pub seconds: f64,
    /// The best objective against seconds.
    pub trace: Vec<(f64, f64)>,
    /// The reads at the best objective, the feasible ones, and all of them.
    pub reads: [u64; 3],
}

impl Project {
    const FORMAT: &str = "annealab-project";
    const VERSION: u64 = 1;
    const LINK: Limit = Limit { name: "link size", most: 2_000_000 };

    pub fn is_file(bytes: &[u8]) -> bool {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(80)]);
        start.trim_start_matches('\u{feff}').trim_start().starts_with('{')
            && start.contains(Self::FORMAT)
    }

    pub fn to_file(&self) -> String {
        versioned::write(Self::FORMAT, Self::VERSION, self)
    }

    pub fn from_file(text: &str) -> Result<Self, Diagnostic> {
        versioned::read(Self::FORMAT, Self::VERSION, text.trim_start_matches('\u{feff}'))
            .map(Self::sifted)
    }

    fn sifted(mut self) -> Self {
        for options in self.runs.iter_mut().map(|run| &mut run.options).chain([&mut self.options]) {
            options.retain(|name, value| {
                let is_empty = value.as_array().is_some_and(Vec::is_empty)
                    || value.as_object().is_some_and(Map::is_empty);
                OPTIONS.contains(&name.as_str())
                    && !(value.is_null() || is_empty || *value == false)
            });
        }
        self
    }

    /// What follows the `#` of a link: `v1.`, then the project as zlib-compressed JSON in Base64.
    /// The checksum of zlib tells a link that was cut short.
    pub fn to_fragment(&self) -> Result<String, Diagnostic> {
        let mut encoder =
            flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
        let json = serde_json::to_vec(&Self { runs: Vec::new(), ..self.clone() }.sifted())
            .unwrap_or_default();
        let packed = encoder
            .write_all(&json)
            .and_then(|()| encoder.finish())
            .map_err(|error| Diagnostic::new(error.to_string()))?;
        let fragment = format!("v{}.{}", Self::VERSION, BASE64.encode(packed));
        Self::LINK.check(fragment.len()).map_err(|error| {
            Diagnostic::from(error).with_hint("share it as a project file instead")
        })?;
        Ok(fragment)
    }

    /// Reads a link's fragment. `url=ADDRESS` is short for a project that points at a file.
    pub fn from_fragment(fragment: &str) -> Result<Self, Diagnostic> {
        if let Some(url) = fragment.strip_prefix("url=") {
            return Ok(Self {
                source: Source::Url(url.to_owned()),
                options: Map::new(),
                runs: Vec::new(),
            });
        }
        Self::LINK.check(fragment.len())?;
        let damaged = || {
            Diagnostic::new("the link is damaged or cut short")
                .with_hint("copy the whole of it again")
        };
        let (version, payload) = fragment
            .trim()
            .strip_prefix('v')
            .and_then(|rest| rest.split_once('.'))
            .ok_or_else(damaged)?;
        if version.parse::<u64>().map_err(|_| damaged())? > Self::VERSION {
            return Err(versioned::too_new(version));
        }
        let (packed, mut json) = (BASE64.decode(payload).map_err(|_| damaged())?, Vec::new());
        let mut decoder =
            flate2::bufread::ZlibDecoder::new(&packed[..]).take(Limit::INPUT.most + 1);
        decoder.read_to_end(&mut json).map_err(|_| damaged())?;
        Limit::INPUT.check(json.len())?;
        serde_json::from_slice(&json).map(Self::sifted).map_err(|_| damaged())
    }
}
