//! Whether an opened file may be data for the model on show, and not a problem of its own.

use super::State;

/// The endings of files that hold a table.
const TABLE_ENDINGS: [&str; 4] = ["csv", "tsv", "xlsx", "ods"];

impl State {
    /// The model's inputs that a file of this name may be meant for, if the user is to be asked. The
    /// list is empty if the model has no input yet. A name that is just what the model calls for
    /// leaves nothing to ask.
    pub fn inputs_for_file(&self, file_name: &str) -> Option<Vec<String>> {
        let wanted = &self.check.wanted_data;
        if !self.check.is_model || wanted.iter().any(|name| name == file_name) {
            return None;
        }
        let (stem, ending) = file_name.rsplit_once('.').unwrap_or((file_name, ""));
        let lists = self.check.parameters.iter().filter(|parameter| parameter.value.is_none());
        let inputs = wanted.iter().chain(lists.map(|parameter| &parameter.name));

        let has_stem = |input: &&String| input.split('.').next() == Some(stem);
        let is_ending = |other: &str| other.eq_ignore_ascii_case(ending);
        let is_table = TABLE_ENDINGS.into_iter().any(is_ending);
        if (is_table || is_ending("json"))
            && let Some(namesake) = inputs.clone().find(has_stem)
        {
            return Some(vec![namesake.clone()]);
        }
        let is_of_wanted_kind =
            wanted.iter().filter_map(|name| name.rsplit('.').next()).any(is_ending);
        // Nobody opens data for an example that they have not touched, and that asks for none.
        let may_want_table = self.is_own || !wanted.is_empty();
        let is_doubtful = is_of_wanted_kind || (is_table && may_want_table);
        is_doubtful.then(|| inputs.cloned().collect())
    }
}
