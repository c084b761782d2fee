//! The picture of the best answer so far, while a run is going on.

use yew::prelude::*;

use super::sample_pictures::SamplePictures;
use crate::web::page::store::StoreProps;
use crate::web::state::RunCause;

/// A run after an edit is over within a second, so the last answer stays in its place meanwhile.
#[component]
pub(crate) fn BestSoFar(StoreProps { store }: &StoreProps) -> Html {
    let is_long_run = matches!(store.run.cause, RunCause::Request | RunCause::Opening);
    let samples = store.best_so_far.clone().filter(|_| is_long_run);
    html! {
        if let Some(samples) = samples {
            <div class="best-so-far" role="group" aria-label="The best answer so far">
                <SamplePictures work={store.run.work.clone()} {samples} sample=0 />
            </div>
        }
    }
}
