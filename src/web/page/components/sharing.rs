//! Sharing: a link that holds the work and its answer, and the markup that embeds it.

use std::rc::Rc;

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::downloads::{Download, download};
use crate::web::messages::Question;
use crate::web::page::effects::use_latest;
use crate::web::page::events::{setting, spawning};
use crate::web::page::plots::escaped;
use crate::web::page::store::{Store, StoreProps};
use crate::web::page::widgets::alert;
use crate::web::page::{browser, workers};
use crate::web::state::{AnswerSource, State};

/// The fragment of a link to the work. It has the answer too, unless that is out of date.
pub(super) async fn link_fragment(state: &State) -> Result<String, String> {
    let answer = state.current_answer();
    let work = answer.map_or_else(|| state.work.clone(), |answer| answer.repeatable_work());
    let compared = state.history.compared(&work.options).cloned().collect();
    let view = state.view.name_in_link().map(str::to_owned);
    let question = Question::MakeLink { file_name: work.problem.file_name(), compared, view };
    workers::ask(&work, &question, answer.map(|answer| &answer.samples)).await?.value()
}

/// What the panel under the Share button shows.
enum Panel {
    Closed,
    Link { fragment: String, is_copied: bool },
    Refused(String),
}

#[component]
pub(super) fn ShareButton(StoreProps { store }: &StoreProps) -> Html {
    let panel = use_state(|| Panel::Closed);
    let share = spawning((store.clone(), panel.setter()), |(store, panel), _| async move {
        match link_fragment(&store).await {
            Ok(fragment) => {
                let is_copied = browser::share_link(&fragment).await.is_truthy();
                panel.set(Panel::Link { fragment, is_copied });
            }
            Err(message) => panel.set(Panel::Refused(message)),
        }
    });
    let close = setting(&panel, |()| Panel::Closed);
    use_effect_with((store.work.clone(), store.view), {
        let close = close.clone();
        move |_| close.emit(())
    });
    let onkeydown = {
        let close = close.clone();
        move |event: KeyboardEvent| {
            if event.key() == "Escape" {
                close.emit(());
            }
        }
    };
    let content = match &*panel {
        Panel::Closed => None,
        Panel::Link { fragment, is_copied } => Some(link_and_tags(store, fragment, *is_copied)),
        Panel::Refused(message) => Some(refusal(store, message)),
    };
    html! {
        <div class="share" {onkeydown}>
            <button aria-expanded={content.is_some().to_string()} onclick={share}>{ "Share" }</button>
            if let Some(content) = content {
                <div class="panel" role="dialog" aria-label="Sharing">
                    { content }
                    <button onclick={close.reform(|_| ())}>{ "Close" }</button>
                </div>
            }
        </div>
    }
}

fn refusal(store: &Store, message: &str) -> Html {
    let onclick = spawning(store.clone(), |store, _| download(store, Download::Project));
    html! {
        <>
            { alert(message) }
            <button {onclick}>{ "Download the project" }</button>
        </>
    }
}

fn link_and_tags(store: &Store, fragment: &str, is_copied: bool) -> Html {
    let site = browser::site();
    let element = match store.work.problem.text() {
        Some(text) if store.work.options.is_empty() && store.view.name_in_link().is_none() => {
            format!("<annealab-playground>\n{}\n</annealab-playground>", escaped(text.trim_end()))
        }
        _ => format!(r#"<annealab-playground link="{fragment}"></annealab-playground>"#),
    };
    let tag = format!("<script src=\"{site}embed.js\"></script>\n{element}");
    let frame = format!(
        r#"<iframe title="Annealab" src="{site}?embed#{fragment}" width="100%" height="520" allow="clipboard-write"></iframe>"#
    );
    let is_from_provider =
        store.current_answer().is_some_and(|answer| answer.source == AnswerSource::Provider);
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <>
            <p role="status">
                { if is_copied { "The link is copied." } else { "Copy the link." } }
                { " It holds the whole problem." }
            </p>
            if is_from_provider {
                <p class="note">{ "Of the hardware's job it holds at most the best answer." }</p>
            }
            <label>{ "Link" }<input readonly=true value={format!("{site}#{fragment}")} {onfocus} /></label>
            <label>{ "Tag for a page" }<textarea readonly=true rows="4" value={tag} {onfocus} /></label>
            <label>{ "Or an iframe" }<input readonly=true value={frame} {onfocus} /></label>
        </>
    }
}

/// The way from an embedded playground to the whole one.
#[component]
pub(super) fn OpenInPlayground(StoreProps { store }: &StoreProps) -> Html {
    let fragment = use_state(String::new);
    let setter = fragment.setter();
    let store = store.clone();
    let key = (store.work.clone(), store.view, store.current_answer().map(Rc::clone));
    use_latest(key, move |signal| async move {
        let fragment = link_fragment(&store).await.unwrap_or_default();
        if !signal.aborted() {
            setter.set(fragment);
        }
    });
    html! {
        <a href={format!("{}#{}", browser::site(), *fragment)} target="_blank" rel="noopener">
            { "Open in playground" }
        </a>
    }
}
