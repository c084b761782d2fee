//! Parsing calls: their arguments, keywords and lambdas, and the module before a function's name.

use super::keywords::RESERVED;
use super::lexer::TokenKind;
use super::parser::Parser;
use super::syntax::{Call, Expr, ExprKind, Keyword, Lambda};
use crate::lang::error::Result;

/// Python's modules, whose name before a function is passed over.
const MODULES: [&str; 7] =
    ["math", "itertools", "statistics", "numpy", "numpy.linalg", "pulp", "gurobipy"];
/// Their usual short names. A model may also give these to its own dictionaries and lists.
const SHORT_MODULES: [&str; 5] = ["np", "np.linalg", "gp", "pl", "it"];
const COLLECTION_METHODS: [&str; 3] = ["get", "index", "count"];

enum Argument<'a> {
    Positional(Expr<'a>),
    Keyword(Keyword<'a>),
}

impl<'a> Parser<'a, '_> {
    /// What follows the dot after `owner`.
    pub fn field_or_method(&mut self, owner: Expr<'a>) -> Result<ExprKind<'a>> {
        let name = self.name()?;
        if !self.eat("(") {
            if let Some(number) = constant(owner.text, name) {
                return Ok(ExprKind::Number(number));
            }
            let field = Expr { text: name, kind: ExprKind::Text(name.into()) };
            return Ok(ExprKind::Index { base: Box::new(owner), keys: vec![field] });
        }
        let mut call = self.call(name)?;
        call.is_builtin = true;
        let may_be_method = call.arguments.is_empty() || COLLECTION_METHODS.contains(&name);
        let is_module = MODULES.contains(&owner.text)
            || (SHORT_MODULES.contains(&owner.text) && !may_be_method);
        if !is_module {
            call.arguments.insert(0, owner);
        }
        Ok(ExprKind::Call(call))
    }

    /// The arguments of a call, after its opening bracket.
    pub fn call(&mut self, function: &'a str) -> Result<Box<Call<'a>>> {
        let mut call =
            Call { function, is_builtin: false, arguments: Vec::new(), keywords: Vec::new() };
        for argument in self.items(")", Self::argument)? {
            match argument {
                Argument::Positional(value) => call.arguments.push(value),
                Argument::Keyword(keyword) => call.keywords.push(keyword),
            }
        }
        Ok(Box::new(call))
    }

    fn argument(&mut self) -> Result<Argument<'a>> {
        if self.peek(0).kind == TokenKind::Word && self.peek(1).text == "=" {
            let name = self.name()?;
            self.expect("=")?;
            return Ok(Argument::Keyword(Keyword { name, value: self.expression()? }));
        }
        self.expression_or_generator().map(Argument::Positional)
    }

    /// `lambda` is a keyword only before a name, where a name could not stand.
    pub fn is_at_lambda(&self) -> bool {
        let next = self.peek(1);
        self.is_at("lambda") && next.kind == TokenKind::Word && !RESERVED.contains(&next.text)
    }

    /// The names in `lambda a, b:`.
    pub fn lambda_parameters(&mut self) -> Result<Vec<&'a str>> {
        self.expect("lambda")?;
        self.items(":", Self::name)
    }

    pub fn lambda(&mut self) -> Result<Expr<'a>> {
        let first = self.next;
        let parameters = self.lambda_parameters()?;
        let body = self.expression()?;
        Ok(self.node(first, ExprKind::Lambda(Box::new(Lambda { parameters, body }))))
    }
}

/// The value of `math.pi` and its like.
fn constant(module: &str, name: &str) -> Option<f64> {
    match (module, name) {
        ("math" | "np" | "numpy", "pi") => Some(std::f64::consts::PI),
        ("math" | "np" | "numpy", "e") => Some(std::f64::consts::E),
        ("math", "tau") => Some(std::f64::consts::TAU),
        ("math" | "np" | "numpy", "inf") => Some(f64::INFINITY),
        _ => None,
    }
}
