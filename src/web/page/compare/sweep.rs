//! A sweep: a run at each of several values of the penalty factor or of a parameter, plotted.

use serde_json::Value;
use yew::prelude::*;

use crate::run::project::OptionName;
use crate::text::rounded;
use crate::web::messages::Check;
use crate::web::page::effects::{LongJob, use_long_job};
use crate::web::page::events::{editing, setting, value_of};
use crate::web::page::plots::{self, Series};
use crate::web::page::store::StoreProps;
use crate::web::page::widgets::{MenuItem, alert, menu, plot};
use crate::web::page::workers;
use crate::web::state::{Options, Work, count_reads};

const VALUE_COUNT: usize = 11;
/// The subject that is no parameter. No parameter's name has a space.
const PENALTY: &str = "penalty factor";
/// The effort of each run, unless the settings give one.
const READS_PER_PENALTY: u64 = 128;
const SECONDS_PER_PARAMETER: f64 = 0.5;

/// What to sweep, and between which values, as they were typed.
#[derive(Clone, PartialEq)]
struct Plan {
    subject: String,
    from: String,
    to: String,
}

impl Plan {
    fn new(subject: &str, from: f64, to: f64) -> Self {
        Self { subject: subject.to_owned(), from: from.to_string(), to: to.to_string() }
    }

    /// A plan for each parameter that is a number, and one for the factor of any penalties.
    fn all(check: &Check) -> Vec<Self> {
        let mut plans = Vec::new();
        for parameter in &check.parameters {
            if let Some(Ok(value)) = parameter.value.as_deref().map(str::parse::<f64>) {
                let (from, to) = parameter.range.unwrap_or((0.0, 2.0 * value));
                plans.push(Self::new(&parameter.name, from, to));
            }
        }
        if !check.is_qubo {
            plans.push(Self::new(PENALTY, 0.02, 2.0));
        }
        plans
    }

    /// Factors grow geometrically. A parameter between whole ends takes whole values.
    fn values(&self) -> Option<Vec<f64>> {
        let from: f64 = self.from.trim().parse().ok()?;
        let to: f64 = self.to.trim().parse().ok()?;
        let is_whole = from.fract() == 0.0 && to.fract() == 0.0 && (to - from).abs() > 1.0;
        let value = |step: usize| {
            let along = step as f64 / (VALUE_COUNT - 1) as f64;
            if self.subject == PENALTY {
                from * (to / from).powf(along)
            } else if is_whole {
                (from + along * (to - from)).round()
            } else {
                from + along * (to - from)
            }
        };
        let mut values: Vec<f64> = (0..VALUE_COUNT).map(value).map(rounded).collect();
        values.dedup();
        values.iter().all(|value| value.is_finite()).then_some(values)
    }

    fn options_at(&self, value: f64, mut options: Options) -> Options {
        if self.subject != PENALTY {
            return options
                .with_entry(OptionName::Set, &self.subject, value.to_string())
                .with_default(OptionName::Time, SECONDS_PER_PARAMETER);
        }
        // Only a sampler of the QUBO feels the penalties.
        if matches!(options.text(OptionName::Solver), None | Some("auto" | "search" | "exact")) {
            options = options.with(OptionName::Solver, "anneal");
        }
        options.with_default(OptionName::Reads, READS_PER_PENALTY).with(OptionName::Penalty, value)
    }

    /// Calls `show` with the curves so far after each run.
    async fn run(&self, work: &Work, job: &LongJob, show: impl Fn(Curves)) -> Result<(), String> {
        let mut curves =
            Curves { subject: self.subject.clone(), work: work.clone(), ..Curves::default() };
        let values = self.values().ok_or("Give two numbers to sweep between.")?;
        for (done, &value) in values.iter().enumerate() {
            job.set_progress(done as f64 / values.len() as f64);
            let work = work.with_options(|options| self.options_at(value, options));
            let answer = workers::solve(work, job.signal(), |_| ()).await;
            if job.is_stopped() {
                break;
            }
            let report = answer?.report;
            if let Some(objective) = report.objective {
                curves.objectives.push((value, objective));
            }
            let reads = count_reads(&report);
            let percent = 100.0 * reads.feasible as f64 / reads.all.max(1) as f64;
            curves.feasible_percents.push((value, percent));
            show(curves.clone());
        }
        Ok(())
    }
}

/// What a sweep has found, against the value of its subject.
#[derive(Clone, Default)]
struct Curves {
    subject: String,
    work: Work,
    objectives: Series,
    feasible_percents: Series,
}

impl Curves {
    /// The plots, for as long as the problem differs in nothing but the swept parameter.
    fn view(&self, present: &Work) -> Html {
        let unswept = |work: &Work| {
            work.with_options(|all| all.with_entry(OptionName::Set, &self.subject, Value::Null))
        };
        html! {
            if unswept(&self.work).is_same_problem(&unswept(present)) {
                <div class="plots">
                    { plot("Best objective", plots::curve(&self.subject, "Objective", &self.objectives)) }
                    { plot("Feasible reads", plots::curve(&self.subject, "Percent", &self.feasible_percents)) }
                </div>
            }
        }
    }
}

#[component]
pub(super) fn Sweep(StoreProps { store }: &StoreProps) -> Html {
    let plans = Plan::all(&store.check);
    let chosen = use_state(|| None::<Plan>);
    let outcome = use_state(|| Ok(Curves::default()));
    let slot = use_long_job(store);
    let Some(plan) = chosen.as_ref().or(plans.first()).cloned() else {
        return html! { <p class="note">{ "This problem has no parameter and no penalty to sweep." }</p> };
    };
    let start = {
        let slot = slot.clone();
        let plan = plan.clone();
        let work = store.work.clone();
        let outcome = outcome.setter();
        move |_| {
            let plan = plan.clone();
            let work = work.clone();
            let outcome = outcome.clone();
            slot.start("Sweeping", |job| async move {
                if let Err(message) = plan.run(&work, &job, |curves| outcome.set(Ok(curves))).await
                {
                    outcome.set(Err(message));
                }
            });
        }
    };

    let on_plan = setting(&chosen, Some);
    let on_from = editing(&plan, &on_plan, |plan, event: InputEvent| plan.from = value_of(&event));
    let on_to = editing(&plan, &on_plan, |plan, event: InputEvent| plan.to = value_of(&event));
    let subjects: Vec<MenuItem> = plans.iter().map(|plan| MenuItem::plain(&plan.subject)).collect();
    let on_subject = on_plan.reform(move |subject: String| {
        plans.iter().find(|plan| plan.subject == subject).unwrap_or(&plans[0]).clone()
    });
    html! {
        <>
            <div class="fields">
                { menu("Sweep", subjects, &plan.subject, &on_subject) }
                <label>{ "From" }<input value={plan.from.clone()} oninput={on_from} /></label>
                <label>{ "To" }<input value={plan.to.clone()} oninput={on_to} /></label>
                <button onclick={start} disabled={slot.is_running()}>{ "Run the sweep" }</button>
            </div>
            { match &*outcome {
                Ok(curves) => curves.view(&store.work),
                Err(message) => alert(message),
            } }
        </>
    }
}
