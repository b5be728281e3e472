//! The table of operations. A row says what an operation takes and gives, and names the function
//! that computes it over each kind of ring.

mod components;
mod definitions;
mod equations;
mod factors;
mod figures;
mod fractions;
mod gcds;
mod hints;
mod ideals;
mod matrices;
mod polynomials;
mod residues;
mod roots;
mod smith;
mod sparse;
mod strong;
mod systems;
mod varieties;
mod zeros;

use crate::error::{Error, Result};
use crate::method::Method::{self, *};
use crate::operation::Operation;
use crate::routines::{Routines, over};
use crate::settings::Setting;
use crate::signature::Operands::{self, Polynomials};
use crate::signature::{Home, Naming, Parameters, Subject};

/// Operands as the help shows them, and as they are read.
type Usage = (&'static str, Operands);

const MANY: usize = usize::MAX;
const F: Usage = ("F", Polynomials(1, 1));
const F_G: Usage = ("F G", Polynomials(2, 2));
const F_AND_MORE: Usage = ("F G...", Polynomials(1, MANY));
const F_AND_IDEAL: Usage = ("F G...", Operands::FirstAndOthers(1));
const GENERATORS: Usage = ("G...", Polynomials(1, MANY));
const MATRIX: Usage = ("A", Operands::Matrix);
const TWO_IDEALS: Usage = ("I J", Operands::Ideals);

const GCD_METHODS: &[Method] =
    &[Euclid, Primitive, Subresultant, BigPrime, SmallPrimes, LeastDegree, KnownDegree];
const COPRIME_METHODS: &[Method] =
    &[Modular, Euclid, Primitive, Subresultant, BigPrime, SmallPrimes];
const RESULTANT_METHODS: &[Method] = &[Sylvester, Subresultant, SmallPrimes];
const MATRIX_METHODS: &[Method] = &[Gauss, Bareiss, BigPrime, SmallPrimes];
const FACTOR_METHODS: &[Method] = &[Berlekamp, CantorZassenhaus, Zassenhaus, VanHoeij, Search];
const IDEAL_METHODS: &[Method] = &[Buchberger, F4];

const ROOTS: Routines = Routines {
    infinite: Some(roots::in_field),
    ..over!(roots::in_finite_field; "a ring"; prime finite)
}
.or_integers(roots::integral)
.or_rationals(roots::rational)
.or_numbers(roots::decimal)
.or_residues(roots::residues);

/// The functions of this name for ideals over fields, and over Z and Z/n.
macro_rules! over_any_ideal {
    ($f:ident) => {
        over!(fields: ideals::$f).or_integers(strong::$f).or_residues(strong::$f)
    };
}

/// The subjects of the help, each with the first of its rows.
const SUBJECTS: [(&str, &str); 5] = [
    ("Polynomials", "expand"),
    ("Gcds, resultants and fractions", "content"),
    ("Matrices", "det"),
    ("Factors and roots", "squarefree"),
    ("Ideals and systems", "groebner"),
];

const fn row(name: &'static str, usage: Usage, routines: Routines) -> Operation {
    Operation::new(name, usage, routines)
}

const fn ideal_row(name: &'static str, usage: Usage, routines: Routines) -> Operation {
    row(name, usage, routines).home(Home::Q).subject(Subject::Ideals)
}

static OPERATIONS: &[Operation] = &[
    row("expand", F, over!(rings: polynomials::expand))
        .or_fractions(over!(domains: fractions::expand))
        .help("Multiply out", "'(x + y)^3'"),
    row("derivative", F, over!(rings: polynomials::derivative))
        .or_fractions(over!(domains: fractions::derivative))
        .help("Differentiate", "'x^2*y^3' --var y")
        .taking(&[Setting::Var]),
    row("lead", F, over!(rings: polynomials::lead))
        .help("The leading term", "'x*y^2 + x^2' --order grlex")
        .subject(Subject::Terms)
        .giving(&["coefficient", "monomial", "multidegree", "total_degree"]),
    row("eval", F, over!(rings: polynomials::eval))
        .or_fractions(over!(domains: fractions::eval))
        .help("Put values, or polynomials, for variables", "'x^2 + y' --at x=2,y=1/3")
        .requiring(Setting::At),
    row("horner", ("F A", Polynomials(2, 2)), over!(rings: polynomials::horner))
        .help("Horner's scheme at the point A", "'x^3 + 6' -2 --steps")
        .naming(Naming::Label)
        .taking(&[Setting::Var])
        .giving(&["value", "quotient", "taylor"]),
    row("vieta", F, over!(rings: polynomials::vieta))
        .help("The elementary symmetric functions of the roots", "'x^2 - 5x + 6'")
        .naming(Naming::Label)
        .home(Home::Q)
        .taking(&[Setting::Var]),
    row("cyclotomic", ("N", Polynomials(1, 1)), over!(rings: polynomials::cyclotomic))
        .help("The Nth cyclotomic polynomial", "12")
        .naming(Naming::Label),
    row(
        "interpolate",
        ("X1 Y1 X2 Y2...", Operands::Pairs),
        over!(fields: polynomials::interpolate),
    )
    .help("The polynomial of least degree through points", "0 1 1 3 2 7")
    .home(Home::Q),
    row("divide", ("F G1 G2...", Operands::FirstAndOthers(2)), over!(rings: polynomials::divide))
        .help(
            "Divide by a list, always by the first that fits",
            "'x*y^2 + 1' 'x*y + 1' 'y + 1' --steps",
        )
        .home(Home::Q)
        .giving(&["quotients", "remainder"]),
    row("pseudo-divide", F_G, over!(rings: polynomials::pseudo_divide))
        .help("Divide without fractions", "'x^3 + 1' '2x + 1'")
        .taking(&[Setting::Var])
        .giving(&["multiplier", "quotient", "remainder"]),
    row(
        "bounds",
        ("F [G] | A", Operands::PolynomialsOrMatrix(1, 2)),
        over!(polynomials::bounds; "integer coefficients"; integers),
    )
    .help("The bounds of the modular methods", "'x^4 + x^3 + x + 1'")
    .naming(Naming::Label)
    .giving(&["landau_mignotte", "common_divisor", "resultant", "primorial", "hadamard"]),
    row("content", F, over!(domains: gcds::content))
        .help("The content and the primitive part", "'6x^2 - 4'")
        .naming(Naming::Label)
        .taking(&[Setting::Var])
        .giving(&["content", "primitive"]),
    row(
        "gcd",
        F_AND_MORE,
        over!(domains: gcds::gcd).or_integers(gcds::integer_gcd).or_residues(residues::gcd),
    )
    .help("The greatest common divisor", "'x^6 - 1' 'x^4 - 1'")
    .naming(Naming::Label)
    .by(GCD_METHODS),
    row("lcm", F_AND_MORE, over!(domains: gcds::lcm).or_residues(residues::lcm))
        .help("The least common multiple", "'x^2 - 1' 'x^2 + x'")
        .naming(Naming::Label)
        .by(GCD_METHODS),
    row(
        "xgcd",
        F_G,
        over!(fields: gcds::xgcd).or_integers(gcds::integer_xgcd).or_residues(residues::xgcd),
    )
    .taking(&[Setting::Var])
    .parameters(Parameters::AllButMain)
    .help("The gcd with Bezout's cofactors", "240 46 --steps")
    .naming(Naming::Label)
    .home(Home::Euclidean)
    .giving(&["gcd", "cofactors"]),
    row(
        "coprime",
        F_G,
        over!(domains: gcds::coprime)
            .or_integers(gcds::integer_coprime)
            .or_residues(residues::coprime),
    )
    .help("Whether the gcd is a unit", "'x^2 + 1' 'x^2 - 1' --method modular")
    .naming(Naming::Label)
    .by(COPRIME_METHODS),
    row("resultant", F_G, over!(domains: gcds::resultant).or_residues(residues::resultant))
        .help("The resultant", "'x^2 + y^2 - 1' 'x - y' --var x")
        .by(RESULTANT_METHODS)
        .taking(&[Setting::Var]),
    row("discriminant", F, over!(domains: gcds::discriminant).or_residues(residues::discriminant))
        .help("The discriminant", "'x^3 + p*x + q' --var x")
        .by(RESULTANT_METHODS)
        .taking(&[Setting::Var]),
    row("sylvester", F_G, over!(rings: gcds::sylvester))
        .help("The Sylvester matrix", "'x^2 - 1' 'x^3 - 4x'")
        .taking(&[Setting::Var]),
    row("cancel", ("F G | E", Polynomials(1, 2)), over!(domains: fractions::cancel))
        .help("F/G, or the fraction E, in lowest terms", "'x^2 - 1' 'x^2 + x'")
        .naming(Naming::Label)
        .home(Home::Fraction)
        .giving(&["numerator", "denominator"]),
    row("apart", ("E", Polynomials(1, 1)), over!(fields: fractions::apart))
        .help("Partial fractions", "'(x^3 + 2)/(x^3 + x^2)'")
        .naming(Naming::Label)
        .home(Home::Q)
        .parameters(Parameters::AllButMain)
        .taking(&[Setting::Var])
        .giving(&["polynomial", "terms"]),
    row(
        "crt",
        ("R1 M1 R2 M2...", Operands::Pairs),
        over!(fields: gcds::crt).or_integers(gcds::integer_crt),
    )
    .help("The Chinese remainder theorem", "2 3 3 5 2 7")
    .home(Home::Euclidean)
    .giving(&["result", "modulus"]),
    row("det", MATRIX, over!(domains: matrices::det).or_residues(residues::det))
        .parameters(Parameters::OfFractions)
        .help("The determinant", "'[[1, 2], [3, 4]]'")
        .by(MATRIX_METHODS),
    row(
        "rank",
        MATRIX,
        over!(domains: matrices::rank)
            .or_integers(sparse::integer_rank)
            .or_rationals(sparse::rank)
            .or_prime(sparse::rank),
    )
    .parameters(Parameters::OfFractions)
    .help("The rank", "'[[1, 2], [2, 4]]'")
    .by(MATRIX_METHODS),
    row(
        "charpoly",
        MATRIX,
        over!(domains: matrices::charpoly)
            .or_integers(sparse::integer_charpoly)
            .or_rationals(sparse::charpoly)
            .or_prime(sparse::charpoly)
            .or_residues(matrices::residue_charpoly),
    )
    .parameters(Parameters::OfFractions)
    .help("The characteristic polynomial", "'[[1, 2], [3, 4]]'")
    .by(MATRIX_METHODS)
    .taking(&[Setting::Var]),
    row(
        "rref",
        MATRIX,
        over!(fields: matrices::rref)
            .or_integers(matrices::hermite_form)
            .or_residues(residues::howell_form),
    )
    .parameters(Parameters::All)
    .help("The reduced row echelon form; over Z, Hermite's", "'[[1, 2, 3], [4, 5, 6]]' --steps")
    .home(Home::Q),
    row(
        "inverse",
        MATRIX,
        over!(fields: matrices::inverse)
            .or_integers(matrices::integer_inverse)
            .or_residues(residues::inverse),
    )
    .parameters(Parameters::All)
    .help("The inverse", "'[[1, 2], [3, 4]]'")
    .home(Home::Q),
    row(
        "kernel",
        MATRIX,
        over!(fields: matrices::kernel)
            .or_rationals(sparse::kernel)
            .or_prime(sparse::kernel)
            .or_integers(matrices::integer_kernel)
            .or_residues(residues::kernel),
    )
    .parameters(Parameters::All)
    .help("A basis of the v with Av = 0", "'[[1, 2], [2, 4]]'")
    .home(Home::Q)
    .giving(&["result", "nullity", "kernel_entries"]),
    row("eigenvalues", MATRIX, ROOTS)
        .parameters(Parameters::All)
        .help("The roots of the characteristic polynomial", "'[[2, 1], [1, 2]]'")
        .by(MATRIX_METHODS)
        .taking(&[Setting::Digits, Setting::Radicals])
        .giving(&["roots", "exact"]),
    row("eigenvectors", MATRIX, over!(fields: matrices::eigenvectors))
        .parameters(Parameters::All)
        .help("A basis of the v with Av = tv", "'[[2, 1], [1, 2]]' --value 3")
        .home(Home::Q)
        .requiring(Setting::Value),
    row(
        "linsolve",
        ("A B", Operands::System),
        over!(fields: matrices::linsolve)
            .or_rationals(sparse::linsolve)
            .or_prime(sparse::linsolve)
            .or_integers(matrices::integer_linsolve)
            .or_residues(residues::linsolve),
    )
    .parameters(Parameters::All)
    .help("The solutions of Ax = B", "'[[1, 2], [3, 4]]' '[1, 2]'")
    .home(Home::Q)
    .giving(&["result", "kernel", "nullity", "kernel_entries"]),
    row(
        "smith",
        MATRIX,
        over!(smith::over_polynomials; "Z or a field"; rationals prime finite infinite)
            .or_integers(smith::over_integers),
    )
    .help("Smith's normal form, over Z or K[x]", "'[[2, 4], [6, 8]]' --certificate")
    .home(Home::Euclidean)
    .taking(&[Setting::Certificate])
    .giving(&["result", "left", "right"]),
    row(
        "squarefree",
        F,
        over!(factorial: factors::squarefree).or_integers(factors::integer_squarefree),
    )
    .help("The square-free decomposition", "'x^3 + 2x^2 + x'")
    .naming(Naming::Label)
    .taking(&[Setting::FactorContent])
    .giving(&["unit", "factors"]),
    row(
        "factor",
        F,
        over!(factorial: factors::factor)
            .or_integers(factors::integer_factor)
            .or_numbers(factors::decimal_factor),
    )
    .or_fractions(over!(factorial: fractions::factor))
    .help("The irreducible factors", "'x^4 - 1'")
    .naming(Naming::Label)
    .by(FACTOR_METHODS)
    .taking(&[Setting::Digits, Setting::FactorContent])
    .giving(&["unit", "factors"]),
    row(
        "berlekamp",
        F,
        over!(factors::berlekamp; "a finite field, such as --ring 'GF(7)'"; prime finite),
    )
    .help("The Berlekamp matrix", "'x^3 + x + 1' --ring 'GF(2)'")
    .naming(Naming::Label),
    row(
        "hensel",
        ("F G1 G2...", Operands::FirstAndOthers(2)),
        over!(factors::hensel; factors::A_PRIME_POWER; residues prime finite),
    )
    .help("Lift factors modulo p to a power of p", "'x^2 + 1' 'x - 2' 'x + 2' --ring Z/125")
    .naming(Naming::Label)
    .giving(&["lifts"]),
    row("irreducible", F, over!(factorial: factors::irreducible))
        .help("Whether it has no proper factor", "'x^5 - 4x + 2' --steps")
        .naming(Naming::Label)
        .by(FACTOR_METHODS),
    row("roots", F, ROOTS)
        .help("The roots in the ring", "'x^3 - 2' --ring C --digits 10")
        .naming(Naming::Label)
        .by(&[Search])
        .taking(&[Setting::Digits, Setting::Radicals])
        .giving(&["roots", "exact"])
        .drawn(figures::roots),
    row(
        "minpoly",
        ("E", Polynomials(1, 1)),
        over!(factors::minpoly; factors::AN_EXTENSION; finite infinite),
    )
    .help("The minimal polynomial of an element of an extension", "'a + 1' --extend 'a^2 - 2'")
    .home(Home::Q),
    row(
        "galois",
        F,
        over!(factors::galois; "Q or a finite field"; prime finite)
            .or_integers(factors::rational_galois)
            .or_rationals(factors::rational_galois),
    )
    .help("The Galois group", "'x^5 - 4x + 2'")
    .naming(Naming::Label)
    .home(Home::Q)
    .giving(&["order", "name", "solvable", "transitive"]),
    ideal_row("groebner", GENERATORS, over_any_ideal!(groebner))
        .help("The reduced Groebner basis", "'x^2 + y^2 - 1' 'x - y' --order lex")
        .by(IDEAL_METHODS)
        .taking(&[Setting::Basis])
        .giving(&["basis"]),
    ideal_row("is-groebner", GENERATORS, over_any_ideal!(is_groebner))
        .help("Buchberger's criterion", "'x*y - 1' 'y^2 - 1'"),
    ideal_row("s-polynomial", F_G, over!(fields: ideals::s_polynomial))
        .help("The S-polynomial", "'x*y - 1' 'y^2 - 1'"),
    ideal_row("reduce", F_AND_IDEAL, over_any_ideal!(reduce))
        .help("The normal form of F modulo the ideal", "'x^3' 'x*y - 1' 'y^2 - 1'")
        .by(IDEAL_METHODS),
    ideal_row("member", F_AND_IDEAL, over_any_ideal!(member))
        .help("Whether F lies in the ideal", "'x - y' 'x*y - 1' 'y^2 - 1' --certificate")
        .by(IDEAL_METHODS)
        .taking(&[Setting::Certificate])
        .giving(&["result", "cofactors"]),
    ideal_row("radical-member", F_AND_IDEAL, over_any_ideal!(radical_member))
        .help("Whether a power of F lies in the ideal", "'x + y' 'x^2' 'y^3'")
        .by(IDEAL_METHODS),
    ideal_row("ideal-equal", TWO_IDEALS, over_any_ideal!(equal))
        .help("Whether two ideals are equal", "'x + y, x - y' 'x, y'")
        .by(IDEAL_METHODS),
    ideal_row("subideal", TWO_IDEALS, over_any_ideal!(subideal))
        .help("Whether I lies in J", "'x^2, x*y' 'x'")
        .by(IDEAL_METHODS),
    ideal_row("eliminate", GENERATORS, over_any_ideal!(eliminate))
        .help("The members free of some variables", "'x - t^2' 'y - t^3' --drop t")
        .by(IDEAL_METHODS)
        .requiring(Setting::Drop)
        .giving(&["basis"]),
    ideal_row("intersect", TWO_IDEALS, over_any_ideal!(intersect))
        .help("The intersection of two ideals", "'x, y' 'x - 1, y'")
        .by(IDEAL_METHODS)
        .giving(&["basis"]),
    ideal_row("quotient", TWO_IDEALS, over_any_ideal!(quotient))
        .help("The quotient I : J", "'x^2, x*y' 'x'")
        .by(IDEAL_METHODS)
        .giving(&["basis"]),
    ideal_row("saturate", TWO_IDEALS, over_any_ideal!(saturate))
        .help("The saturation of I by J", "'x^2*y, x*y^2' 'x'")
        .by(IDEAL_METHODS)
        .giving(&["basis"]),
    ideal_row("radical", GENERATORS, over!(fields: components::radical))
        .help("The radical of an ideal", "'x^2*y' 'x*y^3'")
        .by(IDEAL_METHODS)
        .giving(&["basis"]),
    ideal_row("decompose", GENERATORS, over!(fields: components::decompose))
        .help("The minimal primes, or primary components", "'x^2' 'x*y' --primary")
        .by(IDEAL_METHODS)
        .taking(&[Setting::Primary])
        .giving(&["components", "primes"]),
    ideal_row("dimension", GENERATORS, over!(fields: ideals::dimension))
        .help("The dimension and the degree", "'x^2 + y^2 - 1'")
        .by(IDEAL_METHODS)
        .giving(&["dimension", "degree"]),
    ideal_row("hilbert", GENERATORS, over!(fields: ideals::hilbert))
        .help("The Hilbert series", "'x^2' 'x*y'")
        .by(IDEAL_METHODS)
        .giving(&["numerator", "power"]),
    ideal_row(
        "solve",
        GENERATORS,
        over!(fields: systems::exact)
            .or_rationals(systems::rational)
            .or_numbers(systems::decimals)
            .or_residues(residues::solve),
    )
    .help("The solutions of a system", "'x^2 + y^2 = 1' 'y = x^2' --ring R --digits 10")
    .by(IDEAL_METHODS)
    .taking(&[
        Setting::Digits,
        Setting::Radicals,
        Setting::Complete,
        Setting::Multiplicities,
        Setting::Parametrisation,
    ])
    .giving(&[
        "dimension",
        "free",
        "solutions",
        "equations",
        "components",
        "nonzero",
        "real",
        "point",
        "multiplicities",
        "parameter",
        "form",
        "eliminant",
        "denominator",
        "numerators",
    ])
    .drawn(figures::curves),
];

impl Operation {
    /// Every operation, in the order of the help.
    pub fn all() -> &'static [Operation] {
        OPERATIONS
    }

    /// The same, under the titles of their subjects.
    pub fn by_subject() -> impl Iterator<Item = (&'static str, &'static [Operation])> {
        let starts =
            |operation: &Operation| SUBJECTS.iter().any(|(_, first)| *first == operation.name());
        let titles = SUBJECTS.into_iter().map(|(title, _)| title);
        titles.zip(OPERATIONS.chunk_by(move |_, next| !starts(next)))
    }

    /// The operation of a name, in which `_` may stand for `-`.
    pub fn named(name: &str) -> Result<&'static Operation> {
        let hyphenated = name.replace('_', "-");
        let found = OPERATIONS.iter().find(|operation| operation.name() == hyphenated);
        found.ok_or_else(|| Error::usage(format!("there is no command `{name}`")))
    }
}
