//! For each command, a condition that a peer evaluates on our answer.
//!
//! In a condition, `f` and `g` are the operands, `A` and `B` a matrix and a vector, `I` and `J`
//! ideals, and `$key` is that member of our JSON answer.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rings {
    Z,
    Q,
    Prime,
    Finite,
    Fields,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// So many polynomials in x, judged by PARI.
    Univariate(usize),
    /// A square matrix, judged by PARI.
    Matrix,
    /// The same, and a vector.
    System,
    /// So many polynomials in x, y and z, judged by Singular.
    Multivariate(usize),
    /// A polynomial `f` and the generators of `J`.
    Member,
    /// The generators of `I`.
    Ideal,
    Ideals,
}

#[derive(Debug)]
pub struct Check {
    pub command: &'static str,
    pub methods: &'static [&'static str],
    pub rings: Rings,
    pub shape: Shape,
    pub holds: &'static str,
    /// When a refusal is right.
    pub refused: &'static str,
}

pub const PARI: &str = "z; t;
normal(f) = if(f == 0, 0, if(field, f / pollead(f, x), f * sign(pollead(f, x))));
same(f, g) = f * one - g * one == 0;
rows(v) = matrix(#v, n, i, j, v[i][j] * one);
deg(f) = if(f == 0, -1, poldegree(f, x));
divisor(f, g) = normal(if(field && deg(f) * deg(g) == 0, one, gcd(f, g)));
product(u, v) = u * one * prod(i = 1, #v, (v[i][1] * one)^v[i][2]);
coprime(v) = prod(i = 1, #v, prod(j = 1, i - 1, deg(gcd(v[i][1] * one, v[j][1] * one)) == 0));
irreducible(f) = deg(f) > 0 && polisirreducible(f);
simple(f) = f / gcd(f, f');
linear(f) = if(deg(f) < 1, 0, my(v = factor(f)); sum(i = 1, #v~, (deg(v[i, 1]) == 1) * v[i, 2]));
near(v, w) = #v == #w && prod(i = 1, #w, vecmin([abs(r[1] - w[i]) | r <- v]) <= abs(w[i]) / 10^18);
kernel(A, v) = #v == n - matrank(A) && (!#v || A * rows(v)~ == 0 && matrank(rows(v)) == #v);
echelon(R) = my(p = [vecmin(select(c -> c != 0, R[i, ], 1)) | i <- [1..matrank(R)]]); p == Set(p) && prod(j = 1, #p, R[, p[j]] == matid(n)[, j] * one);
";

pub const SINGULAR: &str = r#"LIB "elim.lib"; option(redSB); option(redTail);
proc same(ideal A, ideal B) {
  B = simplify(groebner(B), 3); B = simplify(interred(B), 3); A = simplify(A, 2); int found;
  for (int i = 1; i <= size(A); i++) { for (int j = 1; j <= size(B); j++) { found = found + (A[i] == B[j]); } }
  return(found == size(A) && found == size(B));
}
proc inside(ideal A, ideal B) { return(size(reduce(A, groebner(B))) == 0); }
proc monic(poly f) { return(simplify(f, 1)); }
proc factors(poly f, list v) {
  list w = factorize(f, 2); int found;
  for (int i = 1; i <= size(v); i++) { for (int j = 1; j <= size(w[1]); j++) { found = found + (monic(v[i][1]) == monic(w[1][j]) && v[i][2] == w[2][j]); } }
  return(found == size(v) && (found == size(w[1]) || deg(f) == 0));
}
proc saturation(ideal A, ideal B) { ideal C = quotient(A, B); if (inside(C, A)) { return(A); } return(saturation(C, B)); }
"#;

const fn check(command: &'static str, rings: Rings, shape: Shape, holds: &'static str) -> Check {
    Check { command, methods: &["auto"], rings, shape, holds, refused: "0" }
}

impl Check {
    const fn by(self, methods: &'static [&'static str]) -> Self {
        Check { methods, ..self }
    }

    const fn unless(self, refused: &'static str) -> Self {
        Check { refused, ..self }
    }
}

const GCD: &str = "same($result, divisor(f, g))";
const RESULTANT: &str = "same($result, polresultant(f, g, x))";
const FACTORS: &str = "same(product($unit, $factors), f) && coprime($factors) && prod(i = 1, #$factors, irreducible($factors[i][1] * one))";
const BASES: &[&str] = &["auto", "auto", "f4", "buchberger"];

#[rustfmt::skip]
pub const CHECKS: &[Check] = {
    use Rings::*;
    use Shape::*;
    &[
        check("derivative", All, Univariate(1), "same($result, deriv(f, x))"),
        check("eval --at x=3", All, Univariate(1), "same($result, subst(f, x, 3))"),
        check("vieta", Fields, Univariate(1), "same(x^deg(f) + sum(i = 1, deg(f), (-1)^i * $result[i] * x^(deg(f) - i)), normal(f))").unless("deg(f) < 1"),
        check("divide", Fields, Univariate(2), "same($quotients[1] * g + $remainder, f) && deg($remainder * one) < deg(g)").unless("g == 0"),
        check("pseudo-divide", All, Univariate(2), "same($quotient * g + $remainder, $multiplier * f) && deg($remainder * one) < deg(g) && $multiplier").unless("g == 0"),
        check("content", Z, Univariate(1), "abs($content) == abs(content(f)) && $content * $primitive == f"),
        check("gcd", All, Univariate(2), GCD).by(&["auto", "primitive", "subresultant"]),
        check("gcd", Z, Univariate(2), GCD).by(&["euclid", "big-prime", "small-primes"]),
        check("lcm", All, Univariate(2), "same($result * divisor(f, g), normal(f * g))"),
        check("xgcd", Fields, Univariate(2), "same($gcd, divisor(f, g)) && same($cofactors * [f, g]~, $gcd)"),
        check("coprime", Fields, Univariate(2), "$result == (deg(divisor(f, g)) == 0)"),
        check("coprime", Z, Univariate(2), "$result == (divisor(f, g) == 1)").by(&["auto", "modular"]),
        check("cancel", All, Univariate(2), "same($numerator * g, $denominator * f) && divisor($numerator * one, $denominator * one) == 1").unless("g == 0"),
        check("resultant", All, Univariate(2), RESULTANT).by(&["auto", "sylvester", "subresultant"]).unless("f * g == 0"),
        check("resultant", Z, Univariate(2), RESULTANT).by(&["small-primes"]).unless("f * g == 0"),
        check("discriminant", All, Univariate(1), "same($result, poldisc(f, x))").unless("deg(f) < 1"),
        check("squarefree", All, Univariate(1), "same(product($unit, $factors), f) && coprime($factors) && prod(i = 1, #$factors, my(s = $factors[i][1] * one); deg(gcd(s, s')) == 0)").unless("f == 0"),
        check("factor", All, Univariate(1), FACTORS).unless("f == 0"),
        check("factor", Z, Univariate(1), FACTORS).by(&["zassenhaus", "van-hoeij"]).unless("f == 0"),
        check("factor", Finite, Univariate(1), FACTORS).by(&["berlekamp", "cantor-zassenhaus"]).unless("f == 0"),
        check("irreducible", Fields, Univariate(1), "$result == irreducible(f)").unless("f == 0"),
        check("roots", Fields, Univariate(1), "sum(i = 1, #$roots, $roots[i][2]) == linear(f) && f % prod(i = 1, #$roots, (x - $roots[i][1] * one)^$roots[i][2]) == 0").unless("f == 0"),
        check("roots --ring R", Q, Univariate(1), "near($roots, polrootsreal(simple(Pol(f))))").unless("f == 0"),
        check("roots --ring C", Q, Univariate(1), "near($roots, polroots(simple(Pol(f))))").unless("f == 0"),
        check("det", All, Matrix, "same($result, matdet(A))").by(&["auto", "bareiss"]),
        check("det", Z, Matrix, "$result == matdet(A)").by(&["gauss", "big-prime", "small-primes"]),
        check("rank", All, Matrix, "$result == matrank(A)"),
        check("charpoly", All, Matrix, "same($result, charpoly(A, x))"),
        check("rref", Fields, Matrix, "echelon(rows($result)) && matrank(rows($result)) == matrank(A) && matrank(matconcat([A; rows($result)])) == matrank(A)"),
        check("inverse", Fields, Matrix, "same(rows($result) * A, matid(n))").unless("matdet(A) == 0"),
        check("kernel", Fields, Matrix, "kernel(A, $result)"),
        check("eigenvectors --value 1", Fields, Matrix, "kernel(A - matid(n), $result)"),
        check("linsolve", Fields, System, "kernel(A, $kernel) && if(type($result) == \"t_VEC\", same(A * $result~, B), matrank(concat(A, B)) > matrank(A))"),
        check("expand", Fields, Multivariate(1), "$result == f"),
        check("lead", Fields, Multivariate(1), "$coefficient * $monomial == lead(f)").unless("f == 0"),
        check("gcd", Fields, Multivariate(2), "monic($result) == monic(gcd(f, g))"),
        check("factor", Fields, Multivariate(1), "factors(f, $factors)").unless("f == 0"),
        check("resultant --var x", Prime, Multivariate(2), "$result == resultant(f, g, x) || deg(f, intvec(1, 0, 0)) * deg(g, intvec(1, 0, 0)) <= 0").unless("f * g == 0"),
        check("groebner", Fields, Ideal, "same($basis, I)").by(BASES),
        check("groebner --certify", Fields, Ideal, "same($basis, I)"),
        check("is-groebner", Fields, Ideal, "$result == inside(lead(groebner(I)), lead(I))"),
        check("eliminate --drop x", Fields, Ideal, "same($basis, eliminate(I, x))"),
        check("dimension", Fields, Ideal, "$dimension == dim(groebner(I)) && ($dimension != 0 || $degree == vdim(groebner(I)))"),
        check("reduce", Fields, Member, "$result == reduce(f, groebner(J))"),
        check("member", Fields, Member, "$result == inside(f, J)"),
        check("radical-member", Fields, Member, "$result == inside(1, saturation(J, f))"),
        check("subideal", Fields, Ideals, "$result == inside(I, J)"),
        check("ideal-equal", Fields, Ideals, "$result == (inside(I, J) && inside(J, I))"),
        check("intersect", Fields, Ideals, "same($basis, intersect(I, J))"),
        check("quotient", Fields, Ideals, "same($basis, quotient(I, J))"),
        check("saturate", Fields, Ideals, "same($basis, saturation(I, J))"),
    ]
};
