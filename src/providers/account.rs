//! Whom to ask, and with what secret.

use serde::{Deserialize, Serialize};

use super::address::{Origin, escaped};
use super::{Result, refused};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Provider {
    /// D-Wave's whole path on this machine, with a classical annealer for the chip.
    #[default]
    Simulated,
    Dwave,
    Qci,
    Azure,
    Iqm,
    Pasqal,
}

impl Provider {
    pub const ALL: [Self; 6] =
        [Self::Simulated, Self::Dwave, Self::Qci, Self::Azure, Self::Iqm, Self::Pasqal];

    pub fn name(self) -> &'static str {
        ["simulated", "dwave", "qci", "azure", "iqm", "pasqal"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["Simulated QPU", "D-Wave", "QCi", "Azure Quantum", "IQM Resonance", "Pasqal Cloud"]
            [self as usize]
    }

    /// The variable that the command reads the secret from.
    pub fn variable(self) -> &'static str {
        [
            "",
            "DWAVE_API_TOKEN",
            "QCI_TOKEN",
            "AZURE_QUANTUM_CONNECTION_STRING",
            "IQM_TOKEN",
            "PASQAL_TOKEN",
        ][self as usize]
    }
}

/// An Azure workspace, with the names that `appsettings.json` uses.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Workspace {
    pub subscription_id: String,
    pub resource_group: String,
    pub name: String,
    pub location: String,
}

impl Workspace {
    pub fn from_settings(json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Settings {
            workspace: Workspace,
        }
        Ok(crate::text::json::<Settings>(json)?.workspace)
    }
}

/// An empty text leaves the default.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Account {
    pub provider: Provider,
    /// The API token; for Azure a connection string or a bearer token.
    pub token: String,
    pub endpoint: String,
    /// D-Wave's region, and where its list of regions is.
    pub region: String,
    pub regions_endpoint: String,
    /// Pasqal's project.
    pub project: String,
    pub workspace: Workspace,
}

/// An account, worked out.
pub(super) struct Access {
    /// The endpoint, and the base of every path. Both end in a slash.
    pub endpoint: String,
    pub base: String,
    /// The header that carries the secret, and what goes before it there.
    pub header: (&'static str, &'static str),
    pub secret: String,
}

pub(super) fn slashed(url: &str) -> String {
    format!("{}/", url.trim().trim_end_matches('/'))
}

impl Account {
    pub(super) fn access(&self) -> Result<Access> {
        let (mut secret, mut header, mut path) = (
            self.token.trim().trim_start_matches("Bearer ").to_owned(),
            ("authorization", "Bearer "),
            String::new(),
        );
        let usual = match self.provider {
            Provider::Simulated | Provider::Dwave => {
                header = ("x-auth-token", "");
                format!(
                    "https://{}.cloud.dwavesys.com/sapi/v2",
                    if self.region.is_empty() { "na-west-1".into() } else { escaped(&self.region) }
                )
            }
            Provider::Qci => "https://api.qci-prod.com".into(),
            Provider::Iqm => "https://resonance.iqm.tech".into(),
            Provider::Pasqal => "https://apis.pasqal.cloud".into(),
            Provider::Azure => {
                let entries = self.token.split(';').filter_map(|entry| entry.split_once('='));
                let entry = |name: &str| {
                    entries
                        .clone()
                        .find(|entry| entry.0.trim().eq_ignore_ascii_case(name))
                        .map(|entry| entry.1.trim())
                };
                let Workspace { subscription_id, resource_group, name, location } = &self.workspace;
                let parts = [
                    ("SubscriptionId", subscription_id),
                    ("ResourceGroupName", resource_group),
                    ("WorkspaceName", name),
                ];
                let [subscription, group, name] =
                    parts.map(|(key, typed)| escaped(entry(key).unwrap_or(typed.trim())));
                let has_host = entry("QuantumEndpoint").is_some()
                    || !location.is_empty()
                    || !self.endpoint.is_empty();
                if [&subscription, &group, &name].iter().any(|part| part.is_empty())
                    || !has_host
                    || entry("SubscriptionId").is_some() != entry("ApiKey").is_some()
                {
                    let hint = format!(
                        "give its whole connection string (for the command, in {}), or a bearer token with the subscription, resource group, name and location",
                        self.provider.variable()
                    );
                    return Err(refused("the Azure workspace is not fully named", hint));
                }
                if let Some(key) = entry("ApiKey") {
                    (secret, header) = (key.to_owned(), ("x-ms-quantum-api-key", ""));
                }
                path = format!(
                    "subscriptions/{subscription}/resourceGroups/{group}/providers/Microsoft.Quantum/workspaces/{name}/"
                );
                let region = escaped(&location.to_lowercase().replace(' ', ""));
                entry("QuantumEndpoint")
                    .map_or(format!("https://{region}.quantum.azure.com"), str::to_owned)
            }
        };
        let endpoint =
            slashed(if self.endpoint.trim().is_empty() { &usual } else { &self.endpoint });
        Origin::of(&endpoint)?;
        if !secret.bytes().all(|byte| byte.is_ascii_graphic()) || endpoint.contains(['?', '#']) {
            return Err(refused(
                "the token has a space or an odd character, or the endpoint has a query",
                "copy it again",
            ));
        }
        let rest = match self.provider {
            Provider::Iqm if !endpoint.ends_with("/api/v1/") => "api/v1/",
            Provider::Pasqal if endpoint.matches('/').count() == 3 => "core-fast/api/",
            Provider::Pasqal if !endpoint.ends_with("/api/") => "api/",
            _ => &path,
        };
        Ok(Access { base: format!("{endpoint}{rest}"), endpoint, header, secret })
    }
}
