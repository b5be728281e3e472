//! Our own driver, which speaks the protocol of [`crate::task`] through the public interface.

use std::io::{BufRead, Write};
use std::time::Instant;

use alg::factor::FactorRing;
use alg::prelude::*;
use anyhow::{Result, anyhow};
use clap::ValueEnum;

use crate::task::{Op, Words};

/// Digits of a root, as many as the peers' 128 bits.
pub const DIGITS: usize = 38;

struct Driver<'a, I, O> {
    input: Words<I>,
    output: &'a mut O,
    budget: f64,
}

/// Answers all tasks of a stream.
pub fn serve(input: &mut dyn BufRead, mut output: &mut dyn Write, budget: f64) -> Result<()> {
    let input = Words(std::io::BufReader::new(input));
    let mut driver = Driver { input, output: &mut output, budget };
    while let Some(name) = driver.input.word() {
        let (op, modulus, count) = (
            Op::from_str(&name, false).map_err(|error| anyhow!(error))?,
            driver.input.parse::<Integer>()?,
            driver.input.parse()?,
        );
        match modulus.to_u64() {
            Some(0) if matches!(op, Op::RealRoots | Op::ComplexRoots) => driver.roots(op)?,
            Some(0) => driver.run(op, count, ZZ)?,
            Some(p) => driver.run(op, count, PrimeField::new(p)?)?,
            None => driver.run(op, count, BigPrimeField::new(modulus)?)?,
        }
    }
    Ok(driver.output.flush()?)
}

impl<I: BufRead, O: Write> Driver<'_, I, O> {
    /// Repeats in growing batches while the budget lasts, and prints the best time of one call.
    fn timed<T>(&mut self, work: impl Fn() -> alg::Result<T>) -> Result<T> {
        let (start, mut best, mut batch) = (Instant::now(), f64::INFINITY, 1);
        loop {
            let before = Instant::now();
            (1..batch).try_for_each(|_| work().map(|answer| drop(std::hint::black_box(answer))))?;
            let (answer, took) = (work()?, before.elapsed().as_secs_f64());
            (best, batch) =
                (best.min(took / f64::from(batch)), if took < 0.01 { 2 * batch } else { batch });
            if start.elapsed().as_secs_f64() >= self.budget {
                writeln!(self.output, "{best}")?;
                return Ok(answer);
            }
        }
    }

    fn entries<R: Ring>(&mut self, ring: &R) -> Result<(usize, Vec<R::Element>)> {
        let (rows, columns): (usize, usize) = (self.input.parse()?, self.input.parse()?);
        let mut entries = Vec::with_capacity(rows * columns);
        (0..rows * columns)
            .try_for_each(|_| self.input.parse().map(|n| entries.push(ring.from_integer(&n))))?;
        Ok((rows, entries))
    }

    fn dense<R: Ring>(&mut self, ring: &R) -> Result<UniPoly<R>> {
        Ok(UniPolyRing::new(ring.clone(), "x")?.from_coefficients(self.entries(ring)?.1)?)
    }

    fn sparse<R: Ring>(&mut self, base: &R) -> Result<Poly<R>> {
        let (rows, columns): (usize, usize) = (self.input.parse()?, self.input.parse()?);
        let (ring, mut exponents, mut coefficients) = (
            PolyRing::new(base.clone(), (1..columns).map(|i| format!("x{i}")))?,
            Vec::with_capacity(rows * (columns - 1)),
            Vec::with_capacity(rows),
        );
        for _ in 0..rows {
            coefficients.push(base.from_integer(&self.input.parse()?));
            (1..columns).try_for_each(|_| {
                self.input.parse::<u64>().map(|exponent| exponents.push(exponent))
            })?;
        }
        Ok(ring.assemble(&exponents, coefficients))
    }

    fn write_column<R: Ring>(&mut self, ring: &R, entries: &[R::Element]) -> Result<()> {
        write!(self.output, "{} 1", entries.len())?;
        entries.iter().try_for_each(|entry| write!(self.output, " {}", ring.display(entry)))?;
        Ok(writeln!(self.output)?)
    }

    fn write_sparse<R: Ring>(&mut self, f: &Poly<R>) -> Result<()> {
        write!(self.output, "{} {}", f.term_count(), f.ring().variable_count() + 1)?;
        for (exponents, c) in f.terms() {
            write!(self.output, " {}", f.base().display(c))?;
            exponents.iter().try_for_each(|exponent| write!(self.output, " {exponent}"))?;
        }
        Ok(writeln!(self.output)?)
    }

    fn write_all<P>(
        &mut self,
        powers: &[(P, u64)],
        write: impl Fn(&mut Self, &P) -> Result<()>,
    ) -> Result<()> {
        writeln!(self.output, "{}", powers.iter().map(|power| power.1).sum::<u64>())?;
        powers
            .iter()
            .try_for_each(|(value, count)| (0..*count).try_for_each(|_| write(self, value)))
    }

    fn run<R: FactorRing>(&mut self, op: Op, count: usize, ring: R) -> Result<()> {
        if matches!(op, Op::SparseMul | Op::SparseGcd | Op::SparseFactor) {
            let f: Vec<_> = (0..count).map(|_| self.sparse(&ring)).collect::<Result<_>>()?;
            let answer = match op {
                Op::SparseMul => vec![(self.timed(|| Ok(&f[0] * &f[1]))?, 1)],
                Op::SparseGcd => vec![(self.timed(|| f[0].gcd(&f[1]))?, 1)],
                _ => self.timed(|| f[0].factor())?.factors,
            };
            return self.write_all(&answer, Self::write_sparse);
        }
        let columns = if op == Op::Det {
            let (order, entries) = self.entries(&ring)?;
            let matrix = Matrix::new(ring.clone(), order, order, entries)?;
            vec![(vec![self.timed(|| matrix.determinant())?], 1)]
        } else {
            let f: Vec<_> = (0..count).map(|_| self.dense(&ring)).collect::<Result<_>>()?;
            match op {
                Op::Mul => vec![(self.timed(|| Ok(&f[0] * &f[1]))?.into_coefficients(), 1)],
                Op::Gcd => vec![(self.timed(|| f[0].gcd(&f[1]))?.into_coefficients(), 1)],
                Op::Resultant => vec![(vec![self.timed(|| f[0].resultant(&f[1]))?], 1)],
                _ => self
                    .timed(|| f[0].factor())?
                    .factors
                    .into_iter()
                    .map(|(factor, count)| (factor.into_coefficients(), count))
                    .collect(),
            }
        };
        self.write_all(&columns, |driver, column| driver.write_column(&ring, column))
    }

    fn roots(&mut self, op: Op) -> Result<()> {
        let f = self.dense(&QQ)?;
        let roots = self.timed(|| {
            (if op == Op::RealRoots { real_roots } else { complex_roots })(
                &f,
                DIGITS,
                &Control::default(),
            )
        })?;
        write!(self.output, "1 {} 2", roots.len())?;
        roots.iter().flat_map(|(root, _)| root.center()).try_for_each(|part| {
            write!(self.output, " {}", (part.numerator() << 40) / part.denominator())
        })?;
        Ok(writeln!(self.output)?)
    }
}
