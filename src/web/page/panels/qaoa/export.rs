//! The menu that downloads a QAOA circuit.

use yew::prelude::*;

use crate::quantum::circuit::Dialect;
use crate::web::messages::tasks::Task;
use crate::web::page::events::{spawning, take_command};
use crate::web::page::store::Store;
use crate::web::page::{browser, workers};
use crate::web::state::{Action, Work};

struct Export {
    dialect: Dialect,
    title: &'static str,
    file_name: &'static str,
}

const EXPORTS: [Export; 5] = [
    Export { dialect: Dialect::Qasm2, title: "OpenQASM 2", file_name: "circuit.qasm" },
    Export { dialect: Dialect::Qasm3, title: "OpenQASM 3", file_name: "circuit.qasm" },
    Export { dialect: Dialect::Ionq, title: "IonQ JSON", file_name: "circuit.json" },
    Export { dialect: Dialect::Quil, title: "Quil", file_name: "circuit.quil" },
    Export { dialect: Dialect::Iqm, title: "IQM JSON", file_name: "circuit.json" },
];

/// `work` has the circuit's angles among its options.
pub(super) fn export_menu(store: &Store, work: Work) -> Html {
    let onchange = spawning((store.clone(), work), |(store, work), event: Event| {
        download(store, work, take_command(&event))
    });
    html! {
        <select aria-label="Export" {onchange}>
            <option selected=true disabled=true>{ "Circuit as…" }</option>
            for export in &EXPORTS { <option selected=false>{ export.title }</option> }
        </select>
    }
}

async fn download(store: Store, work: Work, title: String) {
    let Some(export) = EXPORTS.iter().find(|export| export.title == title) else { return };
    let reply = workers::perform(&work, &Task::Circuit(export.dialect), None).await;
    match reply.and_then(|reply| reply.value::<String>()) {
        Ok(text) => browser::download(export.file_name, &text.into()),
        Err(message) => {
            store.dispatch(Action::NoticeRaised(format!("Nothing was downloaded: {message}")));
        }
    }
}
