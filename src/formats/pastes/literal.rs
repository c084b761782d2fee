//! A value as a program's text writes it.

use crate::formats::content::attributes::Attribute;
use crate::model::Label;

/// Up to here an `f64` holds every whole number.
const LARGEST_EXACT: f64 = 9e15;

#[derive(Clone)]
pub struct Literal<'a> {
    /// Its text, for errors to point at.
    pub text: &'a str,
    pub value: Value<'a>,
}

#[derive(Clone)]
pub enum Value<'a> {
    /// `True` and `False` are 1 and 0.
    Number(f64),
    Text(String),
    /// A list, a tuple or a set.
    List(Vec<Literal<'a>>),
    Dict(Vec<Entry<'a>>),
    /// The last part of a dotted name.
    Name(&'a str),
    Call(Box<Call<'a>>),
}

#[derive(Clone)]
pub struct Entry<'a> {
    pub key: Literal<'a>,
    pub value: Literal<'a>,
}

/// `receiver.name(arguments)`. An attribute of a call, as in `f().first`, has no arguments.
#[derive(Clone)]
pub struct Call<'a> {
    pub receiver: Option<Literal<'a>>,
    pub name: &'a str,
    pub arguments: Vec<Argument<'a>>,
}

#[derive(Clone)]
pub struct Argument<'a> {
    /// Empty for an argument that goes by its position.
    pub keyword: &'a str,
    pub value: Literal<'a>,
}

impl<'a> Literal<'a> {
    pub fn number(&self) -> Option<f64> {
        match self.value {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn string(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A text, or a name such as `SPIN`.
    pub fn word(&self) -> Option<&str> {
        match self.value {
            Value::Name(name) => Some(name),
            _ => self.string(),
        }
    }

    pub fn items(&self) -> Option<&[Self]> {
        match &self.value {
            Value::List(items) => Some(items),
            _ => None,
        }
    }

    pub fn entries(&self) -> Option<&[Entry<'a>]> {
        match &self.value {
            Value::Dict(entries) => Some(entries),
            _ => None,
        }
    }

    pub fn call(&self) -> Option<&Call<'a>> {
        match &self.value {
            Value::Call(call) => Some(call),
            _ => None,
        }
    }

    pub fn is_collection(&self) -> bool {
        matches!(self.value, Value::List(_) | Value::Dict(_))
    }

    /// The items of a list that holds only numbers.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        self.items()?.iter().map(Self::number).collect()
    }

    /// A dictionary's value for a text. As in Python, the last one counts.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let mut entries = self.entries()?.iter().rev();
        entries.find(|entry| entry.key.string() == Some(key)).map(|entry| &entry.value)
    }

    /// The value as the name of a variable or a vertex.
    pub fn label(&self) -> Option<Label> {
        match &self.value {
            Value::Number(number) if number.fract() != 0.0 => Some(number.to_string().into()),
            Value::Number(number) if number.abs() < LARGEST_EXACT => {
                Some(Label::Int(*number as i64))
            }
            Value::Number(_) => self.text.parse().ok().map(Label::Int),
            Value::Text(text) => Some(text.as_str().into()),
            Value::List(parts) => {
                parts.iter().map(Self::label).collect::<Option<_>>().map(Label::Tuple)
            }
            Value::Dict(_) | Value::Name(_) | Value::Call(_) => None,
        }
    }

    /// A dictionary as the attributes of a node or an edge.
    pub fn attributes(&self) -> Option<Vec<Attribute>> {
        let attribute =
            |Entry { key, value }: &Entry| Some(Attribute::new(key.string()?, value.number()));
        self.entries()?.iter().map(attribute).collect()
    }
}

impl<'a> Call<'a> {
    /// The argument with one of these keywords, or else at this position.
    pub fn argument(&self, position: usize, keywords: &[&str]) -> Option<&Literal<'a>> {
        let by_keyword =
            self.arguments.iter().find(|argument| keywords.contains(&argument.keyword));
        let by_position =
            self.arguments.get(position).filter(|argument| argument.keyword.is_empty());
        by_keyword.or(by_position).map(|argument| &argument.value)
    }
}
