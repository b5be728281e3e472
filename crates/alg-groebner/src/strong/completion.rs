//! Buchberger's algorithm over Z (Kandri-Rody and Kapur 1988).
//!
//! A pair gives an S-polynomial, in which the leading terms cancel, and a G-polynomial, which leads
//! with the gcd of their coefficients. The criteria of Gebauer and Möller hold for the former, with
//! terms in place of monomials. Coefficients swell unless all tails are kept reduced, as they do on
//! the way to Hermite's form.

use alg_poly::{MonomialOrder, Poly, PolyRing};
use alg_rings::{Control, GcdDomain, Integer, Integers, Result, ZZ};

use super::history::History;
use super::reduction::{Divisors, Key, Member, Remainder, Sum, Term, key};
use crate::homogenize::Homogenizer;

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
    history: History,
    control: &'a Control,
}

/// The reduced strong basis, by ascending leading monomial.
pub(super) fn basis(
    ring: &PolyRing<Integers>,
    generators: &[Poly<Integers>],
    control: &Control,
) -> Result<Vec<Member>> {
    let is_graded = matches!(
        ring.order(),
        MonomialOrder::GrevLex | MonomialOrder::GrLex | MonomialOrder::Weighted(_)
    );
    let has_number = generators.iter().any(|f| f.is_constant() && !f.is_zero());
    if is_graded || has_number {
        return reduced(ring, completed(ring, generators, control)?, control);
    }
    // With no number to bound them, the coefficients stay short only if the degrees come in turn.
    let homogenizer = Homogenizer::new(ring)?;
    let homogeneous = Vec::from_iter(generators.iter().map(|f| homogenizer.homogenize(f)));
    let Some(larger) = homogeneous.first().map(Poly::ring) else { return Ok(Vec::new()) };
    let mut members = Vec::new();
    for member in completed(larger, &homogeneous, control)? {
        let f = homogenizer.dehomogenize(&member.polynomial(larger));
        members.extend(Sum::new(&f)?.into_member(ring, &mut History::dropped()));
    }
    reduced(ring, members, control)
}

/// A strong basis.
fn completed(
    ring: &PolyRing<Integers>,
    generators: &[Poly<Integers>],
    control: &Control,
) -> Result<Vec<Member>> {
    let mut completion = Completion::new(ring, generators, History::dropped(), control)?;
    while completion.grow()? {}
    Ok(completion.live.iter().map(|&i| completion.members[i].clone()).collect())
}

/// The reduced one, from any strong basis.
fn reduced(
    ring: &PolyRing<Integers>,
    mut members: Vec<Member>,
    control: &Control,
) -> Result<Vec<Member>> {
    members.sort_by(|f, g| {
        (f.lead_key(), &f.lead.coefficient).cmp(&(g.lead_key(), &g.lead.coefficient))
    });
    let mut basis: Vec<Member> = Vec::new();
    for member in members {
        if !basis.iter().any(|smaller| smaller.lead.divides(&member.lead)) {
            let divisors = Divisors::new(ring, basis.iter().collect(), control);
            let sum = member.with_reduced_tail(&divisors, Remainder::NonNegative)?;
            basis.extend(sum.into_member(ring, &mut History::dropped()));
        }
    }
    Ok(basis)
}

/// Those of f on the generators, modulo a number unless that is 0, if f is a member. The basis grows
/// only until it reduces f to zero.
pub(super) fn cofactors(
    f: &Poly<Integers>,
    generators: &[Poly<Integers>],
    modulus: &Integer,
    control: &Control,
) -> Result<Option<Vec<Poly<Integers>>>> {
    let mut completion =
        Completion::new(f.ring(), generators, History::kept(generators.len()), control)?;
    loop {
        let remainder = Sum::new(&-f)?.reduced(&completion.divisors(), Remainder::Symmetric)?;
        if remainder.is_zero() {
            return completion
                .history
                .cofactors(remainder.multiples, f.ring(), modulus, control)
                .map(Some);
        } else if !completion.grow()? {
            return Ok(None);
        }
    }
}

fn lcm(a: &Term, b: &Term) -> Term {
    let exponents = a.exponents.iter().zip(&b.exponents).map(|(a, b)| *a.max(b)).collect();
    Term { coefficient: ZZ.lcm(&a.coefficient, &b.coefficient), exponents }
}

fn are_coprime(a: &Term, b: &Term) -> bool {
    a.exponents.iter().zip(&b.exponents).all(|(&a, &b)| a == 0 || b == 0)
        && a.coefficient.gcd(&b.coefficient).is_one()
}

impl<'a> Completion<'a> {
    fn new(
        ring: &'a PolyRing<Integers>,
        generators: &[Poly<Integers>],
        history: History,
        control: &'a Control,
    ) -> Result<Self> {
        let mut completion = Completion {
            ring,
            members: Vec::new(),
            live: Vec::new(),
            pairs: Vec::new(),
            history,
            control,
        };
        let mut ascending = Vec::from_iter(0..generators.len());
        ascending.sort_by_key(|&i| generators[i].total_degree());
        for i in ascending {
            completion.add(Sum::new(&generators[i])?.being(i, ring))?;
        }
        Ok(completion)
    }

    /// Takes pairs until one gives a new member, and tells whether one has.
    fn grow(&mut self) -> Result<bool> {
        let count = self.members.len();
        while self.members.len() == count
            && let Some(pair) = self.take_least()
        {
            self.control.check()?;
            if let Some(sum) = self.polynomial_of(&pair)? {
                self.add(sum)?;
            }
        }
        Ok(self.members.len() > count)
    }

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
        let Some(member) = remainder.into_member(self.ring, &mut self.history) else {
            return Ok(());
        };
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
                let reduced =
                    self.members[i].with_reduced_tail(&self.divisors(), Remainder::Symmetric)?;
                self.members[i] =
                    reduced.into_member(self.ring, &mut self.history).expect("it keeps its lead");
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
