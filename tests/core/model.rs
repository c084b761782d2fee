use annealab::model::{
    Algebra, Bqm, Domain, Label, Model, ModelError, ModelKind, Polynomial, Sample, SampleSet,
    State, Term, Value, Var, Vartype,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{all_states, seeded};

/// Over two bits, two spins and a number.
fn polynomial() -> impl Strategy<Value = Polynomial> {
    let algebras = [Algebra::Bit, Algebra::Bit, Algebra::Spin, Algebra::Spin, Algebra::Number];
    let term = (-5..5_i32, vec(0..5_usize, 0..4)).prop_map(move |(coefficient, vars)| {
        Term::new(coefficient.into(), vars.into_iter().map(|var| Var::new(var, algebras[var])))
    });
    vec(term, 0..6).prop_map(Polynomial::from)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn qubo_and_ising_give_the_same_energies(entries in vec((0..6, 0..6, -40..40), 0..20), offset in -9..9_i32) {
        let entries: Vec<_> = entries.into_iter().map(|(u, v, bias)| (u, v, f64::from(bias) / 8.0)).collect();
        let qubo = Bqm::qubo(entries.clone(), offset.into());
        let ising = qubo.to_vartype(Vartype::Spin);
        prop_assert_eq!(&ising.to_vartype(Vartype::Binary), &qubo);
        for state in all_states(qubo.len()) {
            let is_set = |label: i32| qubo.labels().iter().zip(&state).any(|(l, &bit)| bit && *l == label.into());
            let set = entries.iter().filter(|entry| is_set(entry.0) && is_set(entry.1));
            let expected = set.fold(f64::from(offset), |sum, entry| sum + entry.2);
            prop_assert_eq!([qubo.energy(&state), ising.energy(&state)], [expected; 2]);
        }
    }

    #[test]
    fn polynomials_compute_like_their_values(p in polynomial(), q in polynomial(), number in -3..4_i32) {
        for state in all_states(4) {
            let spin = |index: usize| Vartype::Spin.value(state[index]);
            let point = [state[0].into(), state[1].into(), spin(2), spin(3), number.into()];
            let (a, b) = (p.value(&point), q.value(&point));
            prop_assert_eq!((2.0 * &p - &q / 4.0 + 1.0).value(&point), 2.0 * a - b / 4.0 + 1.0);
            prop_assert_eq!(p.checked_mul(&q).unwrap().value(&point), a * b);
            prop_assert_eq!(p.pow(3).value(&point), a * a * a);
            let half = p.substitute(|var| (var.index() % 2 == 0).then(|| point[var.index()]));
            prop_assert_eq!(half.value(&[9.0, point[1], 9.0, point[3], 9.0]), a);
        }
    }
}

#[test]
fn sample_sets_merge_count_and_put_the_best_feasible_first() {
    let mut model = Model::new();
    let (a, b) = (model.binary("a").unwrap(), model.binary("b").unwrap());
    model.maximize(2.0 * a + 3.0 * b).unwrap();
    model.require("one", (a + b).at_most(1.0)).unwrap();
    let mut set = SampleSet::new(model.sense());
    let points = [[1.0, 1.0], [1.0, 0.0], [0.0, 1.0], [1.0, 0.0]];
    set.extend(points.map(|point| Sample::new(&model, &point)));
    let levels: Vec<_> =
        set.levels().map(|(e, count)| (e.objective, e.is_feasible(), count)).collect();
    assert_eq!(levels, [(3.0, true, 1), (2.0, true, 2), (5.0, false, 1)]);
    assert_eq!(set.probabilities(), [0.25, 0.5, 0.25]);
    assert_eq!(set.best().unwrap().state.as_ref().unwrap().point(&model), [0.0, 1.0]);
}

#[test]
fn decimals_get_a_rounding_tolerance_and_whole_numbers_none() {
    let [a, b, c] = [0, 1, 2].map(|index| Var::new(index, Algebra::Bit));
    let ones = [1.0; 3];
    assert!((0.1 * a + 0.2 * b + 0.4 * c).at_most(0.7).holds(&ones));
    assert!(!(0.1 * a + 0.2 * b + 0.4 * c).at_most(0.699_999_999).holds(&ones));
    assert!(!(1e15 * a + b).at_most(1e15).holds(&ones));
    assert!(!(0.1 * a + 0.2 * b).above(0.3).holds(&ones));
    assert!(!(a + b).differs_from(2.0).holds(&ones));
}

#[test]
fn a_mixed_model_is_judged_and_shown_in_its_own_names() {
    let mut model = Model::new();
    let colour = model.discrete("colour", ["red", "blue"]).unwrap();
    let k = model.integer("k", -3, 9).unwrap();
    let large = model.indicator("large", Polynomial::from(k).at_least(5.0)).unwrap();
    model.maximize(k + 10.0 * large).unwrap();
    model.prefer("red", 2.0, Polynomial::from(colour[0]).equals(1.0)).unwrap();
    assert_eq!(model.kind(), ModelKind::Cqm);

    let mut point = [0.0, 1.0, 7.0, 0.0];
    assert!(!model.evaluate(&point).is_feasible(), "the indicator is wrong");
    model.complete(&mut point);
    assert!(model.evaluate(&point).is_feasible());
    assert_eq!(model.evaluate(&point).objective, 15.0);
    assert_eq!(model.values(&point), [Value::Case("blue".into()), Value::Number(7.0)]);
    assert_eq!(State::new(&model, &point).point(&model), point);

    model.fix(k, 2.0).unwrap();
    assert!(!model.evaluate(&point).is_feasible());
    assert_eq!(model.fix(k, 3.0), Err(ModelError::ConflictingFix("k".into(), 2.0, 3.0)));
}

#[test]
fn labels_that_look_alike_get_distinct_keys() {
    let mut model = Model::new();
    for label in [Label::from(1), "1".into(), ("x", 2).into()] {
        model.binary(label).unwrap();
    }
    assert_eq!(model.keys(), ["1", "'1'", "(x, 2)"]);
    assert_eq!(model.spin(1), Err(ModelError::Duplicate(1.into())));
}

#[test]
fn a_grid_has_the_values_that_were_written() {
    let grid = Domain::Real { lower: 0.0, upper: 0.3, step: Some(0.1) };
    assert_eq!((grid.size(), grid.nth(3)), (Some(4), 0.3));
    assert!(grid.contains(0.2) && !grid.contains(0.25));
}

#[test]
fn numbered_variables_are_found_and_not_declared_twice_in_any_order() {
    for numbers in [[3, 4, 5, 6], [3, 5, 4, 6], [0, 2, 9, 3], [i64::MAX, i64::MIN, -1, 0]] {
        let mut model = Model::new();
        let vars = numbers.map(|number| model.binary(number).unwrap());
        for (number, var) in numbers.into_iter().zip(vars) {
            assert_eq!(model.find(&number.into()), Some(var));
            assert!(model.binary(number).is_err() && model.discrete(number, [1, 2]).is_err());
        }
        assert_eq!(model.find(&1.into()), None);
    }
}

#[test]
fn a_long_sum_is_sorted_and_merged_and_keeps_its_value() {
    let var = |index: usize| Var::new(index % 301, Algebra::Number);
    let term = |k: usize| {
        Term::new((k % 7) as f64 - 3.0, [var(17 * k), var(k * k)].into_iter().take(k % 3))
    };
    let terms: Vec<Term> = (0..3000).map(term).collect();
    let sum = Polynomial::from(terms.clone());
    let key = |term: &Term| (term.vars().len(), term.vars().to_vec());
    assert!(sum.terms().windows(2).all(|pair| key(&pair[0]) < key(&pair[1])));
    let point: Vec<f64> = (0..301).map(f64::from).collect();
    assert_eq!(sum.value(&point), terms.iter().map(|term| term.value(&point)).sum::<f64>());
}
