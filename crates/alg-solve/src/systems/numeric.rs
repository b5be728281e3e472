//! Real and complex points from a rational univariate representation: each root of the eliminant
//! is refined until the discs of all its coordinates are narrow enough.

use alg_gcd::Gcd;
use alg_rings::{Control, QQ, Result, Ring};

use super::RationalUnivariate;
use crate::Number;
use crate::horner::Evaluator;
use crate::number::bits_for;
use crate::root::{Domain, Root};
use crate::roots::{check_digits, for_each};

pub(super) fn points(
    rur: &RationalUnivariate,
    domain: Domain,
    digits: usize,
    control: &Control,
) -> Result<Vec<Vec<Number>>> {
    check_digits(digits, control)?;
    // No disc shows that a coordinate is zero, so the eliminant is split by where that happens.
    let mut parts = vec![(rur.eliminant.clone(), Vec::new())];
    for numerator in &rur.numerators {
        for (part, zeros) in std::mem::take(&mut parts) {
            let split = part.gcd_cofactors(numerator, &control.quiet())?;
            let [rest, _] = split.cofactors;
            parts.extend(
                [(split.gcd, true), (rest, false)]
                    .into_iter()
                    .filter(|(part, _)| !part.is_constant())
                    .map(|(part, zero)| (part, [&zeros[..], &[zero]].concat())),
            );
        }
    }
    let mut roots = Vec::new();
    for (part, zeros) in &parts {
        roots.extend(Root::all(part, domain, control)?.into_iter().map(|root| (root, zeros)));
    }
    let denominator = Evaluator::new(rur.denominator().into_coefficients());
    let numerators: Vec<_> = rur
        .numerators
        .iter()
        .map(|numerator| Evaluator::new(numerator.coefficients().to_vec()))
        .collect();
    let mut points = for_each(&mut roots, control, |(root, zeros)| {
        if let Root::Rational(value, _) = root {
            return Ok(rur
                .point_at(value)?
                .into_iter()
                .map(|coordinate| Number::rational(coordinate, digits))
                .collect());
        }
        let (mut bits, mut point) = (bits_for(digits) + 32, Vec::new());
        while point.len() < numerators.len() {
            root.refine(bits, control)?;
            let (ball, wanted) = (root.ball(), bits_for(digits) as f64 + 16.0);
            let divisor = denominator.image(&ball);
            let coordinate = |i: usize| {
                if zeros[i] {
                    return Some(Number::rational(QQ.zero(), digits));
                }
                let value = numerators[i].image(&ball).over(&divisor, bits)?;
                let scale = value.center.log2();
                Number::from_ball(value, scale, digits).filter(|_| scale.is_finite())
            };
            let accuracy = divisor.accuracy();
            if accuracy >= wanted {
                point.extend((point.len()..numerators.len()).map_while(coordinate));
            }
            // What the denominator lacks tells how much cancels.
            bits += if (2.0..wanted).contains(&accuracy) {
                (wanted - accuracy) as u64 + 32
            } else {
                bits
            };
        }
        Ok(point)
    })?;
    points.sort_by_cached_key(|point: &Vec<Number>| {
        point.iter().map(Number::sort_key).collect::<Vec<_>>()
    });
    Ok(points)
}
