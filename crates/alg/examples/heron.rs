//! Finds Heron's formula by eliminating the coordinates of a triangle's apex.

use alg::prelude::*;

fn main() -> alg::Result<()> {
    let ring = PolyRing::new(QQ, ["x", "y", "area", "a", "b", "c"])?;
    let facts = [
        ring.parse("x^2 + y^2 = b^2")?,
        ring.parse("(c - x)^2 + y^2 = a^2")?,
        ring.parse("c*y = 2area")?,
    ];
    let without_coordinates = Ideal::new(&ring, facts)?.eliminate(&[0, 1])?;
    let square = without_coordinates.normal_form(&without_coordinates.ring().parse("16area^2")?)?;
    println!("16 area^2 = {}", square.factor()?);
    Ok(())
}
