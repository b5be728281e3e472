//! Reading expressions, and evaluating them in any ring. The `lexer` makes tokens of the text, the
//! `grammar` puts these in `postfix` order, and only the evaluation of that knows a ring.

mod expression;
mod grammar;
mod lexer;
mod postfix;

pub use self::expression::{Expression, Parse};
