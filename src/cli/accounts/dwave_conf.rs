//! Reads `dwave.conf`, the INI file in which D-Wave's Ocean tools keep their accounts.
//!
//! Each section is a profile, and the section `defaults` holds what all profiles share.

use std::collections::BTreeMap;
use std::path::PathBuf;

use indexmap::IndexMap;
use ini::{Ini, ParseOption};

use super::flags::variable;
use crate::cli::files::load_text;
use crate::text::Diagnostic;

/// Settings by their names, in lower case.
pub(super) type Profile = BTreeMap<String, String>;
type Sections = IndexMap<String, Profile>;

/// Loads the profile with this name, or else the one that `defaults` names, or else the first.
pub(super) fn load_profile(name: Option<String>) -> Result<Profile, Diagnostic> {
    let mut sections = Sections::new();
    for path in paths() {
        let text = load_text(&path).map_err(|refusal| Diagnostic::new(refusal.to_string()))?;
        add_sections(&mut sections, &text).map_err(|error| {
            Diagnostic::new(format!("{}: line {}: {}", path.display(), error.line, error.msg))
                .with_hint("write each line as `[profile]` or `name = value`")
        })?;
    }
    choose_profile(sections, name)
}

/// The files to read. As in Ocean, a later one overrides an earlier one.
fn paths() -> Vec<PathBuf> {
    if let Some(path) = variable("DWAVE_CONFIG_FILE") {
        return vec![path.into()];
    }
    let home = std::env::home_dir().unwrap_or_default();
    let folders = [
        "/etc/xdg".into(),
        "/usr/local/share".into(),
        variable("XDG_CONFIG_HOME").map_or(home.join(".config"), PathBuf::from),
        home.join("Library/Application Support"),
        home.join("AppData/Local/dwavesystem"),
    ];
    let mut paths = folders.map(|folder| folder.join("dwave/dwave.conf")).to_vec();
    paths.push("dwave.conf".into());
    paths.retain(|path| path.is_file());
    paths
}

fn add_sections(sections: &mut Sections, text: &str) -> Result<(), ini::ParseError> {
    // Ocean reads the file with Python's configparser, to which quotes and backslashes are plain text.
    let options =
        ParseOption { enabled_quote: false, enabled_escape: false, ..ParseOption::default() };
    for (name, settings) in &Ini::load_from_str_opt(&significant_lines(text), options)? {
        let Some(name) = name else { continue };
        let section = sections.entry(name.to_owned()).or_default();
        for (key, value) in settings {
            section.insert(key.to_lowercase(), value.trim().to_owned());
        }
    }
    Ok(())
}

/// The text with only its headings and settings left, each on the line where it was.
///
/// rust-ini would take an indented comment, or the second line of a long value, for the start of
/// the next setting's name, and that setting would be lost.
fn significant_lines(text: &str) -> String {
    let mut kept = String::new();
    for line in text.lines().map(str::trim) {
        if line.starts_with('[') {
            kept += line.find(']').map_or("", |end| &line[..=end]);
        } else if !line.starts_with(['#', ';']) && line.contains(['=', ':']) {
            kept += line;
        }
        // The space keeps a final backslash from joining two lines.
        kept += " \n";
    }
    kept
}

fn choose_profile(mut sections: Sections, name: Option<String>) -> Result<Profile, Diagnostic> {
    let mut profile = sections.shift_remove("defaults").unwrap_or_default();
    let own = match name.or(profile.get("profile").cloned()) {
        Some(name) => sections
            .shift_remove(&name)
            .ok_or_else(|| Diagnostic::new(format!("dwave.conf has no profile `{name}`")))?,
        None => sections.into_values().next().unwrap_or_default(),
    };
    profile.extend(own);
    Ok(profile)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn profile(files: &[&str], name: Option<&str>) -> Profile {
        let mut sections = Sections::new();
        for text in files {
            add_sections(&mut sections, text).unwrap();
        }
        choose_profile(sections, name.map(str::to_owned)).unwrap()
    }

    #[test]
    fn a_profile_lies_over_the_defaults_and_a_later_file_over_an_earlier() {
        let system =
            "[defaults]\nregion = eu\ntoken = shared\n[first]\ntoken = a\n[work]\ntoken = b\n";
        assert_eq!(profile(&[system], None)["token"], "a");
        assert_eq!(profile(&[system], Some("work"))["region"], "eu");
        assert_eq!(profile(&[system, "[defaults]\nprofile = work"], None)["token"], "b");
        assert_eq!(profile(&[system, "[work]\ntoken = c"], Some("work"))["token"], "c");
    }

    #[test]
    fn no_line_swallows_the_setting_after_it() {
        for before in
            ["  # a comment", "\t; a = b", "solver = {\"qpu\":\n  true}", "cert = C:\\", "a = \"b"]
        {
            for newline in ["\n", "\r\n"] {
                let text =
                    format!("[one] ; mine\n{before}\n  Token : DEV-1#2 \nendpoint=https://a:1/");
                let found = profile(&[&text.replace('\n', newline)], Some("one"));
                assert_eq!(found["token"], "DEV-1#2", "{before}");
                assert_eq!(found["endpoint"], "https://a:1/", "{before}");
            }
        }
    }
}
