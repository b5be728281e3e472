//! The real and complex roots of a polynomial over Q, and its factors over R and C.

use std::fmt;

use alg_factor::Factor;
use alg_poly::UniPoly;
use alg_rings::kernels::parallel;
use alg_rings::{Control, Error, QQ, Rational, Rationals, Result, Ring, ZZ, text};

use crate::Number;
use crate::ball::{Ball, Point, dyadic};
use crate::number::bits_for;
use crate::root::{Domain, Root};

/// A closed interval. It is a single point exactly if it isolates a rational root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Interval {
    /// The lower end.
    pub low: Rational,
    /// The upper end.
    pub high: Rational,
}

/// The distinct roots with their multiplicities, to `bits` bits and in disjoint discs, by
/// ascending real part of the centre.
fn separated(
    f: &UniPoly<Rationals>,
    domain: Domain,
    bits: u64,
    control: &Control,
) -> Result<Vec<(Root, u64)>> {
    if f.is_zero() {
        return Err(Error::invalid("every number is a root of 0"));
    }
    let mut roots = Vec::new();
    for (part, multiplicity) in f
        .ring()
        .over(ZZ)
        .wrap(QQ.clear_denominators(f.coefficients()).0)
        .square_free_with(&control.quiet())?
        .factors
    {
        roots.extend(
            Root::all(&part, domain, control)?.into_iter().map(|root| (root, multiplicity)),
        );
    }
    for_each(&mut roots, control, |(root, _)| root.refine(bits, control))?;
    loop {
        roots.sort_by_cached_key(|(root, _)| {
            dyadic(&root.ball().center.re, root.ball().center.exponent)
        });
        let balls: Vec<_> = roots.iter().map(|(root, _)| root.ball()).collect();
        let (widest, mut crowded) = (
            balls.iter().map(|ball| ball.radius).fold(f64::NEG_INFINITY, f64::max),
            vec![false; balls.len()],
        );
        let real_part = |ball: &Ball| Point::real(ball.center.re.clone(), ball.center.exponent);
        for i in 0..balls.len() {
            let near = (i + 1..balls.len()).take_while(|&j| {
                real_part(&balls[j]).minus(&real_part(&balls[i])).log2() <= widest + 2.0
            });
            near.filter(|&j| !balls[i].is_apart_from(&balls[j]))
                .for_each(|j| (crowded[i], crowded[j]) = (true, true));
        }
        if !crowded.contains(&true) {
            return Ok(roots);
        }
        roots
            .iter_mut()
            .zip(crowded)
            .filter(|(_, crowded)| *crowded)
            .try_for_each(|((root, _), _)| root.improve(control))?;
    }
}

/// On threads, unless the working is shown.
pub(crate) fn for_each<T: Send, U: Send>(
    items: &mut [T],
    control: &Control,
    work: impl Fn(&mut T) -> Result<U> + Send + Sync,
) -> Result<Vec<U>> {
    parallel::try_map(!control.is_observed(), items, work)
}

pub(crate) fn check_digits(digits: usize, control: &Control) -> Result<()> {
    if digits == 0 {
        Err(Error::invalid("at least one digit is needed"))
    } else {
        Ok(control.limits().check_bits(16.0 * digits as f64)?)
    }
}

/// Refines a root until `number` can be read off its disc.
fn settle<T>(root: &mut Root, control: &Control, number: impl Fn(Ball) -> Option<T>) -> Result<T> {
    loop {
        match number(root.ball()) {
            Some(number) => return Ok(number),
            None => root.improve(control)?,
        }
    }
}

/// The root times `sign`.
fn number(root: &mut Root, sign: i64, digits: usize, control: &Control) -> Result<Number> {
    if let Root::Rational(value, _) = root {
        return Ok(Number::rational(QQ.mul(value, &sign.into()), digits));
    }
    let is_real = matches!(root, Root::Real(_));
    settle(root, control, |ball| {
        let (scale, ball) =
            (ball.center.log2(), ball.times(&Ball::exact(Point::real(sign.into(), 0))));
        // An imaginary part is known not to be zero, however small it is.
        let shows_side =
            is_real || ball.center.im.log2() + ball.center.exponent as f64 > ball.radius + 2.0;
        Number::from_ball(ball, scale, digits).filter(|_| shows_side)
    })
}

fn numbers(
    f: &UniPoly<Rationals>,
    domain: Domain,
    digits: usize,
    control: &Control,
) -> Result<Vec<(Number, u64)>> {
    control.run(|| {
        check_digits(digits, control)?;
        let mut roots = separated(f, domain, bits_for(digits) + 8, control)?;
        let mut numbers = for_each(&mut roots, control, |(root, multiplicity)| {
            Ok((number(root, 1, digits, control)?, *multiplicity))
        })?;
        numbers.sort_by_cached_key(|(number, _)| number.sort_key());
        Ok(numbers)
    })
}

/// The real roots, ascending, to so many significant digits and with their multiplicities.
///
/// ```
/// use alg_poly::{Parse, UniPolyRing};
/// use alg_rings::{Control, QQ};
///
/// let f = UniPolyRing::new(QQ, "x")?.parse("x^3 - 2")?;
/// assert_eq!(alg_solve::real_roots(&f, 10, &Control::default())?[0].0.to_string(), "1.25992105");
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub fn real_roots(
    f: &UniPoly<Rationals>,
    digits: usize,
    control: &Control,
) -> Result<Vec<(Number, u64)>> {
    numbers(f, Domain::Real, digits, control)
}

/// All roots in disjoint discs, by real and then imaginary part, with their multiplicities.
pub fn complex_roots(
    f: &UniPoly<Rationals>,
    digits: usize,
    control: &Control,
) -> Result<Vec<(Number, u64)>> {
    numbers(f, Domain::Complex, digits, control)
}

fn interval(root: &Root) -> Interval {
    let [low, high] = match root {
        Root::Rational(value, _) => [value.clone(), value.clone()],
        Root::Real(root) => root.ends(),
        Root::Complex(..) => unreachable!("only real roots were asked for"),
    };
    Interval { low, high }
}

/// Disjoint intervals around the real roots, ascending, with their multiplicities.
pub fn isolate_real_roots(
    f: &UniPoly<Rationals>,
    control: &Control,
) -> Result<Vec<(Interval, u64)>> {
    control.run(|| {
        Ok(separated(f, Domain::Real, 0, control)?
            .iter()
            .map(|(root, multiplicity)| (interval(root), *multiplicity))
            .collect())
    })
}

/// The number of distinct real roots from `low` to `high`, both included.
pub fn count_real_roots(
    f: &UniPoly<Rationals>,
    low: &Rational,
    high: &Rational,
    control: &Control,
) -> Result<usize> {
    control.run(|| {
        let mut count = 0;
        for (mut root, _) in separated(f, Domain::Real, 0, control)? {
            // An irrational root parts from the ends in time.
            while let Interval { low: a, high: b } = interval(&root)
                && a != b
                && [low, high].iter().any(|&end| a < *end && *end < b)
            {
                root.improve(control)?;
            }
            count += usize::from(*low <= interval(&root).low && interval(&root).high <= *high);
        }
        Ok(count)
    })
}

/// A monic factor over R or C.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NumericFactor {
    /// The coefficients but the leading 1, constant first.
    pub coefficients: Vec<Number>,
    /// How often it divides.
    pub multiplicity: u64,
    variable: String,
}

/// The factor without its multiplicity.
impl fmt::Display for NumericFactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coefficients = self.coefficients.iter().map(Number::to_string).chain(["1".to_owned()]);
        let terms: Vec<_> = coefficients
            .zip(0..)
            .filter(|(c, _)| c != "0")
            .map(|(c, k)| (c, text::power(&self.variable, k)))
            .collect();
        text::write_sum(f, terms.into_iter().rev())
    }
}

fn factors(
    f: &UniPoly<Rationals>,
    over: Domain,
    digits: usize,
    control: &Control,
) -> Result<Vec<NumericFactor>> {
    control.run(|| {
        check_digits(digits, control)?;
        let mut roots = separated(f, Domain::Complex, bits_for(digits) + 8, control)?;
        roots
            .retain(|(root, _)| over == Domain::Complex || !matches!(root, Root::Complex(_, true)));
        let quadratic = |ball: Ball| {
            let conjugate = Ball { center: ball.center.conjugate(), radius: ball.radius };
            let trace = Ball {
                center: Point::real(&ball.center.re * -2, ball.center.exponent),
                radius: ball.radius + 1.0,
            };
            Some(vec![
                Number::from_ball(ball.times(&conjugate), 2.0 * ball.center.log2(), digits)?,
                Number::from_ball(trace, ball.center.log2(), digits)?,
            ])
        };
        let mut factors = for_each(&mut roots, control, |(root, multiplicity)| {
            let coefficients = match root {
                Root::Complex(..) if over == Domain::Real => settle(root, control, quadratic)?,
                _ => vec![number(root, -1, digits, control)?],
            };
            Ok(NumericFactor {
                coefficients,
                multiplicity: *multiplicity,
                variable: f.ring().name().to_owned(),
            })
        })?;
        factors.sort_by_key(|factor| factor.coefficients.len());
        Ok(factors)
    })
}

/// The factors over R: x - a for each real root, and then a quadratic for each conjugate pair.
/// With the leading coefficient they multiply to f.
pub fn real_factors(
    f: &UniPoly<Rationals>,
    digits: usize,
    control: &Control,
) -> Result<Vec<NumericFactor>> {
    factors(f, Domain::Real, digits, control)
}

/// The factors x - z over C. With the leading coefficient they multiply to f.
pub fn complex_factors(
    f: &UniPoly<Rationals>,
    digits: usize,
    control: &Control,
) -> Result<Vec<NumericFactor>> {
    factors(f, Domain::Complex, digits, control)
}
