//! The functions that make one value of many. They work on variables, and on filtered lists.

use super::arguments::Arguments;
use super::catalogue::{self, Builtin, direct};
use crate::lang::error::{Error, Result};
use crate::lang::evaluate::{Evaluator, Sum};
use crate::lang::parse::syntax::{
    Call, Comparator, Comprehension, Connective, Expr, ExprKind, Operator,
};
use crate::lang::value::{Dictionary, DictionaryKind, Guarded, NONE, Pick, Span, Value, is_array};
use crate::model::Limit;

pub const FUNCTIONS: &[Builtin] = &[
    direct(
        "sum(items, start=0, axis=None)",
        "The total. Of a dictionary, that of its values.",
        |this, call| along_axis(this, call, sum),
    ),
    direct("prod(items, start=1, axis=None)", "The product.", |this, call| {
        along_axis(this, call, prod)
    }),
    direct("any(items, axis=None)", "Whether at least one is true.", |this, call| {
        along_axis(this, call, any)
    }),
    direct("all(items, axis=None)", "Whether all are true.", |this, call| {
        along_axis(this, call, all)
    }),
    direct("mean(items, axis=None)", "The average.", |this, call| along_axis(this, call, mean)),
    direct("var(items, axis=None)", "The average squared distance from the mean.", |this, call| {
        along_axis(this, call, variance)
    }),
    direct("count(items, item)", "How many items equal this one.", count),
    direct("count_nonzero(items, axis=None)", "How many items are not 0.", |this, call| {
        along_axis(this, call, count_nonzero)
    }),
    direct("cumsum(items)", "The running totals.", running_totals),
];

pub type Reduce = fn(&mut Evaluator, &Arguments, &Value) -> Result<Value>;

/// Reduces the first argument as a whole, or along an axis. A second argument is the axis in
/// NumPy's `x.sum(1)`, and the start in Python's `sum(x, 1)`.
pub fn along_axis(evaluator: &mut Evaluator, call: &Arguments, reduce: Reduce) -> Result<Value> {
    let is_star = |value: &Value| matches!(value, Value::Text(text) if &**text == "*");
    let (items, axis) = match call.values() {
        [items] => (items, call.keyword("axis")),
        // Gurobi's `x.sum(i, "*")` is `sum(x[i, :])`.
        [items, pattern @ ..] if call.follows_dot && pattern.iter().any(is_star) => {
            let pick = |part: &Value| {
                if is_star(part) { Pick::Span(Span::WHOLE) } else { Pick::Index(part.clone()) }
            };
            return reduce(
                evaluator,
                call,
                &items.select(&Vec::from_iter(pattern.iter().map(pick)))?,
            );
        }
        [items, axis] if call.follows_dot => (items, Some(axis)),
        [items, _] if call.function.takes_keyword("start") => (items, call.keyword("axis")),
        _ => return Err(call.misuse()),
    };
    match axis.filter(|axis| !matches!(axis, Value::Text(text) if **text == *NONE)) {
        None => reduce(evaluator, call, items),
        Some(axis) => {
            evaluator.reduce_axis(items, axis, &mut |this, line| reduce(this, call, &line.into()))
        }
    }
}

/// The generator of `sum(… for …)`.
pub fn generator_of_sum<'e, 'a>(
    function: &Builtin,
    call: &'e Call<'a>,
) -> Option<&'e Comprehension<'a>> {
    match &call.arguments[..] {
        [Expr { kind: ExprKind::Comprehension(generator), .. }]
            if call.keywords.is_empty() && function.name() == "sum" =>
        {
            Some(generator)
        }
        _ => None,
    }
}

pub fn summed_generator<'e, 'a>(expr: &'e Expr<'a>) -> Option<&'e Comprehension<'a>> {
    let ExprKind::Call(call) = &expr.kind else { return None };
    generator_of_sum(catalogue::find(call.function)?, call)
}

/// A sum of numbers, and of any arrays among them, which add item by item.
#[derive(Default)]
struct Total {
    numbers: Sum,
    arrays: Option<Value>,
}

impl Total {
    #[inline]
    fn add(&mut self, evaluator: &mut Evaluator, value: Value, text: &str) -> Result<()> {
        match &value {
            Value::List(_) | Value::Filtered(_) => {
                evaluator.nested(|this| self.add_each(this, &value, text))
            }
            _ if is_array(&value) => {
                let earlier = self.arrays.take().unwrap_or(Value::Number(0.0));
                self.arrays = Some(evaluator.pair_items(&earlier, &value, &mut |this, a, b| {
                    this.apply(a, Operator::Add, b, text)
                })?);
                Ok(())
            }
            _ => evaluator.add_to(&mut self.numbers, value, text),
        }
    }

    fn add_each(&mut self, evaluator: &mut Evaluator, items: &Value, text: &str) -> Result<()> {
        evaluator.spend(items.size())?;
        if let Value::Filtered(items) = items {
            for Guarded { guard, item } in items.iter().cloned() {
                let share = evaluator.apply(item, Operator::Multiply, guard, text)?;
                self.add(evaluator, share, text)?;
            }
            return Ok(());
        }
        // Adding up a dictionary's keys, as Python would, is never what a modeller means.
        items.values()?.into_iter().try_for_each(|value| self.add(evaluator, value, text))
    }

    fn finish(self, evaluator: &mut Evaluator, text: &str) -> Result<Value> {
        match self.arrays {
            None => Ok(self.numbers.finish()),
            Some(arrays) => evaluator.apply(arrays, Operator::Add, self.numbers.finish(), text),
        }
    }
}

impl<'a> Evaluator<'a> {
    /// A generator is added up as it runs, without being stored.
    pub(super) fn sum_of_generator(&mut self, generator: &Comprehension<'a>) -> Result<Value> {
        if self.open_clauses == 0
            && let Some(sum) = self.factored_sum(generator)?
        {
            return Ok(sum);
        }
        let Comprehension { element, clauses } = generator;
        let text = element.text;
        let mut total = Total::default();
        self.repeat_guarded(clauses, &mut |this, pass| {
            this.evaluate_as(element, |this, mut value| {
                if !pass.guards.is_empty() {
                    let guard = this.all(pass.guards.clone(), text)?;
                    value = this.apply(value, Operator::Multiply, guard, text)?;
                }
                total.add(this, value, text)
            })
        })?;
        total.finish(self, text)
    }

    pub fn total(&mut self, items: &Value, text: &str) -> Result<Value> {
        if items.is_numeric() {
            return Err(items
                .is_not("a list")
                .hint("the loop goes inside the brackets: `sum(x[i] for i in items)`"));
        }
        let mut total = Total::default();
        total.add_each(self, items, text)?;
        total.finish(self, text)
    }
}

fn start<'c>(call: &Arguments<'c>) -> Option<&'c Value> {
    call.values().get(1).filter(|_| !call.follows_dot).or(call.keyword("start"))
}

fn sum(evaluator: &mut Evaluator, call: &Arguments, items: &Value) -> Result<Value> {
    match start(call) {
        None => evaluator.total(items, call.text),
        // `sum(lists, [])` joins them.
        Some(start @ Value::List(_)) => {
            let join = |joined, list| evaluator.apply(joined, Operator::Add, list, call.text);
            items.values()?.into_iter().try_fold(start.clone(), join)
        }
        Some(start) => {
            let total = evaluator.total(items, call.text)?;
            evaluator.apply(start.clone(), Operator::Add, total, call.text)
        }
    }
}

fn prod(evaluator: &mut Evaluator, call: &Arguments, items: &Value) -> Result<Value> {
    let text = call.text;
    let mut product = start(call).cloned().unwrap_or(Value::Number(1.0));
    for Guarded { guard, item } in items.guarded_members()? {
        let factor = evaluator.if_else(guard, item, Value::Number(1.0), text)?;
        product = evaluator.apply(product, Operator::Multiply, factor, text)?;
    }
    Ok(product)
}

fn any(evaluator: &mut Evaluator, call: &Arguments, items: &Value) -> Result<Value> {
    let truths = under_guards(evaluator, items, Connective::And, call.text)?;
    evaluator.any(truths, call.text)
}

fn all(evaluator: &mut Evaluator, call: &Arguments, items: &Value) -> Result<Value> {
    let truths = under_guards(evaluator, items, Connective::Implies, call.text)?;
    evaluator.all(truths, call.text)
}

/// The members, each joined to its guard if it has one.
fn under_guards(
    evaluator: &mut Evaluator,
    items: &Value,
    connective: Connective,
    text: &str,
) -> Result<Vec<Value>> {
    let joined = |Guarded { guard, item }| match guard {
        Value::Number(1.0) => Ok(item),
        guard => evaluator.connect(connective, vec![guard, item], text),
    };
    items.guarded_members()?.into_iter().map(joined).collect()
}

fn mean(evaluator: &mut Evaluator, call: &Arguments, items: &Value) -> Result<Value> {
    if matches!(items, Value::Filtered(_)) {
        return Err(Error::new(
            "a mean cannot be taken over a list whose length depends on variables",
        )
        .hint("multiply the other side by the count: `sum(…) <= limit * len(…)`"));
    }
    let items = items.to_array()?;
    let total = evaluator.total(&items.values.clone().into(), call.text)?;
    evaluator.apply(total, Operator::Divide, items.values.len().into(), call.text)
}

fn variance(evaluator: &mut Evaluator, call: &Arguments, items: &Value) -> Result<Value> {
    let centre = mean(evaluator, call, items)?;
    let squares = evaluator.map_items(items, &mut |this, item| {
        let distance = this.apply(item, Operator::Subtract, centre.clone(), call.text)?;
        this.apply(distance, Operator::Power, Value::Number(2.0), call.text)
    })?;
    mean(evaluator, call, &squares)
}

fn count(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let [items, wanted] = call.exactly()?;
    let mut matches = Vec::new();
    for Guarded { guard, item } in items.guarded_members()? {
        let is_same = evaluator.compare(&item, Comparator::Equal, wanted, call.text)?;
        matches.push(evaluator.all(vec![guard, is_same], call.text)?);
    }
    evaluator.total(&matches.into(), call.text)
}

fn count_nonzero(evaluator: &mut Evaluator, call: &Arguments, items: &Value) -> Result<Value> {
    let truths = evaluator.map_items(items, &mut |this, item| {
        this.compare(&item, Comparator::NotEqual, &Value::Number(0.0), call.text)
    })?;
    evaluator.total(&truths, call.text)
}

fn running_totals(evaluator: &mut Evaluator, call: &Arguments) -> Result<Value> {
    let mut total = Value::Number(0.0);
    let mut totals = Vec::new();
    let mut terms = 0;
    for item in call.only()?.values()? {
        total = evaluator.apply(total, Operator::Add, item, call.text)?;
        if let Value::Polynomial(polynomial) = &total {
            terms += polynomial.terms().len();
            Limit::TERMS.check(terms)?;
        }
        totals.push(total.clone());
    }
    Ok(Dictionary::row_of(DictionaryKind::Array, totals).into())
}
