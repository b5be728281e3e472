//! From entries and settings to a call: its ring, its expressions, its variables and their order.

use std::cell::{Cell, RefCell};

use alg::prelude::*;

use crate::call::Call;
use crate::error::{Error, Result};
use crate::expressions::{Names, Parser};
use crate::implied::{self, LetterI};
use crate::input::Groups;
use crate::operand::Operand;
use crate::read::cells::Cells;
use crate::read::declarations::Declarations;
use crate::reconcile::{self, Reconciler};
use crate::ring::{AnyRing, Backend, Choice, Numbers, Recipe, RingName, Root};
use crate::settings::{Setting, Settings};
use crate::signature::{Home, Naming, Parameters, Signature, Subject};
use crate::value::Value;
use crate::variables::{occurring, spare_names};

/// All that a call is given but its entries. The lines of a table share it.
pub(crate) struct Preparation<'a> {
    signature: &'a Signature,
    operands: &'a [Value],
    settings: &'a Settings,
    control: &'a Control,
    /// As far as it is named. The expressions may add to it.
    ring: Option<AnyRing>,
    recipe: Option<Recipe>,
    listed: Vec<String>,
    are_all_listed: bool,
    has_short_form: bool,
    order: MonomialOrder,
}

/// The expressions of a call.
struct Parsed {
    groups: Vec<Cells<Operand>>,
    assignments: Vec<(String, Operand)>,
    value: Option<Operand>,
}

impl Parsed {
    fn all(&self) -> Vec<&Operand> {
        let assigned = self.assignments.iter().map(|(_, value)| value);
        self.groups.iter().flat_map(Cells::others).chain(&self.value).chain(assigned).collect()
    }
}

impl<'a> Preparation<'a> {
    pub(crate) fn new(
        signature: &'a Signature,
        operands: &'a [Value],
        settings: &'a Settings,
        declared: &Declarations,
        control: &'a Control,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let mut reconciler = Reconciler { settings, declared, notes };
        let recipe = reconciler.recipe()?;
        let ring = match &recipe {
            Some(recipe) => Some(AnyRing::build(recipe, control)?),
            None if settings.ring.is_some() => settings.ring.clone(),
            None => reconcile::inherited_ring(operands)?,
        };
        if let (Some(declared), Some(given)) = (&ring, &settings.ring)
            && declared != given
        {
            return Err(Error::input(format!(
                "an operand declares the ring {declared}, but the call is over {given}"
            )));
        }
        let (listed, are_all_listed) =
            reconciler.variables(ring.as_ref().map_or(&[], AnyRing::constants))?;
        let order = reconciler.order(signature.subject)?;
        let has_short_form = declared.has_short_form;
        Ok(Preparation {
            signature,
            operands,
            settings,
            control,
            ring,
            recipe,
            listed,
            are_all_listed,
            has_short_form,
            order,
        })
    }

    pub(crate) fn call(&self, groups: Groups, is_matrix: bool) -> Result<Call<'a>> {
        let mut notes = Vec::new();
        let letter = self.letter_i(is_matrix)?;
        let mut parsed = self.parse(groups, letter, &mut notes)?;
        let roots = implied::roots(&parsed.all(), self.constants(), letter, &mut notes);
        let (mut variables, mut parameters) = self.unknowns(&parsed.all(), &roots, &mut notes)?;
        let is_fraction = |operand: &&Operand| self.is_fraction(operand, &variables);
        let is_lone_fraction = self.signature.home == Home::Fraction && parsed.all().len() == 1;
        let has_fractions = is_lone_fraction || parsed.all().iter().any(is_fraction);
        parameters.extend(self.take_parameters(
            &mut variables,
            &parsed,
            has_fractions,
            &mut notes,
        )?);
        let is_numeric = variables.is_empty();
        let ring = match self.ring.as_ref().map(AnyRing::backend) {
            Some(Backend::Numbers(_)) if !roots.is_empty() => {
                let operands = parsed.groups.iter_mut().flat_map(Cells::others_mut);
                implied::rationalise(operands, &roots, &variables, self.control)?;
                self.ring(&parsed.all(), Vec::new(), parameters, &variables)?
            }
            None if has_fractions
                && roots.is_empty()
                && parameters.is_empty()
                && self.keeps_integers(&parsed) =>
            {
                AnyRing::plain(Backend::Integers)
            }
            _ => self.ring(&parsed.all(), roots, parameters, &variables)?,
        };
        if is_numeric && self.signature.subject == Subject::Polynomials && !is_matrix {
            let main = self.settings.names(Setting::Var)?.unwrap_or_default();
            let mut candidates = main.into_iter().chain(spare_names(&["x", "y", "z"]));
            variables.extend(candidates.find(|name| !ring.constants().contains(name)));
        }
        for Choice { root, value } in &ring.description().choices {
            notes.push(format!("{root} is taken to be {value}"));
        }
        Ok(Call {
            signature: self.signature,
            settings: self.settings,
            control: self.control,
            ring,
            variables,
            order: self.order.clone(),
            groups: parsed.groups,
            is_matrix,
            has_fractions,
            assignments: parsed.assignments,
            value: parsed.value,
            reading: Cell::default(),
            notes: RefCell::new(notes),
        })
    }

    fn constants(&self) -> &[String] {
        self.ring.as_ref().map_or(&[], AnyRing::constants)
    }

    fn has_characteristic(&self) -> bool {
        self.ring.as_ref().is_some_and(|ring| !ring.characteristic().is_zero())
    }

    fn letter_i(&self, is_matrix: bool) -> Result<LetterI> {
        let mut named = [&self.listed[..], &self.settings.unknowns].concat();
        for setting in [Setting::Var, Setting::Drop] {
            named.extend(self.settings.names(setting)?.unwrap_or_default());
        }
        let is_assigned =
            self.settings.get(Setting::At).is_some_and(|list| list.replace(' ', "").contains("I="));
        let is_inherited = self
            .operands
            .iter()
            .flat_map(|value| &value.rings)
            .any(|ring| ring.description().roots.contains(&Root::Imaginary));
        let needs_unknown =
            self.signature.subject == Subject::Ideals || self.signature.naming == Naming::Label;
        Ok(match self.ring.as_ref().map(AnyRing::backend) {
            _ if is_assigned || named.iter().any(|name| name == "I") => LetterI::Variable,
            Some(Backend::Numbers(Numbers::Complex)) => LetterI::ImaginaryUnit,
            Some(Backend::Integers | Backend::Numbers(_)) => LetterI::Variable,
            _ if self.has_characteristic() => LetterI::Variable,
            _ if is_inherited || self.are_all_listed => LetterI::ImaginaryUnit,
            _ if needs_unknown && !is_matrix => LetterI::UndecidedUnknown,
            _ => LetterI::Undecided,
        })
    }

    fn parse(&self, groups: Groups, letter: LetterI, notes: &mut Vec<String>) -> Result<Parsed> {
        let unit = (letter == LetterI::ImaginaryUnit).then(|| "I".to_owned());
        let declared = self.listed.iter().chain(self.constants()).cloned().chain(unit).collect();
        let names = match (self.are_all_listed, self.has_short_form) {
            (true, true) => Names::Short(declared),
            (true, false) => Names::Closed(declared),
            (false, _) => Names::Open(declared),
        };
        let Preparation { signature, operands, control, .. } = *self;
        let mut parser =
            Parser { signature, names, operands, ring: self.ring.as_ref(), control, notes };
        Ok(Parsed {
            groups: parser.groups(groups)?,
            value: self
                .settings
                .piece(Setting::Value)
                .map(|piece| parser.written(piece))
                .transpose()?,
            assignments: parser.assignments(self.settings.piece(Setting::At))?,
        })
    }

    /// The variables, and the names that are parameters since they are not among the unknowns.
    fn unknowns(
        &self,
        operands: &[&Operand],
        roots: &[Root],
        notes: &mut Vec<String>,
    ) -> Result<(Vec<String>, Vec<String>)> {
        let mut variables = self.listed.clone();
        if !self.are_all_listed {
            let roots = Vec::from_iter(roots.iter().map(Root::to_string));
            let taken = [&variables, self.constants(), &roots].concat();
            variables.extend(occurring(operands, &taken, notes)?);
        }
        let most = self.settings.most_variables;
        if variables.len() > most {
            return Err(Error::limit(format!(
                "there are {} variables, more than the limit of {most} (see --max-variables)",
                variables.len()
            )));
        }
        let unknowns = &self.settings.unknowns;
        if unknowns.is_empty() {
            return Ok((variables, Vec::new()));
        }
        variables.retain(|name| {
            !unknowns.contains(name)
                && operands.iter().any(|operand| operand.names().contains(name))
        });
        if !variables.is_empty() {
            notes.push(format!(
                "read as parameters, since they are not among the unknowns: {}",
                variables.join(", ")
            ));
        }
        Ok((unknowns.clone(), variables))
    }

    fn is_fraction(&self, operand: &Operand, variables: &[String]) -> bool {
        match self.ring.as_ref().map(AnyRing::backend) {
            Some(Backend::Residues(_)) => false,
            Some(Backend::Integers) => operand.is_fraction(&ZZ, variables, self.control),
            Some(Backend::Prime(field)) => operand.is_fraction(field, variables, self.control),
            Some(Backend::Finite(field)) => operand.is_fraction(field, variables, self.control),
            Some(Backend::Infinite(field)) => operand.is_fraction(field, variables, self.control),
            _ => operand.is_fraction(&QQ, variables, self.control),
        }
    }

    /// Removes the variables that the operation needs in its field of coefficients.
    fn take_parameters(
        &self,
        variables: &mut Vec<String>,
        parsed: &Parsed,
        has_fractions: bool,
        notes: &mut Vec<String>,
    ) -> Result<Vec<String>> {
        let allows_parameters = match self.ring.as_ref().map(AnyRing::backend) {
            Some(Backend::Integers | Backend::Residues(_) | Backend::Numbers(_)) => false,
            _ => self.ring.as_ref().is_none_or(|ring| ring.characteristic().to_u64().is_some()),
        };
        let is_wanted = match self.signature.parameters {
            Parameters::None => false,
            Parameters::OfFractions => has_fractions,
            Parameters::AllButMain | Parameters::All => true,
        };
        if !allows_parameters || !is_wanted {
            return Ok(Vec::new());
        }
        let operands = parsed.all();
        let occurs = |name: &&String| operands.iter().any(|operand| operand.names().contains(name));
        let mut parameters = Vec::from_iter(variables.iter().filter(occurs).cloned());
        if self.signature.parameters == Parameters::AllButMain {
            let named = self.settings.names(Setting::Var)?.map(|names| names.concat());
            let main = named.clone().or_else(|| parameters.first().cloned()).unwrap_or_default();
            parameters.retain(|name| *name != main);
            if named.is_none() && !parameters.is_empty() {
                let others = parameters.join(", ");
                notes.push(format!("the variable is {main}, with {others} among the coefficients; --var names another"));
            }
        }
        variables.retain(|name| !parameters.contains(name));
        Ok(parameters)
    }

    /// Whether the numbers of a fraction go above and below its line.
    fn keeps_integers(&self, parsed: &Parsed) -> bool {
        matches!(self.signature.home, Home::Z | Home::Fraction)
            && implied::residues(&parsed.all()).is_none()
    }

    /// The named ring with what the expressions add to it, or else the operation's own.
    fn ring(
        &self,
        operands: &[&Operand],
        roots: Vec<Root>,
        parameters: Vec<String>,
        variables: &[String],
    ) -> Result<AnyRing> {
        let is_named = self.settings.has(Setting::Ring);
        let residues =
            implied::residues(operands).filter(|_| !is_named && !self.has_characteristic());
        let is_held = |root: &Root| {
            self.recipe.is_some() && self.ring.as_ref().is_some_and(|ring| ring.holds(root))
        };
        if roots.iter().all(is_held) && parameters.is_empty() && residues.is_none() {
            return Ok(self.ring.clone().unwrap_or_else(|| self.home(operands, variables)));
        }
        let mut recipe = match (&self.recipe, &self.ring) {
            (Some(recipe), _) => recipe.clone(),
            (None, Some(ring)) => reconcile::recipe_of(ring)?,
            (None, None) => Recipe::named(RingName::Rationals),
        };
        recipe.name = residues.unwrap_or(recipe.name);
        recipe.parameters.extend(parameters);
        recipe.roots.extend(roots);
        AnyRing::build(&recipe, self.control)
    }

    fn home(&self, operands: &[&Operand], variables: &[String]) -> AnyRing {
        let is_integral =
            || operands.iter().all(|operand| operand.is_integral(variables, self.control));
        let is_over_integers = match self.signature.home {
            Home::Q => false,
            Home::Fraction if operands.len() == 1 => true,
            Home::Z | Home::Fraction => is_integral(),
            Home::Euclidean => variables.is_empty() && is_integral(),
        };
        AnyRing::plain(if is_over_integers { Backend::Integers } else { Backend::Rationals })
    }
}
