//! Share: a link that repeats the answer, and the markup that embeds it.

use web_sys::HtmlInputElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::Props;
use super::downloads::download;
use crate::web::effects::packed;
use crate::web::glue;
use crate::web::plots::escaped;
use crate::web::state::{Phase, Store};
use crate::web::work::{Problem, Work};

/// The work, with what repeats its answer if that is up to date.
fn shared(store: &Store) -> Work {
    store
        .answer
        .as_ref()
        .filter(|_| store.phase == Phase::Solved && !store.is_stale)
        .map_or_else(|| store.work.clone(), |answer| answer.repeatable())
}

#[component]
pub(super) fn Share(Props { store }: &Props) -> Html {
    let panel = use_state(|| None::<Result<(String, bool), String>>);
    let onclick = {
        let (store, panel) = (store.clone(), panel.clone());
        move |_| {
            let (store, panel) = (store.clone(), panel.clone());
            spawn_local(async move {
                panel.set(Some(match packed(&store, &shared(&store), true).await {
                    Ok(fragment) => {
                        Ok((fragment.clone(), glue::share_link(&fragment).await.is_truthy()))
                    }
                    Err(error) => Err(error),
                }));
            });
        }
    };
    let close = {
        let panel = panel.clone();
        Callback::from(move |()| panel.set(None))
    };
    use_effect_with(store.work.clone(), {
        let close = close.clone();
        move |_| close.emit(())
    });
    let onkeydown = {
        let close = close.clone();
        move |event: KeyboardEvent| {
            if event.key() == "Escape" {
                close.emit(())
            }
        }
    };
    let body = panel.as_ref().map(|outcome| match outcome {
        Ok((fragment, is_copied)) => markup(store, fragment, *is_copied),
        Err(error) => {
            let store = store.clone();
            let onclick = move |_| {
                let store = store.clone();
                spawn_local(async move { _ = download(&store, "project").await });
            };
            html! { <><pre class="error" role="alert">{ error }</pre><button {onclick}>{ "Download the project" }</button></> }
        }
    });
    html! {
        <div class="share" {onkeydown}>
            <button aria-expanded={body.is_some().to_string()} {onclick}>{ "Share" }</button>
            if let Some(body) = body {
                <div class="panel" role="dialog" aria-label="Sharing">
                    { body }
                    <button onclick={close.reform(|_| ())}>{ "Close" }</button>
                </div>
            }
        </div>
    }
}

fn markup(store: &Store, fragment: &str, is_copied: bool) -> Html {
    let site = glue::site();
    let element = match &store.work.problem {
        Problem::Text(text) if store.work.options.is_empty() => {
            format!("<annealab-playground>\n{}\n</annealab-playground>", escaped(text.trim_end()))
        }
        _ => format!("<annealab-playground link=\"{fragment}\"></annealab-playground>"),
    };
    let tag = format!("<script src=\"{site}embed.js\"></script>\n{element}");
    let frame = format!(
        "<iframe title=\"Annealab\" src=\"{site}?embed#{fragment}\" width=\"100%\" height=\"520\"></iframe>"
    );
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <>
            <p role="status">{ if is_copied { "The link is copied. It holds the whole problem." } else { "Copy the link. It holds the whole problem." } }</p>
            if store.answer.as_ref().is_some_and(|answer| answer.report.details.contains_key("job")) {
                <p class="note">{ "It does not hold the hardware's answer, and opens with a local run." }</p>
            }
            <label>{ "Link" }<input readonly=true value={format!("{site}#{fragment}")} {onfocus} /></label>
            <label>{ "Tag for a page" }<textarea readonly=true rows="3" value={tag} /></label>
            <label>{ "Or an iframe" }<input readonly=true value={frame} {onfocus} /></label>
        </>
    }
}

/// The way from an embedded playground to the whole one.
#[component]
pub(super) fn OpenInPlayground(Props { store }: &Props) -> Html {
    let fragment = use_state(String::new);
    use_effect_with(shared(store), {
        let (store, fragment) = (store.clone(), fragment.setter());
        move |work: &Work| {
            let work = work.clone();
            spawn_local(async move {
                fragment.set(packed(&store, &work, true).await.unwrap_or_default())
            });
        }
    });
    html! { <a href={format!("{}#{}", glue::site(), *fragment)} target="_blank" rel="noopener">{ "Open in playground" }</a> }
}
