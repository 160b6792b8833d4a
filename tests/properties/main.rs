//! What must hold for every input, tried on seeded random ones and on awkward shapes.

mod inputs;
mod invariants;
mod shapes;

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use invariants::{OPTION_SETS, Skipped, assert_second_run_is_no_larger, assert_structure_survives};

/// Seeded, so that a failure comes back. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` look further.
fn config(cases: u32) -> ProptestConfig {
    proptest::test_runner::contextualize_config(ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })
}

fn minify_on_threads(css: &str, options: &cssopt::Options, threads: usize) -> String {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| cssopt::minify(css, options).unwrap().code)
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn warnings_point_into_the_input(css in inputs::any_css(), options in inputs::options()) {
        for warning in cssopt::minify(&css, &options)?.warnings {
            prop_assert!(css.is_char_boundary(warning.offset), "{warning:?}");
            prop_assert!(warning.excerpt.is_char_boundary(warning.excerpt_offset), "{warning:?}");
        }
    }
}

/// Checks an invariant on random inputs, and fails if it skipped more than one in five.
/// Token soup spells a placeholder such as `{{ }}` in about one input of seven.
fn check_and_bound_skips<S: Strategy>(
    inputs: S,
    invariant: impl Fn(S::Value) -> Result<(), Skipped>,
) {
    let mut runner = TestRunner::new(config(400));
    let skips = RefCell::new(BTreeMap::<Skipped, u32>::new());
    let outcome = runner.run(&inputs, |input| {
        if let Err(reason) = invariant(input) {
            *skips.borrow_mut().entry(reason).or_default() += 1;
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    let (skips, cases) = (skips.into_inner(), runner.config().cases);
    println!("of {cases} cases, skipped: {skips:?}");
    assert!(skips.values().sum::<u32>() * 5 <= cases, "of {cases} cases, skipped: {skips:?}");
}

#[test]
fn the_output_parses_to_the_same_structure() {
    check_and_bound_skips(inputs::any_css(), |css| assert_structure_survives(&css));
}

#[test]
fn a_second_run_is_no_larger() {
    check_and_bound_skips((inputs::any_css(), 0..OPTION_SETS.len()), |(css, set)| {
        assert_second_run_is_no_larger(&css, &OPTION_SETS[set])
    });
}

#[test]
#[should_panic(expected = "skipped: {Template: ")]
fn an_invariant_that_only_skips_fails() {
    check_and_bound_skips(Just("a{color:{{ color }}}"), assert_structure_survives);
}

#[test]
fn inputs_that_once_failed() {
    for css in [" \u{feff}a{top:0}", "a{top:<!--url(;}", "@in\\"] {
        assert_eq!(assert_structure_survives(css), Ok(()), "{css:?}");
    }
}

/// The stylesheet is large enough for the work to be split.
#[test]
fn the_thread_count_changes_no_byte() {
    let mut random = fastrand::Rng::with_seed(1);
    let css = inputs::large_stylesheet(&mut random, 4000);
    for options in OPTION_SETS.iter() {
        let alone = minify_on_threads(&css, options, 1);
        for threads in [2, 5] {
            assert!(alone == minify_on_threads(&css, options, threads), "{threads}, {options:?}");
        }
    }
}
