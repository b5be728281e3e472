#![doc = include_str!("../README.md")]

mod answer;
mod call;
mod error;
mod expressions;
mod found;
mod implied;
mod input;
mod item;
mod method;
mod numbers;
mod operand;
mod operation;
mod operations;
mod piece;
mod polynomials;
mod prepare;
mod read;
mod reconcile;
mod render;
mod ring;
mod routines;
mod settings;
mod signature;
mod value;
mod variables;

pub use alg::rings::Control;

pub use self::answer::Answer;
pub use self::error::{Error, ErrorKind, Result};
#[doc(hidden)]
pub use self::found::Figure;
pub use self::item::Kind;
pub use self::operation::Operation;
#[doc(hidden)]
pub use self::piece::split_outside_brackets;
#[doc(hidden)]
pub use self::polynomials::{AnyPolyRing, Operator};
pub use self::render::Format;
pub use self::ring::AnyRing;
#[doc(hidden)]
pub use self::ring::RingParts;
pub use self::settings::{Setting, Settings};
pub use self::value::Value;
