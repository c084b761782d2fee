//! How the user signs in with each provider, and what the browser keeps of that.

use std::cell::RefCell;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::providers::{Account, Provider};
use crate::text::versioned;
use crate::web::messages::tasks::{ProviderCall, Task};
use crate::web::messages::to_json;
use crate::web::page::browser;

const FORMAT: &str = "annealab-account";
const VERSION: u64 = 1;
/// The storage's entry for the provider that was used last.
const LAST_PROVIDER: &str = "provider";

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Login {
    pub account: Account,
    /// Whether the user asked for the token to be stored.
    pub is_remembered: bool,
    /// The relay's address, if requests go through it.
    pub relay: Option<String>,
}

thread_local! {
    /// Logins by their provider's name, with the tokens that last only as long as the tab.
    static IN_THIS_TAB: RefCell<BTreeMap<&'static str, Login>> = RefCell::default();
}

fn entry_name(provider: Provider) -> String {
    format!("account.{}", provider.name())
}

impl Login {
    pub fn last_used() -> Self {
        let stored = browser::stored(LAST_PROVIDER);
        Self::of(stored.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default())
    }

    pub fn of(provider: Provider) -> Self {
        let in_this_tab = IN_THIS_TAB.with_borrow(|logins| logins.get(provider.name()).cloned());
        let stored =
            || versioned::read(FORMAT, VERSION, &browser::stored(&entry_name(provider))?).ok();
        let mut login = in_this_tab.or_else(stored).unwrap_or_default();
        login.account.provider = provider;
        login
    }

    /// The token is stored only if the user asked for that.
    pub fn keep(&self) {
        let provider = self.account.provider;
        IN_THIS_TAB.with_borrow_mut(|logins| logins.insert(provider.name(), self.clone()));
        let mut stored = self.clone();
        if !self.is_remembered {
            stored.account.token.clear();
        }
        browser::store(&entry_name(provider), Some(&versioned::write(FORMAT, VERSION, &stored)));
        browser::store(LAST_PROVIDER, Some(&to_json(&provider)));
    }

    /// The laboratory's task that makes a call under this login.
    pub fn task(&self, call: ProviderCall) -> Task {
        Task::Provider { account: Box::new(self.account.clone()), relay: self.relay.clone(), call }
    }
}
