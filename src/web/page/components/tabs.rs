//! The tabs under the answer.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::runs::Runs;
use super::tables::{Table, TableKind, Values};
use super::views::{Maths, Qubo, energies};
use crate::web::page::panels::{Atoms, JobDetails, Qaoa};
use crate::web::page::store::Store;
use crate::web::state::{Answer, AnswerSource, Embedding, Work};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tab {
    Values,
    Constraints,
    Samples,
    Energies,
    Qubo,
    Maths,
    Qaoa,
    Atoms,
    Job,
    Runs,
}

impl Tab {
    const ALL: [Self; 10] = [
        Self::Values,
        Self::Constraints,
        Self::Samples,
        Self::Energies,
        Self::Qubo,
        Self::Maths,
        Self::Qaoa,
        Self::Atoms,
        Self::Job,
        Self::Runs,
    ];

    /// An embedding page names tabs by their titles, in either case.
    fn title(self) -> &'static str {
        match self {
            Self::Values => "Values",
            Self::Constraints => "Constraints",
            Self::Samples => "Samples",
            Self::Energies => "Energies",
            Self::Qubo => "QUBO",
            Self::Maths => "Maths",
            Self::Qaoa => "QAOA",
            Self::Atoms => "Atoms",
            Self::Job => "Job",
            Self::Runs => "Runs",
        }
    }

    fn is_shown(self, answer: &Answer, embedding: Option<&Embedding>) -> bool {
        if self == Self::Job && answer.source != AnswerSource::Provider {
            return false;
        }
        match embedding.map(|embedding| &embedding.tabs) {
            None => true,
            Some(None) => matches!(self, Self::Values | Self::Constraints | Self::Qubo),
            Some(Some(names)) => names.iter().any(|name| name.eq_ignore_ascii_case(self.title())),
        }
    }
}

#[derive(Properties, PartialEq)]
pub(super) struct TabsProps {
    pub store: Store,
    pub answer: Rc<Answer>,
    /// The position of the sample to show, and what to call when the user picks another.
    pub sample: usize,
    pub on_pick: Callback<usize>,
    pub chosen: Tab,
    pub on_choose: Callback<Tab>,
}

#[component]
pub(super) fn Tabs(props: &TabsProps) -> Html {
    let revision = use_problem_revision(&props.answer.work);
    let embedding = props.store.embedding.as_deref();
    let shown: Vec<Tab> =
        Tab::ALL.into_iter().filter(|tab| tab.is_shown(&props.answer, embedding)).collect();
    let Some(&open) = shown.iter().find(|tab| **tab == props.chosen).or(shown.first()) else {
        return Html::default();
    };
    html! {
        <>
            <div role="tablist" aria-label="Details" onkeydown={follow_arrow_keys}>
                for tab in shown {
                    <button role="tab" aria-selected={(tab == open).to_string()}
                        tabindex={if tab == open { "0" } else { "-1" }}
                        onclick={props.on_choose.reform(move |_| tab)}>
                        { tab.title() }
                    </button>
                }
            </div>
            <div role="tabpanel" aria-label={open.title()} tabindex="0">
                { content(open, props, revision) }
            </div>
        </>
    }
}

/// A number that changes with the problem. As a key, it makes a panel start afresh.
#[hook]
fn use_problem_revision(work: &Work) -> u32 {
    let last_work = use_mut_ref(|| work.clone());
    let revision = use_mut_ref(|| 0);
    if !last_work.replace(work.clone()).is_same_problem(work) {
        *revision.borrow_mut() += 1;
    }
    *revision.borrow()
}

fn content(tab: Tab, props: &TabsProps, revision: u32) -> Html {
    let store = props.store.clone();
    let answer = Rc::clone(&props.answer);
    let sample = props.sample;
    match tab {
        Tab::Values => html! { <Values {answer} {sample} /> },
        Tab::Constraints => {
            html! { <Table key="constraints" kind={TableKind::Constraints} {answer} {sample} /> }
        }
        Tab::Samples => {
            let on_pick = props.on_pick.clone();
            html! { <Table key="samples" kind={TableKind::Samples} {answer} {sample} {on_pick} /> }
        }
        Tab::Energies => energies(&answer.report, &store.trace),
        Tab::Qubo => html! { <Qubo {answer} /> },
        Tab::Maths => html! { <Maths {answer} /> },
        Tab::Qaoa => html! { <Qaoa key={revision} {store} {answer} /> },
        Tab::Atoms => html! { <Atoms key={revision} {store} {answer} /> },
        Tab::Job => html! { <JobDetails {answer} /> },
        Tab::Runs => html! { <Runs {store} /> },
    }
}

fn follow_arrow_keys(event: KeyboardEvent) {
    let focused: Element = event.target_unchecked_into();
    let neighbour = match event.key().as_str() {
        "ArrowRight" => focused.next_element_sibling(),
        "ArrowLeft" => focused.previous_element_sibling(),
        _ => None,
    };
    if let Some(tab) = neighbour.map(JsCast::unchecked_into::<HtmlElement>) {
        tab.click();
        // A button on the page can always take the focus.
        let _ = tab.focus();
    }
}
