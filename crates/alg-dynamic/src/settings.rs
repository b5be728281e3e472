//! What a call is told beside its operands.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::error::{Error, Result};
use crate::method::Method;
use crate::piece::Piece;
use crate::ring::AnyRing;

const DEFAULT_VARIABLES: usize = 4096;
const DEFAULT_DIGITS: usize = 20;

macro_rules! settings {
    ($($setting:ident $name:literal $placeholder:literal $about:literal,)*) => {
        /// An option of a call, such as `--ring` of the command.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!("`", $name, "`")] $setting,)*
        }

        impl Setting {
            /// All of them, in the order of the help.
            pub const ALL: &[Setting] = &[$(Setting::$setting),*];

            /// Its name, as in `factor-content`.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// What stands for its value in the help. A switch has none.
            pub fn placeholder(self) -> Option<&'static str> {
                Some([$($placeholder),*][self as usize]).filter(|text| !text.is_empty())
            }

            /// A line of help.
            pub fn about(self) -> &'static str {
                [$($about),*][self as usize]
            }
        }
    };
}

settings! {
    Ring "ring" "R" "Z, Q, GF(p), GF(p^k), Z/n; R or C for roots, factor and solve",
    Extend "extend" "M" "Adjoin a root of this irreducible polynomial; again for a tower",
    Params "params" "s,t" "Coefficients are rational functions of these",
    Vars "vars" "x,y,z" "The variables, greatest first",
    Order "order" "O" "lex, grlex, grevlex, weighted(1,2), block(1,2) or matrix(1,1;0,-1)",
    Method "method" "M" "A named algorithm; a command's help lists its own",
    Primes "primes" "7,3,5" "The primes that a modular method tries first",
    Certify "certify" "" "Prove the answer, whatever it costs",
    Var "var" "x" "The main variable",
    At "at" "x=2,y=1/3" "eval: the values",
    Value "value" "T" "eigenvectors: the eigenvalue",
    Drop "drop" "x,y" "eliminate: the variables that go",
    Digits "digits" "D" "Significant digits over R and C [default: 20]",
    Basis "basis" "KIND" "groebner: stop Buchberger's algorithm earlier",
    Certificate "certificate" "" "member: give the cofactors; smith: the two matrices",
    FactorContent "factor-content" "" "factor, squarefree: split an integer content into primes",
    Radicals "radicals" "" "roots, eigenvalues, solve: in radicals, to degree 4 and for binomials",
    Primary "primary" "" "decompose: primary components, with their primes",
    Complete "complete" "" "solve: find the components and a real point, whatever it costs",
    Multiplicities "multiplicities" "" "solve: how many times each solution counts",
    Parametrisation "parametrisation" "" "solve: all solutions exactly, by the roots of one polynomial",
}

impl Setting {
    /// Whether every operation takes it.
    pub fn is_general(self) -> bool {
        use Setting::*;
        matches!(self, Ring | Extend | Params | Vars | Order | Method | Primes | Certify)
    }

    /// Whether its value is a list, to which a second use adds.
    pub fn is_list(self) -> bool {
        use Setting::*;
        matches!(self, Extend | Params | Vars | Primes | At | Drop)
    }

    /// The words from which its value is chosen, if it is one of a few.
    pub fn choices(self) -> Vec<&'static str> {
        match self {
            Setting::Method => first_names(Method::NAMES),
            Setting::Basis => first_names(BasisKind::NAMES),
            _ => Vec::new(),
        }
    }

    fn invalid(self, text: &str, expected: &str) -> Error {
        Error::usage(format!("invalid value '{text}' for '--{}': expected {expected}", self.name()))
    }

    fn choose<T: Copy>(self, text: &str, names: &[(T, &[&str])]) -> Result<T> {
        let is_named = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(text));
        match names.iter().find(|(_, names)| is_named(names)) {
            Some(&(choice, _)) => Ok(choice),
            None => {
                Err(self.invalid(text, &format!("one of {}", self.choices().iter().join(", "))))
            }
        }
    }

    fn number<T: std::str::FromStr>(self, text: &str) -> Result<T> {
        text.trim().parse().map_err(|_| self.invalid(text, "a number below 2^64"))
    }
}

fn first_names<T>(names: &[(T, &[&'static str])]) -> Vec<&'static str> {
    names.iter().map(|(_, names)| names[0]).collect()
}

/// How far Buchberger's algorithm goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BasisKind {
    Raw,
    Minimal,
    #[default]
    Reduced,
}

impl BasisKind {
    const NAMES: &[(BasisKind, &[&str])] = &[
        (BasisKind::Raw, &["raw"]),
        (BasisKind::Minimal, &["minimal"]),
        (BasisKind::Reduced, &["reduced"]),
    ];
}

/// The options of a call.
#[derive(Clone, Debug)]
pub struct Settings {
    /// As they were given. Rings and expressions are read during the call, under its control.
    texts: BTreeMap<Setting, String>,
    pub(crate) method: Method,
    pub(crate) primes: Vec<u64>,
    pub(crate) digits: usize,
    pub(crate) basis: BasisKind,
    /// How many steps are kept, if the working is wanted.
    pub(crate) most_steps: Option<usize>,
    pub(crate) most_variables: usize,
    pub(crate) wants_figure: bool,
    pub(crate) unknowns: Vec<String>,
    /// A ring that is built already.
    pub(crate) ring: Option<AnyRing>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            texts: BTreeMap::new(),
            method: Method::Auto,
            primes: Vec::new(),
            digits: DEFAULT_DIGITS,
            basis: BasisKind::Reduced,
            most_steps: None,
            most_variables: DEFAULT_VARIABLES,
            wants_figure: false,
            unknowns: Vec::new(),
            ring: None,
        }
    }
}

impl Settings {
    /// Gives a setting its value, as a user writes it. That of a switch is empty.
    pub fn set(&mut self, setting: Setting, text: &str) -> Result<()> {
        match setting {
            Setting::Method => self.method = setting.choose(text, Method::NAMES)?,
            Setting::Basis => self.basis = setting.choose(text, BasisKind::NAMES)?,
            Setting::Digits => self.digits = setting.number(text)?,
            Setting::Primes => {
                self.primes = text.split(',').map(|prime| setting.number(prime)).try_collect()?;
            }
            _ if setting.placeholder().is_none() && !text.is_empty() => {
                return Err(setting.invalid(text, "none"));
            }
            _ => {}
        }
        self.texts.insert(setting, text.to_owned());
        Ok(())
    }

    /// As [`Self::set`], but a [list](Setting::is_list) grows, and any other setting may not change.
    pub fn add(&mut self, setting: Setting, text: &str) -> Result<()> {
        match self.get(setting) {
            Some(earlier) if setting.is_list() => self.set(setting, &format!("{earlier}, {text}")),
            Some(earlier) if earlier != text => Err(Error::usage(format!(
                "--{} is given twice, as '{earlier}' and as '{text}'",
                setting.name()
            ))),
            _ => self.set(setting, text),
        }
    }

    /// Makes these the variables, and all other names parameters.
    #[doc(hidden)]
    pub fn solve_for(&mut self, unknowns: Vec<String>) {
        self.unknowns = unknowns;
    }

    /// Names the ring by one that is built already.
    #[doc(hidden)]
    pub fn work_over(&mut self, ring: AnyRing) {
        self.ring = Some(ring);
    }

    /// The value of a setting, as it was given.
    pub fn get(&self, setting: Setting) -> Option<&str> {
        self.texts.get(&setting).map(String::as_str)
    }

    /// Has the answer hold the first `most` steps of the working. The automatic choice of a method
    /// is then the textbook's.
    pub fn show_working(&mut self, most: usize) {
        self.most_steps = Some(most);
    }

    /// Refuses operands with more variables than this. The default is 4096.
    pub fn limit_variables(&mut self, most: usize) {
        self.most_variables = most;
    }

    /// Has the answer hold what a picture of it shows.
    #[doc(hidden)]
    pub fn ask_for_figure(&mut self) {
        self.wants_figure = true;
    }

    pub(crate) fn has(&self, setting: Setting) -> bool {
        self.texts.contains_key(&setting)
    }

    pub(crate) fn piece(&self, setting: Setting) -> Option<Piece> {
        self.get(setting).map(|text| Piece::new(format!("--{}", setting.name()), text))
    }

    /// The names that a setting lists, if it is given.
    pub(crate) fn names(&self, setting: Setting) -> Result<Option<Vec<String>>> {
        self.piece(setting).map(|list| list.names()).transpose()
    }
}
