//! Parsing expressions, by precedence climbing.

use super::lexer::{Kind, Token, nesting};
use super::mistake::{Mistake, Outcome};
use super::syntax::{Clause, Expr, Form, RESERVED};
use crate::model::Limit;

/// Binary operators from the loosest to the tightest; `not` binds at [`COMPARISON`].
const LEVELS: [&[&str]; 9] = [
    &["iff"],
    &["implies"],
    &["or"],
    &["xor"],
    &["and"],
    &["==", "!=", "<", "<=", ">", ">=", "in", "not"],
    &["+", "-"],
    &["*", "/", "//", "%"],
    &["^", "**"],
];
/// Python's modules, whose name before a function is passed over.
const MODULES: [&str; 2] = ["math", "itertools"];
const IMPLICATION: usize = 1;
const COMPARISON: usize = 5;
pub(super) const SUM: usize = 6;
const POWER: usize = 8;

pub(super) struct Parser<'a, 't> {
    source: &'a str,
    tokens: &'t [Token<'a>],
    pub next: usize,
    depth: usize,
}

impl<'a, 't> Parser<'a, 't> {
    pub fn new(source: &'a str, tokens: &'t [Token<'a>]) -> Self {
        Self { source, tokens, next: 0, depth: 0 }
    }

    pub fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek(0).text == text;
        self.next += usize::from(is_there);
        is_there
    }

    pub fn unexpected(&self, wanted: &str) -> Mistake<'a> {
        let Token { kind, text } = self.peek(0);
        let found =
            if kind == Kind::End { "the end of the statement".into() } else { format!("`{text}`") };
        let mistake = Mistake::new(format!("expected {wanted}, found {found}")).at(text);
        if text == "=" { mistake.hint("to compare, write `==`") } else { mistake }
    }

    pub fn expect(&mut self, text: &str) -> Outcome<'a, ()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn end(&self) -> Outcome<'a, ()> {
        if self.peek(0).kind == Kind::End {
            Ok(())
        } else {
            Err(self.unexpected("an operator or the end of the statement"))
        }
    }

    pub fn name(&mut self) -> Outcome<'a, &'a str> {
        let Token { kind, text } = self.peek(0);
        if kind != Kind::Word || RESERVED.contains(&text) {
            return Err(self.unexpected("a name"));
        }
        self.next += 1;
        Ok(text)
    }

    /// A node that covers the tokens from `first` to the last one taken.
    fn node(&self, first: usize, form: Form<'a>) -> Expr<'a> {
        let offset = |token: Token| token.text.as_ptr().addr() - self.source.as_ptr().addr();
        let last = self.tokens[self.next - 1];
        Expr { at: &self.source[offset(self.tokens[first])..offset(last) + last.text.len()], form }
    }

    /// Goes one level deeper, until the enclosing [`Parser::binary`] or expression ends.
    fn descend(&mut self) -> Outcome<'a, ()> {
        self.depth += 1;
        Limit::NESTING.check(self.depth).map_err(|error| Mistake::from(error).at(self.peek(0).text))
    }

    pub fn expression(&mut self) -> Outcome<'a, Expr<'a>> {
        let first = self.next;
        let then = self.binary(0)?;
        if !self.eat("if") {
            return Ok(then);
        }
        self.descend()?;
        let test = self.binary(0)?;
        self.expect("else")?;
        let otherwise = self.expression()?;
        self.depth -= 1;
        Ok(self.node(first, Form::Conditional(Box::new([then, test, otherwise]))))
    }

    /// An expression of operators at level `loosest` or tighter.
    pub fn binary(&mut self, loosest: usize) -> Outcome<'a, Expr<'a>> {
        let (first, depth) = (self.next, self.depth);
        self.descend()?;
        let mut left = self.operand()?;
        let level_of = |token: Token| LEVELS.iter().position(|level| level.contains(&token.text));
        while let Some(level) = level_of(self.peek(0)).filter(|&level| level >= loosest) {
            let mut rest = Vec::new();
            while level_of(self.peek(0)) == Some(level) {
                let operator = self.peek(0).text;
                self.next += 1;
                if operator == "not" {
                    self.expect("in")?;
                }
                let groups_rightwards = level == POWER || level == IMPLICATION;
                rest.push((operator, self.binary(level + usize::from(!groups_rightwards))?));
            }
            let form = if level == COMPARISON { Form::Compare } else { Form::Chain };
            left = self.node(first, form(Box::new(left), rest));
        }
        self.depth = depth;
        Ok(left)
    }

    fn operand(&mut self) -> Outcome<'a, Expr<'a>> {
        let first = self.next;
        if self.eat("+") {
            return self.binary(POWER);
        }
        for (sign, level, form) in
            [("-", POWER, Form::Negate as fn(_) -> _), ("not", COMPARISON, Form::Not)]
        {
            if self.eat(sign) {
                let inner = self.binary(level)?;
                return Ok(self.node(first, form(Box::new(inner))));
            }
        }
        let mut value = self.atom()?;
        loop {
            let keys = if self.eat("[") {
                let head = (self.peek(0).text != ":").then(|| self.expression()).transpose()?;
                if self.peek(0).text == ":" {
                    let parts = [head, self.slice_part()?, self.slice_part()?];
                    self.expect("]").and_then(|()| self.descend())?;
                    value = self.node(first, Form::Slice(Box::new(value), Box::new(parts)));
                    continue;
                }
                let rest = if self.eat(",") {
                    self.items("]", Self::expression)?
                } else {
                    self.expect("]").map(|()| Vec::new())?
                };
                head.into_iter().chain(rest).collect()
            } else if self.eat(".") {
                let field = self.name()?;
                if self.eat("(") {
                    self.descend()?;
                    let mut arguments = self.items(")", Self::element)?;
                    if !MODULES.contains(&value.at) {
                        arguments.insert(0, value);
                    }
                    value = self.node(first, Form::Call(field, arguments));
                    continue;
                }
                vec![Expr { at: field, form: Form::Text(field) }]
            } else {
                return Ok(value);
            };
            self.descend()?;
            value = self.node(first, Form::Lookup(Box::new(value), keys));
        }
    }

    fn slice_part(&mut self) -> Outcome<'a, Option<Expr<'a>>> {
        (self.eat(":") && ![":", "]"].contains(&self.peek(0).text))
            .then(|| self.expression())
            .transpose()
    }

    fn atom(&mut self) -> Outcome<'a, Expr<'a>> {
        let (first, Token { kind, text }) = (self.next, self.peek(0));
        if matches!(kind, Kind::End | Kind::Mark) && !["(", "[", "{"].contains(&text)
            || RESERVED.contains(&text)
        {
            return Err(self.unexpected("a value"));
        }
        self.next += 1;
        let form = match (kind, text) {
            (Kind::Number, _) => {
                let number =
                    text.replace('_', "").parse().ok().filter(|number: &f64| number.is_finite());
                Form::Number(number.ok_or_else(|| {
                    Mistake::new(format!("`{text}` is not a finite number")).at(text)
                })?)
            }
            (Kind::Text, _) => Form::Text(
                text[1..]
                    .strip_suffix(&text[..1])
                    .ok_or_else(|| Mistake::new("this text has no closing quote").at(text))?,
            ),
            (_, "True" | "true") => Form::Number(1.0),
            (_, "False" | "false") => Form::Number(0.0),
            (_, "(") => {
                let mut items = self.items(")", Self::element)?;
                if items.len() == 1 && self.tokens[self.next - 2].text != "," {
                    return Ok(items.remove(0));
                }
                Form::List(items)
            }
            (_, "[") => self.collection("]", Self::expression)?,
            (_, "{") => {
                if self.is_set() {
                    let items = self.collection("}", Self::expression)?;
                    Form::Call("set", vec![self.node(first, items)])
                } else {
                    let pairs = self.collection("}", Self::pair)?;
                    Form::Dict(Box::new(self.node(first, pairs)))
                }
            }
            _ if self.eat("(") => Form::Call(text, self.items(")", Self::element)?),
            _ => Form::Name,
        };
        Ok(self.node(first, form))
    }

    /// Whether the braces just opened hold single items, and not pairs.
    fn is_set(&self) -> bool {
        let mut depth = 0;
        let end = self.tokens[self.next..].iter().find(|&&token| {
            depth += nesting(token);
            depth < 0 || (depth == 0 && [":", ",", "for"].contains(&token.text))
        });
        self.peek(0).text != "}" && end.is_some_and(|token| token.text != ":")
    }

    /// An expression, or a generator such as `x[i] for i in items`.
    fn element(&mut self) -> Outcome<'a, Expr<'a>> {
        let (first, element) = (self.next, self.expression()?);
        let clauses = self.clauses()?;
        Ok(if clauses.is_empty() {
            element
        } else {
            self.node(first, Form::Comprehension(Box::new(element), clauses))
        })
    }

    fn pair(&mut self) -> Outcome<'a, Expr<'a>> {
        let (first, key) = (self.next, self.expression()?);
        self.expect(":")?;
        let value = self.expression()?;
        Ok(self.node(first, Form::List(vec![key, value])))
    }

    /// The items of a list, or one item and its clauses.
    fn collection(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Outcome<'a, Expr<'a>>,
    ) -> Outcome<'a, Form<'a>> {
        if self.eat(close) {
            return Ok(Form::List(Vec::new()));
        }
        let (head, clauses) = (item(self)?, self.clauses()?);
        if clauses.is_empty() && self.eat(",") {
            return Ok(Form::List([head].into_iter().chain(self.items(close, item)?).collect()));
        }
        self.expect(close)?;
        Ok(if clauses.is_empty() {
            Form::List(vec![head])
        } else {
            Form::Comprehension(Box::new(head), clauses)
        })
    }

    /// Items between commas, up to and including `close`.
    pub fn items<T>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Outcome<'a, T>,
    ) -> Outcome<'a, Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && self.peek(0).text != close {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    /// Any `for` clauses and their `if` filters.
    pub fn clauses(&mut self) -> Outcome<'a, Vec<Clause<'a>>> {
        let mut clauses = Vec::new();
        while self.eat("for") {
            let (first, mut parts) = (self.next, self.items("in", |parser| parser.binary(SUM))?);
            let pattern = if parts.len() == 1 {
                parts.remove(0)
            } else {
                self.node(first, Form::List(parts))
            };
            clauses.push(Clause::For(Some(pattern), self.binary(0)?));
            while self.eat("if") {
                clauses.push(Clause::If(self.binary(0)?));
            }
        }
        Ok(clauses)
    }
}
