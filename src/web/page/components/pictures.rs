//! The pictures of a sample, from the drawings that a worker made.

use indexmap::IndexMap;
use yew::prelude::*;

use crate::web::geometry::colour_class;
use crate::web::messages::{Caption, Drawing, LegendEntry, Path, Question, Shapes};
use crate::web::page::effects::use_inspector;
use crate::web::page::store::AnswerProps;
use crate::web::page::widgets::figure;

#[component]
pub(super) fn Pictures(AnswerProps { answer, sample }: &AnswerProps) -> Html {
    let question = Question::Pictures { sample: *sample };
    let (drawings, is_pending) = use_inspector::<Vec<Drawing>>(answer, question);
    html! {
        <div data-testid="picture" aria-busy={is_pending.to_string()}>
            if let Some(drawings) = drawings.ready() { { for drawings.iter().map(drawing) } }
        </div>
    }
}

pub(crate) fn drawing(drawing: &Drawing) -> Html {
    match drawing {
        Drawing::Shapes(shapes) => figure(&shapes.title, image(shapes)),
        Drawing::Groups { title, groups } => group_lists(title, groups),
    }
}

fn image(shapes: &Shapes) -> Html {
    let Shapes { title, width, height, paths, captions, legend } = shapes;
    html! {
        <>
            <svg class="picture" role="img" aria-label={format!("A picture of {title}")}
                viewBox={format!("0 0 {width} {height}")}
                width={width.to_string()} height={height.to_string()}>
                for Path { class, commands } in paths {
                    <path {class} d={commands.clone()} />
                }
                for Caption { class, x, y, text } in captions {
                    <text {class} x={x.to_string()} y={y.to_string()}>{ text }</text>
                }
            </svg>
            <p class="legend">
                for LegendEntry { class, meaning } in legend {
                    <span><i {class} />{ meaning }</span>
                }
            </p>
        </>
    }
}

fn group_lists(title: &str, groups: &IndexMap<String, Vec<String>>) -> Html {
    html! {
        <div class="groups" role="group" aria-label={title.to_owned()}>
            for (position, (name, members)) in groups.iter().enumerate() {
                <div class={colour_class(position)}>
                    <h2>{ name }</h2>
                    <ul>for member in members { <li>{ member }</li> }</ul>
                </div>
            }
        </div>
    }
}
