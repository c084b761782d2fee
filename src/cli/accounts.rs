//! An account from the vendors' own variables and files. No flag takes a token.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::files::load_text;
use crate::providers::{Account, Provider, ProviderError, Workspace};
use crate::text::Diagnostic;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "The account")]
pub(super) struct AccountFlags {
    /// The provider's address; plain HTTP only on loopback [default: the vendor's variable, or its own]
    #[arg(long, value_name = "URL")]
    pub endpoint: Option<String>,
    /// D-Wave's region, such as eu-central-1
    #[arg(long, value_name = "CODE")]
    region: Option<String>,
    /// The section of dwave.conf
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    /// An appsettings.json that names the Azure workspace for a bearer token
    #[arg(long, value_name = "FILE")]
    workspace: Option<PathBuf>,
    /// Pasqal's project id
    #[arg(long, value_name = "ID")]
    project: Option<String>,
}

fn variable(names: &[&str]) -> Option<String> {
    names.iter().find_map(|name| std::env::var(name).ok().filter(|value| !value.trim().is_empty()))
}

/// One profile of dwave.conf over its defaults. Later files override earlier ones, as in Ocean.
fn dwave_profile(wanted: Option<String>) -> Result<BTreeMap<String, String>, Diagnostic> {
    let home = std::env::home_dir().unwrap_or_default();
    let user = [
        variable(&["XDG_CONFIG_HOME"]).map_or(home.join(".config"), PathBuf::from),
        home.join("Library/Application Support"),
        home.join("AppData/Local/dwavesystem"),
    ];
    let usual = ["/etc/xdg", "/usr/local/share"]
        .map(PathBuf::from)
        .into_iter()
        .chain(user)
        .map(|folder| folder.join("dwave/dwave.conf"))
        .chain(["dwave.conf".into()]);
    let paths = variable(&["DWAVE_CONFIG_FILE"])
        .map_or_else(|| usual.filter(|path| path.is_file()).collect(), |path| vec![path.into()]);
    let mut sections = indexmap::IndexMap::<String, BTreeMap<String, String>>::new();
    for path in paths {
        let (text, mut section) = (
            load_text(&path).map_err(|refusal| Diagnostic::new(refusal.to_string()))?,
            String::new(),
        );
        for line in text.lines().map(str::trim).filter(|line| !line.starts_with(['#', ';'])) {
            line.strip_prefix('[')
                .and_then(|rest| rest.strip_suffix(']'))
                .into_iter()
                .for_each(|name| name.clone_into(&mut section));
            let entry = line
                .split_once(['=', ':'])
                .map(|(name, value)| (name.trim().to_lowercase(), value.trim().to_owned()));
            sections.entry(section.clone()).or_default().extend(entry);
        }
    }
    sections.shift_remove("");
    let mut profile = sections.shift_remove("defaults").unwrap_or_default();
    let own = match wanted.or(profile.get("profile").cloned()) {
        Some(name) => Some(
            sections
                .get(&name)
                .ok_or_else(|| Diagnostic::new(format!("dwave.conf has no profile `{name}`")))?,
        ),
        None => sections.values().next(),
    };
    profile.extend(own.cloned().unwrap_or_default());
    Ok(profile)
}

impl AccountFlags {
    pub fn account(&self, provider: Provider) -> Result<Account, ProviderError> {
        let file = if provider == Provider::Dwave {
            dwave_profile(self.profile.clone().or(variable(&["DWAVE_PROFILE"])))?
        } else {
            BTreeMap::new()
        };
        let setting = |flag: &Option<String>, names: &[&str], key: &str| {
            flag.clone().or(variable(names)).or(file.get(key).cloned()).unwrap_or_default()
        };
        let endpoints =
            ["", "DWAVE_API_ENDPOINT", "QCI_API_URL", "", "IQM_SERVER_URL", "PASQAL_ENDPOINT"];
        let given = |name: &str| variable(&[&format!("AZURE_QUANTUM_{name}")]).unwrap_or_default();
        let workspace = match &self.workspace {
            Some(path) => Workspace::from_settings(
                &load_text(path).map_err(|refusal| Diagnostic::new(refusal.to_string()))?,
            )?,
            None => Workspace {
                subscription_id: given("SUBSCRIPTION_ID"),
                resource_group: given("WORKSPACE_RG"),
                name: given("WORKSPACE_NAME"),
                location: given("WORKSPACE_LOCATION"),
            },
        };
        let bearer = if provider == Provider::Azure { "AZURE_QUANTUM_TOKEN" } else { "" };
        Ok(Account {
            token: setting(&None, &[provider.variable(), bearer], "token"),
            // A region that is asked for outranks a stored endpoint.
            endpoint: if self.region.is_some() {
                self.endpoint.clone().unwrap_or_default()
            } else {
                setting(&self.endpoint, &[endpoints[provider as usize]], "endpoint")
            },
            region: setting(&self.region, &["DWAVE_API_REGION"], "region"),
            regions_endpoint: setting(
                &None,
                &["DWAVE_METADATA_API_ENDPOINT"],
                "metadata_api_endpoint",
            ),
            project: setting(&self.project, &["PASQAL_PROJECT_ID"], ""),
            provider,
            workspace,
        })
    }
}
