//! Carrying out a statement, by handing it to the method for its kind.

use crate::lang::error::Result;
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::Statement;

impl<'a> Evaluator<'a> {
    pub fn execute(&mut self, statement: &Statement<'a>) -> Result<()> {
        match statement {
            Statement::Param { name, default, range } => {
                self.define(name, |this| this.parameter(name, default, range.as_ref()))
            }
            Statement::Let { heading, value } => self.define(heading.name, |this| {
                this.tabulate(heading, |this, _| this.evaluate(value))
            }),
            Statement::Function(function) => {
                self.names.check_free(function.name)?;
                self.names.define_function(function.clone());
                Ok(())
            }
            Statement::Declare(declaration) => self.declare(declaration),
            Statement::Permutation { heading, cases } => {
                self.define_variables(heading.name, |this| this.permutation(heading, cases))
            }
            Statement::Objective { sense, value } => self.objective(*sense, value),
            Statement::Rule(rule) => self.rule(rule),
            Statement::Fix { target, value, clauses } => {
                self.repeat(clauses, &mut |this, _| this.fix(target, value))
            }
            Statement::Show(subject) => self.show(subject).map_err(|error| error.at(subject.text)),
        }
    }
}
