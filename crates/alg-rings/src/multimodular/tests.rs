use std::sync::{Arc, Mutex};

use borsh::{BorshDeserialize, BorshSerialize};

use super::*;
use crate::jobs::testing::{Fault, InPlace};
use crate::seed::Seed;
use crate::steps::Value;
use crate::{Error, Limits, Ring, ZZ, wire};

/// Finds a number from its residues, at the primes that do not divide `leading`.
#[derive(BorshSerialize, BorshDeserialize)]
struct Number {
    value: Integer,
    leading: Integer,
    bound: Option<Integer>,
    #[borsh(skip)]
    asked: Mutex<Vec<u64>>,
}

impl Number {
    fn new(value: Integer, leading: Integer) -> Self {
        Number { value, leading, bound: None, asked: Mutex::default() }
    }

    fn asked(&self) -> Vec<u64> {
        self.asked.lock().unwrap().clone()
    }
}

impl Problem for Number {
    const NAME: &str = "number";
    type Shape = ();
    type Answer = Integer;

    fn family(&self) -> Family {
        Family::Matrix
    }

    fn cost(&self) -> usize {
        1
    }

    fn seed(&self) -> Seed {
        Seed::of(&ZZ, [&self.value, &self.leading])
    }

    fn prime_bits(&self) -> u32 {
        31
    }

    fn bound(&self) -> Option<Integer> {
        self.bound.clone()
    }

    fn show(&self, values: Vec<Integer>) -> Option<Value> {
        Some(Value::new(&ZZ, &values[0]))
    }

    fn image(&self, field: &PrimeField, _: &Control) -> Result<Option<Image<()>>> {
        self.asked.lock().unwrap().push(field.prime());
        let image = Image { shape: (), residues: vec![field.from_integer(&self.value)] };
        Ok((field.from_integer(&self.leading) != 0).then_some(image))
    }

    fn conclude(&self, images: &Images<()>, control: &Control) -> Result<Option<Integer>> {
        let candidate = images.integer(0);
        let residues = |field: &PrimeField| Some(vec![field.from_integer(&candidate)]);
        Ok(confirm(self, images, residues, control)?.then_some(candidate))
    }
}

fn product_of_first(count: usize) -> Integer {
    Family::Matrix.primes(0, count).into_iter().map(Integer::from).product()
}

#[test]
fn a_number_that_the_family_takes_for_zero_is_found() {
    let problem = Number::new(product_of_first(40), Integer::ONE);
    assert_eq!(solve(&problem, &Control::default()), Ok(product_of_first(40)));
    let asked = problem.asked();
    assert!((0..asked.len()).all(|i| !asked[..i].contains(&asked[i])), "a check was repeated");
}

#[test]
fn a_spoilt_family_is_left() {
    let problem = Number::new(7.into(), product_of_first(2000));
    assert_eq!(solve(&problem, &Control::default()), Ok(7.into()));
    assert!(problem.asked().len() < 100);
}

#[test]
fn a_problem_with_no_good_prime_ends() {
    let answer = solve(&Number::new(7.into(), Integer::ZERO), &Control::default());
    assert!(matches!(answer, Err(Error::Limit(Limit::Attempts(_)))));
}

#[test]
fn primes_that_a_problem_does_not_take_are_passed_over() {
    let problem = Number::new(Integer::ONE << 70, Integer::ONE);
    let control = Control::default().with_primes(&[(1 << 31) + 11, (1 << 31) - 1]).unwrap();
    assert_eq!(solve(&problem, &control), Ok(Integer::ONE << 70));
    assert_eq!(problem.asked()[0], (1 << 31) - 1);
}

type Recorder = Box<dyn Fn(Step) + Send + Sync>;

/// The steps of a search for 1000, and the primes that it asked about.
fn working(listen: fn(Control, Recorder) -> Control) -> (Vec<Step>, Vec<u64>) {
    let steps = Arc::new(Mutex::new(Vec::new()));
    let record = Arc::clone(&steps);
    let control =
        listen(Control::default(), Box::new(move |step| record.lock().unwrap().push(step)));
    let problem = Number { bound: Some(Integer::ONE << 70), ..Number::new(1000.into(), 5.into()) };
    assert_eq!(solve(&problem, &control), Ok(1000.into()));
    let steps = steps.lock().unwrap().clone();
    (steps, problem.asked())
}

fn combinations(steps: &[Step]) -> Vec<&Integer> {
    let mut moduli = Vec::new();
    for step in steps {
        if let Step::Combination { modulus, lifted, .. } = step {
            assert_eq!(lifted.downcast(), Some(&Integer::from(1000).symmetric_rem(modulus)));
            moduli.push(modulus);
        }
    }
    moduli
}

#[test]
fn an_observer_sees_small_primes_one_at_a_time() {
    let (steps, asked) = working(Control::with_observer);
    assert_eq!(asked[..4], [3, 5, 7, 11]);
    assert_eq!(combinations(&steps)[..3], [&Integer::from(3), &21.into(), &231.into()]);
}

#[test]
fn a_listener_sees_the_family_in_one_batch() {
    let (steps, asked) = working(Control::with_listener);
    assert_eq!(asked[..3], Family::Matrix.primes(0, 3));
    assert_eq!(combinations(&steps), [&product_of_first(3)]);
}

#[test]
fn a_bound_is_held_against_the_limit_first() {
    let bound = Some(Integer::ONE << 200);
    let problem = Number { bound, ..Number::new(7.into(), Integer::ONE) };
    let control = Control::default().with_limits(Limits { integer_bits: 200, ..Limits::NONE });
    assert_eq!(solve(&problem, &control), Err(Limit::IntegerBits(200).into()));
    assert!(problem.asked().is_empty());
}

#[test]
fn a_bound_is_reached_in_several_batches() {
    let value = (Integer::ONE << (40 * LARGEST_BATCH as u64)) - 1;
    let problem = Number { bound: Some(&value * 2), ..Number::new(value.clone(), Integer::ONE) };
    assert!(solve(&problem, &Control::default()) == Ok(value));
}

/// An engine that changes the image at the prime in one place of the family.
fn spoiling(place: usize, spoil: fn(&mut Option<Image<()>>)) -> InPlace {
    let prime = Family::Matrix.primes(place, 1)[0];
    let fault = move |input: &[u8], output: &mut Vec<u8>| {
        if wire::decode(input) == Ok(prime) {
            let mut image = wire::decode(output).unwrap();
            spoil(&mut image);
            *output = wire::encode(&image).unwrap();
        }
    };
    InPlace::new(kind::<Number>, Fault::Output(Box::new(fault)))
}

#[test]
fn no_wrong_image_reaches_the_answer() {
    let spoilers: [fn(&mut Option<Image<()>>); 4] = [
        |image| image.as_mut().unwrap().residues[0] ^= 1,
        |image| image.as_mut().unwrap().residues[0] = u64::MAX,
        |image| image.as_mut().unwrap().residues.clear(),
        |image| *image = None,
    ];
    for bits in [70, 1200] {
        let value = Integer::from(3).pow(bits * 5 / 8);
        for bound in [None, Some(Integer::ONE << bits)] {
            for (place, spoil) in [1, 2, 17].into_iter().flat_map(|p| spoilers.map(|s| (p, s))) {
                let problem =
                    Number { bound: bound.clone(), ..Number::new(value.clone(), 1.into()) };
                let notices = Arc::new(Mutex::new(Vec::new()));
                let heard = notices.clone();
                let control = Control::default()
                    .with_engine(spoiling(place, spoil))
                    .with_notices(move |notice| heard.lock().unwrap().push(notice));
                assert_eq!(solve(&problem, &control), Ok(value.clone()));
                let is_used = (place as u64) < bits / 30;
                assert!(!is_used || *notices.lock().unwrap() == [crate::Notice::WrongResult]);
            }
        }
    }
}

#[test]
fn right_images_are_audited_and_not_repeated() {
    let value = Integer::from(3).pow(5000);
    let problem = Number { bound: Some(&value * 2), ..Number::new(value.clone(), Integer::ONE) };
    let control = Control::default().with_engine(InPlace::new(kind::<Number>, Fault::None));
    assert_eq!(solve(&problem, &control), Ok(value));
    // Two spot checks, and the problem's own confirmation.
    assert_eq!(problem.asked().len(), 2 + 3);
}
