//! The pieces of a pasted problem by their role: its tables, offset, vartype and so on.
//!
//! Roles come from a model's call if there is one, and otherwise from the values' names and order.
//! A number that gets no role is reported, and a table that gets none is refused.

use super::literal::{Entry, Literal, Value};
use super::parser::NEVER_RUN;
use super::script::Script;
use super::{model_call, pauli, records};
use crate::formats::comments::{Topic, sense_named, vartype_named};
use crate::formats::content::columns::Columns;
use crate::formats::content::roles::Role;
use crate::formats::source::Source;
use crate::model::{Sense, Vartype};
use crate::text::{Diagnostic, shown};

const MOST_WARNINGS: usize = 5;

/// A value and what it is called; the name is empty if it has none.
#[derive(Clone, Copy)]
struct Named<'s, 'a> {
    name: &'s str,
    value: &'s Literal<'a>,
}

impl<'s, 'a> Named<'s, 'a> {
    fn of_field(Entry { key, value }: &'s Entry<'a>) -> Self {
        Self { name: key.string().unwrap_or_default(), value }
    }
}

pub(super) struct Parts<'s, 'a> {
    pub source: Source<'a>,
    pub linear: Option<&'s Literal<'a>>,
    /// The main table, and the role that its name or position gives it.
    pub table: Option<&'s Literal<'a>>,
    pub table_role: Option<Role>,
    pub labels: Option<&'s Literal<'a>>,
    pub size: Option<&'s Literal<'a>>,
    pub offset: Option<f64>,
    pub scale: Option<f64>,
    pub sense: Option<Sense>,
    pub vartype: Option<Vartype>,
    /// Whether the table is called H, which is as usual for bits as for spins.
    pub is_hamiltonian: bool,
    /// Whether a text as a key stands for the product of its letters.
    pub has_keys_of_letters: bool,
    pub warnings: Vec<String>,
    /// The names that a call has used.
    used_names: Vec<&'a str>,
}

impl<'s, 'a> Parts<'s, 'a> {
    pub fn of(source: Source<'a>, script: &'s Script<'a>) -> Result<Self, Diagnostic> {
        let mut parts = Self {
            source,
            linear: None,
            table: None,
            table_role: None,
            labels: None,
            size: None,
            offset: None,
            scale: None,
            sense: None,
            vartype: None,
            is_hamiltonian: false,
            has_keys_of_letters: false,
            warnings: script.warnings.clone(),
            used_names: Vec::new(),
        };
        let named = script.named.iter().map(|(name, value)| Named { name, value });
        let mut values: Vec<Named> =
            named.chain(script.unnamed.iter().map(|value| Named { name: "", value })).collect();
        if let Some(call) = &script.model {
            model_call::fill(&mut parts, script, call)?;
            values.retain(|named| {
                named.value.text != call.text && !parts.used_names.contains(&named.name)
            });
            parts.sort_beside_call(&values)?;
        } else {
            parts.sort(unpack(values))?;
        }
        if parts.linear.is_none() && parts.table.is_none() {
            return Err(Diagnostic::new("there is no dictionary or matrix of coefficients"));
        }
        Ok(parts)
    }

    /// The value that a call's argument stands for.
    pub fn look_up(
        &mut self,
        script: &'s Script<'a>,
        argument: &'s Literal<'a>,
    ) -> &'s Literal<'a> {
        if let Value::Name(name) = argument.value {
            self.used_names.push(name);
        }
        script.resolve(argument)
    }

    pub fn set(&mut self, role: Role, value: &'s Literal<'a>) -> Result<(), Diagnostic> {
        let source = self.source;
        let expected = |what: &str| source.expected(value.text, what).with_hint(NEVER_RUN);
        let number = || value.number().ok_or_else(|| expected("a finite number"));
        let is_repeat = match role {
            Role::Linear | Role::Quadratic | Role::Terms | Role::Edges if !is_table(value) => {
                return Err(expected("a dictionary or a list of values"));
            }
            Role::Linear => self.linear.replace(value).is_some(),
            Role::Quadratic | Role::Terms | Role::Edges => {
                self.table_role = Some(role);
                self.table.replace(value).is_some()
            }
            // pandas gives the names twice, as `index` and as `columns`.
            Role::Labels => {
                self.labels.replace(value).is_some_and(|other| other.label() != value.label())
            }
            Role::Size => {
                self.size.replace(value).is_some_and(|other| other.number() != value.number())
            }
            Role::Fact(Topic::Offset) => self.offset.replace(number()?).is_some(),
            Role::Fact(Topic::Scale) => self.scale.replace(number()?).is_some(),
            Role::Fact(Topic::Sense) => {
                let sense =
                    value.word().and_then(sense_named).ok_or_else(|| expected("min or max"))?;
                self.sense.replace(sense).is_some()
            }
            Role::Fact(Topic::Vartype) => {
                let vartype = value
                    .word()
                    .and_then(vartype_named)
                    .ok_or_else(|| expected("SPIN or BINARY"))?;
                self.vartype.replace(vartype).is_some_and(|other| other != vartype)
            }
            Role::Harmless => false,
        };
        if is_repeat { Err(self.unclear(value)) } else { Ok(()) }
    }

    fn unclear(&self, value: &Literal) -> Diagnostic {
        self.source
            .error(value.text, "it is unclear how this belongs to the values before it")
            .with_hint("paste only Q, or h and J, or call two tables `linear` and `quadratic`")
    }

    fn report(&mut self, Named { name, value }: Named, reason: &str) {
        if self.warnings.len() < MOST_WARNINGS {
            let subject = shown(if name.is_empty() { value.text } else { name });
            self.warnings.push(
                self.source.warning(value.text, &format!("`{subject}` was left out: {reason}.")),
            );
        }
    }

    /// The call decides the problem, so a value that it does not use is only reported.
    fn sort_beside_call(&mut self, values: &[Named<'s, 'a>]) -> Result<(), Diagnostic> {
        for &named in values {
            let is_harmless =
                matches!(Role::named(named.name), Some(Role::Harmless | Role::Size | Role::Labels));
            // An operator has no place for its offset, which Qiskit returns beside it.
            let is_offset =
                named.name.is_empty() || Role::named(named.name) == Some(Role::Fact(Topic::Offset));
            if is_offset
                && named.value.number().is_some()
                && self.table.is_some_and(|table| table.call().is_some())
            {
                self.set(Role::Fact(Topic::Offset), named.value)?;
            } else if !is_harmless
                && named.value.word().is_none()
                && named.value.number() != Some(0.0)
            {
                self.report(named, "the model's call does not use it");
            }
        }
        Ok(())
    }

    /// Gives roles by name, and then by order to the tables that have no known name.
    fn sort(&mut self, values: Vec<Named<'s, 'a>>) -> Result<(), Diagnostic> {
        let mut table_names = Vec::new();
        let mut others = Vec::new();
        let is_lone_table = values.iter().filter(|named| is_table(named.value)).count() == 1;
        for named @ Named { name, value } in values {
            match (role_of(named), is_table(value)) {
                (Some(Role::Labels | Role::Harmless), true) if is_lone_table => others.push(named),
                (Some(role), _) => {
                    if is_table(value) {
                        table_names.push(name);
                    }
                    self.set(role, value)?;
                }
                (None, true) => others.push(named),
                (None, false) if value.word().is_none() => {
                    self.report(named, "its meaning is not known")
                }
                (None, false) => {}
            }
        }
        let is_unnamed_pair = matches!(others[..], [first, second] if first.name.is_empty() && second.name.is_empty());
        match (&others[..], self.linear, self.table) {
            ([], ..) => {}
            ([only], _, None) => self.table = Some(only.value),
            ([only], None, Some(_)) if self.table_role == Some(Role::Quadratic) => {
                self.linear = Some(only.value)
            }
            // dimod's `to_ising` returns h and J, with no names.
            ([first, second], None, None) if is_unnamed_pair && !is_matrix(first.value) => {
                self.set(Role::Linear, first.value)?;
                self.set(Role::Quadratic, second.value)?;
                table_names.push("h");
            }
            ([.., last], ..) => return Err(self.unclear(last.value)),
        }
        // A Hamiltonian is often called H or h, and holds every term.
        let is_of_products = |table: &Literal| {
            is_matrix(table)
                || table
                    .entries()
                    .is_some_and(|entries| entries.iter().any(|entry| entry.key.is_collection()))
        };
        if self.table.is_none()
            && (table_names == ["H"]
                || table_names == ["h"] && self.linear.is_some_and(is_of_products))
        {
            self.table = self.linear.take();
            self.is_hamiltonian = true;
        } else if Role::suggest_spins(&table_names) {
            self.vartype.get_or_insert(Vartype::Spin);
        }
        Ok(())
    }
}

fn is_table(value: &Literal) -> bool {
    value.is_collection() || value.call().is_some_and(pauli::is_operator)
}

fn is_matrix(value: &Literal) -> bool {
    value.items().is_some_and(|rows| rows.first().is_some_and(Literal::is_collection))
}

/// The role that a value's name suggests, if the value can play it.
fn role_of(Named { name, value }: Named) -> Option<Role> {
    let is_vartype = value.word().and_then(vartype_named).is_some();
    // Of a caption such as `The QUBO matrix`, one word may be known.
    let role = Role::named(name).or_else(|| name.split_whitespace().rev().find_map(Role::named));
    match (role, &value.value) {
        (None, Value::Number(_)) if name.is_empty() => Some(Role::Fact(Topic::Offset)),
        (None, _) if is_vartype && matches!(name, "" | "type" | "kind") => {
            Some(Role::Fact(Topic::Vartype))
        }
        (None, Value::Text(_)) if value.word().and_then(sense_named).is_some() => {
            Some(Role::Fact(Topic::Sense))
        }
        (Some(Role::Labels | Role::Size), Value::Number(_)) => Some(Role::Size),

        (Some(Role::Linear | Role::Quadratic | Role::Terms | Role::Edges | Role::Labels), _)
            if !is_table(value) =>
        {
            (!matches!(value.value, Value::Number(_) | Value::Text(_))).then_some(Role::Terms)
        }
        (_, Value::Name("None" | "null")) => Some(Role::Harmless),
        (role, _) => role,
    }
}

/// Opens the tuples and objects that only hold the parts, as `(Q, offset)` and `{"h": …, "J": …}` do.
fn unpack<'s, 'a>(values: Vec<Named<'s, 'a>>) -> Vec<Named<'s, 'a>> {
    let mut unpacked = Vec::new();
    for named in values {
        let is_harmless = Role::named(named.name) == Some(Role::Harmless);
        let inner = match &named.value.value {
            Value::List(items) if is_tuple_of_parts(items) => {
                items.iter().map(|value| Named { name: "", value }).collect()
            }
            // networkx keeps a graph's own attributes, such as its name, under `graph`.
            Value::Dict(entries) if named.name == "graph" && entries.iter().all(is_attribute) => {
                entries.iter().map(Named::of_field).collect()
            }
            // The columns stay together as one table.
            Value::Dict(entries) if has_columns(entries) => {
                unpacked.push(named);
                let shape = named.value.get("shape").and_then(Literal::items).unwrap_or_default();
                let sizes = shape.iter().map(|value| Named { name: "size", value });
                let scalars = entries.iter().filter(|entry| !entry.value.is_collection());
                scalars.map(Named::of_field).chain(sizes).collect()
            }
            Value::Dict(entries) if is_object_of_parts(entries) && !is_harmless => {
                entries.iter().map(Named::of_field).collect()
            }
            _ => {
                unpacked.push(named);
                continue;
            }
        };
        unpacked.extend(unpack(inner));
    }
    unpacked
}

fn is_attribute(Entry { key, value }: &Entry) -> bool {
    let role = key.string().and_then(Role::named);
    value.string().is_some() || matches!(role, Some(Role::Fact(_)))
}

/// One or two tables and then a number or a vartype, or two dictionaries that are not alike.
fn is_tuple_of_parts(items: &[Literal]) -> bool {
    let tables = items.iter().take_while(|item| is_table(item)).count();
    let first_key = |item: &Literal| item.entries()?.first()?.key.label();
    let is_record = |item: &Literal| {
        let names: Option<Vec<&str>> = item
            .entries()
            .and_then(|fields| fields.iter().map(|field| field.key.string()).collect());
        names.is_some_and(|names| records::is_record(&names))
    };
    match (tables, items) {
        (1 | 2, _) if tables < items.len() => items.len() <= 4,
        (2, [first, second]) => {
            second.entries().is_some()
                && !is_record(second)
                && first_key(first) != first_key(second)
        }
        _ => false,
    }
}

/// Whether an object's tables are the columns of a list of pairs, such as `row`, `col` and `data`.
fn has_columns(entries: &[Entry]) -> bool {
    let columns = entries.iter().filter(|entry| records::is_column(entry));
    let names: Vec<&str> = columns.filter_map(|entry| entry.key.string()).collect();
    Columns::of(&names, |_| true).is_some_and(|columns| columns.has_known_ends)
}

/// Whether an object has tables among its fields, and is not itself a table whose keys are
/// variables, as a data frame or a dictionary of neighbours is.
fn is_object_of_parts(entries: &[Entry]) -> bool {
    let names: Option<Vec<&str>> = entries.iter().map(|entry| entry.key.string()).collect();
    let Some(names) = names else { return false };
    let tables = entries.iter().filter(|entry| is_table(&entry.value)).count();
    if tables < entries.len() {
        return tables > 0;
    }
    let is_variable = |name: &str| {
        let lists_it = |items: &[Literal]| items.iter().any(|item| item.string() == Some(name));
        let mentions_it =
            |value: &Literal| value.get(name).is_some() || value.items().is_some_and(lists_it);
        entries.iter().any(|entry| mentions_it(&entry.value))
    };
    let is_part = |name: &&str| {
        matches!(
            Role::named(name),
            Some(Role::Linear | Role::Quadratic | Role::Terms | Role::Edges)
        )
    };
    match names.iter().copied().find(is_part) {
        Some(part) => !is_variable(part),
        None => matches!(names[..], [only] if !is_variable(only)),
    }
}
