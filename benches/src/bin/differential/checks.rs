//! For each command, a condition that a peer evaluates on our answer.
//!
//! In a condition, `f` and `g` are the first and the last operand and `V` all of them, `A` and `B` a
//! matrix and a vector, `I` and `J` ideals, `$key` is that member of our JSON answer, and `$#key`
//! its length.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rings {
    Z,
    Q,
    /// Z/n.
    Modular,
    /// Z/n, with few enough elements to try them all.
    SmallModular,
    Prime,
    Finite,
    Extensions,
    /// Q, finite fields, number fields and rational functions.
    Fields,
    /// Those and Z.
    All,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// So many polynomials in x, judged by PARI.
    Univariate(usize),
    /// The quotient f/g of two such, as one operand.
    Fraction,
    /// One of degree at most 6, with few terms.
    Short,
    /// One of a degree in the hundreds, with few terms.
    Sparse,
    /// A power of a short one, less a tiny number.
    Cluster,
    /// f(x + y)^2 + g(x - y)^2 - `c`, for short f and g.
    Curve,
    /// So many coefficients.
    Constants(usize),
    /// A positive integer of a few digits.
    Index,
    /// A square matrix, judged by PARI.
    Matrix,
    /// The same, and a vector.
    System,
    /// A larger square matrix of integers, with repeated rows and common factors.
    Lattice,
    /// A square matrix of terms in x.
    Terms,
    /// So many polynomials in x, y and z, judged by Singular.
    Multivariate(usize),
    /// A polynomial `f` and the generators of `J`.
    Member,
    /// The generators of `I`.
    Ideal,
    /// The same, each a product of powers.
    Reducible,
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
    /// A further operand, after the random ones.
    pub last: Option<&'static str>,
    /// Whether only graded orders are drawn.
    pub is_graded: bool,
}

pub const PARI: &str = "z; t;
normal(f) = if(f == 0, 0, if(field, f / pollead(f, x), f * sign(pollead(f, x))));
same(f, g) = f * one - g * one == 0;
rows(v) = matrix(#v, n, i, j, v[i][j] * one);
deg(f) = if(f == 0, -1, poldegree(f, x));
divisor(f, g) = normal(if(field && deg(f) * deg(g) == 0, one, gcd(f, g)));
product(u, v) = u * one * prod(i = 1, #v, (v[i][1] * one)^v[i][2]);
coprime(v) = prod(i = 1, #v, prod(j = 1, i - 1, deg(gcd(v[i][1] * one, v[j][1] * one)) == 0));
irreducible(f) = deg(f) > 0 && polisirreducible(if(one === 1, f / content(f), f));
simple(f) = f / gcd(f, f');
linear(f) = if(deg(f) < 1, 0, my(v = factor(f)); sum(i = 1, #v~, (deg(v[i, 1]) == 1) * v[i, 2]));
near(v, w) = #v == #w && prod(i = 1, #w, vecmin([abs(r[1] - w[i]) | r <- v]) <= abs(w[i]) / 10^18);
kernel(A, v) = #v == n - matrank(A) && (!#v || A * rows(v)~ == 0 && matrank(rows(v)) == #v);
echelon(R) = my(p = [vecmin(select(c -> c != 0, R[i, ], 1)) | i <- [1..matrank(R)]]); p == Set(p) && prod(j = 1, #p, R[, p[j]] == matid(n)[, j] * one);
close(f, g) = normlp(f - g) <= (1 + normlp(g)) / 10^9;
root(b, s) = b^2 >= s && (b == 0 || (b - 1)^2 < s);
solvable(V) = prod(i = 1, #V / 2, V[2 * i] != 0) && prod(i = 1, #V / 2, prod(j = 1, i, (V[2 * i - 1] - V[2 * j - 1]) % gcd(V[2 * i], V[2 * j]) == 0));
solves(r, V) = prod(i = 1, #V / 2, (r - V[2 * i - 1]) % V[2 * i] == 0);
splitting(f) = if(deg(f) < 2, 1, my(s = simple(f), r = factor(s)[, 1]); if(#r == 1, polgalois(s / content(s))[1], deg(fold((a, b) -> polcompositum(a, b)[1], [nfsplitting(polredbest(p)) | p <- r]))));
lattice(v) = if(#v, mathnf(rows(v)~), matrix(n, 0));
hermite(H) = my(r = matrank(H), p = [vecmin(select(c -> c != 0, H[i, ], 1)) | i <- [1..r]]); p == Set(p) && prod(j = 1, r, prod(i = 1, j - 1, H[i, p[j]] >= 0 && H[i, p[j]] < H[j, p[j]]) && H[j, p[j]] > 0);
invariants(A) = [normal(d * one) | d <- Vecrev(matsnf(A, 2 * field))];
diagonalizes(L, R, d) = same(L * A * R, matdiagonal(d)) && normal(matdet(L)) == 1 && normal(matdet(R)) == 1;
span(M) = mathnfmodid(if(#M, lift(M), matrix(n, 1)), one.mod);
rowspan(v) = span(if(#v, rows(v)~, [;]));
nullspace(A, v) = rowspan(v) == span(matkermod(lift(A), one.mod));
orders(f) = matsnf(mathnfmodid(matconcat([Colrev(lift(f * x^i % (x^6 - 1)), 6) | i <- [0..5]]), one.mod));
isfree(f) = #[d | d <- orders(f), d != 1 && d != one.mod] == 0;
generates(d, f) = pollead(d) == 1 && f % d == 0 && (x^6 - 1) * one % d == 0 && one.mod^deg(d) == vecprod(orders(f));
least(f) = if(deg(f) < 1, polcoef(f, 0)^2, polsturm(simple(f)), 0, vecmin([subst(f, x, r)^2 | r <- polrootsreal(f')]));
onto(f, g, c, p) = abs(subst(f, x, p[1] + p[2])^2 + subst(g, x, p[1] - p[2])^2 - c) < 1 / 10^12;
regular(f, g) = if(deg(f) < 1, 0, #[p | p <- factor(f)[, 1], deg(p) == 1 && g % p != 0]);
zeros(V) = [r | r <- [0..one.mod - 1], subst(V, x, r) == 0];
";

pub const SINGULAR: &str = r#"LIB "elim.lib"; LIB "primdec.lib"; option(redSB); option(redTail);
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
proc cleared(poly f, poly g) { if (f == 0 || g == 0) { return(poly(0)); } return(leadmonom(g) / gcd(leadmonom(f), leadmonom(g)) * f / leadcoef(f)); }
proc combination(ideal C, ideal A) { poly s; for (int i = 1; i <= ncols(C); i++) { s = s + C[i] * A[i]; } return(s); }
proc counted(poly N, int k, ideal A) {
  A = groebner(A); poly s; poly u;
  for (int d = 0; d <= 12; d++) { s = s + size(kbase(A, d)) * x^d; u = u + x^d; }
  return(jet(N * u^k, 12) == s);
}
proc points(ideal A, int k) {
  A = groebner(A); if (dim(A) != 0) { return(0); } if (k > 3) { return(1); }
  ideal E = factorize(eliminate(A, x * y * z / var(k))[1], 1); int found;
  for (int i = 1; i <= size(E); i++) { if (deg(E[i]) == 1) { found = found + points(A + E[i], k + 1); } }
  return(found);
}
proc zeros(ideal A, def P) {
  for (int i = 1; i <= size(P); i++) {
    if (size(subst(A, x, P[i][1], y, P[i][2], z, P[i][3])) > 0) { return(0); }
    for (int j = 1; j < i; j++) { if (matrix(P[i]) == matrix(P[j])) { return(0); } }
  }
  return(1);
}
proc equal(ideal A, ideal B) { return(inside(A, B) && inside(B, A)); }
proc strong(ideal A, ideal B) {
  B = simplify(std(B), 2); A = simplify(A, 2); ideal L = lead(A); attrib(L, "isSB", 1);
  return(equal(A, B) && size(A) == size(B) && size(reduce(lead(B), L)) == 0);
}
proc among(def P, list L) {
  int found;
  for (int i = 1; i <= size(P); i++) { for (int j = 1; j <= size(L); j++) { found = found + same(P[i], L[j]); } }
  return(found == size(P) && found == size(L));
}
proc minimal(def P, ideal A) { if (inside(1, A)) { return(size(P) == 0); } return(among(P, minAssGTZ(A))); }
proc primary(def Q, def P, ideal A) {
  if (inside(1, A)) { return(size(Q) == 0); }
  list L = primdecGTZ(A); list M; ideal C = 1;
  for (int i = 1; i <= size(L); i++) { M[i] = L[i][2]; }
  for (i = 1; i <= size(Q); i++) {
    L = primdecGTZ(Q[i]); C = intersect(C, Q[i]);
    if (size(L) != 1 || !equal(L[1][2], P[i])) { return(0); }
  }
  return(equal(C, A) && among(P, M));
}
proc distinct(ideal A) {
  A = groebner(A); if (dim(A) != 0) { return(0); } ideal B = A; poly e;
  for (int k = 1; k <= 3; k++) { e = eliminate(A, x * y * z / var(k))[1]; B = B + e / gcd(e, diff(e, var(k))); }
  return(vdim(groebner(B)));
}
"#;

const fn check(command: &'static str, rings: Rings, shape: Shape, holds: &'static str) -> Check {
    Check {
        command,
        methods: &["auto"],
        rings,
        shape,
        holds,
        refused: "0",
        last: None,
        is_graded: false,
    }
}

impl Check {
    const fn by(self, methods: &'static [&'static str]) -> Self {
        Check { methods, ..self }
    }

    const fn then(self, last: &'static str) -> Self {
        Check { last: Some(last), ..self }
    }

    const fn graded(self) -> Self {
        Check { is_graded: true, ..self }
    }

    const fn unless(self, refused: &'static str) -> Self {
        Check { refused, ..self }
    }
}

const GCD: &str = "same($result, divisor(f, g))";
const RESULTANT: &str = "same($result, polresultant(f, g, x))";
const FACTORS: &str = "same(product($unit, $factors), f) && coprime($factors) && prod(i = 1, #$factors, irreducible($factors[i][1] * one))";
const SMITH: &str = "same($result, invariants(A))";
const TRANSFORMS: &str =
    "same($result, invariants(A)) && diagonalizes(rows($left), rows($right), $result)";
const HERMITE: &str = "lattice($result) == mathnf(A~) && hermite(rows($result))";
const HORNER: &str = "same($value, subst(f, x, -3)) && same($quotient * (x + 3) + $value, f) && same(subst(Polrev($taylor), x, x + 3), f)";
const PARTIAL_FRACTIONS: &str = "(T -> same(($polynomial * one + sum(i = 1, #T, T[i][1] * one / (T[i][2] * one)^T[i][3])) * g, f) && prod(i = 1, #T, my(b = T[i][2] * one); irreducible(b) && pollead(b, x) == 1 && T[i][1] != 0 && deg(T[i][1] * one) < deg(b)))($terms)";
const SYLVESTER: &str =
    "#$result == n && (!n || same(rows($result), polsylvestermatrix(Pol(Vec(f)), Pol(Vec(g)))~))";
/// The second operand of a gcd modulo n. `orders` has those of the cyclic parts of the quotient by
/// the two, which is free exactly if one monic polynomial generates their ideal.
const MONIC: &str = "x^6 - 1";
const BASES: &[&str] = &["auto", "auto", "f4", "buchberger"];

#[rustfmt::skip]
pub const CHECKS: &[Check] = {
    use Rings::*;
    use Shape::*;
    &[
        check("derivative", All, Univariate(1), "same($result, deriv(f, x))"),
        check("eval --at x=3", All, Univariate(1), "same($result, subst(f, x, 3))"),
        check("expand", All, Fraction, "same($result * one * g, f)").unless("(!field && deg(g) == 0) || g == 0"),
        check("derivative", All, Fraction, "same($result * one * g^2, f' * g - f * g')").unless("(!field && deg(g) == 0) || g == 0"),
        check("eval --at x=3", All, Fraction, "same($result, subst(f / g, x, 3))").unless("(!field && deg(g) == 0) || g == 0 || subst(g / gcd(f, g), x, 3) == 0"),
        check("factor", All, Fraction, "same(product($unit, $factors) * g, f) && coprime($factors) && prod(i = 1, #$factors, irreducible($factors[i][1] * one))").unless("(!field && deg(g) == 0) || f * g == 0"),
        check("apart", Fields, Fraction, PARTIAL_FRACTIONS).unless("g == 0"),
        check("horner", All, Univariate(1), HORNER).then("-3"),
        check("horner", Modular, Univariate(1), HORNER).then("-3"),
        check("derivative", Modular, Univariate(1), "same($result, deriv(f, x))"),
        check("cyclotomic", All, Index, "same($result, polcyclo(N))"),
        check("interpolate", Fields, Constants(6), "deg($result * one) < 3 && prod(i = 1, 3, same(subst($result, x, V[2 * i - 1]), V[2 * i]))").unless("(V[1] - V[3]) * (V[1] - V[5]) * (V[3] - V[5]) == 0"),
        check("bounds", Z, Univariate(1), "root($landau_mignotte[1], norml2(f) * 4^max(deg(f) - 1, 0)) && (deg(f) < 1 || vecmax([normlp(p) | p <- factor(f)[, 1]]) <= $landau_mignotte[1])").unless("f == 0"),
        check("bounds", Z, Matrix, "abs(matdet(A)) <= $hadamard && root($hadamard, min(prod(i = 1, n, norml2(A[i, ])), prod(i = 1, n, norml2(A[, i]))))"),
        check("xgcd", Z, Constants(2), "$gcd == gcd(V) && $cofactors * V~ == $gcd"),
        check("crt", Z, Constants(4), "solves($result, V) && $modulus == abs(lcm(V[2], V[4])) && $result >= 0 && $result < $modulus").unless("!solvable(V)"),
        check("crt", Fields, Univariate(4), "solves($result * one, V) && same($modulus * divisor(V[2], V[4]), normal(V[2] * V[4])) && deg($result * one) < deg($modulus * one)").unless("!solvable(V)"),
        check("sylvester", All, Univariate(2), SYLVESTER).unless("f * g == 0"),
        check("resultant", Modular, Univariate(2), "same($result, polresultant(lift(f), lift(g), x))").unless("f * g == 0"),
        check("berlekamp", Finite, Univariate(1), "prod(j = 1, deg(f), same(Polrev($result[j]), (Mod(x * one, f)^(q * (j - 1))).pol))").unless("deg(f) < 1"),
        check("minpoly", Extensions, Constants(1), "same($result, normal(minpoly(V[1])))"),
        check("galois", Q, Short, "$order == splitting(f) && $solvable == ($order % 60 > 0)").unless("f == 0"),
        check("galois", Finite, Univariate(1), "$solvable && $order == if(deg(f) < 1, 1, lcm([deg(p) | p <- factor(f)[, 1]]))").unless("f == 0"),
        check("factor --ring R", Q, Short, "close(product($unit, $factors), f) && prod(i = 1, #$factors, my(p = $factors[i][1]); deg(p) == 1 || (deg(p) == 2 && poldisc(p) < 0))").unless("f == 0"),
        check("factor --ring C", Q, Short, "close(product($unit, $factors), f) && #$factors == deg(simple(f))").unless("f == 0"),
        check("det", Modular, Matrix, "same($result, matdet(lift(A)))"),
        check("charpoly", Modular, Matrix, "same($result, charpoly(lift(A), x))"),
        check("inverse", Modular, Matrix, "same(rows($result) * A, matid(n))").unless("gcd(matdet(lift(A)), one.mod) > 1"),
        check("rref", Modular, Matrix, "rowspan($result) == span(A~)"),
        check("kernel", Modular, Matrix, "nullspace(A, $result)"),
        check("linsolve", Modular, System, "nullspace(A, $kernel) && if(type($result) == \"t_VEC\", same(A * $result~, B), type(matsolvemod(lift(A), one.mod, lift(B))) != \"t_COL\")"),
        check("discriminant", Modular, Univariate(1), "same($result, poldisc(lift(f), x))").unless("deg(f) < 1"),
        check("gcd", Modular, Univariate(1), "generates(Pol($result), f)").then(MONIC).unless("!isfree(f)"),
        check("xgcd", Modular, Univariate(1), "generates(Pol($gcd), f) && same($cofactors * [f, x^6 - 1]~, $gcd)").then(MONIC).unless("!isfree(f)"),
        check("coprime", Modular, Univariate(1), "$result == (vecprod(orders(f)) == 1)").then(MONIC),
        check("roots", SmallModular, Univariate(1), "vecsort([r[1] | r <- $roots]) == zeros(V)").unless("f == 0"),
        check("solve", SmallModular, Univariate(2), "vecsort([r[1] | r <- $solutions]) == zeros(V)"),
        check("rref", Z, Matrix, HERMITE),
        check("rref", Z, Lattice, HERMITE),
        check("smith", Z, Lattice, SMITH),
        check("smith --certificate", Z, Lattice, TRANSFORMS),
        check("smith", Q, Terms, SMITH),
        check("smith", Finite, Terms, SMITH),
        check("smith --certificate", Q, Terms, TRANSFORMS),
        check("smith --certificate", Finite, Terms, TRANSFORMS),
        check("kernel", Z, Matrix, "kernel(A, $result) && (!#$result || lattice($result) == mathnf(matkerint(A)))"),
        check("linsolve", Z, System, "if(type($result) == \"t_VEC\", A * $result~ == B, type(matsolvemod(A, 0, B)) != \"t_COL\")"),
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
        check("roots --ring R", Q, Sparse, "near($roots, polrootsreal(simple(Pol(f))))").unless("f == 0"),
        check("roots --ring C", Q, Cluster, "near($roots, polroots(simple(Pol(f))))").unless("f == 0"),
        check("solve", Fields, Fraction, "f == 0 || ($#solutions == regular(f, g) && prod(i = 1, $#solutions, subst(f, x, $solutions[i][1] * one) == 0 && subst(g, x, $solutions[i][1] * one) != 0))").unless("g == 0"),
        check("solve --ring R --complete", Q, Curve, "$dimension != 1 || ($real == (least(f) + least(g) <= c + 1 / 10^30) && (!$real || onto(f, g, c, $point)))"),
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
        check("divide", Fields, Multivariate(2), "$quotients[1] * g + $remainder == f && $remainder == reduce(f, std(g))").unless("g == 0"),
        check("s-polynomial", Fields, Multivariate(2), "$result == cleared(f, g) - cleared(g, f)").unless("f * g == 0"),
        check("gcd", Fields, Multivariate(2), "monic($result) == monic(gcd(f, g))"),
        check("factor", Fields, Multivariate(1), "factors(f, $factors)").unless("f == 0"),
        check("resultant --var x", Prime, Multivariate(2), "$result == resultant(f, g, x) || deg(f, intvec(1, 0, 0)) * deg(g, intvec(1, 0, 0)) <= 0").unless("f * g == 0"),
        check("groebner", Fields, Ideal, "same($basis, I)").by(BASES),
        check("groebner --certify", Fields, Ideal, "same($basis, I)"),
        check("is-groebner", Fields, Ideal, "$result == inside(lead(groebner(I)), lead(I))"),
        check("eliminate --drop x", Fields, Ideal, "same($basis, eliminate(I, x))"),
        check("dimension", Fields, Ideal, "$dimension == dim(groebner(I)) && ($dimension != 0 || $degree == vdim(groebner(I)))"),
        check("hilbert", Fields, Ideal, "counted($numerator, $power, I)").graded(),
        check("solve", Fields, Ideal, "$dimension == dim(groebner(I)) && ($dimension != 0 || $#solutions == points(I, 1)) && zeros(I, $solutions)"),
        check("solve --ring C", Q, Ideal, "$dimension == dim(groebner(I)) && $#solutions == distinct(I)"),
        check("member --certificate", Fields, Member, "$result == inside(f, J) && combination($cofactors, J) == $result * f"),
        check("reduce", Fields, Member, "$result == reduce(f, groebner(J))"),
        check("member", Fields, Member, "$result == inside(f, J)"),
        check("radical-member", Fields, Member, "$result == inside(1, saturation(J, f))"),
        check("subideal", Fields, Ideals, "$result == inside(I, J)"),
        check("ideal-equal", Fields, Ideals, "$result == (inside(I, J) && inside(J, I))"),
        check("intersect", Fields, Ideals, "same($basis, intersect(I, J))"),
        check("quotient", Fields, Ideals, "same($basis, quotient(I, J))"),
        check("saturate", Fields, Ideals, "same($basis, saturation(I, J))"),
        check("radical", Fields, Reducible, "same($basis, radical(I))"),
        check("decompose", Fields, Ideal, "minimal($components, I)"),
        check("decompose", Fields, Reducible, "minimal($components, I)"),
        check("decompose --primary", Fields, Reducible, "primary($components, $primes, I)"),
        check("solve --complete", Q, Reducible, "$dimension <= 0 || minimal($components, I)"),
        check("groebner", Z, Ideal, "strong($basis, I)"),
        check("groebner", SmallModular, Ideal, "strong($basis, I)"),
        check("member --certificate", Z, Member, "$result == inside(f, J) && combination($cofactors, J) == $result * f"),
        check("member --certificate", SmallModular, Member, "$result == inside(f, J) && combination($cofactors, J) == $result * f"),
        check("reduce", Z, Member, "inside(f - $result, J) && ($result == 0) == inside(f, J)"),
        check("eliminate --drop x", Z, Ideal, "equal($basis, eliminate(I, x))"),
        check("intersect", Z, Ideals, "equal($basis, intersect(I, J))"),
        check("quotient", Z, Ideals, "equal($basis, quotient(I, J))"),
    ]
};
