//! Reading expressions, and evaluating them in any ring. The text becomes `tokens`, the `lexer`
//! gives these their values, the `grammar` puts them in `postfix` order, and only the evaluation of
//! that knows a ring. Long sums take a short cut, through `runs`.

#[doc(hidden)]
#[allow(missing_docs)]
pub mod alphabet;
mod expression;
mod grammar;
mod lexer;
mod patterns;
mod postfix;
mod products;
mod runs;
#[allow(missing_docs)]
mod token;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod tokens;

pub use self::expression::{Expression, Parse};
pub use self::lexer::{MAX_DECIMAL_EXPONENT, spelled};
