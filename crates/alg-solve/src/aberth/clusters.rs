//! A restart inside a cluster of roots (after Bini and Fiorentino 2000).
//!
//! From afar m close roots look like one multiple root, on which a ring of m iterates closes by
//! only about 3/m bits a sweep. Schröder's step m f/f' finds the centre quickly, and the Newton
//! polygon of the first m + 1 Taylor coefficients there gives new starts at the cluster's own
//! scale. Nothing here is trusted: the discs are proved as before.

use alg_rings::{Control, Result, budget};
use num_complex::Complex64;

use super::iterate::{Iterate, STEP_BITS};
use super::scaled::{Scaled, power_of_two};
use super::starts;
use crate::ball::{Point, log_sum};
use crate::curve::{Curve, LostBits};

/// Neighbours on a ring are about 2 pi Newton steps apart. Two iterates are linked if their
/// distance is less than the sum of their steps, and so many bits.
const LINK_BITS: f64 = 2.5;
/// A restart must bring a ring in by so many bits.
const LEAST_GAIN: f64 = 2.0;
/// The bits of a value of which only the size matters.
const SIZE_BITS: u64 = 4;

/// Restarts those of the moving iterates that close in on clusters.
pub(super) fn restart(
    curve: &Curve,
    iterates: &mut [Iterate],
    moving: &[usize],
    control: &Control,
) -> Result<()> {
    for ring in rings(curve, iterates, moving, control)? {
        let cluster = Cluster::around(curve, iterates, ring, control);
        let Some((centre, offsets)) = cluster.starts()? else { continue };
        let radius = offsets.iter().map(|offset| offset.log2()).fold(f64::NEG_INFINITY, f64::max);
        let ring = cluster.ring;
        for (i, offset) in ring.into_iter().zip(offsets) {
            iterates[i] = iterates[i]
                .restarted(centre.minus(&Scaled { z: -offset.z, ..offset }.to_point()), radius);
        }
    }
    Ok(())
}

/// The groups of several linked iterates.
fn rings(
    curve: &Curve,
    iterates: &mut [Iterate],
    moving: &[usize],
    control: &Control,
) -> Result<Vec<Vec<usize>>> {
    let mut unplaced = Vec::new();
    for &i in moving {
        unplaced.push((i, iterates[i].newton(curve, control)?.step.log2()));
    }
    let mut rings = Vec::new();
    while let Some(first) = unplaced.pop() {
        let mut ring = vec![first];
        let mut done = 0;
        while let Some(&(i, step)) = ring.get(done) {
            budget::spend(unplaced.len());
            let is_linked = |&mut (j, other): &mut (usize, f64)| {
                iterates[i].minus(&iterates[j]).log2() < log_sum(step, other) + LINK_BITS
            };
            ring.extend(unplaced.extract_if(.., is_linked));
            done += 1;
        }
        if ring.len() > 1 {
            rings.push(ring.into_iter().map(|(i, _)| i).collect());
        }
    }
    Ok(rings)
}

struct Cluster<'a> {
    curve: &'a Curve,
    iterates: &'a [Iterate],
    ring: Vec<usize>,
    /// log2 of the ring's radius.
    radius: f64,
    /// The other iterates inside the ring.
    inner: Vec<usize>,
    outer: Vec<usize>,
    control: &'a Control,
}

impl<'a> Cluster<'a> {
    fn around(
        curve: &'a Curve,
        iterates: &'a [Iterate],
        ring: Vec<usize>,
        control: &'a Control,
    ) -> Self {
        let first = &iterates[ring[0]];
        let chords = Vec::from_iter(ring[1..].iter().map(|&i| iterates[i].minus(first)));
        let exponent = chords.iter().map(|chord| chord.exponent).max().unwrap_or(0);
        let middle = chords.iter().map(|chord| chord.in_units(exponent)).sum::<Complex64>()
            / ring.len() as f64;
        let distance = |i: usize| (iterates[i].minus(first).in_units(exponent) - middle).norm();
        let radius = ring.iter().map(|&i| distance(i)).fold(0.0, f64::max);
        let others = (0..iterates.len()).filter(|i| !ring.contains(i));
        let (inner, outer) = others.partition(|&i| distance(i) < radius);
        Cluster {
            curve,
            iterates,
            ring,
            radius: radius.log2() + exponent as f64,
            inner,
            outer,
            control,
        }
    }

    /// The number of its roots.
    fn size(&self) -> usize {
        self.ring.len() + self.inner.len()
    }

    /// A centre and an offset for each iterate of the ring, if they are much nearer than it is.
    fn starts(&self) -> Result<Option<(Point, Vec<Scaled>)>> {
        let Some(centre) = self.centre()? else { return Ok(None) };
        let centre = self.balanced(centre)?;
        let known = self.inner.iter().map(|&i| Scaled::of(&self.iterates[i].point.minus(&centre)));
        let offsets = starts::beside(&self.taylor_sizes(&centre)?, &Vec::from_iter(known));
        let radius =
            self.ring.iter().map(|&i| self.iterates[i].last_restart).fold(self.radius, f64::min);
        let is_nearer = offsets.iter().all(|offset| offset.log2() < radius - LEAST_GAIN);
        Ok((is_nearer && offsets.len() == self.ring.len()).then_some((centre, offsets)))
    }

    /// Schröder's iteration, for as long as the value falls as it does near a multiple root; `None`
    /// if it never does.
    fn centre(&self) -> Result<Option<Point>> {
        let first = &self.iterates[self.ring[0]];
        let mut lost = first.lost;
        let mut point = first.point.clone();
        let mut size =
            self.curve.f.value(&point, SIZE_BITS, &mut lost.value, self.control)?.center.log2();
        while let Some(step) = self.schroder_step(&point, &mut lost)? {
            let next = point.minus(&step);
            let next_size =
                self.curve.f.value(&next, SIZE_BITS, &mut lost.value, self.control)?.center.log2();
            if next_size >= size - self.size() as f64 {
                break;
            }
            point = next;
            size = next_size;
        }
        Ok((point != first.point).then_some(point))
    }

    /// m g/g', where g is f without the roots that the outer iterates stand for.
    fn schroder_step(&self, point: &Point, lost: &mut LostBits) -> Result<Option<Point>> {
        let Some(newton) = self.curve.newton_step(point, STEP_BITS, lost, self.control)? else {
            return Ok(None);
        };
        let newton = Scaled::of(&newton.center);
        let here = Iterate::new(point.clone());
        let pull = |&j: &usize| {
            let gap = here.minus(&self.iterates[j]);
            newton.z / gap.z * power_of_two(newton.exponent - gap.exponent)
        };
        let step =
            newton.z * self.size() as f64 / (1.0 - self.outer.iter().map(pull).sum::<Complex64>());
        Ok(step.is_finite().then(|| Point::from_double(step, newton.exponent)))
    }

    /// Nearer to the mean of the roots, by Newton's step for the derivative of order m - 1.
    fn balanced(&self, centre: Point) -> Result<Point> {
        let derivative = (2..self.size()).fold(self.curve.f.derivative(), |f, _| f.derivative());
        let step = Curve::of(derivative).newton_step(
            &centre,
            STEP_BITS,
            &mut LostBits::default(),
            self.control,
        )?;
        Ok(step.map_or(centre.clone(), |step| centre.minus(&step.center)))
    }

    /// log2 of the first m + 1 Taylor coefficients.
    fn taylor_sizes(&self, centre: &Point) -> Result<Vec<f64>> {
        let mut lost = self.iterates[self.ring[0]].lost.value;
        let mut sizes =
            vec![self.curve.f.value(centre, SIZE_BITS, &mut lost, self.control)?.center.log2()];
        let mut derivative = self.curve.f.derivative();
        let mut log_factorial = 0.0;
        for order in 1..=self.size() {
            log_factorial += (order as f64).log2();
            sizes.push(
                derivative.value(centre, SIZE_BITS, &mut lost, self.control)?.center.log2()
                    - log_factorial,
            );
            derivative = derivative.derivative();
        }
        Ok(sizes)
    }
}
