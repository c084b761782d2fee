//! A plot with handles: points that the pointer or the arrow keys move.

use web_sys::Element;
use yew::prelude::*;

use crate::web::geometry::Place;
use crate::web::page::events::{begin_drag, is_dragging};
use crate::web::page::plots::Frame;
use crate::web::page::widgets::figure;

/// How far an arrow key moves a handle, as a part of the image.
const KEY_STEP: f64 = 0.015;

pub(super) struct Handle {
    /// For a screen reader and the tooltip.
    pub name: String,
    /// A short text to show beside it.
    pub tag: Option<String>,
    /// In the units of the axes.
    pub place: Place,
}

impl Handle {
    pub fn new(name: String, place: Place) -> Self {
        Self { name, tag: None, place }
    }
}

/// The user moved the handle at this position in the list.
pub(super) struct Move {
    pub handle: usize,
    pub to: Place,
}

/// With a single handle, a click anywhere on the plot moves it there.
pub(super) fn plot_with_handles(
    caption: &str,
    frame: &Frame,
    svg: Option<String>,
    handles: &[Handle],
    on_move: &Callback<Move>,
) -> Html {
    // Takes a place in the image, and moves a handle there.
    let mover = |handle: usize| {
        let frame = frame.clone();
        on_move.reform(move |in_image: Place| Move { handle, to: frame.to_axes(in_image) })
    };
    let onclick =
        (handles.len() == 1).then(|| mover(0).reform(|event: MouseEvent| pointer_in_image(&event)));
    let content = html! {
        <div class="handles">
            <div class="plot" role="img" aria-label={caption.to_owned()} {onclick}>
                { Html::from_html_unchecked(svg.unwrap_or_default().into()) }
            </div>
            for (position, handle) in handles.iter().enumerate() {
                { button(handle, frame.to_image(handle.place), mover(position)) }
            }
        </div>
    };
    figure(caption, content)
}

fn button(handle: &Handle, [left, top]: Place, move_to: Callback<Place>) -> Html {
    let onpointermove = {
        let move_to = move_to.clone();
        move |event: PointerEvent| {
            if is_dragging(&event) {
                move_to.emit(pointer_in_image(&event));
            }
        }
    };
    let onkeydown = move |event: KeyboardEvent| {
        let place = match event.key().as_str() {
            "ArrowLeft" => [left - KEY_STEP, top],
            "ArrowRight" => [left + KEY_STEP, top],
            "ArrowUp" => [left, top - KEY_STEP],
            "ArrowDown" => [left, top + KEY_STEP],
            _ => return,
        };
        event.prevent_default();
        move_to.emit(place);
    };
    let [x, y] = handle.place;
    let label = format!("{}, at {x:.2}, {y:.2}", handle.name);
    html! {
        <button class="handle" style={format!("left: {}%; top: {}%", 100.0 * left, 100.0 * top)}
            data-name={handle.tag.clone()} title={label.clone()} aria-label={label}
            onpointerdown={begin_drag} {onpointermove} {onkeydown} />
    }
}

/// Where the pointer is, as parts of the image's width and height.
fn pointer_in_image(event: &MouseEvent) -> Place {
    let target: Element = event.target_unchecked_into();
    let image = target.closest(".handles").ok().flatten().unwrap_or(target);
    let area = image.get_bounding_client_rect();
    [
        (f64::from(event.client_x()) - area.x()) / area.width(),
        (f64::from(event.client_y()) - area.y()) / area.height(),
    ]
}
