//! The playground.

fn main() {
    yew::Renderer::<annealab::web::App>::new().render();
}
