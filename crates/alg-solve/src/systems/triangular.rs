//! Solving in any field from a lex basis: the roots of its polynomial in the last variable, put
//! into those in the last two, and so on upwards. The basis is most of the cost.

use alg_factor::{FactorRing, Roots};
use alg_gcd::{Gcd, GcdMethod};
use alg_groebner::{GroebnerField, Ideal, MonomialIdeal};
use alg_poly::{Poly, PolyRing};
use alg_rings::statement::written;
use alg_rings::steps::Value;
use alg_rings::{Control, FiniteField, Result, Ring, explain};

/// The most values of the free variables that are tried.
const ENUMERATED_VALUES: f64 = 4096.0;

/// Points with a coordinate in K for each variable.
pub type Points<K> = Vec<Vec<<K as Ring>::Element>>;

/// Values of the last variables, each with its number.
type Assignment<K> = Vec<(usize, <K as Ring>::Element)>;

/// The grevlex basis, as polynomials of `ring`.
fn graded_basis_in<K: GroebnerField>(ideal: &Ideal<K>, ring: &PolyRing<K>) -> Result<Vec<Poly<K>>> {
    let mut basis = Vec::new();
    for f in ideal.graded_basis()? {
        basis.push(f.convert(ring)?);
    }
    Ok(basis)
}

/// The points of a proper ideal of dimension zero.
pub(super) fn points<K: GroebnerField + FactorRing>(ideal: &Ideal<K>) -> Result<Points<K>> {
    let control = &ideal.control().unobserved();
    if let Some(set) = ideal.triangular_set()? {
        return back_substitute(set[0].ring(), &set, control);
    }
    let ideal = ideal.clone().with_control(control);
    let last = best_last_variable(ideal.first_leads()?, control)?;
    let mut names = ideal.ring().names().to_vec();
    names[last..].rotate_left(1);
    let ring = PolyRing::new(ideal.ring().base().clone(), names)?;
    let mut points = back_substitute(&ring, &ideal.basis_in(&ring)?, control)?;
    for point in &mut points {
        point[last..].rotate_right(1);
    }
    Ok(points)
}

/// The change of order costs in proportion to the standard monomials that are free of its last
/// variable. Of those with the fewest, this is the last.
fn best_last_variable(leads: &MonomialIdeal, control: &Control) -> Result<usize> {
    let standard = leads.standard_monomials(control)?;
    let free_count = |&variable: &usize| standard.iter().filter(|m| m[variable] == 0).count();
    Ok((0..standard[0].len()).rev().min_by_key(free_count).expect("there is a variable"))
}

/// The points of such an ideal, from its lex basis.
pub(super) fn back_substitute<K: GroebnerField + FactorRing>(
    ring: &PolyRing<K>,
    basis: &[Poly<K>],
    control: &Control,
) -> Result<Points<K>> {
    let quiet = &control.quiet();
    let mut assignments: Vec<Assignment<K>> = vec![Vec::new()];
    for variable in (0..ring.variable_count()).rev() {
        let starts_with_it =
            |f: &&Poly<K>| f.variables_used().first().is_none_or(|&first| first == variable);
        let members = Vec::from_iter(basis.iter().filter(starts_with_it));
        let mut longer = Vec::new();
        for assignment in assignments {
            let equation = equation_at(&assignment, ring, &members, control)?;
            let roots = equation.to_univariate(variable, quiet)?.roots_with(quiet)?;
            explain!(
                control,
                "coordinate",
                "  so ${variable}$ is a root of ${equation}$; those in the field are ${roots}$",
                variable = ring.variable(variable),
                equation,
                roots = Value::list(ring.base(), roots.iter().map(|(root, _)| root)),
            );
            for (root, _) in roots {
                longer.push([&[(variable, root)], &assignment[..]].concat());
            }
        }
        assignments = longer;
    }

    let mut points = Vec::new();
    for assignment in assignments {
        points.push(assignment.into_iter().map(|(_, value)| value).collect());
    }
    Ok(points)
}

/// The gcd of the members of a lex basis that start with one variable, at values of the later ones.
fn equation_at<K: GroebnerField + FactorRing>(
    assignment: &Assignment<K>,
    ring: &PolyRing<K>,
    members: &[&Poly<K>],
    control: &Control,
) -> Result<Poly<K>> {
    let quiet = &control.quiet();
    let mut gcd = ring.zero();
    for &f in members {
        let special = f.specialize(assignment, quiet)?;
        let value =
            |(i, c): &(usize, _)| format!("{} = {}", ring.names()[*i], ring.base().display(c));
        explain!(
            control,
            "back_substitution",
            if assignment.is_empty() {
                "the member ${f}$ is in the last variable alone"
            } else {
                "put ${values}$ in ${f}$: ${special}$"
            },
            values = written(Vec::from_iter(assignment.iter().map(value)).join(", ")),
            f,
            special,
        );
        gcd = gcd.gcd_with(&special, GcdMethod::Auto, quiet)?;
    }
    Ok(gcd)
}

/// All points over a finite field, by trying each value of a free variable; `None` if there are
/// too many values.
pub fn enumerate<K: GroebnerField + FactorRing + FiniteField>(
    ideal: &Ideal<K>,
    dimension: usize,
) -> Result<Option<Points<K>>> {
    let ring = ideal.ring();
    let field = ring.base();
    let size = field.size().to_f64();
    if size.powi(dimension as i32) > ENUMERATED_VALUES {
        return Ok(None);
    }
    let template = "the field is finite, so each value of the free variables is tried";
    explain!(ideal.control(), "enumeration", template);
    let mut found = Vec::new();
    let mut pending = vec![ideal.clone().with_control(&ideal.control().quiet())];
    while let Some(part) = pending.pop() {
        let Some(free) = part.independent_variables()? else { continue };
        let Some(&variable) = free.first() else {
            found.extend(points(&part)?);
            continue;
        };
        let basis = graded_basis_in(&part, ring)?;
        for index in 0..size as u64 {
            let mut generators = basis.clone();
            generators.push(ring.variable(variable) - ring.constant(field.element(&index.into())));
            pending.push(part.auxiliary(ring, generators));
        }
    }
    Ok(Some(found))
}

#[cfg(test)]
mod tests {
    use alg_poly::Parse;
    use alg_rings::PrimeField;

    use super::*;

    #[test]
    fn a_surface_is_listed_only_over_a_small_field() {
        let count = |prime| {
            let ring = PolyRing::new(PrimeField::of_prime(prime), ["x", "y", "z"]).unwrap();
            let f = ring.parse("x*y - z^2").unwrap();
            let mut points = enumerate(&Ideal::new(&ring, [f.clone()]).unwrap(), 2).unwrap()?;
            assert!(points.iter().all(|point| f.evaluate(point) == Ok(0)));
            points.sort();
            assert!(points.windows(2).all(|pair| pair[0] != pair[1]));
            Some(points.len())
        };
        assert_eq!([2, 7, 67].map(count), [Some(4), Some(49), None]);
    }
}
