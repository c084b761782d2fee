//! A plot with points that the pointer or the arrow keys move.

use web_sys::Element;
use yew::prelude::*;

use crate::web::components::widgets::figure;
use crate::web::lab::plots::Frame;

pub(super) struct Handles<'a> {
    pub caption: &'a str,
    pub frame: &'a Frame,
    pub svg: Option<String>,
    /// Each point's name and place.
    pub points: Vec<(String, [f64; 2])>,
    pub on_move: Callback<(usize, [f64; 2])>,
}

impl Handles<'_> {
    /// With a single point, a click anywhere moves it there.
    pub fn view(self) -> Html {
        let Self { caption, frame, svg, points, on_move } = self;
        let under = |number: usize| {
            let (frame, on_move) = (frame.clone(), on_move.clone());
            move |event: &MouseEvent| {
                let Ok(Some(stage)) = event.target_unchecked_into::<Element>().closest(".handles")
                else {
                    return;
                };
                let area = stage.get_bounding_client_rect();
                on_move.emit((
                    number,
                    frame.point([
                        (f64::from(event.client_x()) - area.x()) / area.width(),
                        (f64::from(event.client_y()) - area.y()) / area.height(),
                    ]),
                ));
            }
        };
        let handle = |(number, (name, point)): (usize, &(String, [f64; 2]))| {
            let ([left, top], follow, frame, on_move) = (
                frame.shares(frame.point(frame.shares(*point))),
                under(number),
                frame.clone(),
                on_move.clone(),
            );
            let onpointerdown = |event: PointerEvent| {
                _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id())
            };
            let onpointermove = move |event: PointerEvent| {
                _ = event
                    .target_unchecked_into::<Element>()
                    .has_pointer_capture(event.pointer_id())
                    .then(|| follow(&event))
            };
            let onkeydown = move |event: KeyboardEvent| {
                let way = |more: &str, less: &str| {
                    0.015 * (f64::from(event.key() == more) - f64::from(event.key() == less))
                };
                if event.key().starts_with("Arrow") {
                    event.prevent_default();
                    on_move.emit((
                        number,
                        frame.point([
                            left + way("ArrowRight", "ArrowLeft"),
                            top + way("ArrowDown", "ArrowUp"),
                        ]),
                    ));
                }
            };
            let (style, label) = (
                format!("left: {}%; top: {}%", 100.0 * left, 100.0 * top),
                format!("{name}, at {:.2}, {:.2}", point[0], point[1]),
            );
            html! { <button class="handle" data-name={name.strip_prefix("Atom ").filter(|_| points.len() <= 20).map(str::to_owned)} {style} title={label.clone()} aria-label={label} {onpointerdown} {onpointermove} {onkeydown} /> }
        };
        let jump = under(0);
        let onclick =
            (points.len() == 1).then_some(Callback::from(move |event: MouseEvent| jump(&event)));
        let content = html! {
            <div class="handles">
                <div class="plot" role="img" aria-label={caption.to_owned()} {onclick}>{ Html::from_html_unchecked(svg.unwrap_or_default().into()) }</div>
                { for points.iter().enumerate().map(handle) }
            </div>
        };
        figure(caption, content)
    }
}
