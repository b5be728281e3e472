//! Hensel lifting along a tree of products (von zur Gathen and Gerhard, chapter 15).
//!
//! If f = gh and sg + th = 1 modulo m, the error e = (f - gh)/m is removed modulo m^2 by adding
//! m (te rem g) to g and m (se rem h) to h. The cofactors are lifted the same way, but only when
//! the next step needs them, so lifting can resume. The cost is O(M(n log m) log r).

use alg_gcd::half_gcd::extended_gcd;
use alg_poly::UniPoly;
use alg_poly::dense::{self, PolyModulus};
use alg_rings::kernels::modulus::Modulus;
use alg_rings::kernels::parallel;
use alg_rings::kernels::word_ring::WordRing;
use alg_rings::{
    Control, Error, Integer, Integers, IntegersMod, PrimeField, Residues, Result, Ring, ZZ,
};

/// From this many bits in a node's coefficients, its two subtrees go to separate threads.
const PARALLEL_BITS: u64 = 1 << 15;

/// A monic factor, and its own two factors with their cofactors s and t.
struct Node {
    product: Vec<Integer>,
    below: Option<(Box<[Node; 2]>, Cofactors)>,
}

type Cofactors = [Vec<Integer>; 2];

/// A step from the modulus `known` to `known` times that of a ring.
trait Gain: Sync {
    /// Adds `known` times (factor * error rem modulus) to each target, where the error is
    /// (wanted - actual) / `known`.
    fn correct(
        &self,
        wanted: &[Integer],
        actual: &[Integer],
        halves: [Correction; 2],
        threads: bool,
    );
}

struct Correction<'a> {
    target: &'a mut Vec<Integer>,
    /// `None` stands for the target itself, in both.
    factor: Option<&'a [Integer]>,
    modulus: Option<&'a [Integer]>,
}

struct GainIn<R> {
    known: Integer,
    ring: R,
}

impl<R: Residues> Gain for GainIn<R> {
    fn correct(
        &self,
        wanted: &[Integer],
        actual: &[Integer],
        halves: [Correction; 2],
        threads: bool,
    ) {
        let (ring, known) = (&self.ring, &self.known);
        let reduced = |f: &[Integer]| dense::trimmed(ring, ring.reduce_all(f));
        let mut error = dense::difference(&ZZ, wanted, actual);
        error.iter_mut().for_each(|c| *c = c.div_exact(known));
        let error = reduced(&error);
        parallel::map(threads, halves, |Correction { target, factor, modulus }| {
            let modulus = PolyModulus::new(ring, &reduced(modulus.unwrap_or(target)));
            let correction =
                modulus.mul(&reduced(factor.unwrap_or(target)), &modulus.reduce(error.clone()));
            target.resize(target.len().max(correction.len()), Integer::ZERO);
            for (c, delta) in target.iter_mut().zip(&correction) {
                ZZ.add_product(c, &ring.lift(delta), known);
            }
        });
    }
}

fn gain(known: Integer, step: Integer) -> Result<Box<dyn Gain>> {
    Ok(match step.to_u64() {
        Some(word) => Box::new(GainIn { known, ring: WordRing(Modulus::new(word)) }),
        None => Box::new(GainIn { known, ring: IntegersMod::new(step)? }),
    })
}

impl Node {
    /// The tree of some factors, with halves of like degree, and their product.
    fn new(
        field: &PrimeField,
        factors: &[Vec<u64>],
        control: &Control,
    ) -> Result<(Node, Vec<u64>)> {
        let lift = |f: &[u64]| f.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
        if let [factor] = factors {
            return Ok((Node { product: lift(factor), below: None }, factor.clone()));
        }
        let degree =
            |factors: &[Vec<u64>]| factors.iter().map(|factor| factor.len() - 1).sum::<usize>();
        let cut = (1..factors.len())
            .min_by_key(|&cut| degree(&factors[..cut]).max(degree(&factors[cut..])))
            .expect("there are two");
        let ((left, g), (right, h)) = (
            Node::new(field, &factors[..cut], control)?,
            Node::new(field, &factors[cut..], control)?,
        );
        let ([gcd, s, t], product) =
            (extended_gcd(field, &g, &h, control)?, dense::product(field, &g, &h));
        if gcd.len() != 1 {
            return Err(Error::invalid("the factors must be coprime modulo the prime"));
        }
        Ok((
            Node {
                product: lift(&product),
                below: Some(([left, right].into(), [lift(&s), lift(&t)])),
            },
            product,
        ))
    }

    /// Lifts everything below a product that is already lifted.
    fn lift(
        &mut self,
        of_cofactors: Option<&dyn Gain>,
        gain: &dyn Gain,
        control: &Control,
    ) -> Result<()> {
        let Some((halves, [s, t])) = &mut self.below else { return Ok(()) };
        let [g, h] = halves.each_mut().map(|half| &mut half.product);
        let pays = self.product[0].bits() * self.product.len() as u64 >= PARALLEL_BITS;
        control.check()?;
        if let Some(gain) = of_cofactors {
            let sum = dense::sum(&ZZ, &dense::product(&ZZ, s, g), &dense::product(&ZZ, t, h));
            let halves = [(&mut *s, &h[..]), (&mut *t, &g[..])].map(|(target, modulus)| {
                Correction { target, factor: None, modulus: Some(modulus) }
            });
            gain.correct(&[Integer::ONE], &sum, halves, pays);
        }
        let product = dense::product(&ZZ, g, h);
        let both = [(g, &t[..]), (h, &s[..])].map(|(target, factor)| Correction {
            target,
            factor: Some(factor),
            modulus: None,
        });
        gain.correct(&self.product, &product, both, pays);
        parallel::try_map(pays, halves.iter_mut(), |half| half.lift(of_cofactors, gain, control))
            .map(drop)
    }

    fn leaves(&self, out: &mut Vec<Vec<Integer>>) {
        match &self.below {
            Some((halves, _)) => halves.iter().for_each(|half| half.leaves(out)),
            None => out.push(self.product.clone()),
        }
    }
}

/// The monic factors of f modulo a power of a prime.
pub(super) struct HenselTree<'a> {
    f: &'a [Integer],
    prime: Integer,
    root: Node,
    /// The exponents to which the factors and the cofactors hold.
    exponent: u64,
    cofactor_exponent: u64,
}

impl<'a> HenselTree<'a> {
    pub(super) fn new(
        f: &'a UniPoly<Integers>,
        field: PrimeField,
        factors: &[Vec<u64>],
        control: &Control,
    ) -> Result<Self> {
        let (root, product) = Node::new(&field, factors, control)?;
        if product.len() != f.coefficients().len()
            || dense::monic(&field, field.reduce_all(f.coefficients())) != Ok(product)
        {
            return Err(Error::invalid(
                "the factors must multiply to the polynomial modulo the prime",
            ));
        }
        Ok(HenselTree {
            f: f.coefficients(),
            prime: field.prime().into(),
            root,
            exponent: 1,
            cofactor_exponent: 1,
        })
    }

    pub(super) fn modulus(&self) -> Integer {
        self.prime.pow(self.exponent)
    }

    pub(super) fn factors(&self) -> Vec<Vec<Integer>> {
        let mut factors = Vec::new();
        self.root.leaves(&mut factors);
        factors
    }

    /// Lifts until the modulus exceeds 2^bits.
    pub(super) fn lift_to_bits(&mut self, bits: u64, control: &Control) -> Result<()> {
        self.lift_to((bits as f64 / self.prime.log2() + 1.001) as u64, control)
    }

    fn lift_to(&mut self, exponent: u64, control: &Control) -> Result<()> {
        control.limits().check_bits(exponent as f64 * self.prime.log2())?;
        control
            .limits()
            .check_bytes(self.f.len() as f64 * exponent as f64 * self.prime.log2() / 8.0)?;
        if exponent <= self.exponent {
            return Ok(());
        }
        self.lift_to(exponent.div_ceil(2), control)?;
        let gain = |from: u64, to: u64| gain(self.prime.pow(from), self.prime.pow(to - from));
        let of_cofactors = (self.cofactor_exponent < self.exponent)
            .then(|| gain(self.cofactor_exponent, self.exponent))
            .transpose()?;
        let modulus = self.prime.pow(exponent);
        let inverse =
            self.f[self.f.len() - 1].inverse_mod(&modulus).expect("the prime keeps the degree");
        self.root.product = self.f.iter().map(|c| (c * &inverse).rem_euclid(&modulus)).collect();
        self.root.lift(of_cofactors.as_deref(), &*gain(self.exponent, exponent)?, control)?;
        (self.cofactor_exponent, self.exponent) = (self.exponent, exponent);
        Ok(())
    }
}

/// Lifts the coprime factors of f modulo a prime p, which must not divide its leading coefficient,
/// to monic factors modulo p^exponent, in the same order.
pub fn hensel_lift(
    f: &UniPoly<Integers>,
    factors: &[UniPoly<PrimeField>],
    exponent: u64,
    control: &Control,
) -> Result<Vec<UniPoly<IntegersMod>>> {
    control.run(|| {
        if factors.is_empty() || factors.iter().any(UniPoly::is_constant) || exponent == 0 {
            return Err(Error::invalid(
                "lifting needs factors that are not constant, and a positive exponent",
            ));
        }
        let monic = |factor: &UniPoly<PrimeField>| {
            alg_poly::same_ring(factor.ring(), factors[0].ring())
                .and_then(|()| Ok(factor.monic()?.into_coefficients()))
        };
        let mut tree = HenselTree::new(
            f,
            *factors[0].base(),
            &factors.iter().map(monic).collect::<Result<Vec<_>>>()?,
            control,
        )?;
        tree.lift_to(exponent, control)?;
        let ring = f.ring().over(IntegersMod::new(tree.modulus())?);
        Ok(tree.factors().iter().map(|factor| ring.from_integers(factor)).collect())
    })
}
