//! A rational univariate representation from images, with no basis over Q.
//!
//! The last variable will do as t if its minimal polynomial has degree D, since the quotient ring
//! then is that of one polynomial. Otherwise random forms count the distinct solutions, a small
//! form that tells as many apart joins the system as a new variable, and that is t.

use alg_groebner::Ideal;
use alg_groebner::modular::{
    CommonFractions, Derivation, Known, ModularQuotient, Multiplication, Run, derivation_kind,
};
use alg_poly::{MonomialOrder, Poly, PolyRing, UniPolyRing};
use alg_rings::jobs::Kind;
use alg_rings::seed::Seed;
use alg_rings::{Control, GcdDomain, Integer, QQ, Rationals, Residues, Result, Ring, ZZ};
use borsh::{BorshDeserialize, BorshSerialize};

use super::forms;
use super::representation::RationalUnivariate;
use super::sequences::Image;

/// The bits of the coefficients of a generic form.
const GENERIC_BITS: u64 = 40;
/// Generic forms all miss a solution with a chance below 2 to minus this.
const COUNTING_BITS: f64 = 40.0;
/// A form is credited with at least this, which matters beyond ten thousand solutions.
const LEAST_BITS_OF_A_FORM: f64 = 2.0;
/// Forms that are tried, with ever larger coefficients.
const FORMS: u64 = 24;

/// Some polynomials in grevlex, and the equation of a new last variable with a form.
pub(super) fn with_form(
    polynomials: &[Poly<Rationals>],
    form: &[i64],
) -> Result<Vec<Poly<Rationals>>> {
    let old = polynomials[0].ring();
    let names = old.names().iter().cloned().chain([old.fresh_name("t")]);
    let ring = PolyRing::with_order(QQ, names, MonomialOrder::GrevLex)?;
    let terms = form.iter().enumerate().map(|(i, &c)| ring.variable(i) * c);
    let mut system = vec![ring.sum(terms.collect()) - ring.variable(form.len())];
    for f in polynomials.iter().filter(|f| !f.is_zero()) {
        system.push(f.convert(&ring)?);
    }
    Ok(system)
}

/// One attempt. Each step gives `None` if it meets bad luck.
pub(super) struct Search<'a> {
    pub(super) ideal: &'a Ideal<Rationals>,
    /// D, the number of solutions with their multiplicities.
    pub(super) size: usize,
    pub(super) seed: Seed,
    pub(super) control: &'a Control,
}

impl Search<'_> {
    pub(super) fn run(&self) -> Result<Option<RationalUnivariate>> {
        let variables = self.variable_count();
        let last = Vec::from_iter((0..variables).map(|i| i64::from(i == variables - 1)));
        let (polynomials, known) = self.ideal.start()?;
        let Some(own) = self.quotient(&polynomials, known, Run::Recorded, 0)? else {
            return Ok(None);
        };
        if let Some(model) = self.image(&own.multiplication, 0)?
            && model.minimal_degree == self.size
        {
            return self.lift(&own, &model, last);
        }

        let Some(generic) = self.generic_image()? else { return Ok(None) };
        let mut random = self.seed.random();
        let mut form = forms::separating(&generic, &mut random, self.control)?;
        for round in 1..=FORMS {
            let system;
            let extended;
            let quotient = if form == last {
                &own
            } else {
                system = with_form(self.ideal.generators(), &form)?;
                extended = self.quotient(&system, Known::Generators, Run::Recorded, round)?;
                let Some(quotient) = &extended else { return Ok(None) };
                quotient
            };
            if let Some(model) = self.sound_image(&quotient.multiplication)?
                && model.degree() >= generic.degree()
            {
                return self.lift(quotient, &model, form);
            }
            for c in &mut form {
                *c += 1 + random.below(2 << (round / 2)) as i64;
            }
        }
        Ok(None)
    }

    fn variable_count(&self) -> usize {
        self.ideal.ring().variable_count()
    }

    /// The quotient at a prime of its own for each label, if it has the size that it should.
    fn quotient<'p>(
        &self,
        polynomials: &'p [Poly<Rationals>],
        known: Known,
        run: Run,
        label: u64,
    ) -> Result<Option<ModularQuotient<'p>>> {
        let quotient =
            ModularQuotient::new(polynomials, known, run, self.seed.derived(label), self.control)?;
        Ok(quotient.filter(|quotient| quotient.multiplication.size == self.size))
    }

    fn image(&self, matrix: &Multiplication, label: u64) -> Result<Option<Image>> {
        image(matrix, self.variable_count(), self.seed, label, self.control)
    }

    /// The image, if it does not depend on the functional. Only then are its points solutions.
    fn sound_image(&self, matrix: &Multiplication) -> Result<Option<Image>> {
        let Some(image) = self.image(matrix, 0)? else { return Ok(None) };
        let is_sound =
            image.minimal_degree == self.size || self.image(matrix, 1)?.as_ref() == Some(&image);
        Ok(is_sound.then_some(image))
    }

    /// The image by a random form that tells all solutions apart.
    fn generic_image(&self) -> Result<Option<Image>> {
        let mut best: Option<Image> = None;
        let mut bits = 0.0;
        let mut label = FORMS;
        while bits < COUNTING_BITS {
            label += 1;
            let mut random = self.seed.derived(label).derived(0).random();
            let form = Vec::from_iter(
                (0..self.variable_count()).map(|_| random.below(1 << GENERIC_BITS) as i64),
            );
            let system = with_form(self.ideal.generators(), &form)?;
            let Some(quotient) = self.quotient(&system, Known::Generators, Run::Once, label)?
            else {
                return Ok(None);
            };
            let Some(image) = self.image(&quotient.multiplication, 0)? else { return Ok(None) };
            if image.minimal_degree == self.size {
                return Ok(Some(image));
            }
            // Each pair of solutions gets one value with a chance of 1/p, and so is each value lost.
            let accidents = (self.size * (self.size + 1) / 2) as f64;
            bits += (image.field.prime() as f64 / accidents).log2().max(LEAST_BITS_OF_A_FORM);
            if best.as_ref().is_none_or(|best| image.degree() > best.degree()) {
                best = Some(image);
            }
        }
        Ok(best)
    }

    /// The representation whose image at the first prime, which has no part in it, is the model.
    fn lift(
        &self,
        quotient: &ModularQuotient,
        model: &Image,
        form: Vec<i64>,
    ) -> Result<Option<RationalUnivariate>> {
        let like_model = LikeModel {
            variables: self.variable_count(),
            seed: self.seed,
            minimal_degree: model.minimal_degree,
            degree: model.degree(),
        };
        let Some(lifted) = quotient.lift(like_model, self.control)? else {
            return Ok(None);
        };
        let field = &model.field;
        let agrees = |(fractions, mut residues): (&CommonFractions, Vec<u64>)| {
            field.scale(&mut residues, &field.from_integer(&fractions.denominator));
            residues == field.reduce_all(&fractions.numerators)
        };
        Ok(lifted.iter().zip(lists(model)).all(agrees).then(|| assemble(lifted, form)))
    }
}

/// By a functional of its own for each prime and label.
fn image(
    matrix: &Multiplication,
    variables: usize,
    seed: Seed,
    label: u64,
    control: &Control,
) -> Result<Option<Image>> {
    let mut random = seed.derived(matrix.field.prime()).derived(label).random();
    Image::new(matrix, variables, &mut random, control)
}

/// The images that have the degrees of a model.
#[derive(BorshSerialize, BorshDeserialize)]
struct LikeModel {
    variables: usize,
    seed: Seed,
    minimal_degree: usize,
    degree: usize,
}

impl Derivation for LikeModel {
    const NAME: &'static str = "solutions";

    fn lists(&self, matrix: &Multiplication, control: &Control) -> Result<Option<Vec<Vec<u64>>>> {
        let is_alike = |image: &Image| {
            image.minimal_degree == self.minimal_degree && image.degree() == self.degree
        };
        let image = image(matrix, self.variables, self.seed, 0, control)?;
        Ok(image.filter(is_alike).map(|image| lists(&image)))
    }
}

/// The eliminant below its leading 1, and then the numerators. Each comes from the top, where its
/// denominators grow a little at a time.
fn lists(image: &Image) -> Vec<Vec<u64>> {
    let eliminant = &image.eliminant[..image.degree()];
    let polynomials = [eliminant].into_iter().chain(image.numerators.iter().map(Vec::as_slice));
    polynomials.map(|f| f.iter().rev().copied().collect()).collect()
}

/// Undoes [`lists`] over Q, and clears the denominators.
fn assemble(mut lists: Vec<CommonFractions>, form: Vec<i64>) -> RationalUnivariate {
    let ring = UniPolyRing::unchecked(ZZ, "t");
    let CommonFractions { mut numerators, denominator: leading } = lists.remove(0);
    numerators.reverse();
    numerators.push(leading.clone());
    let eliminant = ring.wrap(numerators);

    let common =
        lists.iter().fold(leading.clone(), |common, list| ZZ.lcm(&common, &list.denominator));
    let numerator = |CommonFractions { mut numerators, denominator }| {
        numerators.reverse();
        let factor: Integer = &common / denominator;
        ring.wrap(numerators).scale(&factor)
    };
    let numerators = lists.into_iter().map(numerator).collect();
    RationalUnivariate { form, eliminant, numerators, scale: common / leading }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![derivation_kind::<LikeModel>()]
}
