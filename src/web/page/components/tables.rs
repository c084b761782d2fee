//! The tables that the inspector fills, a page at a time.

use std::rc::Rc;

use yew::prelude::*;

use crate::web::messages::{Paged, Question, ROWS_PER_PAGE, TableRow, ValueRow, ValueTable};
use crate::web::page::effects::use_inspector;
use crate::web::page::store::AnswerProps;
use crate::web::page::widgets::{pager, table, when_ready};
use crate::web::state::Answer;

/// Up to this many values without an index are written large, since they may be all of the answer.
const MOST_LARGE_VALUES: usize = 8;

#[component]
pub(super) fn Values(AnswerProps { answer, sample }: &AnswerProps) -> Html {
    let page = use_state(|| 0);
    let question = Question::Values { sample: *sample, page: *page };
    let (families, is_pending) = use_inspector::<Paged<ValueTable>>(answer, question);
    when_ready(&families, |families| {
        html! {
            <div data-testid="assignment" aria-busy={is_pending.to_string()}>
                { pager(&page, families.page_count) }
                for family in &families.items {
                    { if family.columns.is_empty() { value_list(family) } else { value_matrix(family) } }
                }
            </div>
        }
    })
}

/// The class that makes a value stand out, unless it is a bit or a spin that is off.
fn emphasis(value: &str) -> Option<&'static str> {
    (!matches!(value, "0" | "-1" | "")).then_some("on")
}

fn value_list(family: &ValueTable) -> Html {
    let are_few = family.name.is_empty() && family.rows.len() <= MOST_LARGE_VALUES;
    html! {
        <>
            if !family.name.is_empty() { <h2><code>{ &family.name }</code></h2> }
            <dl class={classes!("values", are_few.then_some("few"))}>
                for ValueRow { index, values } in &family.rows {
                    <div class={emphasis(&values[0])}><dt>{ index }</dt><dd>{ &values[0] }</dd></div>
                }
            </dl>
        </>
    }
}

fn value_matrix(family: &ValueTable) -> Html {
    let headings: Vec<&str> =
        [&family.name].into_iter().chain(&family.columns).map(String::as_str).collect();
    let rows = family.rows.iter().map(|ValueRow { index, values }| {
        html! {
            <tr>
                <th scope="row">{ index }</th>
                for value in values { <td class={emphasis(value)}>{ value }</td> }
            </tr>
        }
    });
    html! { <div class="matrix">{ table(&family.name, &headings, rows) }</div> }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TableKind {
    Constraints,
    Samples,
    Bits,
    Penalties,
}

impl TableKind {
    fn label(self) -> &'static str {
        match self {
            Self::Constraints => "Constraints",
            Self::Samples => "Samples",
            Self::Bits => "Bits",
            Self::Penalties => "Penalties",
        }
    }

    fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Constraints => &["Constraint", "Kind", "State", "Margin"],
            Self::Samples => &["Sample", "Objective", "Feasible", "Reads", "First values"],
            Self::Bits => &["Bit", "Label", "Comes from", "Linear bias"],
            Self::Penalties => &["Constraint", "Weight", "Extra bits"],
        }
    }

    fn question(self, sample: usize, page: usize) -> Question {
        match self {
            Self::Constraints => Question::Constraints { sample, page },
            Self::Samples => Question::Samples { page },
            Self::Bits => Question::Bits { page },
            Self::Penalties => Question::Penalties { page },
        }
    }
}

#[derive(Properties, PartialEq)]
pub(crate) struct TableProps {
    pub kind: TableKind,
    pub answer: Rc<Answer>,
    #[prop_or_default]
    pub sample: usize,
    /// With this, each row is a sample that a click picks.
    #[prop_or_default]
    pub on_pick: Option<Callback<usize>>,
}

#[component]
pub(crate) fn Table(props: &TableProps) -> Html {
    let kind = props.kind;
    let page = use_state(|| 0);
    let question = kind.question(props.sample, *page);
    let (rows, is_pending) = use_inspector::<Paged<TableRow>>(&props.answer, question);
    when_ready(&rows, |rows| {
        let numbered = rows.items.iter().zip(*page * ROWS_PER_PAGE..);
        let body = numbered.map(|(cells, position)| row(props, cells, position));
        html! {
            <div aria-busy={is_pending.to_string()}>
                { pager(&page, rows.page_count) }
                if rows.page_count > 0 {
                    { table(kind.label(), kind.headings(), body) }
                } else if kind == TableKind::Constraints {
                    <p class="note">{ "This problem has no constraints." }</p>
                }
            </div>
        }
    })
}

fn row(props: &TableProps, row: &TableRow, position: usize) -> Html {
    let is_picked = props.on_pick.is_some() && position == props.sample;
    let class = classes!(row.is_broken.then_some("broken"), is_picked.then_some("picked"));
    let onclick = props.on_pick.as_ref().map(|on_pick| on_pick.reform(move |_| position));
    html! {
        <tr {class} {onclick}>
            if props.on_pick.is_some() {
                <td>
                    <button class="quiet" aria-label={format!("Show sample {}", position + 1)}
                        aria-pressed={is_picked.to_string()}>
                        { position + 1 }
                    </button>
                </td>
            }
            for cell in &row.cells { <td>{ cell }</td> }
        </tr>
    }
}
