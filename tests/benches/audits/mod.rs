//! What an audit of a table costs beside `escape-time`, and what the other formulas cost.

use std::fs;

use mandelcert_tests::Workspace;

use super::{MINIBROT, measure};

pub fn audits() {
    for (view, size) in [
        ("--view '-0.5 @ 3'".to_owned(), "1280x720"),
        ("--view '-0.7436+0.1318i @ 0.002' --iterations 5000".to_owned(), "640x360"),
        (format!("--view '{MINIBROT} @ 1e-13' --iterations 20000"), "160x90"),
        ("--view 'i @ 1e-400' --iterations 5000".to_owned(), "640x360"),
        (
            "--formula burning-ship --view '-1.76-0.03i @ 0.1' --iterations 200".to_owned(),
            "640x360",
        ),
    ] {
        let workspace = Workspace::default();
        let least = |line: String| {
            let run = || measure(&workspace, &format!("mandelcert {line} --force"), 0).time;
            run().min(run()).min(run())
        };
        let alone = least(format!("escape-time {view} --size {size} -o b"));
        workspace.ok("mandelcert export b -o right.csv");
        let right = fs::read_to_string(workspace.path("right.csv")).unwrap();
        print!(
            "{view}, {size}: {alone:.2} s. An audit takes so many times that, with a share of wrong counts:"
        );
        for every in [usize::MAX, 20, 4, 1] {
            let mut counted = 0;
            let mut spoil = |count: &str| {
                counted += 1;
                let more = if counted % every == 0 { 2 + counted as i32 % 7 } else { 0 };
                (count.parse::<i32>().unwrap() + more).to_string()
            };
            let line =
                |line: &str| line.split(',').map(&mut spoil).collect::<Vec<_>>().join(",") + "\n";
            fs::write(workspace.path("t.csv"), right.lines().map(line).collect::<String>())
                .unwrap();
            print!(" {:.2} ({} %)", least(format!("audit t.csv {view} -o a")) / alone, 100 / every);
        }
        println!();
    }
    for flags in [
        "--formula tricorn --view '-2 @ 1e-25'",
        "--formula tricorn --view '-2 @ 1e-50'",
        "--formula tricorn --view '-2 @ 1e-100'",
    ] {
        let line = format!("mandelcert escape-time {flags} --size 640x360 -o b");
        println!("{flags}, 640x360: {}", measure(&Workspace::default(), &line, 0));
    }
}
