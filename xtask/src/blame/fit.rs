//! Fits the weights of the signs: a softmax regression over each program's suspects, which makes it
//! likely that the one on top is among those that the student changed.

use std::collections::BTreeMap;

/// A sign that fewer programs have gets no weight.
const MIN_PROGRAMS: usize = 15;
/// How strongly each weight is pulled towards zero.
const PENALTY: f64 = 2.0;
const ROUNDS: usize = 120;
const STEP: f64 = 0.4;
/// The weights are kept as integers, in these parts of one.
const SCALE: f64 = 10.0;

/// The weights that the programs cannot measure, since they mark only expressions and use no
/// formats. A suspect with one of these signs takes no part in the fit.
const CHOSEN: [(&str, i32); 2] = [("pattern", -10), ("loses-format", -1000)];

pub struct Case<'a> {
    /// The signs of each suspect, and whether the student changed it.
    pub suspects: Vec<(&'a [String], bool)>,
}

pub fn weights_file(cases: &[&Case]) -> String {
    fit(cases).iter().map(|(sign, weight)| format!("{sign} {weight}\n")).collect()
}

fn fit<'a>(cases: &[&Case<'a>]) -> BTreeMap<&'a str, i32> {
    let signs = common_signs(cases);
    let numbered = |(own, is_changed): &(&[String], bool)| {
        let indices = own.iter().filter_map(|it| signs.binary_search(&it.as_str()).ok());
        (indices.collect::<Vec<_>>(), *is_changed)
    };
    let is_measured = |(own, _): &&(&[String], bool)| {
        !own.iter().any(|sign| CHOSEN.iter().any(|it| it.0 == sign))
    };
    let measured = |case: &&Case| case.suspects.iter().filter(is_measured).map(numbered).collect();
    let mut useful: Vec<Vec<_>> = cases.iter().map(measured).collect();
    useful.retain(|suspects| suspects.iter().any(|it| it.1));

    // Gradient ascent with AdaGrad's step sizes.
    let mut weights = vec![0.0; signs.len()];
    let mut squares = vec![1e-6; signs.len()];
    for _ in 0..ROUNDS {
        let mut gradient: Vec<f64> = weights.iter().map(|it| -PENALTY * it).collect();
        for suspects in &useful {
            add_gradient(suspects, &weights, &mut gradient);
        }
        for (index, slope) in gradient.into_iter().enumerate() {
            squares[index] += slope * slope;
            weights[index] += STEP * slope / f64::sqrt(squares[index]);
        }
    }
    let rounded = weights.iter().map(|it| (it * SCALE).round() as i32);
    signs.into_iter().zip(rounded).chain(CHOSEN).collect()
}

/// Sorted.
fn common_signs<'a>(cases: &[&Case<'a>]) -> Vec<&'a str> {
    let mut counts = BTreeMap::<&str, usize>::new();
    for case in cases {
        let mut signs: Vec<&'a String> = case.suspects.iter().flat_map(|it| it.0).collect();
        signs.sort();
        signs.dedup();
        for sign in signs {
            *counts.entry(sign).or_default() += 1;
        }
    }
    counts.into_iter().filter(|it| it.1 >= MIN_PROGRAMS).map(|it| it.0).collect()
}

/// The gradient of the logarithm of the chance that a changed suspect is picked.
fn add_gradient(suspects: &[(Vec<usize>, bool)], weights: &[f64], gradient: &mut [f64]) {
    let odds_of = |signs: &[usize]| signs.iter().map(|it| weights[*it]).sum::<f64>().exp();
    let odds: Vec<_> = suspects.iter().map(|it| odds_of(&it.0)).collect();
    let all: f64 = odds.iter().sum();
    let changed: f64 = suspects.iter().zip(&odds).filter(|it| it.0.1).map(|it| it.1).sum();
    for ((signs, is_changed), odds) in suspects.iter().zip(odds) {
        let wanted = if *is_changed { odds / changed } else { 0.0 };
        for sign in signs {
            gradient[*sign] += wanted - odds / all;
        }
    }
}

#[test]
fn a_sign_of_the_changed_suspects_gets_the_weight() {
    let (right, wrong) = (["right".to_owned()], ["wrong".to_owned()]);
    let case = |_| Case { suspects: vec![(&wrong, false), (&right, true)] };
    let cases: Vec<_> = (0..40).map(case).collect();
    let weights = fit(&cases.iter().collect::<Vec<_>>());
    assert!(weights["right"] > 0 && weights["wrong"] < 0);
    assert_eq!(weights["loses-format"], -1000);
}
