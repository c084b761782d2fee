//! Files and links on their way into the page, and out of it.

use serde_json::{Map, Value};

use crate::formats;
use crate::run::project::{Project, Record, Source};
use crate::text::{self, Refusal};
use crate::web::views::Opened;

/// Longer texts stay files, since every keystroke would send them to a worker.
const EDITABLE_BYTES: usize = 200_000;

pub(super) fn split(mut input: &[u8], lengths: impl IntoIterator<Item = usize>) -> Vec<&[u8]> {
    lengths.into_iter().map(|length| input.split_off(..length).unwrap_or_default()).collect()
}

/// Small text in any encoding becomes UTF-8 for the editor. Anything else stays a file.
fn editable(name: &str, bytes: Vec<u8>, opened: Opened) -> (Opened, Vec<u8>) {
    let is_binary = |c: char| c.is_control() && !c.is_whitespace();
    match (bytes.len() <= EDITABLE_BYTES).then(|| text::decode(&bytes)) {
        Some(Ok(text)) if !text.contains(is_binary) => {
            (opened, text.replace("\r\n", "\n").into_bytes())
        }
        _ => (Opened { name: Some(name.to_owned()), ..opened }, bytes),
    }
}

fn unpack(Project { source, options, runs }: Project) -> Result<(Opened, Vec<u8>), Refusal> {
    let opened = Opened { options, runs, ..Opened::default() };
    Ok(match source {
        Source::Url(url) => (Opened { url: Some(url), ..opened }, Vec::new()),
        Source::File { ref name, .. } => editable(name, source.bytes()?, opened),
        Source::Text(text) if text.len() > 5 * EDITABLE_BYTES => {
            editable("problem", text.into_bytes(), opened)
        }
        Source::Text(text) => (opened, text.into_bytes()),
    })
}

pub(super) fn open_link(fragment: &[u8]) -> Result<(Opened, Vec<u8>), Refusal> {
    unpack(Project::from_fragment(&String::from_utf8_lossy(fragment))?)
}

/// A project, a problem, a model with its data files, or the data that the present model `wants`.
pub(super) fn open(
    input: &[u8],
    files: &[(String, usize)],
    wants: &[String],
) -> Result<(Opened, Vec<u8>), Refusal> {
    let contents = split(input, files.iter().map(|file| file.1));
    if Project::is_file(input) {
        return unpack(Project::from_file(&text::decode(input)?)?);
    }
    let model = files.iter().position(|file| file.0.to_lowercase().ends_with(".anl"));
    let is_data = model.is_none() && files.iter().all(|file| wants.contains(&file.0));
    if model.is_none() && !is_data {
        return Ok(editable(&files[0].0, formats::join(&contents)?, Opened::default()));
    }
    let others =
        files.iter().zip(&contents).enumerate().filter(|(position, _)| Some(*position) != model);
    let data = others.map(|(_, ((name, _), bytes))| {
        Ok((
            name.clone(),
            text::data_text(bytes).map_err(|error| Refusal::from(error).in_file(name))?.into(),
        ))
    });
    let data: Map<String, Value> = data.collect::<Result<_, Refusal>>()?;
    let options =
        (!data.is_empty()).then(|| ("data".to_owned(), data.into())).into_iter().collect();
    let opened = Opened { is_data, options, ..Opened::default() };
    Ok(model.map_or(("", &[][..]), |model| (&files[model].0, contents[model])))
        .map(|(name, bytes)| editable(name, bytes.to_vec(), opened))
}

pub(super) fn pack(
    input: &[u8],
    name: Option<String>,
    options: Map<String, Value>,
    runs: Vec<Record>,
    is_link: bool,
) -> Result<String, Refusal> {
    let source = name.map_or_else(
        || Source::Text(String::from_utf8_lossy(input).into_owned()),
        |name| Source::file(&name, input),
    );
    let project = Project { source, options, runs };
    Ok(if is_link { project.to_fragment()? } else { project.to_file() })
}
