//! The answer's pane: the objective first, then the tabs.

use std::rc::Rc;

use yew::prelude::*;

use super::summary;
use super::tabs::Tabs;
use crate::web::messages::{Paged, Question, ROWS_PER_PAGE, TableRow};
use crate::web::page::effects::use_inspector;
use crate::web::page::panels::Hardware;
use crate::web::page::store::{AnswerProps, StoreProps, dispatch};
use crate::web::page::watch::BestSoFar;
use crate::web::page::widgets::alert;
use crate::web::state::{Action, Answer, JobProgress, Phase, State};

/// What the top of the pane shows.
enum Headline<'a> {
    Opening,
    Idle,
    Running { fraction: f64 },
    Solved(&'a Rc<Answer>),
    Failed(&'a str),
}

impl<'a> Headline<'a> {
    fn of(state: &'a State) -> Self {
        match (&state.phase, &state.answer) {
            (_, Some(answer)) if state.is_repeating_link() => Self::Solved(answer),
            (Phase::Opening, _) => Self::Opening,
            (Phase::Running { fraction }, _) => Self::Running { fraction: *fraction },
            (Phase::Stopping, _) => Self::Running { fraction: 1.0 },
            (Phase::Solved, Some(answer)) => Self::Solved(answer),
            (Phase::Idle | Phase::Solved, _) => Self::Idle,
            (Phase::Failed(message), _) => Self::Failed(message),
        }
    }

    /// The pane's `data-phase`.
    fn name(&self) -> &'static str {
        match self {
            Self::Opening => "opening",
            Self::Idle => "idle",
            Self::Running { .. } => "running",
            Self::Solved(_) => "solved",
            Self::Failed(_) => "failed",
        }
    }
}

/// The sample that the user picked. A new answer starts at its best sample again.
#[derive(Default)]
struct Pick {
    answer: Option<Rc<Answer>>,
    sample: usize,
}

#[component]
pub(super) fn AnswerPane(StoreProps { store }: &StoreProps) -> Html {
    let pick = use_state(Pick::default);
    let sample = if pick.answer == store.answer { pick.sample } else { 0 };
    let on_pick = use_callback((store.answer.clone(), pick.setter()), |sample, (answer, pick)| {
        pick.set(Pick { answer: answer.clone(), sample });
    });

    let headline = Headline::of(store);
    let top = match headline {
        Headline::Opening => html! { <p class="note">{ "Opening…" }</p> },
        Headline::Idle => html! { <p class="note">{ "Press Solve, or Ctrl+Enter." }</p> },
        Headline::Running { fraction } => summary::running(store, fraction),
        Headline::Solved(answer) => summary::solved(store, answer, sample),
        Headline::Failed(message) => alert(message),
    };
    let is_solved = matches!(headline, Headline::Solved(_));
    let is_running = matches!(headline, Headline::Running { .. });
    let is_stale = is_solved && store.is_stale;
    html! {
        <section class={classes!("answer", is_stale.then_some("stale"))} aria-label="Answer"
            data-phase={headline.name()}>
            <div class="jobs">{ for store.jobs.iter().map(job_bar) }</div>
            if store.shows_hardware {
                <div class="hardware lab" role="group" aria-label="Hardware">
                    <h2>
                        { "Hardware" }
                        <button class="quiet" aria-label="Close the panel"
                            onclick={dispatch(store, |_| Action::HardwareToggled)}>
                            { "Close" }
                        </button>
                    </h2>
                    <Hardware store={store.clone()} />
                </div>
            }
            <div class="summary">{ top }</div>
            if is_running { <BestSoFar store={store.clone()} /> }
            if let Some(answer) = store.answer.clone().filter(|_| is_solved || is_running) {
                <div class={classes!("details", (is_stale || is_running).then_some("old"))}>
                    if sample > 0 { <PickedSample answer={answer.clone()} {sample} /> }
                    <Tabs store={store.clone()} {answer} {sample} {on_pick} />
                </div>
            }
        </section>
    }
}

fn job_bar(job: &JobProgress) -> Html {
    let text = if job.is_stopped { "Stopping" } else { job.note.as_deref().unwrap_or(job.name) };
    html! {
        <div class="task" aria-busy="true">
            <span>{ text }{ "…" }</span>
            <progress aria-label={job.name} value={job.fraction.map(|fraction| fraction.to_string())} />
        </div>
    }
}

/// Says what the picture and the tables show, when that is not the best sample.
#[component]
fn PickedSample(AnswerProps { answer, sample }: &AnswerProps) -> Html {
    let question = Question::Samples { page: sample / ROWS_PER_PAGE };
    let (samples, _) = use_inspector::<Paged<TableRow>>(answer, question);
    let mut text = format!("Showing sample {}, not the best.", sample + 1);
    if let Some(row) = samples.ready().and_then(|page| page.items.get(sample % ROWS_PER_PAGE)) {
        let fault = if row.is_broken { ", and it breaks hard constraints" } else { "" };
        text += &format!(" Its objective is {}{fault}.", row.cells[0]);
    }
    html! { <p class="warning">{ text }</p> }
}
