//! The QUBO's matrix, with the cells that are pointed at lit, and a line that says what they are.

use web_sys::Element;
use yew::prelude::*;

use super::pointing::{Pointed, place_of};
use crate::web::messages::study::{Card, Cell, Explanation, Matrix, Share};
use crate::web::messages::{Drawing, Path};
use crate::web::page::components::drawing;
use crate::web::wording::signed;

pub(super) fn matrix(
    explanation: &Explanation,
    pointed: Pointed,
    on_point: &Callback<Pointed>,
) -> Html {
    let &Matrix { width, left, cell_size, side, .. } = &explanation.matrix;
    let onmousemove = on_point.reform(move |event: MouseEvent| {
        let Some([x, y]) = place_in_drawing(&event, width) else { return Pointed::Nothing };
        let row = (y / cell_size) as usize;
        // Left of the diagonal is the row's label, which stands for its cell on the diagonal.
        let column = (((x - left) / cell_size) as usize).max(row);
        if column < side { Pointed::Cell { row, column } } else { Pointed::Nothing }
    });
    let onkeydown = on_point.filter_reform(move |event: KeyboardEvent| {
        let next = after_key(pointed, &event.key(), side)?;
        event.prevent_default();
        Some(next)
    });
    html! {
        <>
            <div class="qubo-matrix" role="group" tabindex="0"
                aria-label="QUBO matrix. The arrow keys go from cell to cell."
                {onmousemove} onkeydown={move |event| { onkeydown.emit(event); }}
                onmouseleave={on_point.reform(|_| Pointed::Nothing)}
                onblur={on_point.reform(|_| Pointed::Nothing)}>
                { drawing(&with_lights(explanation, pointed)) }
            </div>
            <div class="readout" data-testid="cell" aria-live="polite">{ readout(explanation, pointed) }</div>
        </>
    }
}

/// Where the pointer is, in the units of a drawing of this width, if it is over the drawing.
fn place_in_drawing(event: &MouseEvent, width: f64) -> Option<[f64; 2]> {
    let image = event.target_unchecked_into::<Element>().closest("svg").ok()??;
    let frame = image.get_bounding_client_rect();
    let scale = width / frame.width();
    let x = scale * (f64::from(event.client_x()) - frame.left());
    let y = scale * (f64::from(event.client_y()) - frame.top());
    Some([x, y])
}

/// The cell that an arrow key leads to. It stays within the upper triangle.
fn after_key(pointed: Pointed, key: &str, side: usize) -> Option<Pointed> {
    let last = side.checked_sub(1)?;
    let Pointed::Cell { mut row, mut column } = pointed else {
        return key.starts_with("Arrow").then_some(Pointed::Cell { row: 0, column: 0 });
    };
    match key {
        "ArrowUp" => row = row.saturating_sub(1),
        "ArrowDown" => row = (row + 1).min(last),
        "ArrowLeft" => column = column.saturating_sub(1),
        "ArrowRight" => column = (column + 1).min(last),
        _ => return None,
    }
    Some(Pointed::Cell { row, column: column.max(row) })
}

fn has_share(cell: &Cell, card: usize) -> bool {
    cell.shares.iter().any(|share| share.card == card)
}

/// The matrix, with outlines around the lit cells. A card's also get a veil over all the others.
fn with_lights(explanation: &Explanation, pointed: Pointed) -> Drawing {
    let Matrix { drawing, left, cell_size, cells, .. } = &explanation.matrix;
    let square = |row: usize, column: usize| {
        let x = left + column as f64 * cell_size;
        let y = row as f64 * cell_size;
        let side = cell_size - 1.0;
        format!("M{x} {y}h{side}v{side}h-{side}z")
    };
    let mut veiled = String::new();
    let mut lit = String::new();
    if let Pointed::Cell { row, column } = pointed {
        // The two cells on the diagonal are where its bits are named.
        lit = [square(row, column), square(row, row), square(column, column)].concat();
    } else if let Some(card) = pointed.card(explanation) {
        for cell in cells {
            let path = if has_share(cell, card) { &mut lit } else { &mut veiled };
            path.push_str(&square(cell.row, cell.column));
        }
    }
    let mut drawing = drawing.clone();
    if let Drawing::Shapes(shapes) = &mut drawing {
        shapes.paths.push(Path { class: "veil".to_owned(), commands: veiled });
        shapes.paths.push(Path { class: "lit".to_owned(), commands: lit });
    }
    drawing
}

fn readout(explanation: &Explanation, pointed: Pointed) -> Html {
    if let Some(cell) = pointed.cell(explanation) {
        let shares = cell.shares.iter().filter_map(|share| share_text(share, &explanation.cards));
        return html! { <><b>{ &cell.text }</b>{ Vec::from_iter(shares).join("; ") }</> };
    }
    if let Pointed::Cell { .. } = pointed {
        return "Nothing couples these bits.".into();
    }
    let Some(position) = pointed.card(explanation) else {
        return html! { <>{ &explanation.description }{ " Point at a line or a cell." }</> };
    };
    let count = explanation.matrix.cells.iter().filter(|cell| has_share(cell, position)).count();
    let name = explanation.cards.get(position).map(name_of);
    html! { <><b>{ name }</b>{ format!("has a part in {count} of the cells") }</> }
}

/// Such as "load (line 7)".
fn name_of(card: &Card) -> String {
    match place_of(card) {
        Some(place) => format!("{} ({place})", card.title),
        None => card.title.clone(),
    }
}

fn share_text(share: &Share, cards: &[Card]) -> Option<String> {
    let name = name_of(cards.get(share.card)?);
    Some(match share.amount {
        Some(amount) => format!("{} from {name}", signed(amount)),
        None => name,
    })
}
