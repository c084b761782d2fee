//! Gives the continuous variables their best values, by an LP, once the integers are chosen.
//!
//! This is for a model that has too many products to be made linear, but in which no term has two
//! continuous variables. Holding every other variable then leaves a linear program.

use std::sync::Arc;

use annealab_kernels::{Search, Step};

use crate::model::{Condition, Constraint, Model, Polynomial, Variable};
use crate::solve::instance::Instance;
use crate::solve::method::{Member, Method, News, Pool, Suitability, Turn};
use crate::solve::milp::highs::{Access, Job, Purpose};
use crate::solve::milp::{Engine, LinearModel, Milp};
use crate::solve::{Solver, WorkerId};

const TURNS: u32 = 3;
/// The part of a run's time that HiGHS may take for one LP.
const HIGHS_SHARE: f64 = 0.2;

pub fn prepare(instance: &Arc<Instance>) -> Option<Box<dyn Method>> {
    let model = &instance.model;
    let rows = model.constraints().iter().map(|constraint| &constraint.condition.body);
    let mut terms = rows.chain([model.objective()]).flat_map(Polynomial::terms);
    let is_suited = instance.request.solver == Solver::Auto
        && instance.linear.is_none()
        && model.has_continuous_variable()
        && terms.all(|term| {
            term.vars().iter().filter(|var| is_free(&model.variables()[var.index()])).count() <= 1
        });
    is_suited.then(|| Box::new(Prepared { instance: Arc::clone(instance) }) as Box<dyn Method>)
}

fn is_free(variable: &Variable) -> bool {
    variable.domain.step().is_none() && variable.fixed.is_none() && !variable.is_computed()
}

/// The model in the free variables, in their order, with the others at a point's values.
fn with_others_held(model: &Model, point: &[f64]) -> Option<Model> {
    let mut held = model.empty_copy();
    let mut spellings: Vec<Polynomial> = Vec::new();
    for (index, (variable, &value)) in model.variables().iter().zip(point).enumerate() {
        spellings.push(if is_free(variable) {
            held.variable(index, variable.domain).ok()?.into()
        } else {
            value.into()
        });
    }
    held.set_objective(model.sense(), model.objective().compose(&spellings).ok()?).ok()?;
    for Constraint { name, condition, strength } in model.constraints() {
        let body = condition.body.compose(&spellings).ok()?;
        if body.degree() > 0 {
            let condition = Condition { body, relation: condition.relation };
            held.add_constraint(Constraint { name: name.clone(), condition, strength: *strength })
                .ok()?;
        }
    }
    Some(held)
}

struct Prepared {
    instance: Arc<Instance>,
}

impl Method for Prepared {
    fn name(&self) -> &'static str {
        "local search, with an LP for the continuous variables"
    }

    fn suitability(&self, _: WorkerId) -> Suitability {
        Suitability::General { turns: TURNS }
    }

    fn start(&self, _: WorkerId) -> Option<Box<dyn Member>> {
        Some(Box::new(Completion {
            instance: Arc::clone(&self.instance),
            point: Vec::new(),
            lp: None,
            has_long_lp: false,
        }))
    }
}

struct Completion {
    instance: Arc<Instance>,
    /// The latest point that was taken up, with the LP's values once they are there.
    point: Vec<f64>,
    lp: Option<Milp>,
    /// Whether an LP has been too large for microlp.
    has_long_lp: bool,
}

impl Completion {
    /// The LP for the best point, unless that has the same integers as the last one.
    fn begin(&mut self, pool: &Pool) -> Option<Milp> {
        let model = &self.instance.model;
        let best = &pool.best.as_ref()?.point;
        let is_same = |var: usize| {
            model.variables()[var].domain.step().is_none() || best[var] == self.point[var]
        };
        if !self.point.is_empty() && (0..best.len()).all(is_same) {
            return None;
        }
        if self.has_long_lp && !matches!(pool.highs, Access::Open(_)) {
            return None;
        }
        self.point.clone_from(best);
        let linear = LinearModel::new(&Arc::new(with_others_held(model, best)?))?;
        self.has_long_lp = !linear.is_quick;
        let engine = match pool.highs {
            Access::Open(time) if !linear.is_quick => Engine::Highs(Job {
                purpose: Purpose::Neighbourhood,
                seconds: HIGHS_SHARE * time.deadline,
                seed: self.instance.request.seed,
            }),
            _ if linear.is_quick => Engine::Microlp,
            _ => {
                // The point is taken up again when HiGHS is there.
                self.point.clear();
                return None;
            }
        };
        Some(Milp::whole(&linear, engine))
    }
}

impl Member for Completion {
    fn advance(&mut self, pool: &Pool) -> Option<Turn> {
        let mut lp = self.lp.take().or_else(|| self.begin(pool))?;
        let step = lp.advance();
        if step != Step::Ended {
            self.lp = Some(lp);
            return Some(Turn { step, news: News::Nothing });
        }
        let model = &self.instance.model;
        let free =
            self.point.iter_mut().zip(model.variables()).filter(|(_, variable)| is_free(variable));
        for ((value, _), &best_value) in free.zip(lp.found().into_iter().flatten()) {
            *value = best_value;
        }
        model.complete(&mut self.point);
        Some(Turn { step: Step::Going, news: News::improved_if(lp.found().is_some()) })
    }

    fn point(&self) -> Option<Vec<f64>> {
        Some(self.point.clone())
    }

    fn has_use_for_highs(&self) -> bool {
        self.has_long_lp
    }

    fn is_awaiting_highs(&self) -> bool {
        self.lp.as_ref().is_some_and(Milp::is_awaiting_highs)
    }
}
