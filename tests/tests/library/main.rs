//! The fast algorithms against the plain ones and against identities. They share one program,
//! since each would compile the same generic code again.

mod control;
mod doubt;
mod factor;
mod gcd;
mod groebner;
mod linalg;
mod poly;
mod rings;
mod solve;
mod stored;
mod text;

use alg::rings::Control;

fn free() -> Control {
    Control::default()
}
