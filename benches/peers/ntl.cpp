// Runs gcds and factorisations in one variable through NTL. The protocol is described in src/task.rs.
#include <NTL/BasicThreadPool.h>
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pXFactoring.h>
#include <NTL/version.h>

#include <chrono>
#include <iostream>
#include <vector>

using namespace NTL;

static double budget;

static double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Repeats while the budget lasts, and prints the best time.
template <class Work> static void timed(Work work) {
    double best = 1e300, start = now();
    do {
        double before = now();
        work();
        best = std::min(best, now() - before);
    } while (now() - start < budget);
    std::cout << best << "\n";
}

template <class Poly> static void write(const Poly &f) {
    std::cout << deg(f) + 1 << " 1 ";
    for (long i = 0; i <= deg(f); i++) std::cout << coeff(f, i) << " ";
}

static void factorize(Vec<Pair<ZZX, long>> &found, const ZZX &f) {
    ZZ content;
    factor(content, found, f);
}

template <class Poly> static void factorize(Vec<Pair<Poly, long>> &found, const Poly &f) {
    CanZass(found, f / LeadCoeff(f));
}

template <class Poly> static void run(const std::string &op, long count) {
    std::vector<Poly> operands(count);
    for (Poly &f : operands) {
        long rows, columns;
        ZZ c;
        std::cin >> rows >> columns;
        for (long i = 0; i < rows && std::cin >> c; i++) SetCoeff(f, i, conv<typename Poly::coeff_type>(c));
    }
    if (op == "gcd") {
        Poly gcd;
        timed([&] { GCD(gcd, operands[0], operands[1]); });
        std::cout << "1\n";
        return write(gcd);
    }
    Vec<Pair<Poly, long>> found;
    timed([&] { factorize(found, operands[0]); });
    long total = 0;
    for (auto &factor : found) total += factor.b;
    std::cout << total << "\n";
    for (auto &factor : found)
        for (long k = 0; k < factor.b; k++) write(factor.a);
}

int main(int argc, char **argv) {
    if (argc != 3) return !(std::cout << NTL_VERSION << "\n");
    SetNumThreads(atoi(argv[1]));
    budget = atof(argv[2]);
    std::string op;
    ZZ modulus;
    long count;
    while (std::cin >> op >> modulus >> count) {
        if (modulus == 0) {
            run<ZZX>(op, count);
        } else if (modulus == 2) {
            run<GF2X>(op, count);
        } else if (modulus < NTL_SP_BOUND) {
            zz_p::init(conv<long>(modulus));
            run<zz_pX>(op, count);
        } else {
            ZZ_p::init(modulus);
            run<ZZ_pX>(op, count);
        }
        std::cout << "\n";
    }
}
