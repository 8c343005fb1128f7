//! `mandelcert graph` and `mandelcert sweep`.

use std::{collections::BTreeSet, fs};

use mandelcert_tests::{Workspace, exact};

fn arrows(dot: &str) -> BTreeSet<(&str, &str)> {
    dot.lines().filter_map(|line| line.trim().trim_end_matches(';').split_once(" -> ")).collect()
}

#[test]
fn the_condensed_graph_is_acyclic_and_ends_in_the_sinks() {
    let dot = Workspace::default().ok("mandelcert graph --poly z^3+1.25z+0.025i --level 7");
    assert!(dot.contains("not certified") && dot.contains("gray cells\", fillcolor"));
    let mut left = arrows(&dot);
    let sources = |arrows: &BTreeSet<(&str, &str)>| -> BTreeSet<String> {
        arrows.iter().map(|arrow| arrow.0.to_owned()).collect()
    };
    let all = sources(&left);
    let ends: BTreeSet<_> = left.iter().map(|a| a.1).filter(|to| !all.contains(*to)).collect();
    assert_eq!(ends, BTreeSet::from(["outside", "sink1", "sink2"]));
    while !left.is_empty() {
        let (count, going_on) = (left.len(), sources(&left));
        left.retain(|(_, to)| going_on.contains(*to));
        assert!(left.len() < count, "a cycle is left");
    }
}

#[test]
fn the_whole_graph_has_every_edge() {
    let workspace = Workspace::default();
    // The square of each quadrant of [-1, 1]^2 is enclosed in a half plane, and leaves the square.
    let dot = workspace.ok("mandelcert graph --c 0 --level 1 --whole");
    let of = |from| arrows(&dot).iter().filter(|a| a.0 == from).map(|a| a.1).collect::<Vec<_>>();
    assert_eq!([of("c0"), of("c3")], [["c2", "c3", "exterior"]; 2]);
    assert_eq!([of("c1"), of("c2")], [["c0", "c1", "exterior"]; 2]);
    workspace.fails("mandelcert graph --c -1 --level 10 --whole", 2, "choose a lower --level");
}

#[test]
fn a_bundle_gives_the_graph_of_any_of_its_levels() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert julia --c -1 --level 7 --size 1 -o b");
    let fresh = workspace.ok("mandelcert graph --c -1 --level 6");
    (0..2).for_each(|_| _ = workspace.ok("mandelcert graph b --level 6 -o g.dot"));
    assert_eq!(arrows(&fs::read_to_string(workspace.path("g.dot")).unwrap()), arrows(&fresh));
    workspace.fails("mandelcert graph b --level 8", 2, "the bundle ends at level 7");
    fs::write(workspace.path("mine.dot"), "digraph mine {}").unwrap();
    workspace.fails("mandelcert graph b -o mine.dot", 2, "--force");
}

#[test]
fn a_sweep_is_backed_by_its_bundles() {
    let workspace = Workspace::default();
    let request = "mandelcert sweep --from -1 --to 1 --count 3 --level 7 --terms 200 -o s";
    let table = workspace.ok(request);
    assert_eq!(table, fs::read_to_string(workspace.path("s/area.csv")).unwrap());
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split(',').collect()).collect();
    let column = |k: usize| rows.iter().map(|row| row[k]).collect::<Vec<_>>();
    assert_eq!([column(0), column(5)], [["-1", "0", "1"], ["true", "true", "false"]]);
    assert_eq!(column(6)[1..], ["3.141593", ""]);
    assert!(exact(rows[0][3]) < exact(rows[0][6]));
    for row in &rows {
        let verdict = workspace.verdict(&format!("s/{}", row[8]));
        assert!(verdict["area"]["lower"] == row[3] && verdict["area"]["upper"] == row[4]);
        assert_eq!(verdict["digest"], row[9]);
    }
    assert!(fs::read_to_string(workspace.path("s/area.svg")).unwrap().contains("not certified"));

    assert_eq!(workspace.ok(request), table);
    workspace.fails(&request.replace("level 7", "level 6"), 2, "another sweep");
    workspace.fails("mandelcert sweep --from [0,1] -o t", 2, "is a box");
}
