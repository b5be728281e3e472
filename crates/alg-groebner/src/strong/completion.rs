//! Buchberger's algorithm over Z (Kandri-Rody and Kapur 1988).
//!
//! A pair gives an S-polynomial, in which the leading terms cancel, and a G-polynomial, which leads
//! with the gcd of their coefficients. The criteria of Gebauer and Möller hold for the former, with
//! terms in place of monomials. Coefficients swell unless all tails are kept reduced, as they do on
//! the way to Hermite's form.

use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, GcdDomain, Integer, Integers, Result, Ring, ZZ};

use super::reduction::{Divisors, Key, Member, Remainder, Sum, Term, key};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Gcd,
    Syzygy,
}

struct Pair {
    kind: Kind,
    members: [usize; 2],
    /// The leading term of the G-polynomial, or the one that cancels in the S-polynomial.
    term: Term,
    key: Key,
}

struct Completion<'a> {
    ring: &'a PolyRing<Integers>,
    members: Vec<Member>,
    /// Those whose leading term no later one divides.
    live: Vec<usize>,
    pairs: Vec<Pair>,
    control: &'a Control,
}

/// Whether the members say how they are made from the generators.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cofactors {
    Kept,
    Dropped,
}

/// The reduced strong basis, by ascending leading monomial.
pub(super) fn basis(
    ring: &PolyRing<Integers>,
    generators: &[Poly<Integers>],
    cofactors: Cofactors,
    control: &Control,
) -> Result<Vec<Member>> {
    let mut completion =
        Completion { ring, members: Vec::new(), live: Vec::new(), pairs: Vec::new(), control };
    let width = if cofactors == Cofactors::Kept { generators.len() } else { 0 };
    let mut ascending = Vec::from_iter(0..generators.len());
    ascending.sort_by_key(|&i| generators[i].total_degree());
    for i in ascending {
        let unit_vector = (0..width).map(|j| if i == j { ring.one() } else { ring.zero() });
        completion.add(Sum::new(&generators[i], unit_vector.collect())?)?;
    }
    while let Some(pair) = completion.take_least() {
        control.check()?;
        if let Some(sum) = completion.polynomial_of(&pair)? {
            completion.add(sum)?;
        }
    }
    let divisors = completion.divisors();
    let reduced =
        |&i: &usize| completion.members[i].with_reduced_tail(&divisors, Remainder::NonNegative);
    let mut basis = completion.live.iter().map(reduced).collect::<Result<Vec<_>>>()?;
    basis.sort_by(|f, g| f.lead_key().cmp(g.lead_key()));
    Ok(basis)
}

fn lcm(a: &Term, b: &Term) -> Term {
    let exponents = a.exponents.iter().zip(&b.exponents).map(|(a, b)| *a.max(b)).collect();
    Term { coefficient: ZZ.lcm(&a.coefficient, &b.coefficient), exponents }
}

fn are_coprime(a: &Term, b: &Term) -> bool {
    a.exponents.iter().zip(&b.exponents).all(|(&a, &b)| a == 0 || b == 0)
        && a.coefficient.gcd(&b.coefficient).is_one()
}

impl Completion<'_> {
    fn divisors(&self) -> Divisors<'_> {
        Divisors::new(
            self.ring,
            self.live.iter().map(|&i| &self.members[i]).collect(),
            self.control,
        )
    }

    fn take_least(&mut self) -> Option<Pair> {
        let rank =
            |&i: &usize| (&self.pairs[i].key, self.pairs[i].kind, &self.pairs[i].term.coefficient);
        let least = (0..self.pairs.len()).min_by_key(rank)?;
        Some(self.pairs.swap_remove(least))
    }

    /// `None` for a G-polynomial that is no longer needed.
    fn polynomial_of(&self, pair: &Pair) -> Result<Option<Sum>> {
        let [f, g] = pair.members.map(|i| &self.members[i]);
        let [a, b] = [f, g].map(|member| &member.lead.coefficient);
        let c = &pair.term.coefficient;
        let factors = match pair.kind {
            Kind::Syzygy => [c.div_exact(a), -c.div_exact(b)],
            Kind::Gcd if self.live.iter().any(|&i| self.members[i].lead.divides(&pair.term)) => {
                return Ok(None);
            }
            Kind::Gcd => bezout(a, b, c),
        };
        let [u, v] = factors;
        Sum::combination(&pair.key, [(u, f), (v, g)], &self.divisors()).map(Some)
    }

    /// Adds the remainder of a sum, unless that is zero.
    fn add(&mut self, sum: Sum) -> Result<()> {
        let remainder = sum.reduced(&self.divisors(), Remainder::Symmetric)?;
        let Some(member) = remainder.into_member(self.ring) else { return Ok(()) };
        let new = self.members.len();
        self.members.push(member);
        self.update_pairs(new)?;
        self.live.retain(|&i| !self.members[new].lead.divides(&self.members[i].lead));
        self.pairs.retain(|pair| {
            pair.kind == Kind::Syzygy
                || pair.members.iter().all(|i| *i == new || self.live.contains(i))
        });
        self.live.push(new);
        for i in self.live.clone() {
            if self.members[i].has_tail_for(&self.members[new], self.ring) {
                self.members[i] =
                    self.members[i].with_reduced_tail(&self.divisors(), Remainder::Symmetric)?;
            }
        }
        Ok(())
    }

    fn update_pairs(&mut self, new: usize) -> Result<()> {
        let lead_of = |i: usize| &self.members[i].lead;
        let lead = lead_of(new);
        self.pairs.retain(|Pair { kind, members, term, .. }| {
            *kind == Kind::Gcd
                || !lead.divides(term)
                || members.iter().any(|&i| lcm(lead_of(i), lead) == *term)
        });

        let lcms = Vec::from_iter(self.live.iter().map(|&i| lcm(lead_of(i), lead)));
        for (k, (&old, term)) in self.live.iter().zip(&lcms).enumerate() {
            let pair = |kind, term: Term| -> Result<Pair> {
                Ok(Pair { kind, members: [old, new], key: key(self.ring, &term.exponents)?, term })
            };
            let makes_it_needless = |(l, other): (usize, &Term)| {
                other.divides(term)
                    && (l < k || other != term || are_coprime(lead_of(self.live[l]), lead))
            };
            if !lcms.iter().enumerate().any(makes_it_needless) {
                self.pairs.push(pair(Kind::Syzygy, term.clone())?);
            }
            let gcd = lead.coefficient.gcd(&lead_of(old).coefficient);
            if gcd != lead.coefficient && gcd != lead_of(old).coefficient {
                self.pairs.push(pair(Kind::Gcd, Term { coefficient: gcd, ..term.clone() })?);
            }
        }
        Ok(())
    }
}

/// Small u and v with ua + vb = gcd, where that is less than a and b.
fn bezout(a: &Integer, b: &Integer, gcd: &Integer) -> [Integer; 2] {
    let modulus = b.div_exact(gcd);
    let u =
        a.div_exact(gcd).inverse_mod(&modulus).expect("they are coprime").symmetric_rem(&modulus);
    let v = (gcd - &u * a).div_exact(b);
    [u, v]
}
