//! What to write instead, for the habits of Python and of other modelling languages that do not
//! parse. A hint is given only where the habit is unmistakable.

use super::keywords::statement_keywords;
use super::lexer::{Token, TokenKind};
use super::lines::{has_comparison, has_outside_brackets};
use crate::lang::error::Error;

const LOOPS: &str = "loops follow what they repeat: `require x[i] <= 1 for i in items`";
const COMMENTS: &str = "a comment starts with `#`";

/// A hint for a statement whose token at `position` is out of place.
pub fn for_unexpected(tokens: &[Token], position: usize) -> Option<&'static str> {
    let found = tokens[position];
    let before = tokens[position.saturating_sub(1)];
    let after = tokens[(position + 1).min(tokens.len() - 1)];
    let is_rule = matches!(tokens[0].text, "require" | "prefer" | "subject" | "s");
    let is_objective = tokens[0].text.starts_with("minimi") || tokens[0].text.starts_with("maximi");
    let is_declaration =
        matches!(tokens[0].text, "binary" | "spin" | "integer" | "real" | "discrete");
    let open_brackets: isize = tokens[..position].iter().map(|token| token.nesting()).sum();
    Some(match (before.text, found.text, after.text) {
        (_, "=", "<") => "write `<=`",
        (_, "=", ">") => "write `>=`, or for an implication `implies`",
        ("<", ">", _) | (_, "~", "=") | ("/", "=", _) => "write `!=`",
        ("<" | ">" | "=", "=", _) => "write `<=`, `>=` or `==` without a blank",
        ("-" | "==" | ">", ">", _) => "write `implies`",
        ("<=", ">", _) => "write `iff`",
        ("&", "&", _) => "write `and`",
        ("|", "|", _) => "write `or`",
        (_, "!", _) => "write `not`, or `!=`",
        (_, "+" | "-" | "*", "=") | ("+" | "-" | "*", "=", _) => {
            "a name keeps its value: write the whole as `sum(… for …)`"
        }
        (_, ":", "=") => "write `=`",
        (_, "=", _) if is_declaration => "give its values with `in [0, 10]`, and pin it with `fix`",
        (_, "=", _) => "to compare, write `==`",
        (_, "is", _) => "write `==` or `!=`",
        (_, ".", ".") => "write `range(a, b + 1)`, or for bounds `[a, b]`",
        (_, "forall" | "foreach" | "∀", _)
        | ("forall" | "foreach", ..)
        | ("for", "all" | "each" | "every", _) => LOOPS,
        ("all" | "each" | "every", ..) if position > 1 && tokens[position - 2].text == "for" => {
            LOOPS
        }
        ("require" | "prefer" | "to", "for", _) => LOOPS,
        (_, "where" | "when", _) | ("where" | "when", ..) => "write `if`",
        (_, "then", _) | ("require" | "prefer", "if", _) => "write `a implies b`",
        (_, "weight", _) if is_rule => "the weight comes first: `prefer name weight 3: test`",
        (_, "for", _) if is_objective && open_brackets == 0 => "add the parts up: `sum(… for …)`",
        (_, ",", _) if is_rule && open_brackets == 0 => match after.kind {
            TokenKind::Text | TokenKind::FormattedText => {
                "the name comes first: `require name: test`"
            }
            _ => "give each rule its own statement, or join them with `and`",
        },
        (_, "(" | "{", _) if is_declaration => "indices go in square brackets: `binary x[items]`",
        (_, "<=" | "<" | ">" | ">=" | "from", _) if is_declaration => {
            "give both bounds: `integer k in [0, 10]`"
        }
        ("integer" | "real", ..) if found.kind == TokenKind::Number => {
            "give both bounds: `integer k in [0, 10]`"
        }
        (_, ":", _) if is_declaration && open_brackets > 0 => "write `range(a, b)`",
        (_, "∑" | "Σ", _) => "write `sum(… for …)`",
        (_, ";", _) => "give each statement its own line",
        _ if found.kind == TokenKind::Word && position > 1 && tokens[position - 2].text == "//" => {
            COMMENTS
        }
        _ if found.kind == TokenKind::End && open_brackets > 0 => "a bracket is still open",
        _ if is_rule && found.kind == TokenKind::End && has_lone_if(tokens) => {
            "write `test implies rule`, or put the `if` after a `for`"
        }
        _ => return None,
    })
}

fn has_lone_if(tokens: &[Token]) -> bool {
    has_outside_brackets(tokens, &["if"]) && !has_outside_brackets(tokens, &["else", "for"])
}

/// The error for a statement that starts with no keyword.
pub fn unknown_statement(tokens: &[Token]) -> Error {
    let first = tokens[0];
    let error =
        Error::new(format!("a statement cannot start with `{}`", first.text)).at(first.text);
    if let Some(hint) = for_habit(tokens) {
        return error.hint(hint);
    }
    let continues = "to continue a statement, indent the line";
    let error = if first.kind == TokenKind::Mark && first.nesting() == 0
        || matches!(first.text, "and" | "or")
    {
        error.hint(continues)
    } else if has_outside_brackets(tokens, &["="]) && !has_outside_brackets(tokens, &["+", "*"]) {
        error.hint("to name a value, start with `let`; to pin a variable, with `fix`")
    } else if has_comparison(tokens) {
        error.hint(format!("to state a rule, start with `require`; {continues}"))
    } else {
        error
    };
    // A misspelt keyword is followed by an operand, and a name by an operator or an index.
    let may_be_keyword = tokens[1].kind != TokenKind::Mark;
    if may_be_keyword { error.suggest(first.text, statement_keywords()) } else { error }
}

fn for_habit(tokens: &[Token]) -> Option<&'static str> {
    let text = |position: usize| tokens.get(position).map_or("", |token| token.text);
    let is_increment =
        tokens.windows(2).any(|pair| matches!([pair[0].text, pair[1].text], ["+" | "-", "="]));
    Some(match (text(0).to_lowercase().as_str(), text(1), text(2)) {
        ("//" | "%" | "\"\"" | "''", ..) | ("/", "*", _) | ("-", "-", _) => COMMENTS,
        (_, ":", "int" | "float" | "str" | "list" | "dict") => "leave the type out: `n = 8`",
        (_, ".", "solve" | "optimize") | ("solve" | "end", ..) => {
            "leave it out: a model is solved as it stands"
        }
        (_, ".", "addConstr" | "addConstrs" | "add_constraint" | "Add") => "write `require test`",
        (_, ".", "setObjective" | "set_objective" | "Minimize" | "Maximize") => {
            "write `minimize …` or `maximize …`"
        }
        (_, ".", "append" | "extend" | "add") => {
            "a name keeps its value: write the list as `[… for …]`"
        }
        _ if is_increment && has_outside_brackets(tokens, &["<=", ">=", "=="]) => {
            "write `require test`"
        }
        _ if is_increment => {
            "write the whole as `sum(… for …)`, after `let name =`, `minimize` or `maximize`"
        }
        ("print" | "display" | "output", ..) => "write `show name`",
        ("min" | "max" | "objective", ..) => "write `minimize …` or `maximize …`",
        ("constraint" | "constraints" | "st" | "such" | "assert" | "ensure", ..) => {
            "write `require test`"
        }
        ("var" | "variable" | "variables", ..) => {
            "write `binary x[items]`, `integer k in [0, 9]` or `real r in [0, 1]`"
        }
        ("bool" | "boolean" | "bit" | "bin", ..) => "write `binary x[items]`",
        ("int" | "general", ..) => "write `integer k in [0, 9]`",
        ("float" | "continuous", ..) => "write `real r in [0, 1]`",
        ("set" | "const" | "data" | "parameter", ..) => "write `param name = …` or `let name = …`",
        ("while", ..) => "there is no `while`: write `for i in range(n):`",
        ("forall" | "foreach", ..) => LOOPS,
        ("continue" | "break", ..) => "filter the loop instead: `for i in items if test:`",
        ("elif" | "else", ..) => "it must line up with its `if`",
        _ => return None,
    })
}
