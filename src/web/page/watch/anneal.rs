//! A recorded anneal of the problem's QUBO, and the form that changes its schedule.

use std::rc::Rc;

use yew::prelude::*;

use super::player::Player;
use crate::web::messages::study::{Cooling, Curve, Recording, StudyTask};
use crate::web::page::effects::use_study;
use crate::web::page::events::{editing, setting, value_of};
use crate::web::page::store::PanelProps;
use crate::web::page::widgets::{alert, term, when_ready};

const CURVES: [(Curve, &str); 3] =
    [(Curve::Automatic, "Automatic"), (Curve::Geometric, "Geometric"), (Curve::Linear, "Linear")];

/// The schedule as it is being typed. An empty field is left to the annealer.
#[derive(Clone, Default)]
struct Form {
    sweeps: String,
    hot: String,
    cold: String,
    curve: Curve,
}

impl Form {
    fn cooling(&self, seed: u64) -> Cooling {
        // What is no number becomes 0, which is a mistake in every field.
        let number = |text: &str| {
            let value = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
            (!text.trim().is_empty()).then_some(value.unwrap_or(0.0))
        };
        let Self { sweeps, hot, cold, curve } = self;
        Cooling {
            sweeps: number(sweeps),
            hot: number(hot),
            cold: number(cold),
            curve: *curve,
            seed,
        }
    }
}

#[component]
pub(super) fn Anneal(PanelProps { store, answer }: &PanelProps) -> Html {
    let work = use_memo(Rc::clone(answer), |answer| answer.work.without_run_options());
    let cooling = use_state(Cooling::default);
    let form = use_state(Form::default);
    let mistake = use_state(|| None);
    let task = StudyTask::Record(*cooling);
    let reply = use_study::<Recording>(store, "Recording an anneal", (*work).clone(), task);

    let next = form.cooling(cooling.seed + 1);
    let onsubmit = {
        let set_cooling = cooling.setter();
        let set_mistake = mistake.setter();
        move |event: SubmitEvent| {
            event.prevent_default();
            set_mistake.set(next.mistake());
            if next.mistake().is_none() {
                set_cooling.set(next);
            }
        }
    };
    let recording = reply.ready().map(|recorded| &recorded.value);
    html! {
        <>
            { when_ready(&reply, |_| html! {
                if let Some(recorded) = reply.ready() { <Player {recorded} /> }
            }) }
            <form class="schedule" {onsubmit}>
                { fields(&form, recording) }
                <button>{ "Run again" }</button>
            </form>
            if let Some(mistake) = *mistake { { alert(mistake) } }
            <p class="note" hidden={recording.is_none()}>
                { "This is a real run of " }{ term("annealing", "simulated annealing") }
                { " on the problem's QUBO, made for this tab" }
                if let Some(reads) = recording.map(|it| it.reads).filter(|&reads| reads > 1) {
                    { format!(": the one of {reads} that ended lowest") }
                }
                { ". In each " }{ term("sweep", "sweep") }
                { " every bit is offered a flip. One that raises the energy by ΔE is accepted with the \
                probability exp(−ΔE / temperature). The last sweep ends with a descent." }
            </p>
        </>
    }
}

/// An empty field shows the value that the last recording used.
fn fields(form: &UseStateHandle<Form>, recording: Option<&Recording>) -> Html {
    let on_form = setting(form, |changed| changed);
    let field = |label: &str, text: &str, used: Option<f64>, part: fn(&mut Form) -> &mut String| {
        let oninput = editing(&**form, &on_form, move |form, event: InputEvent| {
            *part(form) = value_of(&event);
        });
        html! {
            <label>
                { label }
                <input inputmode="decimal" value={text.to_owned()} {oninput}
                    placeholder={used.map(|used| used.to_string())} />
            </label>
        }
    };
    html! {
        <>
            { field("First temperature", &form.hot, recording.map(|it| it.hot), |form| &mut form.hot) }
            { field("Last temperature", &form.cold, recording.map(|it| it.cold), |form| &mut form.cold) }
            { field("Length", &form.sweeps, recording.map(|it| it.sweeps() as f64), |form| &mut form.sweeps) }
            <div class="switch" role="group" aria-label="Cooling curve">
                for (curve, name) in CURVES {
                    <button type="button" aria-pressed={(curve == form.curve).to_string()}
                        onclick={editing(&**form, &on_form, move |form, _| form.curve = curve)}>
                        { name }
                    </button>
                }
            </div>
        </>
    }
}
