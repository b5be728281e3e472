//! Inverse kinematics: how must an arm of lengths 3 and 2 bend to reach the point (4, 1)?

use alg::prelude::*;

fn main() -> alg::Result<()> {
    // The cosine and the sine of the angle of each segment.
    let ring = PolyRing::new(QQ, ["c1", "s1", "c2", "s2"])?;
    let equations = ["3c1 + 2c2 = 4", "3s1 + 2s2 = 1", "c1^2 + s1^2 = 1", "c2^2 + s2^2 = 1"];
    let ideal = Ideal::new(
        &ring,
        equations.iter().map(|text| ring.parse(text)).collect::<alg::Result<Vec<_>>>()?,
    )?;
    if let SolutionSet::Finite(poses) = solve_real(&ideal, 12)? {
        for pose in poses {
            let degrees =
                |k: usize| pose[k + 1].to_f64()[0].atan2(pose[k].to_f64()[0]).to_degrees();
            println!("upper arm at {:7.3}°, forearm at {:7.3}°", degrees(0), degrees(2));
        }
    }
    Ok(())
}
