//! Python's literals, and calls of them, parsed and never evaluated.

use crate::formats::source::Source;
use crate::model::{Label, Limit};
use crate::text::Diagnostic;

#[derive(Clone)]
pub struct Literal<'a> {
    pub at: &'a str,
    pub form: Form<'a>,
}

#[derive(Clone)]
pub enum Form<'a> {
    Number(f64),
    Text(String),
    /// A list or a tuple.
    List(Vec<Literal<'a>>),
    Dict(Vec<(Literal<'a>, Literal<'a>)>),
    /// The last part of a dotted name.
    Name(&'a str),
    /// Each argument has its keyword, or an empty one.
    Call(&'a str, Vec<(&'a str, Literal<'a>)>),
}

impl Literal<'_> {
    /// A dictionary's value for a text.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Form::Dict(entries) = &self.form else { return None };
        entries
            .iter()
            .rev()
            .find(|entry| matches!(&entry.0.form, Form::Text(text) if text == key))
            .map(|entry| &entry.1)
    }

    pub fn label(&self) -> Option<Label> {
        match &self.form {
            Form::Number(number) if number.fract() == 0.0 => Some(Label::Int(
                self.at.parse().ok().or((number.abs() < 9e15).then_some(*number as i64))?,
            )),
            Form::Number(number) => Some(number.to_string().into()),
            Form::Text(text) => Some(text.as_str().into()),
            Form::List(parts) => {
                parts.iter().map(Self::label).collect::<Option<_>>().map(Label::Tuple)
            }
            _ => None,
        }
    }
}

/// The literal that a text starts with.
pub fn parse(text: &str) -> Result<Literal<'_>, Diagnostic> {
    Parser::new(Source::new(text)).literal()
}

pub struct Parser<'a> {
    text: Source<'a>,
    pub rest: &'a str,
    depth: usize,
    count: u64,
}

/// Calls that only wrap their first literal argument in another type.
const WRAPPERS: [&str; 13] = [
    "float",
    "int",
    "uint",
    "str",
    "array",
    "asarray",
    "matrix",
    "tensor",
    "dict",
    "defaultdict",
    "OrderedDict",
    "frozenset",
    "tuple",
];

impl<'a> Parser<'a> {
    pub fn new(text: Source<'a>) -> Self {
        Self { text, rest: text.text, depth: 0, count: 0 }
    }

    /// Passes blanks, comments and the console's prompts.
    pub fn skip(&mut self) {
        loop {
            self.rest = self.rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
            self.rest = match self.rest.as_bytes() {
                [b'#', ..] => self
                    .rest
                    .split_once('\n')
                    .map_or(&self.rest[self.rest.len()..], |parts| parts.1),
                [b'>', b'>', b'>', ..] => &self.rest[3..],
                // A `...` that does not start a line stands for entries that were left out.
                [b'.', b'.', b'.', b' ', ..]
                    if self.text.text[..self.text.text.len() - self.rest.len()].ends_with('\n') =>
                {
                    &self.rest[3..]
                }
                _ => return,
            };
        }
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        self.skip();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        match self.rest.split_whitespace().next() {
            Some(word) => self
                .text
                .expected(word, what)
                .with_hint("Python is read, never run: paste the values themselves"),
            None => self.text.cut_short(what),
        }
    }

    pub fn name(&mut self) -> &'a str {
        self.skip();
        self.take(|c| c.is_alphanumeric() || c == '_' || c == '.')
    }

    fn take(&mut self, mut keeps: impl FnMut(char) -> bool) -> &'a str {
        let (word, rest) =
            self.rest.split_at(self.rest.find(|c| !keeps(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        word
    }

    pub fn literal(&mut self) -> Result<Literal<'a>, Diagnostic> {
        self.skip();
        (self.depth, self.count) = (self.depth + 1, self.count + 1);
        Limit::NESTING.check(self.depth).and(Limit::TERMS.check(self.count / 2))?;
        let (start, form) = (self.rest, self.form()?);
        self.depth -= 1;
        Ok(Literal { at: &start[..start.len() - self.rest.len()], form })
    }

    fn form(&mut self) -> Result<Form<'a>, Diagnostic> {
        let start = self.rest;
        let first = start.chars().next().unwrap_or(' ');
        if "([{'\"-+<".contains(first) {
            self.rest = &start[1..];
        }
        Ok(match first {
            '[' => Form::List(self.items("]", Self::literal)?),
            '(' => {
                let mut items = self.items(")", Self::literal)?;
                let has_comma =
                    start[..start.len() - self.rest.len() - 1].trim_end().ends_with(',');
                if items.len() == 1 && !has_comma {
                    items.remove(0).form
                } else {
                    Form::List(items)
                }
            }
            '{' => Form::Dict(self.items("}", |parser| {
                let key = parser.literal()?;
                if parser.eat(":") {
                    Ok((key, parser.literal()?))
                } else {
                    Err(parser.expected("`:`"))
                }
            })?),
            '\'' | '"' => Form::Text(self.string(first)?),
            '-' | '+' => match self.literal()? {
                Literal { form: Form::Number(number), .. } => {
                    Form::Number(if first == '-' { -number } else { number })
                }
                other => return Err(self.text.expected(other.at, "a finite number")),
            },
            // How a class or an enum's member prints, as in `<class 'int'>`.
            '<' => {
                let inside = self.take(|c| c != '>');
                self.eat(">");
                Form::Name(
                    ["SPIN", "BINARY"]
                        .into_iter()
                        .find(|name| inside.contains(name))
                        .unwrap_or("int"),
                )
            }
            '0'..='9' | '.' => {
                let mut previous = ' ';
                let word = self.take(|c| {
                    (matches!(std::mem::replace(&mut previous, c), 'e' | 'E') && "+-".contains(c))
                        || c.is_alphanumeric()
                        || "._".contains(c)
                });
                let number = word
                    .replace('_', "")
                    .trim_end_matches('L')
                    .parse()
                    .ok()
                    .filter(|number: &f64| number.is_finite());
                Form::Number(number.ok_or_else(|| self.text.expected(word, "a finite number"))?)
            }
            _ => match self.name().rsplit('.').next().unwrap_or_default() {
                "" => return Err(self.expected("a value")),
                "True" | "true" => Form::Number(1.0),
                "False" | "false" => Form::Number(0.0),
                name if self.rest.starts_with('(') => self.call(name)?,
                name => Form::Name(name),
            },
        })
    }

    fn call(&mut self, name: &'a str) -> Result<Form<'a>, Diagnostic> {
        self.eat("(");
        let mut arguments = self.items(")", |parser| {
            let (start, keyword) = (parser.rest, parser.name());
            if !parser.eat("=") {
                parser.rest = start;
                return Ok(("", parser.literal()?));
            }
            Ok((keyword, parser.literal()?))
        })?;
        if !WRAPPERS.contains(&name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')) {
            return Ok(Form::Call(name, arguments));
        }
        arguments.retain(|(keyword, value)| {
            keyword.is_empty() && !matches!(value.form, Form::Name("int" | "float"))
        });
        Ok(arguments.into_iter().next().map_or(Form::Dict(Vec::new()), |argument| argument.1.form))
    }

    /// Items between commas, or between blanks as NumPy prints its rows.
    pub fn items<T>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let (mut items, mut has_commas) = (Vec::new(), None);
        while !self.eat(close) {
            items.push(item(self)?);
            let (is_spaced, has_comma) =
                (self.rest.starts_with(char::is_whitespace), self.eat(","));
            let is_signed_apart =
                self.rest.starts_with(['+', '-']) && self.rest[1..].starts_with(' ');
            let is_regular = *has_commas.get_or_insert(has_comma) == has_comma
                && (has_comma || (close == "]" && is_spaced && !is_signed_apart));
            if !is_regular && !self.rest.starts_with(close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn string(&mut self, quote: char) -> Result<String, Diagnostic> {
        let mut text = String::new();
        loop {
            text += self.take(|c| c != quote && c != '\\' && c != '\n');
            let mut chars = self.rest.chars();
            let (mark, escaped) = (chars.next(), chars.next());
            if mark == Some(quote) {
                self.rest = &self.rest[1..];
                return Ok(text);
            }
            let (Some('\\'), Some(escaped)) = (mark, escaped) else {
                return Err(self.expected("a closing quote"));
            };
            let digits = [('x', 2), ('u', 4), ('U', 8)]
                .into_iter()
                .find(|code| code.0 == escaped)
                .map_or(0, |code| code.1);
            let (code, rest) =
                chars.as_str().split_at_checked(digits).unwrap_or(("", chars.as_str()));
            text.push(match escaped {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                other => {
                    u32::from_str_radix(code, 16).ok().and_then(char::from_u32).unwrap_or(other)
                }
            });
            self.rest = rest;
        }
    }
}
