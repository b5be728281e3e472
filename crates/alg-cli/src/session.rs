//! One command from its input to its answer: the variables, the expressions, and the control.

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use alg::poly::Expression;
use alg::prelude::*;

use alg::rings::steps::Step;
use itertools::Itertools;

use crate::answer::Answer;
use crate::arguments::{Job, Options};
use crate::catalog::{Command, Home, Method};
use crate::failure::{Failure, Outcome};
use crate::input::{self, Input, Piece};
use crate::ring_name::RingName;
use crate::{commands, watch};

const DEFAULT_VARIABLES: usize = 4096;
const DEFAULT_STEPS: usize = 500;

/// An expression with its place.
pub(crate) struct Operand {
    pub(crate) piece: Piece,
    pub(crate) expression: Expression,
}

impl Operand {
    pub(crate) fn value<R: Ring>(&self, ring: &R, control: &Control) -> Outcome<R::Element> {
        self.expression.evaluate(ring, &control.quiet()).map_err(|error| self.piece.locate(error))
    }
}

/// What a command works with.
pub(crate) struct Session<'a> {
    pub(crate) command: Command,
    pub(crate) options: &'a Options,
    pub(crate) control: Control,
    pub(crate) ring: RingName,
    /// The modulus of `--extend`, in the one name that it has.
    pub(crate) extension: Option<Operand>,
    pub(crate) parameters: Vec<String>,
    pub(crate) variables: Vec<String>,
    pub(crate) order: MonomialOrder,
    /// As [`Input::groups`].
    pub(crate) groups: Vec<Vec<Operand>>,
    pub(crate) is_matrix: bool,
    pub(crate) operands_proven: bool,
    /// The names of `--at` with their values, or the one of `--value`.
    pub(crate) assigned: Vec<(String, Operand)>,
    /// The picture of `--plot`, once it is drawn.
    pub(crate) picture: OnceCell<String>,
    /// The time that the computation has taken, and when it last went on.
    clock: Cell<(Duration, Instant)>,
}

/// The ring in which a command ran.
pub(crate) struct Setting {
    pub(crate) name: String,
    /// The modulus of an extension, and whether it was chosen rather than given.
    pub(crate) modulus: Option<(String, bool)>,
    /// The characteristic, if the ring is a prime field or Z.
    pub(crate) characteristic: Option<Integer>,
}

pub(crate) struct Report {
    pub(crate) answer: Answer,
    pub(crate) setting: Setting,
    pub(crate) variables: Vec<String>,
    pub(crate) seconds: f64,
    pub(crate) steps: Vec<Step>,
    pub(crate) steps_cut: usize,
    pub(crate) notes: Vec<String>,
    pub(crate) picture: Option<String>,
    pub(crate) operands_proven: bool,
}

/// Everything, from the reading of options on, happens under `control`.
pub(crate) fn run(job: &Job, control: &Control) -> Outcome<Report> {
    control.run(|| Ok(report(job, control)))?
}

fn report(job: &Job, control: &Control) -> Outcome<Report> {
    let options = &job.options;
    let (mut control, _meter) = watch::Meter::attach(control.clone().with_primes(&options.primes)?);
    let (working, most) =
        (Arc::new(Mutex::new((Vec::new(), 0))), options.max_steps.unwrap_or(DEFAULT_STEPS));
    if options.steps {
        let working = working.clone();
        control = control.with_observer(move |step| {
            let (steps, cut) = &mut *working.lock().unwrap_or_else(PoisonError::into_inner);
            if steps.len() < most { steps.push(step) } else { *cut += 1 }
        });
    }
    let mut input = input::read(job)?;
    let session = Session::new(job, &mut input, control)?;
    let (mut answer, setting) = commands::run(&session)?;
    answer.proven &= job.operands_proven;
    let ((spent, since), (steps, steps_cut)) = (
        session.clock.get(),
        std::mem::take(&mut *working.lock().unwrap_or_else(PoisonError::into_inner)),
    );
    let variables = answer.variables.clone().unwrap_or(session.variables);
    Ok(Report {
        answer,
        setting,
        variables,
        seconds: (spent + since.elapsed()).as_secs_f64(),
        steps,
        steps_cut,
        notes: input.notes,
        picture: session.picture.into_inner(),
        operands_proven: job.operands_proven,
    })
}

/// Some names, and then the first with ever more underscores.
pub(crate) fn spare_names(preferred: &[&str]) -> impl Iterator<Item = String> {
    let marked = (1..).map(|count| format!("{}{}", preferred[0], "_".repeat(count)));
    preferred.iter().map(|&name| name.to_owned()).chain(marked)
}

/// Orders x2 before x10.
fn natural_key(name: &str) -> Vec<(usize, String)> {
    let runs = name.chars().chunk_by(char::is_ascii_digit);
    runs.into_iter()
        .map(|(is_number, run)| (is_number, String::from_iter(run)))
        .map(|(is_number, run)| (if is_number { run.len() } else { 0 }, run))
        .collect()
}

/// The names in a list such as `x, y[1], z₂`.
pub(crate) fn names_in(list: &Piece) -> Outcome<Vec<String>> {
    let list = list.trimmed();
    let bracketed = usize::from(
        list.text().starts_with(['[', '(', '{']) && list.text().ends_with([']', ')', '}']),
    );
    let list = list.part(bracketed..list.text().len() - bracketed);
    let parts =
        input::split_outside_brackets(list.text(), b", ").into_iter().map(|range| list.part(range));
    let name = |part: Piece| match Expression::new(part.text(), &Control::current())
        .ok()
        .as_ref()
        .and_then(Expression::as_name)
    {
        Some(name) => Ok(name.to_owned()),
        None => Err(part.fault("expected a name")),
    };
    parts.filter(|part| !part.text().is_empty()).map(name).collect()
}

impl<'a> Session<'a> {
    fn new(job: &'a Job, input: &mut Input, control: Control) -> Outcome<Self> {
        let (options, command) = (&job.options, job.command);
        let option = |name: &str, text: &Option<String>| {
            text.as_ref().map(|text| Piece::new(format!("--{name}"), text))
        };
        let free = |piece: Piece| {
            Ok(Operand {
                expression: Expression::new(piece.text(), &control)
                    .map_err(|error| piece.locate(error))?,
                piece,
            })
        };
        let extension = option("extend", &options.extend).map(free).transpose()?;
        let parameters =
            option("params", &options.params).as_ref().map_or(Ok(Vec::new()), names_in)?;
        let from_header = input.header.as_ref().map(|header| {
            if header.characteristic.is_zero() {
                RingName::Rationals
            } else {
                RingName::Finite(header.characteristic.clone(), 1)
            }
        });
        let ring = options.ring.as_deref().map(RingName::parse).transpose()?.or(from_header);
        let mut constants: Vec<String> = extension
            .iter()
            .flat_map(|modulus| modulus.expression.names())
            .chain(&parameters)
            .cloned()
            .collect();
        constants.extend(
            matches!(ring, Some(RingName::Finite(_, 2..)))
                .then(|| "a".to_owned())
                .filter(|_| extension.is_none()),
        );
        let declared = option("vars", &options.vars)
            .or(input.header.as_ref().map(|header| header.variables.clone()))
            .as_ref()
            .map(names_in)
            .transpose()?;
        let known: Option<HashSet<&str>> = declared
            .as_ref()
            .map(|declared| declared.iter().chain(&constants).map(String::as_str).collect());
        let operand = |piece: Piece| match &known {
            Some(known) => Ok(Operand {
                expression: Expression::with_names(
                    piece.text(),
                    |name| known.contains(name),
                    &control,
                )
                .map_err(|error| piece.locate(error))?,
                piece,
            }),
            None => free(piece),
        };
        let groups: Vec<Vec<_>> = std::mem::take(&mut input.groups)
            .into_iter()
            .map(|group| group.into_iter().map(operand).collect())
            .collect::<Outcome<_>>()?;
        let mut assigned = Vec::from_iter(
            option("value", &options.value)
                .map(operand)
                .transpose()?
                .map(|value| (String::new(), value)),
        );
        for part in option("at", &options.at).map_or(Ok(Vec::new()), |list| list.members())? {
            let equals = part
                .text()
                .find('=')
                .ok_or_else(|| part.fault("expected a name, `=` and a value"))?;
            let name = names_in(&part.part(0..equals))?
                .into_iter()
                .exactly_one()
                .map_err(|_| part.fault("expected one name before `=`"))?;
            if assigned.iter().any(|(earlier, _)| *earlier == name) {
                return Err(part.fault(&format!("`{name}` has a value already")));
            }
            assigned.push((name, operand(part.part(equals + 1..part.text().len()))?));
        }
        let all = || groups.iter().flatten().chain(assigned.iter().map(|(_, value)| value));
        let mut variables = match &declared {
            Some(declared) => declared
                .iter()
                .filter(|name| options.vars.is_some() || !constants.contains(name))
                .cloned()
                .collect(),
            None => occurring(all(), &constants, &mut input.notes)?,
        };
        let most = options.max_variables.unwrap_or(DEFAULT_VARIABLES);
        if variables.len() > most {
            return Err(Failure::limit(format!(
                "there are {} variables, more than the limit of {most} (see --max-variables)",
                variables.len()
            )));
        }
        let is_numeric = variables.is_empty();
        if is_numeric && !command.is_about_ideals() && command != Command::Lead && !input.is_matrix
        {
            let main = option("var", &options.var).as_ref().map_or(Ok(Vec::new()), names_in)?;
            variables.extend(
                main.into_iter()
                    .chain(spare_names(&["x", "y", "z"]))
                    .find(|name| !constants.contains(name)),
            );
        }
        let order = match &options.order {
            Some(order) => order.parse()?,
            None if command.is_about_ideals() => MonomialOrder::GrevLex,
            None => MonomialOrder::Lex,
        };
        let is_integral = || {
            let integers = PolyRing::new(ZZ, &variables);
            all().filter(|operand| operand.expression.has_division()).all(|operand| {
                integers.as_ref().is_ok_and(|ring| operand.value(ring, &control).is_ok())
            })
        };
        let home = command.entry().home;
        let prefers_integers =
            constants.is_empty() && (home == Home::Z || home == Home::Euclidean && is_numeric);
        let ring = ring.unwrap_or_else(|| {
            if prefers_integers && is_integral() { RingName::Integers } else { RingName::Rationals }
        });
        let clock = Cell::new((Duration::ZERO, Instant::now()));
        Ok(Session {
            command,
            options,
            control,
            ring,
            extension,
            parameters,
            variables,
            order,
            groups,
            is_matrix: input.is_matrix,
            operands_proven: job.operands_proven,
            assigned,
            picture: OnceCell::new(),
            clock,
        })
    }

    /// Does some reading, which does not count as time of the computation.
    pub(crate) fn reading<T>(&self, read: impl FnOnce() -> T) -> T {
        let ((spent, since), paused) = (self.clock.get(), Instant::now());
        let value = read();
        self.clock.set((spent + (paused - since), Instant::now()));
        value
    }

    pub(crate) fn method(&self) -> Method {
        self.options.method.unwrap_or_default()
    }

    pub(crate) fn polynomial_ring<R: Ring>(&self, base: &R) -> Outcome<PolyRing<R>> {
        Ok(PolyRing::with_order(base.clone(), &self.variables, self.order.clone())?)
    }

    /// The values of a group of operands.
    pub(crate) fn group<R: Ring>(&self, ring: &R, group: usize) -> Outcome<Vec<R::Element>> {
        self.reading(|| {
            self.groups[group].iter().map(|operand| operand.value(ring, &self.control)).collect()
        })
    }

    pub(crate) fn polynomials<R: Ring>(&self, base: &R) -> Outcome<Vec<Poly<R>>> {
        self.group(&self.polynomial_ring(base)?, 0)
    }

    /// The variable of `--var`, or else the greatest that occurs.
    pub(crate) fn main_variable<R: Ring>(&self, polynomials: &[Poly<R>]) -> Outcome<usize> {
        let Some(name) = &self.options.var else {
            return Ok(polynomials.iter().flat_map(Poly::variables_used).min().unwrap_or(0));
        };
        Ok(polynomials[0].ring().position(&names_in(&Piece::new("--var", name))?.concat())?)
    }

    /// The operands as polynomials in one variable.
    pub(crate) fn univariate<R: Ring>(&self, base: &R) -> Outcome<Vec<UniPoly<R>>> {
        let polynomials = self.polynomials(base)?;
        let variable = self.main_variable(&polynomials)?;
        self.reading(|| {
            polynomials.iter().map(|f| Ok(f.to_univariate(variable, &self.control)?)).collect()
        })
    }

    /// The operands, which must not hold variables.
    pub(crate) fn constants<R: Ring>(&self, base: &R) -> Outcome<Vec<R::Element>> {
        let constant = |(f, operand): (Poly<R>, &Operand)| {
            f.as_constant().ok_or_else(|| operand.piece.fault("expected a constant"))
        };
        self.polynomials(base)?.into_iter().zip(&self.groups[0]).map(constant).collect()
    }

    /// The matrix, without the right side of a system.
    pub(crate) fn matrix<R: Ring>(&self, ring: &R) -> Outcome<Matrix<R>> {
        let rows = 0..self.groups.len() - usize::from(self.command == Command::Linsolve);
        Ok(Matrix::from_rows(
            ring.clone(),
            rows.map(|row| self.group(ring, row)).collect::<Outcome<_>>()?,
        )?)
    }

    /// Whether a variable occurs in an operand.
    pub(crate) fn has_variables(&self) -> bool {
        self.groups.iter().flatten().any(|operand| {
            operand.expression.names().iter().any(|name| self.variables.contains(name))
        })
    }
}

/// The names that occur, in natural order. One that may be a product is refused or remarked on.
fn occurring<'a>(
    operands: impl Iterator<Item = &'a Operand>,
    constants: &[String],
    notes: &mut Vec<String>,
) -> Outcome<Vec<String>> {
    let found: Vec<_> = operands
        .flat_map(|operand| operand.expression.names().iter().map(move |name| (name, operand)))
        .unique_by(|(name, _)| *name)
        .collect();
    let (all, mut long): (HashSet<&str>, _) = (
        found.iter().map(|(name, _)| *name).chain(constants).map(String::as_str).collect(),
        Vec::new(),
    );
    for (name, operand) in found.iter().filter(|(name, _)| {
        !constants.contains(name) && name.chars().filter(|c| c.is_alphabetic()).count() > 1
    }) {
        if ["nan", "na", "inf", "infinity", "null"].contains(&name.to_lowercase().as_str()) {
            let message =
                format!("`{name}` is no number; if it is a variable, list it with --vars");
            return Err(operand.piece.fault(&message));
        } else if Expression::with_names(
            name,
            |part| part != *name && all.contains(part),
            &Control::current(),
        )
        .is_ok()
        {
            let start = operand.piece.text().find(*name);
            let message = format!(
                "is `{name}` one variable or a product? Write `*`, or list the variables with --vars"
            );
            return Err(operand
                .piece
                .fault_at(start.map_or(0..0, |start| start..start + name.len()), &message));
        }
        long.push(format!("`{name}`"));
    }
    if !long.is_empty() {
        let more = if long.len() > 4 { " and others" } else { "" };
        notes.push(format!(
            "read as one variable each: {}{more}; for a product write `*`, or use --vars",
            long.iter().take(4).join(", ")
        ));
    }
    Ok(found
        .into_iter()
        .map(|(name, _)| name.clone())
        .filter(|name| !constants.contains(name))
        .sorted_by_cached_key(|name| natural_key(name))
        .collect())
}
