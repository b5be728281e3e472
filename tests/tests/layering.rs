//! No crate may depend on one above it.

use std::process::Command;

use serde_json::Value;

/// From the bottom up.
const LAYERS: [&str; 10] = [
    "alg-rings",
    "alg-poly",
    "alg-linalg",
    "alg-gcd",
    "alg-factor",
    "alg-groebner",
    "alg-solve",
    "alg",
    "alg-dynamic",
    "alg-cli",
];

fn may_use(user: &str, used: &str) -> bool {
    let layer = |name| {
        LAYERS
            .iter()
            .position(|&layer| layer == name)
            .unwrap_or_else(|| panic!("{name} has no layer"))
    };
    match (user, used) {
        ("alg-groebner", "alg-factor") => false,
        ("alg-dynamic" | "alg-cli", _) => (layer("alg")..layer(user)).contains(&layer(used)),
        _ => layer(used) < layer(user),
    }
}

#[test]
fn dependencies_point_down() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps"])
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let published: Vec<_> = metadata["packages"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|package| package["publish"].is_null())
        .collect();
    assert_eq!(published.len(), LAYERS.len());
    for package in published {
        let user = package["name"].as_str().unwrap();
        for used in package["dependencies"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|dependency| dependency["path"].is_string())
        {
            assert!(may_use(user, used["name"].as_str().unwrap()), "{user} uses {}", used["name"]);
        }
    }
}
