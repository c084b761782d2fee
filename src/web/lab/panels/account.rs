//! A provider's account: its fields, and what the browser keeps of them.

use serde::{Deserialize, Serialize};
use web_sys::HtmlInputElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::providers::{Account, Provider, Workspace};
use crate::web::components::widgets::{menu, value_of};
use crate::web::glue;
use crate::web::lab::tasks::{Call, Task};
use crate::web::views::to_json;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Login {
    pub account: Account,
    is_remembered: bool,
    relay: Option<String>,
}

thread_local! {
    /// Tokens that are not remembered last as long as the tab.
    static HELD: std::cell::RefCell<[Option<Login>; 6]> = Default::default();
}

impl Login {
    const VERSION: u64 = 1;

    pub fn of(provider: Provider) -> Self {
        let stored = || {
            crate::text::versioned::read(
                "annealab-account",
                Self::VERSION,
                &glue::stored(&format!("account.{}", provider.name()))?,
            )
            .ok()
        };
        let login: Self = HELD
            .with_borrow(|held| held[provider as usize].clone())
            .or_else(stored)
            .unwrap_or_default();
        Self { account: Account { provider, ..login.account }, ..login }
    }

    /// The token is stored only if the user asked for that.
    pub fn keep(&self) {
        let (provider, mut stored) = (self.account.provider, self.clone());
        HELD.with_borrow_mut(|held| held[provider as usize] = Some(self.clone()));
        stored.account.token.retain(|_| self.is_remembered);
        glue::store(
            &format!("account.{}", provider.name()),
            Some(&crate::text::versioned::write("annealab-account", Self::VERSION, &stored)),
        );
        glue::store("provider", Some(&to_json(&provider)));
    }

    pub fn task(&self, call: Call) -> Task {
        Task::Remote(Box::new(self.account.clone()), self.relay.clone(), call)
    }
}

pub(super) fn fields(login: &Login, on_change: &Callback<Login>) -> Html {
    let changed = |change: fn(&mut Login, &Event)| {
        let login = login.clone();
        on_change.reform(move |event: Event| {
            let mut login = login.clone();
            change(&mut login, &event);
            login
        })
    };
    let field = |label: &str,
                 kind: &'static str,
                 placeholder: &'static str,
                 place: fn(&mut Login) -> &mut String| {
        let (mut shown, login) = (login.clone(), login.clone());
        let oninput = on_change.reform(move |event: InputEvent| {
            let mut login = login.clone();
            *place(&mut login) = value_of(&event);
            login
        });
        html! { <label class="double">{ label }<input type={kind} autocomplete="off" spellcheck="false" value={place(&mut shown).clone()} {placeholder} {oninput} /></label> }
    };
    let open_settings = {
        let (login, on_change) = (login.clone(), on_change.clone());
        move |event: Event| {
            let (mut login, on_change, file) = (
                login.clone(),
                on_change.clone(),
                crate::web::components::chosen_files(&event).pop(),
            );
            spawn_local(async move {
                let Some(file) = file else { return };
                login.account.workspace =
                    Workspace::from_settings(&glue::data_text(file).await.unwrap_or_default())
                        .unwrap_or_default();
                on_change.emit(login);
            });
        }
    };
    let (provider, titles) = (
        login.account.provider,
        Provider::ALL.map(|provider| (provider.name().to_owned(), provider.title().to_owned())),
    );
    let choose = on_change.reform(|event: Event| {
        Login::of(
            Provider::ALL
                .into_iter()
                .find(|provider| provider.name() == value_of(&event))
                .unwrap_or_default(),
        )
    });
    let remember = changed(|login, event| {
        login.is_remembered = event.target_unchecked_into::<HtmlInputElement>().checked()
    });
    let use_relay = changed(|login, event| {
        let here = Some(glue::site()).filter(|site| {
            crate::providers::address::Origin::of(site).is_ok_and(|origin| origin.is_loopback())
        });
        let address = here.map_or("http://127.0.0.1:8080".into(), |site| {
            site.split('/').take(3).collect::<Vec<_>>().join("/")
        });
        login.relay =
            event.target_unchecked_into::<HtmlInputElement>().checked().then_some(address);
    });
    let is_bearer = provider == Provider::Azure
        && !login.account.token.is_empty()
        && !login.account.token.contains(';');
    html! {
        <>
            <div class="fields">
                { menu("Provider", titles, provider.name(), choose) }
                if provider != Provider::Simulated {
                    { field(if provider == Provider::Azure { "Connection string or bearer token" } else { "Token" }, "password", "", |login| &mut login.account.token) }
                    if provider == Provider::Dwave { { field("Region", "text", "na-west-1", |login| &mut login.account.region) } }
                    if provider == Provider::Pasqal { { field("Project id", "text", "", |login| &mut login.account.project) } }
                    if is_bearer {
                        { field("Subscription", "text", "", |login| &mut login.account.workspace.subscription_id) }
                        { field("Resource group", "text", "", |login| &mut login.account.workspace.resource_group) }
                        { field("Workspace", "text", "", |login| &mut login.account.workspace.name) }
                        { field("Location", "text", "eastus", |login| &mut login.account.workspace.location) }
                        <label class="button">{ "appsettings.json" }<input type="file" onchange={open_settings} /></label>
                    }
                    { field("Endpoint", "text", "the provider's own", |login| &mut login.account.endpoint) }
                    if login.relay.is_some() { { field("Relay", "text", "", |login| login.relay.get_or_insert_default()) } }
                }
            </div>
            if provider != Provider::Simulated {
                <p class="checks">
                    <label><input type="checkbox" checked={login.is_remembered} onchange={remember} />{ "Remember the token in this browser" }</label>
                    <label><input type="checkbox" checked={login.relay.is_some()} onchange={use_relay} />{ "Go through the relay of " }<code>{ "annealab serve" }</code></label>
                </p>
            }
        </>
    }
}
