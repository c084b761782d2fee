//! The pictures of a sample.

use yew::prelude::*;

use super::tabs::AnswerProps;
use super::widgets::figure;
use crate::web::effects::use_reply;
use crate::web::views::{Drawing, Question};

#[component]
pub(super) fn Pictures(AnswerProps { answer, sample }: &AnswerProps) -> Html {
    let reply = use_reply::<Vec<Drawing>>(answer, Question::Pictures { sample: *sample });
    html! { <div data-testid="picture">{ for reply.iter().flat_map(|reply| reply.iter().flatten()).map(drawn) }</div> }
}

pub(in crate::web) fn drawn(drawing: &Drawing) -> Html {
    match drawing {
        Drawing::Shapes { title, size: [width, height], paths, texts, legend } => figure(
            title,
            html! {
                <>
                    <svg class="picture" role="img" aria-label={format!("A picture of {title}")} viewBox={format!("0 0 {width} {height}")}
                        width={width.to_string()} height={height.to_string()}>
                        for (class, path) in paths { <path {class} d={path.clone()} /> }
                        for (class, [x, y], text) in texts { <text {class} x={x.to_string()} y={y.to_string()}>{ text }</text> }
                    </svg>
                    <p class="legend">for (class, name) in legend { <span><i {class} />{ name }</span> }</p>
                </>
            },
        ),
        Drawing::Groups { title, groups } => html! {
            <div class="groups" role="group" aria-label={title.clone()}>
                for (colour, (name, members)) in groups.iter().enumerate() {
                    <div class={format!("c{}", colour % 9)}>
                        <h2>{ name }</h2>
                        <ul>for member in members { <li>{ member }</li> }</ul>
                    </div>
                }
            </div>
        },
    }
}
