//! The statements that fill a table step by step: `Q[0, 1] += 2`, `Q.update({…})`, `G.add_edge(0, 1)`.

use super::literal::{Call, Entry, Literal, Value};
use super::parser::{NEVER_RUN, Parser};
use super::script::Script;
use super::wrappers;
use crate::model::Limit;
use crate::text::{Diagnostic, shown};

impl<'a> Script<'a> {
    /// `np.zeros((n, n))`, which later statements fill in. It starts as a dictionary with a diagonal
    /// of zeros, so that each variable is there.
    pub(super) fn zeros(&self, call: &Call<'a>) -> Result<Option<Literal<'a>>, Diagnostic> {
        let shape =
            call.argument(0, &["shape"]).and_then(Literal::items).filter(|_| call.name == "zeros");
        let Some([rows, columns]) = shape else { return Ok(None) };
        let Some(size) = self
            .resolve(rows)
            .number()
            .filter(|&size| self.resolve(columns).number() == Some(size))
        else {
            return Ok(None);
        };
        // The text does not pay for these entries, so all tables count towards one limit.
        let earlier: usize = self
            .named
            .values()
            .chain(&self.unnamed)
            .filter_map(Literal::entries)
            .map(<[_]>::len)
            .sum();
        Limit::VARIABLES.check((size as u64).saturating_add(earlier as u64))?;
        let literal = |value| Literal { text: call.name, value };
        let entry = |index: u64| Entry {
            key: literal(Value::List(vec![literal(Value::Number(index as f64)); 2])),
            value: literal(Value::Number(0.0)),
        };
        Ok(Some(literal(Value::Dict((0..size as u64).map(entry).collect()))))
    }

    /// Carries out a statement that changes an earlier table, and returns whether it was one.
    pub(super) fn change(&mut self, mut parser: Parser<'a>) -> Result<bool, Diagnostic> {
        let whole = parser;
        let name = parser.name();
        match self.named.get(name).map(|table| &table.value) {
            Some(Value::Dict(_)) if parser.rest.starts_with('[') => {
                self.set_entry(name, &mut parser)?
            }
            Some(Value::Dict(_)) if parser.rest.starts_with(".update(") => {
                parser = whole;
                self.update(name, &parser.literal()?)?;
            }
            Some(Value::List(_)) if parser.rest.starts_with(".add_") => {
                parser = whole;
                let call = parser.literal()?;
                self.add_to_graph(name, &call)?;
            }
            _ => return Ok(false),
        }
        if parser.is_done() { Ok(true) } else { Err(parser.expected("the end of the statement")) }
    }

    /// `Q[key] = value`, or `+=` or `-=`. `Q[i][j]` is the same as `Q[i, j]`.
    fn set_entry(&mut self, name: &'a str, parser: &mut Parser<'a>) -> Result<(), Diagnostic> {
        let text = parser.rest;
        let mut parts = Vec::new();
        while parser.rest.starts_with('[') {
            parts.extend(parser.literal()?.items().into_iter().flatten().cloned());
        }
        let key = if parts.len() == 1 {
            parts.remove(0)
        } else {
            Literal { text, value: Value::List(parts) }
        };
        let label = key
            .label()
            .ok_or_else(|| self.source.expected(key.text, "a key").with_hint(NEVER_RUN))?;
        let operator = ["=", "+=", "-="].into_iter().find(|mark| parser.eat(mark));
        let operator = operator.ok_or_else(|| parser.expected("`=` or `+=`"))?;
        let value = parser.literal()?;
        let source = self.source;
        let not_a_number = |literal: &Literal| {
            source.expected(literal.text, "a finite number").with_hint(NEVER_RUN)
        };
        let change = self.resolve(&value).number().ok_or_else(|| not_a_number(&value))?;

        let Some(Literal { value: Value::Dict(entries), .. }) = self.named.get_mut(name) else {
            return Ok(());
        };
        let positions = self.positions.entry(name).or_insert_with(|| {
            entries
                .iter()
                .enumerate()
                .filter_map(|(position, entry)| Some((entry.key.label()?, position)))
                .collect()
        });
        let position = *positions.entry(label).or_insert(entries.len());
        if position == entries.len() {
            entries.push(Entry {
                key,
                value: Literal { text: value.text, value: Value::Number(0.0) },
            });
        }
        let entry = &mut entries[position].value;
        let old = entry.number().ok_or_else(|| not_a_number(entry))?;
        entry.value = Value::Number(match operator {
            "+=" => old + change,
            "-=" => old - change,
            _ => change,
        });
        Ok(())
    }

    /// `Q.update({…})`
    fn update(&mut self, name: &'a str, literal: &Literal<'a>) -> Result<(), Diagnostic> {
        let source = self.source;
        let unknown =
            || source.expected(literal.text, "a call with one dictionary").with_hint(NEVER_RUN);
        let Some([argument]) = literal.call().map(|call| &call.arguments[..]) else {
            return Err(unknown());
        };
        let Value::Dict(added) = self.take_aliased(argument.value.clone()).value else {
            return Err(unknown());
        };
        self.positions.remove(name);
        if let Some(Literal { value: Value::Dict(entries), .. }) = self.named.get_mut(name) {
            entries.extend(added);
        }
        Ok(())
    }

    /// networkx's `add_edge` and its relatives. The graph is kept as a list of its edges.
    fn add_to_graph(&mut self, name: &'a str, literal: &Literal<'a>) -> Result<(), Diagnostic> {
        let source = self.source;
        let unknown =
            || source.expected(literal.text, "a call that adds edges").with_hint(NEVER_RUN);
        let call = literal.call().ok_or_else(unknown)?;
        let added = match (call.name, &call.arguments[..]) {
            ("add_edges_from" | "add_weighted_edges_from", [edges]) => {
                let edges = self.take_aliased(edges.value.clone());
                edges
                    .items()
                    .ok_or_else(|| {
                        self.source.expected(edges.text, "a list of edges").with_hint(NEVER_RUN)
                    })?
                    .to_vec()
            }
            ("add_edge", [u, v, attributes @ ..]) => {
                let attributes = attributes.iter().cloned().map(wrappers::keyword_entry).collect();
                let attributes = Literal { text: literal.text, value: Value::Dict(attributes) };
                vec![Literal {
                    text: literal.text,
                    value: Value::List(vec![u.value.clone(), v.value.clone(), attributes]),
                }]
            }
            ("add_node" | "add_nodes_from", _) => {
                if self.warnings.is_empty() {
                    let message = format!(
                        "`{}` was left out: only vertices with an edge were read.",
                        shown(literal.text)
                    );
                    self.warnings.push(self.source.warning(literal.text, &message));
                }
                Vec::new()
            }
            _ => return Err(unknown()),
        };
        if let Some(Literal { value: Value::List(edges), .. }) = self.named.get_mut(name) {
            edges.extend(added);
        }
        Ok(())
    }
}
