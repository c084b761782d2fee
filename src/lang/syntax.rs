//! The syntax tree. Every node keeps the slice of the source that it came from.

use crate::model::{Encoding, Sense};

pub(super) const STATEMENTS: [&str; 15] = [
    "param", "let", "binary", "spin", "integer", "real", "discrete", "minimize", "minimise",
    "maximize", "maximise", "require", "prefer", "fix", "show",
];
/// The statements that introduce a name.
pub(super) const DEFINITIONS: &[&str] = STATEMENTS.split_at(7).0;
pub(super) const RESERVED: [&str; 10] =
    ["and", "or", "xor", "not", "implies", "iff", "for", "in", "if", "else"];

pub(super) struct Expr<'a> {
    pub at: &'a str,
    pub form: Form<'a>,
}

pub(super) enum Form<'a> {
    Number(f64),
    Text(&'a str),
    Name,
    /// A list or a tuple, which behave alike.
    List(Vec<Expr<'a>>),
    /// Its items are lists of a key and a value.
    Dict(Box<Expr<'a>>),
    Comprehension(Box<Expr<'a>>, Vec<Clause<'a>>),
    Call(&'a str, Vec<Expr<'a>>),
    /// Indices and fields, each as a key.
    Lookup(Box<Expr<'a>>, Vec<Expr<'a>>),
    /// The indices of a declaration along one axis, or how many there are.
    Axis(Box<Expr<'a>>),
    /// The start, stop and step, each optional.
    Slice(Box<Expr<'a>>, Box<[Option<Expr<'a>>; 3]>),
    Negate(Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    /// Operators of one precedence, flat so that a long sum is not a deep tree.
    Chain(Box<Expr<'a>>, Vec<(&'a str, Expr<'a>)>),
    Compare(Box<Expr<'a>>, Vec<(&'a str, Expr<'a>)>),
    /// `then if test else otherwise`, in that order.
    Conditional(Box<[Expr<'a>; 3]>),
}

pub(super) enum Clause<'a> {
    /// The pattern is a name or a list of patterns; an index set on its own has none.
    For(Option<Expr<'a>>, Expr<'a>),
    If(Expr<'a>),
}

/// A name with the clauses that index it, as in `total[t in teams]`.
pub(super) struct Indexed<'a> {
    pub name: &'a str,
    pub indices: Vec<Clause<'a>>,
}

pub(super) struct Declaration<'a> {
    pub keyword: &'a str,
    pub names: Vec<Indexed<'a>>,
    /// Bounds, or the cases of a discrete variable.
    pub values: Option<Expr<'a>>,
    pub step: Option<Expr<'a>>,
    pub encoding: Option<Encoding>,
}

pub(super) struct Rule<'a> {
    pub name: Option<&'a str>,
    pub is_soft: bool,
    pub weight: Option<Expr<'a>>,
    pub test: Expr<'a>,
    pub clauses: Vec<Clause<'a>>,
}

pub(super) enum Statement<'a> {
    Param { name: &'a str, default: Expr<'a>, range: Option<Expr<'a>> },
    Let(Indexed<'a>, Expr<'a>),
    Declare(Declaration<'a>),
    Objective(Sense, Expr<'a>),
    Rule(Rule<'a>),
    Show(Expr<'a>),
    Fix { target: Expr<'a>, value: Expr<'a>, clauses: Vec<Clause<'a>> },
}
