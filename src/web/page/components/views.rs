//! The Energies, QUBO and Maths tabs.

use yew::prelude::*;

use super::tables::{Table, TableKind};
use crate::run::{Level, Report};
use crate::web::messages::{QuboSummary, Question};
use crate::web::page::effects::use_inspector;
use crate::web::page::store::AnswerProps;
use crate::web::page::widgets::{legend, plot, warnings, when_ready};
use crate::web::page::{browser, plots};

pub(super) fn energies(report: &Report, trace: &[(f64, f64)]) -> Html {
    let feasible: Vec<Level> =
        report.samples.iter().copied().filter(|level| level.feasible).collect();
    html! {
        <div class="plots">
            if feasible.is_empty() { <p class="note">{ "No read was feasible." }</p> }
            { plot("Best objective against time", plots::traces(&[trace])) }
            { plot("Where the feasible reads ended", plots::histogram(&feasible)) }
        </div>
    }
}

/// The QUBO's heat map, what each constraint costs, and what each bit came from.
#[component]
pub(super) fn Qubo(AnswerProps { answer, .. }: &AnswerProps) -> Html {
    let summary = use_inspector::<QuboSummary>(answer, Question::Qubo);
    when_ready(&summary, |summary| {
        html! {
            <>
                <p class="note">{ &summary.description }</p>
                { warnings(&summary.warnings) }
                <div class="plots">
                    <div>
                        { plot("Coefficients", plots::heat_map(summary)) }
                        { legend(&["negative", "positive"]) }
                    </div>
                    <div class="short">
                        <Table kind={TableKind::Penalties} answer={answer.clone()} />
                    </div>
                </div>
                <Table kind={TableKind::Bits} answer={answer.clone()} />
            </>
        }
    })
}

#[component]
pub(super) fn Maths(AnswerProps { answer, .. }: &AnswerProps) -> Html {
    let host = use_node_ref();
    let latex = use_inspector::<String>(answer, Question::Maths);
    use_effect_with(latex.ready().cloned(), {
        let host = host.clone();
        move |latex| {
            if let (Some(host), Some(latex)) = (host.cast(), latex) {
                browser::typeset(&host, latex);
            }
        }
    });
    when_ready(&latex, |_| {
        html! {
            <div class="maths scroll" tabindex="0" role="group"
                aria-label="The model as mathematics" ref={host} />
        }
    })
}
