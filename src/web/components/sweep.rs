//! A sweep of the penalty factor or a parameter, against objective and feasibility.

use serde_json::json;
use wasm_bindgen::UnwrapThrowExt;
use web_sys::{AbortController, AbortSignal};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::Props;
use super::widgets::{menu, plot, value_of};
use crate::text::rounded;
use crate::web::work::Work;
use crate::web::{glue, plots};

const POINTS: usize = 11;
/// Its space keeps it from being a parameter's name.
const PENALTY: &str = "penalty factor";

/// For each value: the best objective, and the percentage of feasible reads.
type Points = Vec<(f64, Option<f64>, f64)>;

#[derive(Clone, PartialEq)]
struct Plan {
    subject: String,
    ends: [String; 2],
}

impl Plan {
    /// Factors grow geometrically. A parameter between whole ends takes whole values.
    fn values(&self) -> Option<Vec<f64>> {
        let [low, high] = [0, 1]
            .map(|end| self.ends[end].trim().parse::<f64>().ok().filter(|end| end.is_finite()));
        let (low, high) = (low?, high?);
        let value = |share: f64| match low + share * (high - low) {
            _ if self.subject == PENALTY => low * (high / low).powf(share),
            value if low.fract() == 0.0 && high.fract() == 0.0 && (high - low).abs() > 1.0 => {
                value.round()
            }
            value => value,
        };
        let mut values: Vec<f64> =
            (0..POINTS).map(|point| rounded(value(point as f64 / (POINTS - 1) as f64))).collect();
        values.dedup();
        values.iter().all(|value| value.is_finite()).then_some(values)
    }

    async fn run(
        &self,
        work: &Work,
        signal: &AbortSignal,
        show: impl Fn(Points),
    ) -> Result<(), String> {
        let mut points = Vec::new();
        for value in self.values().ok_or("Give two numbers to sweep between.")? {
            let work = if self.subject == PENALTY {
                // Only a sampler of the QUBO feels the penalties.
                let is_sampler = |solver: &serde_json::Value| {
                    !["auto", "search", "exact"].iter().any(|name| solver == name)
                };
                work.with(|options| {
                    options.retain(|name, value| name != "solver" || is_sampler(value));
                    options.entry("solver").or_insert(json!("anneal"));
                    options.entry("reads").or_insert(json!(128));
                    options.insert("penalty".into(), json!(value));
                })
            } else {
                work.with_option(Some("set"), &self.subject, json!(value.to_string()))
                    .with(|options| _ = options.entry("time").or_insert(json!(0.5)))
            };
            let report = glue::solve(work, signal, |_| ()).await.map(|answer| answer.report);
            if signal.aborted() {
                break;
            }
            let report = report?;
            let reads = |all: bool| {
                report
                    .samples
                    .iter()
                    .filter(|level| all || level.feasible)
                    .map(|level| level.count)
                    .sum::<u64>() as f64
            };
            points.push((value, report.objective, 100.0 * reads(false) / reads(true).max(1.0)));
            show(points.clone());
        }
        Ok(())
    }
}

#[component]
pub(super) fn Sweep(Props { store }: &Props) -> Html {
    let numeric = store.checked.parameters.iter().filter_map(|parameter| {
        let value: f64 = parameter.value.as_ref()?.parse().ok()?;
        Some((parameter.name.clone(), parameter.range.unwrap_or((0.0, 2.0 * value))))
    });
    let plans = [(PENALTY.to_owned(), (0.02, 2.0))].into_iter().chain(numeric);
    let plans: Vec<Plan> = plans
        .map(|(subject, (low, high))| Plan { subject, ends: [low.to_string(), high.to_string()] })
        .collect();
    let (plan, is_running, outcome) = (
        use_state(|| plans[0].clone()),
        use_state(|| false),
        use_state(|| Ok((String::new(), store.work.clone(), Points::new()))),
    );
    use_effect_with(*is_running, {
        let (plan, work, is_running, outcome) =
            ((*plan).clone(), store.work.clone(), is_running.clone(), outcome.setter());
        move |&has_begun| {
            let controller = AbortController::new().unwrap_throw();
            let signal = controller.signal();
            if has_begun {
                spawn_local(async move {
                    if let Err(error) = plan
                        .run(&work, &signal, |points| {
                            outcome.set(Ok((plan.subject.clone(), work.clone(), points)))
                        })
                        .await
                    {
                        outcome.set(Err(error));
                    }
                    if !signal.aborted() {
                        is_running.set(false);
                    }
                });
            }
            move || controller.abort()
        }
    });
    let end = |end: usize, label: &'static str| {
        let (plan, value) = (plan.clone(), plan.ends[end].clone());
        let oninput = move |event: InputEvent| {
            let mut changed = (*plan).clone();
            changed.ends[end] = value_of(&event);
            plan.set(changed);
        };
        html! { <label>{ label }<input {value} {oninput} /></label> }
    };
    let subjects: Vec<_> =
        plans.iter().map(|plan| (plan.subject.clone(), plan.subject.clone())).collect();
    let choose = {
        let plan = plan.setter();
        Callback::from(move |event: Event| {
            plans
                .iter()
                .filter(|other| other.subject == value_of(&event))
                .for_each(|other| plan.set(other.clone()))
        })
    };
    let apart_from =
        |subject: &str, work: &Work| work.with_option(Some("set"), subject, json!(null));
    let caption = if *is_running { "End the sweep" } else { "Run the sweep" };
    html! {
        <>
            <div class="fields">
                { menu("Sweep", subjects, &plan.subject, choose) }{ end(0, "From") }{ end(1, "To") }
                <button onclick={move |_| is_running.set(!*is_running)}>{ caption }</button>
            </div>
            { match &*outcome {
                Err(error) => html! { <pre class="error" role="alert">{ error }</pre> },
                Ok((subject, work, _)) if !apart_from(subject, work).is_same_problem(&apart_from(subject, &store.work)) => Html::default(),
                Ok((subject, _, points)) => html! {
                    <div class="plots">
                        { plot("Best objective", plots::curve(subject, "Objective", &points.iter().filter_map(|point| Some((point.0, point.1?))).collect::<Vec<_>>())) }
                        { plot("Feasible reads", plots::curve(subject, "Percent", &points.iter().map(|point| (point.0, point.2)).collect::<Vec<_>>())) }
                    </div>
                },
            } }
        </>
    }
}
