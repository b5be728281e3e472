//! The commands and the methods, with what each takes.

use clap::ValueEnum;

/// A named algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Method {
    #[default]
    Auto,
    #[value(alias = "euclidean")]
    Euclid,
    Primitive,
    Subresultant,
    #[value(aliases = ["bigprime", "big_prime"])]
    BigPrime,
    #[value(aliases = ["smallprimes", "small_primes"])]
    SmallPrimes,
    Modular,
    Sylvester,
    #[value(alias = "gaussian")]
    Gauss,
    Bareiss,
    Berlekamp,
    #[value(aliases = ["cz", "cantor_zassenhaus"])]
    CantorZassenhaus,
    Zassenhaus,
    #[value(aliases = ["vanhoeij", "van_hoeij"])]
    VanHoeij,
    Search,
    Buchberger,
    F4,
}

/// What the operands are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operands {
    /// From so many to so many polynomials.
    Polynomials(usize, usize),
    Matrix,
    /// A matrix and a vector.
    System,
    /// Two lists of polynomials.
    Ideals,
}

/// The ring of integer operands when none is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    Z,
    Q,
    /// Z for numbers, and Q for polynomials.
    Euclidean,
}

pub(crate) struct Entry {
    pub(crate) command: Command,
    pub(crate) name: &'static str,
    pub(crate) operands: Operands,
    pub(crate) home: Home,
    pub(crate) methods: &'static [Method],
    pub(crate) usage: &'static str,
    pub(crate) about: &'static str,
    pub(crate) example: &'static str,
}

const ONE: Operands = Operands::Polynomials(1, 1);
const TWO: Operands = Operands::Polynomials(2, 2);
const SOME: Operands = Operands::Polynomials(1, usize::MAX);
const SEVERAL: Operands = Operands::Polynomials(2, usize::MAX);

const NONE: &[Method] = &[];
const GCD: &[Method] = &[
    Method::Euclid,
    Method::Primitive,
    Method::Subresultant,
    Method::BigPrime,
    Method::SmallPrimes,
];
const COPRIME: &[Method] = &[
    Method::Modular,
    Method::Euclid,
    Method::Primitive,
    Method::Subresultant,
    Method::BigPrime,
    Method::SmallPrimes,
];
const RESULTANT: &[Method] = &[Method::Sylvester, Method::Subresultant, Method::SmallPrimes];
const MATRIX: &[Method] = &[Method::Gauss, Method::Bareiss, Method::BigPrime, Method::SmallPrimes];
const FACTOR: &[Method] = &[
    Method::Berlekamp,
    Method::CantorZassenhaus,
    Method::Zassenhaus,
    Method::VanHoeij,
    Method::Search,
];
const IDEAL: &[Method] = &[Method::Buchberger, Method::F4];

macro_rules! catalog {
    ($($command:ident $name:literal $usage:literal $operands:expr, $home:ident $methods:ident $about:literal $example:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Command {
            $($command),*
        }

        pub(crate) const CATALOG: &[Entry] = &[$(Entry {
            command: Command::$command,
            name: $name,
            operands: $operands,
            home: Home::$home,
            methods: $methods,
            usage: $usage,
            about: $about,
            example: $example,
        }),*];
    };
}

catalog! {
    Expand "expand" "F" ONE, Z NONE "Multiply out" "'(x + y)^3'";
    Derivative "derivative" "F" ONE, Z NONE "Differentiate" "'x^2*y^3' --var y";
    Lead "lead" "F" ONE, Z NONE "The leading term" "'x*y^2 + x^2' --order grlex";
    Eval "eval" "F" ONE, Z NONE "Put values, or polynomials, for variables" "'x^2 + y' --at x=2,y=1/3";
    Horner "horner" "F A" TWO, Z NONE "Horner's scheme at the point A" "'x^3 + 6' -2 --steps";
    Vieta "vieta" "F" ONE, Q NONE "The elementary symmetric functions of the roots" "'x^2 - 5x + 6'";
    Cyclotomic "cyclotomic" "N" ONE, Z NONE "The Nth cyclotomic polynomial" "12";
    Interpolate "interpolate" "X1 Y1 X2 Y2..." SEVERAL, Q NONE "The polynomial of least degree through points" "0 1 1 3 2 7";
    Divide "divide" "F G1 G2..." SEVERAL, Q NONE "Divide by a list, always by the first that fits" "'x*y^2 + 1' 'x*y + 1' 'y + 1' --steps";
    PseudoDivide "pseudo-divide" "F G" TWO, Z NONE "Divide without fractions" "'x^3 + 1' '2x + 1'";
    Bounds "bounds" "F [G] | A" Operands::Polynomials(1, 2), Z NONE "The bounds of the modular methods" "'x^4 + x^3 + x + 1'";
    Content "content" "F" ONE, Z NONE "The content and the primitive part" "'6x^2 - 4'";
    Gcd "gcd" "F G..." SOME, Z GCD "The greatest common divisor" "'x^6 - 1' 'x^4 - 1'";
    Lcm "lcm" "F G..." SOME, Z GCD "The least common multiple" "'x^2 - 1' 'x^2 + x'";
    Xgcd "xgcd" "F G" TWO, Euclidean NONE "The gcd with Bezout's cofactors" "240 46 --steps";
    Coprime "coprime" "F G" TWO, Z COPRIME "Whether the gcd is a unit" "'x^2 + 1' 'x^2 - 1' --method modular";
    Resultant "resultant" "F G" TWO, Z RESULTANT "The resultant" "'x^2 + y^2 - 1' 'x - y' --var x";
    Discriminant "discriminant" "F" ONE, Z RESULTANT "The discriminant" "'x^3 + p*x + q' --var x";
    Sylvester "sylvester" "F G" TWO, Z NONE "The Sylvester matrix" "'x^2 - 1' 'x^3 - 4x'";
    Berlekamp "berlekamp" "F" ONE, Z NONE "The Berlekamp matrix" "'x^3 + x + 1' --ring 'GF(2)'";
    Cancel "cancel" "F G" TWO, Z NONE "F/G in lowest terms" "'x^2 - 1' 'x^2 + x'";
    Crt "crt" "R1 M1 R2 M2..." SEVERAL, Euclidean NONE "The Chinese remainder theorem" "2 3 3 5 2 7";
    Det "det" "A" Operands::Matrix, Z MATRIX "The determinant" "'[[1, 2], [3, 4]]'";
    Rank "rank" "A" Operands::Matrix, Z MATRIX "The rank" "'[[1, 2], [2, 4]]'";
    Charpoly "charpoly" "A" Operands::Matrix, Z MATRIX "The characteristic polynomial" "'[[1, 2], [3, 4]]'";
    Rref "rref" "A" Operands::Matrix, Q NONE "The reduced row echelon form; over Z, Hermite's" "'[[1, 2, 3], [4, 5, 6]]' --steps";
    Inverse "inverse" "A" Operands::Matrix, Q NONE "The inverse" "'[[1, 2], [3, 4]]'";
    Kernel "kernel" "A" Operands::Matrix, Q NONE "A basis of the v with Av = 0" "'[[1, 2], [2, 4]]'";
    Eigenvectors "eigenvectors" "A" Operands::Matrix, Q NONE "A basis of the v with Av = tv" "'[[2, 1], [1, 2]]' --value 3";
    Linsolve "linsolve" "A B" Operands::System, Q NONE "The solutions of Ax = B" "'[[1, 2], [3, 4]]' '[1, 2]'";
    Squarefree "squarefree" "F" ONE, Z NONE "The square-free decomposition" "'x^3 + 2x^2 + x'";
    Factor "factor" "F" ONE, Z FACTOR "The irreducible factors" "'x^4 - 1'";
    Irreducible "irreducible" "F" ONE, Z FACTOR "Whether it has no proper factor" "'x^5 - 4x + 2' --steps";
    Roots "roots" "F" ONE, Z NONE "The roots in the ring" "'x^3 - 2' --ring C --digits 10";
    Minpoly "minpoly" "E" ONE, Q NONE "The minimal polynomial of an element of an extension" "'a + 1' --extend 'a^2 - 2'";
    Galois "galois" "F" ONE, Q NONE "The Galois group" "'x^5 - 4x + 2'";
    Groebner "groebner" "G..." SOME, Q IDEAL "The reduced Groebner basis" "'x^2 + y^2 - 1' 'x - y' --order lex";
    IsGroebner "is-groebner" "G..." SOME, Q NONE "Buchberger's criterion" "'x*y - 1' 'y^2 - 1'";
    SPolynomial "s-polynomial" "F G" TWO, Q NONE "The S-polynomial" "'x*y - 1' 'y^2 - 1'";
    Reduce "reduce" "F G..." SOME, Q IDEAL "The normal form of F modulo the ideal" "'x^3' 'x*y - 1' 'y^2 - 1'";
    Member "member" "F G..." SOME, Q IDEAL "Whether F lies in the ideal" "'x - y' 'x*y - 1' 'y^2 - 1' --certificate";
    RadicalMember "radical-member" "F G..." SOME, Q IDEAL "Whether a power of F lies in the ideal" "'x + y' 'x^2' 'y^3'";
    IdealEqual "ideal-equal" "I J" Operands::Ideals, Q IDEAL "Whether two ideals are equal" "'x + y, x - y' 'x, y'";
    Subideal "subideal" "I J" Operands::Ideals, Q IDEAL "Whether I lies in J" "'x^2, x*y' 'x'";
    Eliminate "eliminate" "G..." SOME, Q IDEAL "The members free of some variables" "'x - t^2' 'y - t^3' --drop t";
    Intersect "intersect" "I J" Operands::Ideals, Q IDEAL "The intersection of two ideals" "'x, y' 'x - 1, y'";
    Quotient "quotient" "I J" Operands::Ideals, Q IDEAL "The quotient I : J" "'x^2, x*y' 'x'";
    Saturate "saturate" "I J" Operands::Ideals, Q IDEAL "The saturation of I by J" "'x^2*y, x*y^2' 'x'";
    Dimension "dimension" "G..." SOME, Q IDEAL "The dimension and the degree" "'x^2 + y^2 - 1'";
    Hilbert "hilbert" "G..." SOME, Q IDEAL "The Hilbert series" "'x^2' 'x*y'";
    Solve "solve" "G..." SOME, Q IDEAL "The solutions of a system" "'x^2 + y^2 = 1' 'y = x^2' --ring R --digits 10";
}

impl Command {
    pub(crate) fn entry(self) -> &'static Entry {
        &CATALOG[self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Command> {
        CATALOG.iter().find(|entry| entry.name == name).map(|entry| entry.command)
    }

    /// Whether it is one of the ideal commands, whose order is grevlex by default.
    pub(crate) fn is_about_ideals(self) -> bool {
        self as usize >= Command::Groebner as usize
    }
}
