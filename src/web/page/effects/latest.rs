//! An asynchronous effect that can tell when it has been superseded.

use web_sys::AbortSignal;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::web::page::workers::AbortOnDrop;

/// Runs `task` whenever `key` changes. Its signal is aborted when the key changes again, or when
/// the component goes.
#[hook]
pub(crate) fn use_latest<K, F>(key: K, task: impl FnOnce(AbortSignal) -> F + 'static)
where
    K: PartialEq + 'static,
    F: Future<Output = ()> + 'static,
{
    use_effect_with(key, move |_| {
        let guard = AbortOnDrop::new();
        spawn_local(task(guard.signal()));
        move || drop(guard)
    });
}
