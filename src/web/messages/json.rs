//! Writing a message.

use serde::Serialize;

pub(crate) fn to_json<T: Serialize + ?Sized>(message: &T) -> String {
    serde_json::to_string(message).expect("a message has only texts as keys")
}
