//! Small pieces that several components use.

use std::rc::Rc;

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use crate::text::rounded;
use crate::web::glue;

/// The value of the input or menu that an event came from.
pub(in crate::web) fn value_of(event: &impl TargetCast) -> String {
    match event.target_dyn_into::<HtmlSelectElement>() {
        Some(menu) => menu.value(),
        None => event.target_unchecked_into::<HtmlInputElement>().value(),
    }
}

pub(in crate::web) fn number(value: f64) -> String {
    if value == 0.0 || (1e-7..1e21).contains(&value.abs()) {
        rounded(value).to_string()
    } else {
        format!("{:e}", rounded(value))
    }
}

/// A labelled menu of values and their captions.
pub(in crate::web) fn menu(
    label: &str,
    options: impl IntoIterator<Item = (String, String)>,
    chosen: &str,
    onchange: Callback<Event>,
) -> Html {
    html! {
        <label>{ label }
            // A menu that the user has touched ignores `selected`, so a change makes a new one.
            <select aria-label={label.to_owned()} {onchange}>
                for (value, caption) in options {
                    <option key={format!("{value}{chosen}")} selected={value == chosen} value={value.clone()}>{ caption }</option>
                }
            </select>
        </label>
    }
}

/// A figure with its caption, and buttons that download it.
pub(in crate::web) fn figure(caption: &str, content: Html) -> Html {
    let button = |is_png: bool| {
        let (name, kind) = (caption.to_owned(), if is_png { "PNG" } else { "SVG" });
        let onclick = move |event: MouseEvent| {
            glue::download_figure(&event.target_unchecked_into(), &name, is_png)
        };
        html! { <button class="quiet" aria-label={format!("Download {caption} as {kind}")} {onclick}>{ kind }</button> }
    };
    html! {
        <figure>
            <figcaption><span>{ caption }</span>{ button(false) }{ button(true) }</figcaption>
            { content }
        </figure>
    }
}

pub(in crate::web) fn plot(caption: &str, svg: Option<String>) -> Html {
    let image = |svg: String| html! { <div class="plot" role="img" aria-label={caption.to_owned()}>{ Html::from_html_unchecked(svg.into()) }</div> };
    svg.map(|svg| figure(caption, image(svg))).unwrap_or_default()
}

pub(in crate::web) fn pager(page: &UseStateHandle<usize>, pages: usize) -> Html {
    let go_to = |target: usize| {
        let page = page.clone();
        move |_| page.set(target)
    };
    html! {
        if pages > 1 || **page > 0 {
            <div class="pager">
                <span class="note">{ format!("Page {} of {pages}", **page + 1) }</span>
                <button disabled={**page == 0} onclick={go_to(page.saturating_sub(1).min(pages.saturating_sub(1)))}>{ "Previous" }</button>
                <button disabled={**page + 1 >= pages} onclick={go_to(**page + 1)}>{ "Next" }</button>
            </div>
        }
    }
}

/// A table that scrolls sideways where it has to.
pub(in crate::web) fn table(
    label: &str,
    headings: &[&str],
    rows: impl Iterator<Item = Html>,
) -> Html {
    html! {
        <div class="scroll" tabindex="0" role="group" aria-label={label.to_owned()}>
            <table>
                <thead><tr>for &heading in headings { <th scope="col">{ heading }</th> }</tr></thead>
                <tbody>{ for rows }</tbody>
            </table>
        </div>
    }
}

/// What `view` makes of a worker's reply, once it is there.
pub(in crate::web) fn replied<T>(
    reply: Option<Rc<Result<T, String>>>,
    view: impl FnOnce(&T) -> Html,
) -> Html {
    match reply.as_deref() {
        None => html! { <p class="note" aria-busy="true">{ "Working…" }</p> },
        Some(Ok(content)) => view(content),
        Some(Err(message)) => html! { <pre class="error">{ message }</pre> },
    }
}
