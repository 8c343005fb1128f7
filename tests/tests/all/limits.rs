//! Each limit passes at N and is declined at N + 1, and a bundle cannot work past what it declares.

use mandelcert_check::{
    Kind, Limit, Options,
    internal::{declared_memory, default_limit},
};
use std::{fs, slice::from_ref};

use mandelcert::internal::{DISC, encode};
use mandelcert_certs::{
    File, Rect, Role, Subject, Tile, Witness, component::Component, witness::Cell,
};
use mandelcert_tests::{Forgery, Workspace};

use crate::{
    forgeries::{
        cell_graph,
        component::{self, cardioid, disc},
        exterior_disc::{self, tile_at},
    },
    vectors::{named, valid},
};

#[track_caller]
fn declined(forgery: &Forgery, options: &Options, limit: Limit) {
    let why = forgery.check_with(options).unwrap_err();
    assert!(
        why.kind == Kind::Declined && why.message.ends_with(&format!("the limit on {limit}")),
        "{why}"
    );
}

#[track_caller]
fn needs_exactly(forgery: &Forgery, limit: Limit, needed: u64) {
    forgery.check_with(&Options::default().limit(limit, needed)).unwrap();
    declined(forgery, &Options::default().limit(limit, needed - 1), limit);
}

#[test]
fn each_limit_is_exact() {
    let basilica = Component { order: 5, precision: 180, ..disc(2, "-1", "0", 40) };
    let components = component::bundle(&[&[basilica]]);
    needs_exactly(&components, Limit::Period, 2);
    needs_exactly(&components, Limit::Order, 5);
    needs_exactly(&components, Limit::Precision, 180);
    needs_exactly(
        &components,
        Limit::Steps,
        components.manifest.files[0].steps + components.contents[0].len() as u64,
    );
    let exterior = exterior_disc::bundle(&[&[(tile_at(9, "1", "1"), DISC)]]);
    needs_exactly(&exterior, Limit::Depth, 9);
    needs_exactly(&exterior, Limit::Precision, 48);
    needs_exactly(&named("cubic"), Limit::Degree, 3);
    needs_exactly(&named("picture"), Limit::Pixels, 12 * 8);
    needs_exactly(&named("point-inside"), Limit::Period, 3);
    needs_exactly(&named("point-inside"), Limit::Tiles, 1);
    declined(&named("julia"), &Options::default().limit(Limit::Depth, 4), Limit::Depth);
    declined(&named("picture"), &Options::default().limit(Limit::Depth, 3), Limit::Depth);

    let row = (0..1 << 16).map(|x| (Tile { level: 20, x, y: (1 << 20) - 1 }, DISC));
    let mut large = exterior_disc::bundle(&[&row.collect::<Vec<_>>()]);
    large.manifest.files[0].steps = 1 << 30;
    needs_exactly(&large, Limit::PartSize, large.contents[0].len() as u64);
    declined(&exterior, &Options::default().limit(Limit::PartSize, 1000), Limit::PartSize);
}

#[test]
fn tiles_and_pixels_count_toward_their_limits() {
    let (workspace, picture) = (Workspace::default(), named("picture"));
    named("point-inside").write(&workspace.path("point"));
    workspace.ok("mandelcert-check point --limit tiles=1");
    workspace.fails("mandelcert-check point --limit tiles=0", 3, "of level 0: interior-disc: past");
    picture.write(&workspace.path("picture"));
    let steps: u64 = picture.manifest.files.iter().map(|file| file.steps + file.size).sum();
    let within = |pixels: u64| format!("mandelcert-check picture --limit steps={}", steps + pixels);
    workspace.ok(&within(8 * 12 * 8));
    workspace.fails(&within(8 * 12 * 8 - 1), 3, "past the limit on steps");
}

#[test]
fn the_default_limits_are_those_of_the_spec() {
    let spec = include_str!("../../../spec/format.md");
    let limits = <Limit as clap::ValueEnum>::value_variants();
    let table = spec.split("## Limits").nth(1).unwrap().split("###").next().unwrap();
    assert_eq!(table.lines().filter(|line| line.starts_with("| `")).count(), limits.len());
    for &limit in limits {
        let row = spec.lines().find_map(|line| {
            line.strip_prefix(&format!("| `{limit}` | "))
                .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        });
        let stated = row.unwrap().split(' ').next().unwrap();
        let most = stated
            .strip_prefix("2^")
            .map_or_else(|| stated.parse().unwrap(), |k| 1u64 << k.parse::<u32>().unwrap());
        assert_eq!(default_limit(limit), most, "{limit}");
    }
}

#[test]
fn tiny_bundles_that_ask_for_the_world_are_declined() {
    let options = Options::default();
    let of = |witness| component::bundle(&[&[witness]]);
    declined(&of(Component { period: u32::MAX - 1, ..cardioid() }), &options, Limit::Period);
    declined(&of(Component { order: u32::MAX, ..cardioid() }), &options, Limit::Order);
    declined(&of(Component { precision: 60 << 26, ..cardioid() }), &options, Limit::Precision);
    let precise = (tile_at(4, "1", "1"), Witness::ExteriorDisc { precision: u32::MAX });
    declined(&exterior_disc::bundle(&[&[precise]]), &options, Limit::Precision);
    let mut vast = named("picture");
    vast.manifest.region.as_mut().unwrap().size = Some([u32::MAX; 2]);
    declined(&vast, &options, Limit::Pixels);
    vast.manifest.region.as_mut().unwrap().size = Some([(1 << 16) + 16, 1]);
    declined(&vast, &options, Limit::Pixels);
    let mut steep = named("julia");
    let Subject::Julia(julia) = &mut steep.manifest.subject else { panic!("not a Julia set") };
    julia.coefficients.resize(1000, Rect::point(1, 0));
    declined(&steep, &options, Limit::Degree);
    let mut endless = component::bundle(&[&[cardioid()], &[disc(2, "-1", "0", 40)]]);
    endless.manifest.files.iter_mut().for_each(|file| file.steps = 1 << 63);
    declined(&endless, &options, Limit::Steps);
}

/// The first witness of each bundle is false, so to decline it the checker must not have begun.
#[test]
fn a_late_witness_is_declined_before_any_work() {
    let options = Options::default();
    let wrong = disc(5, "0.1", "0.1", 40);
    let long = Component { period: 1 << 25, ..cardioid() };
    component::bundle(&[from_ref(&wrong)]).rejected("exactly one centre");
    declined(&component::bundle(&[&[wrong.clone(), long.clone()]]), &options, Limit::Period);
    declined(&component::bundle(&[&[wrong], &[long]]), &options, Limit::Period);

    let wrong = (tile_at(4, "0", "0"), Witness::ExteriorDisc { precision: 32 });
    let deep = (tile_at(41, "1", "1"), DISC);
    let precise = (tile_at(4, "1", "1"), Witness::ExteriorDisc { precision: 1 << 17 });
    for role in [Role::Exterior, Role::Tiles] {
        let first = Forgery::new(Subject::Mandelbrot, None).with_leaves(role, from_ref(&wrong));
        first.rejected("exterior-disc");
        for (late, limit) in [(&deep, Limit::Depth), (&precise, Limit::Precision)] {
            declined(&first.clone().with_leaves(role, from_ref(late)), &options, limit);
            let both = [wrong.clone(), late.clone()];
            declined(
                &Forgery::new(Subject::Mandelbrot, None).with_leaves(role, &both),
                &options,
                limit,
            );
        }
        let two = first.with_leaves(role, &[(tile_at(4, "1", "1"), DISC)]);
        let kind = two.check_with(&options.clone().limit(Limit::Tiles, 1)).unwrap_err().kind;
        assert_eq!(kind == Kind::Declined, role == Role::Tiles);
    }

    let cell = (Tile { level: 41, x: 0, y: 0 }, Cell::Outside { rank: 0 });
    declined(&named("julia").with_leaves(Role::Cells, &[cell]), &options, Limit::Depth);
}

/// So that memory stays flat, only 4 MiB of parts are read ahead.
#[test]
fn a_part_that_is_not_read_ahead_is_still_within_the_limits() {
    let of = |leaves: &[(Tile, Witness)], size: usize| {
        let mut tree = encode::tree(leaves);
        tree.bits.resize(size, 0);
        exterior_disc::bundle(&[&[(tile_at(4, "-1.9", "1"), DISC)]])
            .with_part(Role::Exterior, &tree)
    };
    let leaves = [(tile_at(4, "0", "0"), DISC), (tile_at(41, "1", "1"), DISC)];
    let options = Options::default().limit(Limit::Depth, 39);
    for size in [1 << 21, 1 << 22] {
        let mut forgery = of(&leaves, size);
        declined(&forgery, &options, Limit::Depth);
        forgery.manifest.files[0].steps = 0;
        let kind = forgery.check_with(&options).unwrap_err().kind;
        assert_eq!(kind == Kind::Declined, size == 1 << 21);
    }
}

#[test]
fn a_part_cannot_take_one_step_more_than_it_declares() {
    for (name, honest) in valid() {
        assert!(honest.check().is_ok(), "{name}");
        for (index, file) in honest.manifest.files.iter().enumerate() {
            // An empty list of cycles, or of a rational map's boundary points, takes no step.
            let is_free = file.steps == 0 && matches!(file.role, Role::Cycles | Role::Boundary);
            if !is_free
                && !matches!(file.role, Role::Image | Role::Audited | Role::Table | Role::Mask)
            {
                let mut short = honest.clone();
                short.manifest.files[index].steps -= 1;
                short.rejected("it is not proved within the declared steps");
            }
        }
    }
}

#[test]
fn long_work_is_announced_and_flags_move_limits() {
    let workspace = Workspace::default();
    let mut slow = component::bundle(&[&[cardioid()]]);
    slow.write(&workspace.path("quick"));
    assert_eq!(workspace.run("mandelcert-check quick").err, "");
    slow.manifest.files[0].steps = 1 << 30;
    slow.write(&workspace.path("longer"));
    assert!(workspace.run("mandelcert-check longer").err.contains("about 8 s of one core"));
    slow.manifest.files[0].steps = 1 << 40;
    slow.write(&workspace.path("slow"));
    assert!(workspace.run("mandelcert-check slow").err.contains("about 137 min of one core"));
    // One part may hold all the work, so a shard is not just its share of the total.
    let said = |flags: &str| workspace.run(&format!("mandelcert-check slow {flags}")).err;
    assert!(said("--shard 1/4096").contains("about 137 min"));
    assert!(!said("--shard 2/2").contains("note:"));
    assert!(workspace.ok("mandelcert info slow").contains("about 2 hours of one core"));
    workspace.fails("mandelcert-check quick --limit order=1", 3, "which --limit order=N raises");
    workspace.fails("mandelcert-check quick --limit patience=1", 2, "patience");
}

#[test]
fn long_hashing_is_announced() {
    let workspace = Workspace::default();
    let mut manifest = component::bundle(&[&[cardioid()][..]; 9]).manifest;
    manifest.files.iter_mut().for_each(|file| file.size = 1 << 27);
    fs::write(workspace.path("manifest.json"), serde_json::to_vec(&manifest).unwrap()).unwrap();
    assert!(
        workspace.run("mandelcert-check . --hashes-only").err.contains("about 9 s of one core")
    );
}

/// Each cell ends a long chain of splits, which takes 16 times its bytes in memory.
#[cfg(target_os = "linux")]
#[test]
fn a_tree_that_does_not_fit_in_memory_is_declined() {
    let cell = |k: u64| Tile { level: 40, x: (k % 512) << 31, y: (k / 512) << 31 };
    let cells: Vec<_> = (0..1 << 18).map(|k| (cell(k), Cell::Outside { rank: 0 })).collect();
    let forgery = cell_graph::with_cells(cell_graph::subject("z^2"), &cells);
    declined_in_100_mb(&forgery, "", "the tree does not fit in memory");
    declined_in_100_mb(&forgery, "--limit memory=50000000", "past the limit on memory");
}

#[cfg(target_os = "linux")]
#[track_caller]
fn declined_in_100_mb(forgery: &Forgery, flags: &str, message: &str) {
    let workspace = Workspace::default();
    forgery.write(&workspace.path("b"));
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("ulimit -v 97000 && exec \"$0\" \"$1\" --threads 1 {flags}")]);
    let run = mandelcert_tests::Run::of(
        shell.arg(Workspace::program("mandelcert-check")).arg(workspace.path("b")),
    );
    assert!(run.code == 3 && run.out.contains(message), "{run:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn whatever_does_not_fit_in_memory_is_declined() {
    let no_room = "does not fit in memory";
    // Two million seeds of one bit each.
    let seed = |k: u64| (Tile { level: 11, x: k % 2048, y: 1024 + k / 2048 }, Witness::ClosedCurve);
    let seeds: Vec<_> = (0..1 << 21).map(seed).collect();
    let mut tiles = Forgery::new(Subject::Mandelbrot, None).with_leaves(Role::Tiles, &seeds);
    tiles.manifest.files[0].steps = 1 << 40;
    declined_in_100_mb(&tiles, "", no_room);
    declined_in_100_mb(&tiles, "--limit memory=100000000", "past the limit on memory");

    let file = Forgery::new(Subject::Mandelbrot, None).with_bytes(Role::Exterior, vec![0; 1 << 26]);
    declined_in_100_mb(&file, "", no_room);

    let mut table = named("times-plain");
    table.manifest.region.as_mut().unwrap().size = Some([1 << 14; 2]);
    declined_in_100_mb(&table, "", no_room);
}

#[test]
fn memory_is_judged_from_the_manifest() {
    for (name, forgery) in valid() {
        let needed = declared_memory(&forgery.manifest, default_limit(Limit::Tiles));
        needs_exactly(&forgery, Limit::Memory, needed);
        let mut vast = forgery;
        let held = |role| [Role::Cells, Role::Tiles].contains(&role);
        let Some(file) = vast.manifest.files.iter().find(|file| held(file.role)).cloned() else {
            continue;
        };
        // None of these files exists, so they cannot have been read.
        for k in 0..65 {
            let (path, size) = (format!("absent-{k}"), 1 << 27);
            vast.manifest.files.push(File { path, size, ..file.clone() });
        }
        let workspace = Workspace::default();
        vast.write(&workspace.path("b"));
        // The limit on tiles keeps them within the default limit on memory.
        if file.role == Role::Tiles {
            assert!(workspace.ok("mandelcert-check b --list").contains("absent-0"), "{name}");
        }
        workspace.fails("mandelcert-check b --limit tiles=2^40", 3, "past the limit on memory");
    }
}

/// A leaf in the cardioid is never clear of it, so it is split as far as the sum ever goes.
#[test]
fn the_sum_of_tiles_is_paid_for() {
    let leaf = (tile_at(8, "0", "0"), Witness::BoxReturn { precision: 16, from: 20, to: 21 });
    let mut forgery = Forgery::new(Subject::Mandelbrot, None).with_leaves(Role::Tiles, &[leaf]);
    forgery = forgery.claiming_area(Some("1.3744467859"), None);
    forgery.manifest.files[0].steps = 2048 + 3 * (8 + 21) + 1024 * (8 + 1 + 4 + 16 + 64);
    forgery.check().unwrap();
    forgery.manifest.files[0].steps -= 1;
    forgery.rejected("added-0.bin: it is not proved within the declared steps");
}
