//! What the last emulation measured, and what a descent made of that.

use std::collections::BTreeMap;

use serde::Deserialize;
use yew::prelude::*;

use crate::model::tolerance::display::SAME_BAR;
use crate::web::messages::tasks::BarPair;
use crate::web::page::plots::{self, Axis, Frame, SERIES_COLOURS, Series};
use crate::web::page::widgets::{legend, plot, table};

/// What the page reads of a report's `details.atoms`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct AtomsFacts {
    /// `None` if nothing was emulated.
    optimum_probability: Option<f64>,
    labels: Vec<String>,
    before_descent: Shots,
    after_descent: Shots,
    /// Times in ns, each with every atom's probability of being excited.
    excitation: Vec<(f64, Vec<f64>)>,
    /// The expected cost at each trial of the drive's optimiser.
    pub training: Vec<f64>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Shots {
    best: f64,
    mean: f64,
    optimum_share: f64,
    /// The likeliest first.
    outcomes: Vec<Outcome>,
}

#[derive(Deserialize)]
struct Outcome {
    bitstring: String,
    cost: f64,
    probability: f64,
}

pub(super) fn view(facts: &AtomsFacts) -> Html {
    let Some(probability) = facts.optimum_probability else { return Html::default() };
    let headings = ["Last emulation", "Least cost", "Mean cost", "Optimal shots", "Likeliest"];
    let rows =
        [row("The atoms alone", &facts.before_descent), row("After descent", &facts.after_descent)];
    html! {
        <div data-testid="emulation" data-value={probability.to_string()}>
            { table("The last emulation", &headings, rows.into_iter()) }
            <div class="plots">
                <div>
                    { plot("Outcomes", plots::paired_bars(&bars(facts))) }
                    { legend(&["the atoms alone", "after descent"]) }
                </div>
                { excitation_plot(facts) }
            </div>
        </div>
    }
}

fn row(title: &str, shots: &Shots) -> Html {
    html! {
        <tr>
            <td>{ title }</td>
            <td>{ format!("{:.3}", shots.best) }</td>
            <td>{ format!("{:.3}", shots.mean) }</td>
            <td>{ format!("{:.1}%", 100.0 * shots.optimum_share) }</td>
            <td><code>{ shots.outcomes.first().map(|outcome| outcome.bitstring.clone()) }</code></td>
        </tr>
    }
}

/// How likely each cost is, before the descent and after it.
fn bars(facts: &AtomsFacts) -> Vec<BarPair> {
    fn bar_at(bars: &mut BTreeMap<i64, BarPair>, cost: f64) -> &mut BarPair {
        let key = (cost / SAME_BAR).round() as i64;
        bars.entry(key).or_insert(BarPair { cost, first: 0.0, second: 0.0 })
    }
    let mut bars = BTreeMap::new();
    for outcome in &facts.before_descent.outcomes {
        bar_at(&mut bars, outcome.cost).first += outcome.probability;
    }
    for outcome in &facts.after_descent.outcomes {
        bar_at(&mut bars, outcome.cost).second += outcome.probability;
    }
    bars.into_values().collect()
}

fn excitation_plot(facts: &AtomsFacts) -> Html {
    let line = |atom: usize| -> Series {
        facts.excitation.iter().map(|(time, excited)| (*time, excited[atom])).collect()
    };
    let series: Vec<Series> = (0..facts.labels.len()).map(line).collect();
    let times = facts.excitation.iter().map(|(time, _)| *time);
    let frame = Frame::new(Axis::spanning("ns", times), Axis::new("Excited", 0.0..1.0));
    html! {
        <div>
            { plot("Excitation over time", plots::lines(&frame, &series)) }
            if facts.labels.len() <= SERIES_COLOURS {
                { legend(&facts.labels) }
            } else {
                <p class="legend">{ "One line for each atom" }</p>
            }
        </div>
    }
}
