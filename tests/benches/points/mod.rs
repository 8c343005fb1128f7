//! What points, lists and components cost.

use std::fs;

use mandelcert_tests::Workspace;

use super::{MINIBROT, measure};

pub fn points() {
    let workspace = Workspace::default();
    for line in [
        "point 0".to_owned(),
        "point -0.12+0.74i".into(),
        "point -0.75+0.001i --distance".into(),
        "component -2 --period 3000".into(),
        format!("component {MINIBROT}"),
        "component 0.2500000109662268317192+2.29676121e-12i --period 30000".into(),
    ] {
        println!("{line}: {}", measure(&workspace, &format!("mandelcert {line}"), 0));
    }
    for count in [10_000u32, 1_000_000] {
        // The hash of a counter stands in for random doubles.
        let share = |k: u32| {
            let digits = mandelcert_certs::hash(&k.to_le_bytes());
            u64::from_str_radix(&digits[..13], 16).unwrap() as f64 / (1u64 << 52) as f64
        };
        let line =
            |k: u32| format!("{:e} {:e}\n", 2.5 * share(2 * k) - 2.0, 2.4 * share(2 * k + 1) - 1.2);
        fs::write(workspace.path("points"), (0..count).map(line).collect::<String>()).unwrap();
        let proving = measure(&workspace, "mandelcert point --list points -o b --force", 0);
        let checking = measure(&workspace, "mandelcert-check b", 0);
        println!(
            "{count} points: {proving}; checker: {checking}; {}",
            workspace.verdict("b")["points"]
        );
    }
}
