//! Any text is refused, or gives a value that prints and reads back.
#![no_main]

use alg::poly::Expression;
use alg::prelude::*;
use alg::rings::Limits;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut limits = Limits::default();
    (limits.integer_bits, limits.terms) = (1 << 10, 1 << 8);
    let control = Control::default().with_limits(limits);
    if let Ok(order) = text.parse::<MonomialOrder>() {
        assert_eq!(order.to_string().parse(), Ok(order));
    }
    let Ok(expression) = Expression::new(text, &control) else { return };
    let Ok(ring) = PolyRing::new(QQ, expression.names()) else { return };
    if let Ok(f) = expression.evaluate(&ring, &control) {
        assert_eq!(ring.parse(&f.to_string()), Ok(f));
    }
});
