//! The syntax tree. Every expression keeps the slice of the source that it came from.

use std::rc::Rc;

use super::lexer::words;
use crate::model::{Encoding, Sense};

pub struct Expr<'a> {
    /// Errors point at it, and it names the variables and constraints that the expression needs.
    pub text: &'a str,
    pub kind: ExprKind<'a>,
}

pub enum ExprKind<'a> {
    Number(f64),
    Text(Rc<str>),
    /// The name is the expression's text.
    Name,
    /// A list or a tuple, which behave alike.
    List(Vec<Expr<'a>>),
    /// `{…}` around a list or a comprehension of items.
    Set(Box<Expr<'a>>),
    /// `{…}` around a list or a comprehension of pairs, each a key and its value.
    Dictionary(Box<Expr<'a>>),
    Comprehension(Box<Comprehension<'a>>),
    Call(Box<Call<'a>>),
    /// `base[keys]`. The field of `base.field` is a key that is a text.
    Index {
        base: Box<Expr<'a>>,
        keys: Vec<Expr<'a>>,
    },
    /// `start:stop:step`, which stands only among the keys of an index.
    Slice(Box<Slice<'a>>),
    /// The indices of a declaration along one axis, or how many there are.
    Axis(Box<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    Arithmetic(Chain<'a, Operator>),
    Comparison(Chain<'a, Comparator>),
    Logic(Chain<'a, Connective>),
    Conditional(Box<Conditional<'a>>),
}

/// Operands between operators of one precedence. It is flat so that a long sum is no deep tree.
pub struct Chain<'a, Op> {
    pub first: Box<Expr<'a>>,
    /// At least one more operand, each with the operator before it.
    pub rest: Vec<(Op, Expr<'a>)>,
}

impl<'a, Op> Chain<'a, Op> {
    pub fn operands(&self) -> impl Iterator<Item = &Expr<'a>> {
        std::iter::once(&*self.first).chain(self.rest.iter().map(|(_, operand)| operand))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::FloorDivide => "//",
            Self::Remainder => "%",
            Self::Power => "^",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparator {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Xor,
    Implies,
    Iff,
}

/// `then if test else otherwise`.
pub struct Conditional<'a> {
    pub then: Expr<'a>,
    pub test: Expr<'a>,
    pub otherwise: Expr<'a>,
}

pub struct Slice<'a> {
    pub start: Option<Expr<'a>>,
    pub stop: Option<Expr<'a>>,
    pub step: Option<Expr<'a>>,
}

/// `function(arguments)`. The `d` of `d.get(key)` is its first argument.
pub struct Call<'a> {
    pub function: &'a str,
    pub arguments: Vec<Expr<'a>>,
}

impl<'a> Call<'a> {
    /// The expressions that it evaluates.
    pub fn operands(&self) -> impl Iterator<Item = &Expr<'a>> {
        self.arguments.iter()
    }
}

/// `element for … in … if …`, in brackets of any kind.
pub struct Comprehension<'a> {
    pub element: Expr<'a>,
    pub clauses: Vec<Clause<'a>>,
}

pub enum Clause<'a> {
    For(Loop<'a>),
    If(Expr<'a>),
}

/// `for pattern in items`.
pub struct Loop<'a> {
    /// A name or a list of patterns. An axis that is written without `in` has none.
    pub pattern: Option<Expr<'a>>,
    pub items: Expr<'a>,
    /// Whether the statement uses a name of the pattern within an index.
    pub gives_indices: bool,
}

impl<'a> Loop<'a> {
    /// The names that it binds. The text of a pattern of several may end in the `in` after it.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.pattern.iter().flat_map(|pattern| words(pattern.text)).filter(|&word| word != "in")
    }
}

/// `let name(parameters) = body`.
pub struct Function<'a> {
    pub name: &'a str,
    /// The name and the parameters, as they are written.
    pub signature: &'a str,
    pub parameters: Vec<&'a str>,
    pub body: Expr<'a>,
    /// How deep the body nests.
    pub depth: usize,
}

/// A name with the clauses that index it, as in `total[t in teams]`.
pub struct Heading<'a> {
    pub name: &'a str,
    pub indices: Vec<Clause<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Binary,
    Spin,
    Integer,
    Real,
    Discrete,
}

pub struct Declaration<'a> {
    pub kind: VariableKind,
    pub headings: Vec<Heading<'a>>,
    /// Bounds, or the cases of a discrete variable.
    pub values: Option<Expr<'a>>,
    pub step: Option<Expr<'a>>,
    pub encoding: Option<Encoding>,
}

/// A `require`, or a `prefer`, which is soft.
pub struct Rule<'a> {
    pub name: Option<&'a str>,
    pub is_soft: bool,
    pub weight: Option<Expr<'a>>,
    pub test: Expr<'a>,
    pub clauses: Vec<Clause<'a>>,
}

pub enum Statement<'a> {
    Param { name: &'a str, default: Expr<'a>, range: Option<Expr<'a>> },
    Let { heading: Heading<'a>, value: Expr<'a> },
    Function(Rc<Function<'a>>),
    Declare(Declaration<'a>),
    Permutation { heading: Heading<'a>, cases: Expr<'a> },
    Objective { sense: Sense, value: Expr<'a> },
    Rule(Rule<'a>),
    Fix { target: Expr<'a>, value: Expr<'a>, clauses: Vec<Clause<'a>> },
    Show(Expr<'a>),
}
