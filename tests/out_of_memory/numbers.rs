//! Exact numbers, whose arithmetic allocates.

use std::ptr::null;

use ssexp::ElementType;

use crate::abi::*;
use crate::allocator::Plan;
use crate::trial::{Trial, fail_each, try_plans};

fn digits(count: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(count as u64);
    (0..count).map(|_| rng.char('1'..='9')).collect()
}

#[test]
fn reading_and_writing() {
    // The sizes reach each method of multiplication.
    for (size, stride) in [(5, 1), (45, 1), (2500, 1), (90_000, 397)] {
        let (long, short) = (digits(size), digits(size / 2));
        for text in [
            format!("-{long}"),
            format!("#x{long}"),
            format!("{long}0/{short}0"),
            format!("#e{short}.{short}"),
            format!("#e5e{size}-5e-{size}i"),
        ] {
            let scenario = |trial: &mut Trial| unsafe {
                let node = trial.parse(&text, null())?;
                trial.show(node)
            };
            try_plans(&scenario, (0..).step_by(stride).map(Plan::Once));
        }
    }
}

#[test]
fn arithmetic_behind_the_calls() {
    for size in [3, 40, 100] {
        let limbs: Vec<u64> = (1..=size).map(|n| u64::MAX / 7 - n).collect();
        fail_each(|trial| unsafe {
            let store = trial.store;
            let integer = |len| ss_node_new_integer_from_limbs(store, true, limbs.as_ptr(), len);
            let top = trial.node(|| integer(limbs.len()))?;
            let bottom = trial.node(|| integer(limbs.len() - 1))?;
            let ratio = trial.node(|| ss_node_new_ratio(store, top, bottom))?;
            let complex = trial.node(|| ss_node_new_complex(store, ratio, top))?;
            trial.ok(|| ss_real_value(store, ratio, &mut 0.0))?;
            trial.ok(|| ss_integer_limbs(store, top, &mut false, &mut null(), &mut 0))?;
            for radix in [2, 10, 16, 35] {
                trial.text(|text, len| ss_number_to_string(store, complex, radix, text, len))?;
            }
            let element = ElementType::Floc128b as i32;
            trial.node(|| ss_node_new_array(store, element, null(), 0, complex))?;

            let mut flat = null();
            trial.ok(|| ss_export(store, complex, null(), &mut flat))?;
            let ss_records { records, count, data, data_len } = *flat;
            let copy = trial.node(|| ss_import(store, records, count, data.cast(), data_len))?;
            trial.show(copy)
        });
    }
}

#[test]
fn wide_elements_become_exact_numbers() {
    fail_each(|trial| unsafe {
        for text in ["#1A:flor128b(1e4000 1e-4000)", "#1A:flor128d(1e6000 7e-6000)"] {
            let (store, array) = (trial.store, trial.parse(text, null())?);
            let list = trial.node(|| ss_array_to_list(store, array))?;
            trial.show(list)?;
        }
        Ok(())
    });
}
