/* Runs tasks through FLINT. The protocol is described in src/task.rs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/acb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_mat.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

static double budget;
static char op[32];
static fmpz_t modulus, value;
static slong rows, columns;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* Repeats in growing batches while the budget lasts, and prints the best time of one call. */
#define TIMED(statement)                                                  \
    do {                                                                  \
        double best = 1e300, start = now();                               \
        long batch = 1;                                                   \
        do {                                                              \
            double before = now();                                        \
            for (long call = 0; call < batch; call++) { statement; }      \
            double took = now() - before;                                 \
            if (took / batch < best) best = took / batch;                 \
            if (took < 0.01) batch *= 2;                                  \
        } while (now() - start < budget);                                 \
        printf("%.9g\n", best);                                           \
    } while (0)

static int is(const char *name) { return strcmp(op, name) == 0; }
static void open_table(void) { if (scanf("%ld %ld", &rows, &columns) != 2) exit(1); }
static fmpz *next(void) { if (fmpz_read(value) <= 0) exit(1); return value; }
static ulong word(void) { return fmpz_get_ui(next()); }
static void put(const fmpz_t n) { fmpz_print(n); putchar(' '); }
static void put_scalar(const fmpz_t n) { printf("1\n1 1 "); put(n); }

static void read_dense(fmpz_poly_t f) {
    open_table();
    fmpz_poly_init2(f, rows);
    for (slong i = 0; i < rows; i++) fmpz_poly_set_coeff_fmpz(f, i, next());
}

static void write_dense(const fmpz_poly_t f) {
    printf("%ld 1 ", f->length);
    for (slong i = 0; i < f->length; i++) put(f->coeffs + i);
}

static void write_words(const nmod_poly_t f) {
    printf("%ld 1 ", f->length);
    for (slong i = 0; i < f->length; i++) printf("%lu ", f->coeffs[i]);
}

/* Each factor as often as it divides. */
#define WRITE_FACTORS(count, exponent, write)                             \
    do {                                                                  \
        slong total = 0;                                                  \
        for (slong i = 0; i < (count); i++) total += (exponent);          \
        printf("%ld\n", total);                                           \
        for (slong i = 0; i < (count); i++)                               \
            for (slong k = 0; k < (exponent); k++) { write; }             \
    } while (0)

static void dense_modulo_word(int count) {
    nmod_poly_t f[3];
    for (int k = 0; k < 3; k++) {
        nmod_poly_init(f[k], fmpz_get_ui(modulus));
        if (k >= count) continue;
        open_table();
        for (slong i = 0; i < rows; i++) nmod_poly_set_coeff_ui(f[k], i, word());
    }
    if (is("factor")) {
        nmod_poly_factor_t found;
        nmod_poly_factor_init(found);
        TIMED(nmod_poly_factor_clear(found); nmod_poly_factor_init(found); nmod_poly_factor(found, f[0]));
        WRITE_FACTORS(found->num, found->exp[i], write_words(found->p + i));
    } else if (is("resultant")) {
        TIMED(fmpz_set_ui(value, nmod_poly_resultant(f[0], f[1])));
        put_scalar(value);
    } else {
        if (is("mul")) TIMED(nmod_poly_mul(f[2], f[0], f[1]));
        else TIMED(nmod_poly_gcd(f[2], f[0], f[1]));
        puts("1");
        write_words(f[2]);
    }
}

static void dense_modulo_big(fmpz_poly_t z[3], int count) {
    fmpz_mod_ctx_t ring;
    fmpz_mod_poly_t f[3];
    fmpz_mod_ctx_init(ring, modulus);
    for (int k = 0; k < 3; k++) {
        fmpz_mod_poly_init(f[k], ring);
        if (k < count) fmpz_mod_poly_set_fmpz_poly(f[k], z[k], ring);
    }
    if (is("factor")) {
        fmpz_mod_poly_factor_t found;
        fmpz_mod_poly_factor_init(found, ring);
        TIMED(fmpz_mod_poly_factor_clear(found, ring); fmpz_mod_poly_factor_init(found, ring); fmpz_mod_poly_factor(found, f[0], ring));
        WRITE_FACTORS(found->num, found->exp[i], fmpz_mod_poly_get_fmpz_poly(z[2], found->poly + i, ring); write_dense(z[2]));
    } else if (is("resultant")) {
        TIMED(fmpz_mod_poly_resultant(value, f[0], f[1], ring));
        put_scalar(value);
    } else {
        if (is("mul")) TIMED(fmpz_mod_poly_mul(f[2], f[0], f[1], ring));
        else TIMED(fmpz_mod_poly_gcd(f[2], f[0], f[1], ring));
        fmpz_mod_poly_get_fmpz_poly(z[2], f[2], ring);
        puts("1");
        write_dense(z[2]);
    }
}

static void put_scaled(const arb_t x) {
    arf_get_fmpz_fixed_si(value, arb_midref(x), -40);
    put(value);
}

static void roots(const fmpz_poly_t f) {
    slong n = fmpz_poly_degree(f), found = n;
    acb_ptr all = _acb_vec_init(n);
    arb_ptr real = _arb_vec_init(n);
    if (is("real-roots")) {
        TIMED(found = arb_fmpz_poly_real_roots(real, f, 0, 128));
        for (slong i = 0; i < found; i++) acb_set_arb(all + i, real + i);
    } else {
        TIMED(arb_fmpz_poly_complex_roots(all, f, 0, 128));
    }
    printf("1\n%ld 2 ", found);
    for (slong i = 0; i < found; i++) { put_scaled(acb_realref(all + i)); put_scaled(acb_imagref(all + i)); }
}

static void dense(int count) {
    if (!fmpz_is_zero(modulus) && fmpz_abs_fits_ui(modulus)) return dense_modulo_word(count);
    fmpz_poly_t f[3];
    for (int k = 0; k < count; k++) read_dense(f[k]);
    fmpz_poly_init(f[2]);
    if (!fmpz_is_zero(modulus)) return dense_modulo_big(f, count);
    if (strstr(op, "roots")) return roots(f[0]);
    if (is("factor")) {
        fmpz_poly_factor_t found;
        fmpz_poly_factor_init(found);
        TIMED(fmpz_poly_factor_clear(found); fmpz_poly_factor_init(found); fmpz_poly_factor(found, f[0]));
        WRITE_FACTORS(found->num, found->exp[i], write_dense(found->p + i));
    } else if (is("resultant")) {
        TIMED(fmpz_poly_resultant(value, f[0], f[1]));
        put_scalar(value);
    } else {
        if (is("mul")) TIMED(fmpz_poly_mul(f[2], f[0], f[1]));
        else TIMED(fmpz_poly_gcd(f[2], f[0], f[1]));
        puts("1");
        write_dense(f[2]);
    }
}

static void determinant(void) {
    open_table();
    if (!fmpz_is_zero(modulus) && fmpz_abs_fits_ui(modulus)) {
        nmod_mat_t a;
        nmod_mat_init(a, rows, rows, fmpz_get_ui(modulus));
        for (slong k = 0; k < rows * rows; k++) nmod_mat_entry(a, k / rows, k % rows) = word();
        TIMED(fmpz_set_ui(value, nmod_mat_det(a)));
    } else {
        fmpz_mat_t a;
        fmpz_mat_init(a, rows, rows);
        for (slong k = 0; k < rows * rows; k++) fmpz_set(fmpz_mat_entry(a, k / rows, k % rows), next());
        if (fmpz_is_zero(modulus)) {
            TIMED(fmpz_mat_det(value, a));
        } else {
            fmpz_mod_ctx_t ring;
            fmpz_mod_ctx_init(ring, modulus);
            TIMED(fmpz_mod_mat_det(value, a, ring));
        }
    }
    put_scalar(value);
}

/* The two families of sparse polynomials differ only in their prefix and their coefficients. */
#define SPARSE(type, init_ring, push, put_coefficient)                                             \
    static void write_##type(const type##_t f, const type##_ctx_t ring) {                          \
        ulong exponents[64];                                                                       \
        printf("%ld %ld ", f->length, columns);                                                    \
        for (slong i = 0; i < f->length; i++) {                                                    \
            put_coefficient;                                                                       \
            type##_get_term_exp_ui(exponents, f, i, ring);                                         \
            for (slong j = 0; j < columns - 1; j++) printf("%lu ", exponents[j]);                  \
        }                                                                                          \
    }                                                                                              \
    static void run_##type(int count) {                                                            \
        type##_ctx_t ring;                                                                         \
        type##_t f[3];                                                                             \
        ulong exponents[64];                                                                       \
        fmpz_t c;                                                                                  \
        fmpz_init(c);                                                                              \
        for (int k = 0; k < count; k++) {                                                          \
            open_table();                                                                          \
            if (k == 0) init_ring;                                                                 \
            type##_init(f[k], ring);                                                               \
            for (slong i = 0; i < rows; i++) {                                                     \
                fmpz_set(c, next());                                                               \
                for (slong j = 0; j < columns - 1; j++) exponents[j] = word();                     \
                push;                                                                              \
            }                                                                                      \
        }                                                                                          \
        type##_init(f[2], ring);                                                                   \
        if (is("sparse-factor")) {                                                                 \
            type##_factor_t found;                                                                 \
            type##_factor_init(found, ring);                                                       \
            TIMED(if (!type##_factor(found, f[0], ring)) exit(2));                                 \
            WRITE_FACTORS(found->num, fmpz_get_si(found->exp + i), write_##type(found->poly + i, ring)); \
            return;                                                                                \
        }                                                                                          \
        if (is("sparse-mul")) TIMED(type##_clear(f[2], ring); type##_init(f[2], ring); type##_mul(f[2], f[0], f[1], ring)); \
        else TIMED(if (!type##_gcd(f[2], f[0], f[1], ring)) exit(2));                              \
        puts("1");                                                                                 \
        write_##type(f[2], ring);                                                                  \
    }

SPARSE(fmpz_mpoly, fmpz_mpoly_ctx_init(ring, columns - 1, ORD_LEX),
       fmpz_mpoly_push_term_fmpz_ui(f[k], c, exponents, ring), put(f->coeffs + i))
SPARSE(nmod_mpoly, nmod_mpoly_ctx_init(ring, columns - 1, ORD_LEX, fmpz_get_ui(modulus)),
       nmod_mpoly_push_term_ui_ui(f[k], fmpz_get_ui(c), exponents, ring), printf("%lu ", f->coeffs[i]))

int main(int argc, char **argv) {
    if (argc != 3) return puts(flint_version) < 0;
    flint_set_num_threads(atoi(argv[1]));
    budget = atof(argv[2]);
    int count;
    while (scanf("%31s", op) == 1) {
        fmpz_set(modulus, next());
        count = word();
        if (is("det")) determinant();
        else if (strncmp(op, "sparse", 6) != 0) dense(count);
        else if (fmpz_is_zero(modulus)) run_fmpz_mpoly(count);
        else run_nmod_mpoly(count);
        putchar('\n');
    }
    return 0;
}
