//! The gallery: its groups, its lessons, and what each example's opening comment says.
//!
//! That comment is a title, a sentence for the example's card, any further lines, and then "Try:"
//! with one thing to try.

use super::View;
use crate::examples::{EXAMPLES, title};

/// An example that teaches one idea, and how the page opens it.
pub(crate) struct Lesson {
    name: &'static str,
    pub view: View,
    pub shows_hardware: bool,
}

impl Lesson {
    const fn new(name: &'static str, view: View) -> Self {
        Self { name, view, shows_hardware: false }
    }

    pub fn example(&self) -> Example {
        Example::named(self.name)
    }
}

pub(crate) const LESSONS: [Lesson; 6] = [
    Lesson::new("lesson-qubo", View::Values),
    Lesson::new("lesson-penalty", View::Values),
    Lesson::new("lesson-slack", View::Explain),
    Lesson::new("lesson-anneal", View::Watch),
    Lesson::new("lesson-compare", View::Compare),
    Lesson { shows_hardware: true, ..Lesson::new("lesson-qpu", View::Values) },
];

/// The groups after the lessons: each one's title, and the names of its examples.
const GROUPS: [(&str, &[&str]); 6] = [
    ("First models", &["teams", "knapsack", "bakery", "diet", "portfolio"]),
    ("Routes and schedules", &["tsp", "round", "shifts", "jobshop", "layout"]),
    ("Graphs", &["maxcut", "colouring", "cover", "petersen", "random-graph"]),
    ("Puzzles", &["queens", "sudoku", "factoring", "maxsat"]),
    ("Spins and bare QUBOs", &["glass", "labs", "spin-glass", "partition", "penalty"]),
    ("Quantum", &["qaoa", "atoms"]),
];
const TRY: &str = "Try: ";

/// An example, by its position in [`EXAMPLES`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Example(pub usize);

impl Example {
    fn all() -> impl Iterator<Item = Self> {
        (0..EXAMPLES.len()).map(Self)
    }

    fn named(name: &str) -> Self {
        Self::all().find(|example| example.name() == name).unwrap_or(Self(0))
    }

    /// Its file's name without the ending.
    pub fn name(self) -> &'static str {
        let (file, _) = EXAMPLES[self.0];
        file.split('.').next().unwrap_or(file)
    }

    pub fn text(self) -> &'static str {
        let (_, text) = EXAMPLES[self.0];
        text
    }

    pub fn title(self) -> &'static str {
        title(self.text())
    }

    /// The opening comment after the title, as one line.
    fn comment(self) -> String {
        let lines = self.text().lines().skip(1).map_while(|line| line.strip_prefix("# "));
        lines.collect::<Vec<_>>().join(" ")
    }

    pub fn sentence(self) -> String {
        self.comment().split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
    }

    pub fn thing_to_try(self) -> String {
        self.comment().split_once(TRY).unwrap_or_default().1.to_owned()
    }

    /// Its position among the [`LESSONS`], if it is one.
    pub fn lesson(self) -> Option<usize> {
        LESSONS.iter().position(|lesson| lesson.name == self.name())
    }
}

pub(crate) struct Group {
    pub title: &'static str,
    pub examples: Vec<Example>,
}

/// The examples whose group, name or text has every word of the query.
pub(crate) fn search_gallery(query: &str) -> Vec<Group> {
    let lessons = LESSONS.iter().map(Lesson::example).collect();
    let mut groups = vec![Group { title: "Lessons", examples: lessons }];
    for (title, names) in GROUPS {
        let examples = names.iter().map(|name| Example::named(name)).collect();
        groups.push(Group { title, examples });
    }
    let query = searchable(query);
    for Group { title, examples } in &mut groups {
        examples.retain(|example| {
            let about = searchable(&[title, example.name(), example.text()].join(" "));
            query.split_whitespace().all(|word| about.contains(word))
        });
    }
    groups.retain(|group| !group.examples.is_empty());
    groups
}

/// Makes "Max-cut" the same as "maxcut", and "colour" as "color". Nor is "Ising" to be found in "minimising".
fn searchable(text: &str) -> String {
    text.to_ascii_lowercase().replace('-', "").replace("olour", "olor").replace("mising", "mizing")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The characters that the editor shows on a laptop's screen, before its pane is resized.
    const EDITOR_COLUMNS: usize = 60;

    fn found(query: &str) -> Vec<Example> {
        search_gallery(query).into_iter().flat_map(|group| group.examples).collect()
    }

    #[test]
    fn every_example_is_in_one_group_with_a_sentence_a_thumbnail_and_lines_that_fit() {
        let listed = found("");
        assert_eq!(listed.len(), EXAMPLES.len());
        let thumbnails = std::fs::read_to_string("www/thumbnails.svg").unwrap();
        for example in Example::all() {
            let name = example.name();
            assert!(listed.contains(&example), "{name}");
            assert!(
                example.sentence().ends_with('.') && !example.sentence().contains(TRY),
                "{name}"
            );
            assert!(!example.thing_to_try().is_empty(), "{name}");
            assert!(thumbnails.contains(&format!("id=\"{name}\"")), "{name}");
            for line in example.text().lines() {
                assert!(line.chars().count() <= EDITOR_COLUMNS, "{name}: {line}");
            }
        }
    }

    #[test]
    fn a_search_needs_every_word_in_any_case() {
        assert_eq!(found("SHORTEST trip"), [Example::named("tsp")]);
        assert_eq!(found("puzzles").len(), 4);
        assert_eq!(found("puzzles trip"), []);
        for (query, name) in [
            ("tour", "round"),
            ("coloring", "colouring"),
            ("maxcut", "petersen"),
            ("ising", "glass"),
            ("d-wave", "lesson-qpu"),
        ] {
            assert!(found(query).contains(&Example::named(name)), "{query}");
        }
    }
}
