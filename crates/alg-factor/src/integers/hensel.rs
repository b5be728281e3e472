//! Hensel lifting along a tree of products (von zur Gathen and Gerhard, chapter 15).
//!
//! If f = gh and sg + th = 1 modulo m, the error e = (f - gh)/m is removed modulo m^2 by adding
//! m (te rem g) to g and m (se rem h) to h. The cofactors are lifted the same way, but only when
//! the next step needs them, so lifting can resume. The cost is O(M(n log m) log r).

use alg_gcd::half_gcd::extended_gcd;
use alg_poly::UniPoly;
use alg_poly::dense::{self, PolyModulus};
use alg_rings::kernels::parallel;
use alg_rings::{
    Control, Error, Integer, Integers, IntegersMod, PrimeField, Residue, Residues, Result, Ring, ZZ,
};

/// From this many bits in a node's coefficients, its two subtrees go to separate threads.
const PARALLEL_BITS: u64 = 1 << 14;

/// A monic factor, and its own two factors with their cofactors s and t.
struct Node {
    product: Vec<Integer>,
    below: Option<(Box<[Node; 2]>, Cofactors)>,
}

type Cofactors = [Vec<Integer>; 2];

/// A step from the modulus `known` to `known` times that of `ring`.
struct Gain {
    known: Integer,
    ring: IntegersMod,
}

impl Gain {
    /// Adds `known` times (factor * error rem modulus) to `target`.
    fn correct(
        &self,
        target: &mut Vec<Integer>,
        factor: &[Integer],
        error: &[Residue],
        modulus: &PolyModulus<IntegersMod>,
    ) {
        let correction = modulus.mul(&self.reduced(factor), &modulus.reduce(error.to_vec()));
        target.resize(target.len().max(correction.len()), Integer::ZERO);
        target
            .iter_mut()
            .zip(&correction)
            .for_each(|(c, delta)| ZZ.add_product(c, &self.ring.lift(delta), &self.known));
    }

    fn reduced(&self, f: &[Integer]) -> Vec<Residue> {
        dense::trimmed(&self.ring, self.ring.reduce_all(f))
    }

    /// (wanted - actual) / `known`.
    fn error(&self, wanted: &[Integer], actual: &[Integer]) -> Vec<Residue> {
        self.reduced(
            &dense::difference(&ZZ, wanted, actual)
                .iter()
                .map(|c| c.div_exact(&self.known))
                .collect::<Vec<_>>(),
        )
    }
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
    fn lift(&mut self, of_cofactors: Option<&Gain>, gain: &Gain, control: &Control) -> Result<()> {
        let Some((halves, [s, t])) = &mut self.below else { return Ok(()) };
        let [g, h] = &mut **halves;
        control.check()?;
        if let Some(gain) = of_cofactors {
            let sum = dense::sum(
                &ZZ,
                &dense::product(&ZZ, s, &g.product),
                &dense::product(&ZZ, t, &h.product),
            );
            let error = gain.error(&[Integer::ONE], &sum);
            for (cofactor, modulus) in [(&mut *s, &h.product), (&mut *t, &g.product)] {
                gain.correct(
                    cofactor,
                    &cofactor.clone(),
                    &error,
                    &PolyModulus::new(&gain.ring, &gain.reduced(modulus)),
                );
            }
        }
        let error = gain.error(&self.product, &dense::product(&ZZ, &g.product, &h.product));
        let half = |node: &mut Node, cofactor: &[Integer]| {
            let modulus = PolyModulus::new(&gain.ring, &gain.reduced(&node.product));
            gain.correct(&mut node.product, cofactor, &error, &modulus);
            node.lift(of_cofactors, gain, control)
        };
        let pays = gain.known.bits() * self.product.len() as u64 >= PARALLEL_BITS;
        parallel::try_map(pays, [(g, &*t), (h, &*s)], |(node, cofactor)| half(node, cofactor))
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
        if exponent <= self.exponent {
            return Ok(());
        }
        self.lift_to(exponent.div_ceil(2), control)?;
        let gain = |from: u64, to: u64| {
            Ok::<_, Error>(Gain {
                known: self.prime.pow(from),
                ring: IntegersMod::new(self.prime.pow(to - from))?,
            })
        };
        let of_cofactors = (self.cofactor_exponent < self.exponent)
            .then(|| gain(self.cofactor_exponent, self.exponent))
            .transpose()?;
        let modulus = self.prime.pow(exponent);
        let inverse =
            self.f[self.f.len() - 1].inverse_mod(&modulus).expect("the prime keeps the degree");
        self.root.product = self.f.iter().map(|c| (c * &inverse).rem_euclid(&modulus)).collect();
        self.root.lift(of_cofactors.as_ref(), &gain(self.exponent, exponent)?, control)?;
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
}
