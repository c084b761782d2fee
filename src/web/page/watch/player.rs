//! Playing a recorded anneal: the problem's own picture at each frame, beside the gauges.

use std::rc::Rc;
use std::time::Duration;

use wasm_bindgen::prelude::*;
use yew::platform::time::sleep;
use yew::prelude::*;

use super::gauges::Gauge;
use super::sample_pictures::SamplePictures;
use crate::web::messages::study::{Moment, Recording};
use crate::web::page::effects::{Studied, use_latest};
use crate::web::page::events::{setting, value_of};
use crate::web::page::widgets::number_text;

/// A recording of 200 frames plays for about ten seconds.
const FRAME_TIME: Duration = Duration::from_millis(45);
/// The bits in a row of their strip.
const BITS_PER_ROW: usize = 40;

#[wasm_bindgen]
extern "C" {
    type MediaQueryList;
    #[wasm_bindgen(js_name = matchMedia)]
    fn match_media(query: &str) -> MediaQueryList;
    #[wasm_bindgen(method, getter)]
    fn matches(this: &MediaQueryList) -> bool;
}

#[derive(Clone, Copy, PartialEq)]
struct Playhead {
    frame: usize,
    is_playing: bool,
}

impl Playhead {
    /// A recording plays by itself, unless the user has asked for less motion.
    fn at_start() -> Self {
        Self { frame: 0, is_playing: !match_media("(prefers-reduced-motion: reduce)").matches() }
    }
}

#[derive(Properties, PartialEq)]
pub(super) struct PlayerProps {
    pub recorded: Rc<Studied<Recording>>,
}

#[hook]
fn use_playhead(recorded: &Rc<Studied<Recording>>) -> UseStateHandle<Playhead> {
    let playhead = use_state(Playhead::at_start);
    let setter = playhead.setter();
    use_effect_with(Rc::clone(recorded), move |_| setter.set(Playhead::at_start()));

    let last = recorded.value.frames.len() - 1;
    let Playhead { frame, is_playing } = *playhead;
    let setter = playhead.setter();
    use_latest(*playhead, move |signal| async move {
        if !is_playing {
            return;
        }
        sleep(FRAME_TIME).await;
        if !signal.aborted() {
            setter.set(Playhead { frame: frame + 1, is_playing: frame + 1 < last });
        }
    });
    playhead
}

#[component]
pub(super) fn Player(PlayerProps { recorded }: &PlayerProps) -> Html {
    let playhead = use_playhead(recorded);
    let gauges = use_memo(Rc::clone(recorded), |recorded| Gauge::all(&recorded.value));
    let Studied { work, value: recording, samples } = &**recorded;
    let frame = playhead.frame.min(recording.frames.len() - 1);
    let moment = &recording.frames[frame];
    html! {
        <>
            { transport(&playhead, recording, frame) }
            <div class="stage">
                <div class="scene">
                    { state_text(moment) }
                    if let Some(sample) = moment.sample {
                        <SamplePictures work={work.clone()} samples={samples.clone()} {sample} />
                    }
                    <p class="spelled">for value in &moment.values { <span>{ value }</span> }</p>
                    { bit_strip(&moment.bits) }
                </div>
                <div class="gauges">{ for gauges.iter().map(|gauge| gauge.view(frame)) }</div>
            </div>
        </>
    }
}

fn transport(playhead: &UseStateHandle<Playhead>, recording: &Recording, frame: usize) -> Html {
    let stride = recording.sweeps_per_frame;
    let is_playing = playhead.is_playing;
    let is_at_end = frame + 1 == recording.frames.len();
    let toggled = Playhead { frame: if is_at_end { 0 } else { frame }, is_playing: !is_playing };
    let oninput = setting(playhead, move |event: InputEvent| {
        let sweep: usize = value_of(&event).parse().unwrap_or(0);
        Playhead { frame: sweep / stride, is_playing: false }
    });
    let sweep = frame * stride;
    let sweeps = recording.sweeps();
    html! {
        <div class="transport">
            <button class="primary" onclick={setting(playhead, move |_| toggled)}>
                { if is_playing { "Pause" } else { "Play" } }
            </button>
            <input type="range" aria-label="Sweep" min="0" max={sweeps.to_string()}
                step={stride.to_string()} value={sweep.to_string()} {oninput} />
            <span>
                { "Sweep " }<b>{ number_text(sweep as f64) }</b>
                { format!(" of {}", number_text(sweeps as f64)) }
            </span>
        </div>
    }
}

fn state_text(Moment { verdict, .. }: &Moment) -> Html {
    html! { <p class={classes!("state", verdict.tone())} data-testid="moment">{ &verdict.text }</p> }
}

/// A square for each of the QUBO's bits, filled where it is 1.
fn bit_strip(bits: &str) -> Html {
    if bits.is_empty() {
        return Html::default();
    }
    let mut set = String::new();
    let mut clear = String::new();
    for (position, bit) in bits.char_indices() {
        let path = if bit == '1' { &mut set } else { &mut clear };
        path.push_str(&format!(
            "M{} {}h.85v.85h-.85z",
            position % BITS_PER_ROW,
            position / BITS_PER_ROW
        ));
    }
    let columns = bits.len().min(BITS_PER_ROW);
    let rows = bits.len().div_ceil(BITS_PER_ROW);
    html! {
        <div class="strip">
            <svg role="img" aria-label="The QUBO's bits" viewBox={format!("0 0 {columns} {rows}")}
                style={format!("--columns: {columns}")}>
                <path class="plain" d={clear} />
                <path class="c0" d={set} />
            </svg>
            <small>{ format!("The QUBO's {} bits", bits.len()) }</small>
        </div>
    }
}
