//! From a model's text to syntax trees: [`lines`] splits it into statements of tokens, [`blocks`]
//! nests those, and a [`parser::Parser`] makes a tree of each.

mod blocks;
mod calls;
mod declarations;
mod expressions;
mod hints;
mod keywords;
mod lexer;
mod lines;
mod operands;
mod parser;
mod scan;
mod statements;
pub mod syntax;
mod texts;

pub use blocks::{Parsed, Program};
pub use expressions::lone_expression;
pub use keywords::lower_keywords;
pub use lexer::{TokenKind, words};
pub use lines::split_statements;
pub use scan::{data_names, recognise};
