//! The test vectors of `spec/vectors`, and the bundles that each released format wrote.
//!
//! `MANDELCERT_REFRESH=1` writes the vectors again, where otherwise a stale one fails.

mod recorded;

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use mandelcert::internal::{DISC, ESCAPE};
use mandelcert_certs::{
    Julia, Rect, Role, Subject, Tile, Witness, component::Component, witness::Cell,
};
use mandelcert_check::{Options, check};
use mandelcert_tests::{
    Forgery, Workspace, exact, refreshing, repository,
    vectors::{ALL, unpacked},
};
use serde_json::{Value, json};

use crate::forgeries::{
    basin, box_return, cell_graph, closed_curve,
    component::{self, cardioid, disc},
    connected, cycle, escape_times,
    exterior_disc::{self, tile_at},
    hit, interior_disc, perturbation, petals, pictures, plain_orbit, points, sample, tiles,
};

const VALID: [(&str, &str); 44] = [
    ("area", "area --lower 1.47 --upper 3"),
    ("cover", "area --upper 1.9 --exterior cover"),
    ("boundary", "mandelbrot --view '-0.6 @ 3' --size 6x4 --boundary"),
    ("boundary-cubic", "julia --poly z^3+0.2z+0.1i --level 5 --size 4x4 --boundary"),
    ("sampled", "area --lower 1.47 --sampled-upper 1.6"),
    ("hits", "area --sampled-lower 1.5"),
    ("tiles", "area --method tiles --level 8 --julia-level 9"),
    ("julia", "julia --c -1 --level 7 --size 16x16"),
    ("disc", "julia --c 0 --level 5 --size 4x4"),
    ("cubic", "julia --poly z^3+0.2z+0.1i --level 5 --size 8x8"),
    ("picture", "mandelbrot --view '-0.2+0.6i @ 0.9' --size 12x8"),
    ("boxes", "mandelbrot --view '-0.5 @ 3' --size 16x16 --method boxes"),
    ("cells", "mandelbrot --view '-0.12+0.74i @ 0.01' --size 2x2 --method cells"),
    ("point-inside", "point -0.12+0.74i"),
    ("point-outside", "point -0.75+0.1i"),
    ("point-repeating", "point i"),
    ("long-orbits", "mandelbrot --view '-0.7445+0.1i @ 1e-9' --size 1x1"),
    ("disconnected", "julia --c 1+i --level 4 --size 4x4"),
    ("critical", "julia --poly z^3-0.75z+0.9+0.3i --level 3 --size 2x2"),
    ("newton", "julia --newton z^3-2z+2 --size 3x3 --boundary"),
    ("infinity", "julia --map z^2+1/(16z) --size 2x2"),
    ("no-cycle", "julia --map 1-2/z^2 --size 2x2"),
    ("petals", "julia --c 1/4 --level 4 --size 4x4"),
    ("connected", "julia --poly z^3+0.3i --level 4 --size 2x2"),
    ("point-basin", "point 0.3+0.5i --newton z^3-1"),
    ("list-basins", "point --list points.csv --newton z^3-1"),
    ("audit-basins", "audit valid/newton/image.png --view '0.1 @ 4' --boundary"),
    ("audit", "audit valid/boxes/image.png --view '-0.4 @ 3'"),
    ("point-boundary", "point [-0.001,0.001]+[0.999,1.001]i"),
    ("point-distance", "point 0.3+0.7i --distance"),
    ("list", "point --list points.csv --iterations 100"),
    ("list-julia", "point --list points.csv --c -1 --level 5"),
    ("one-component", "component -0.12-0.74i"),
    ("point-closed-form", "point 1/4"),
    ("times-plain", "escape-time --view '-0.6 @ 3' --size 6x4 --iterations 100"),
    ("times-deep", "escape-time --view 'i @ 1e-100' --size 4x3 --escape-radius 625/2"),
    ("times-julia", "escape-time --c i --view '0 @ 1e-40' --size 4x3"),
    ("times-wide", "escape-time --view '-1.9 @ 1e-30' --size 2x1 --iterations 700"),
    ("times-rotated", "escape-time --view 'i @ 1e-30' --rotate 30 --size 4x3"),
    (
        "times-ship",
        "escape-time --formula burning-ship --view '-0.5-0.5i @ 3' --size 6x4 --iterations 50",
    ),
    (
        "times-tricorn",
        "escape-time --formula 'conj(z)^3+c' --c 0.5i --view '0 @ 3' --size 4x4 --iterations 50",
    ),
    (
        "times-polynomial",
        "escape-time --poly z^3+0.2z+0.1i --view '0 @ 3' --size 4x4 --iterations 50",
    ),
    ("times-glitch", "audit glitch.csv --view '0.5+0.5i @ 1'"),
    ("times-mask", "audit valid/boxes/image.png --view '-0.4 @ 3' --rotate 10 --iterations 30"),
];

fn folder() -> PathBuf {
    repository().join("spec/vectors")
}

/// A valid vector, exactly as it is stored.
pub fn named(name: &str) -> Forgery {
    Forgery::exactly(unpacked(&format!("valid/{name}")))
}

pub fn valid() -> impl Iterator<Item = (&'static str, Forgery)> {
    VALID.into_iter().map(|(name, _)| (name, named(name)))
}

fn invalid(valid: &Path) -> Vec<(&'static str, Forgery)> {
    let copy = |name: &str| Forgery::of(valid.join(name));
    let basilica = || disc(2, "-1", "0", 40);
    let far = [(tile_at(4, "1.5", "1.5"), DISC)];
    let (mut cut, mut extended) =
        (component::bundle(&[&[cardioid()]]), component::bundle(&[&[cardioid()]]));
    cut.contents[0].pop();
    extended.contents[0].push(0);
    let mut shifted = copy("point-outside");
    shifted.manifest.claims.escape_step = shifted.manifest.claims.escape_step.map(|step| step + 1);
    let double = |leaves: &mut Vec<(Tile, Witness)>| {
        if let Witness::InteriorDisc { period, .. } = &mut leaves[0].1 {
            *period *= 2;
        }
    };
    let level = |leaves: &mut Vec<(Tile, Cell)>| {
        for (_, cell) in leaves {
            if let Cell::Outside { rank } = cell {
                *rank = 0;
            }
        }
    };
    // The same witnesses, about a place where they do not hold.
    let moved = |name: &str, re: &str| {
        let mut forged = copy(name);
        let view = &mut forged.manifest.region.as_mut().unwrap().view;
        view.re = view.re.clone().map(|end| end + exact(re));
        forged
    };
    let mut recoloured = copy("boxes");
    let image = recoloured.first(Role::Image);
    let captions = mandelcert_check::internal::captions(Role::Image, &recoloured.manifest);
    recoloured.contents[image] =
        mandelcert::internal::png::encode([16; 2], &captions, |_, _| [255; 3]).unwrap();
    let julia = |edit: fn(&mut Julia)| {
        let mut forged = copy("julia");
        let Subject::Julia(julia) = &mut forged.manifest.subject else { panic!("not a Julia set") };
        edit(julia);
        forged
    };
    let gap = |leaves: &mut Vec<(Tile, Witness)>| {
        leaves.retain(|leaf| !matches!(leaf.1, Witness::Formula { .. }))
    };
    let misplace = |leaves: &mut Vec<(Tile, Witness)>| {
        leaves.retain(|leaf| matches!(leaf.1, Witness::Formula { .. }));
        *leaves = vec![(tile_at(8, "1", "1"), leaves[0].1.clone())];
    };
    let mut hurried = Forgery::exactly(valid.join("point-outside"));
    hurried.manifest.files[0].steps -= 1;
    let merged = |cell| match cell {
        Cell::Inside { sink, .. } => Cell::Inside { label: 1, sink },
        outside => outside,
    };
    let two_basins = cell_graph::cells_only(cell_graph::run("--poly 1.25z-0.25z^3 --level 6"));
    let ring = closed_curve::drawn(tiles::at(5, 1.0, 1.0), &[" x ", "xox", " x "]);
    let mut all = vec![
        ("cells-two-basins", cell_graph::recoloured(two_basins, merged)),
        ("closed-curve-outside", tiles::plane(&ring)),
        (
            "interior-disc-too-wide",
            interior_disc::inside("[-1,1]/8", 1, [0, 0, interior_disc::TRAP]),
        ),
        ("box-return-rounding", box_return::in_k("3/16", "[-3/4,3/4] * (1 + 2^-40)", [0, 1])),
        ("closed-form-beside-cusp", moved("point-closed-form", "0.000001")),
        ("interior-disc-moved", moved("point-inside", "0.2")),
        ("box-return-moved", moved("point-repeating", "0.000001")),
        ("cell-trap-moved", moved("cells", "0.3")),
        ("landing-moved", moved("julia", "0.5")),
        ("formula-moved", copy("tiles").editing(Role::Tiles, misplace)),
        ("closed-curve-gap", copy("tiles").editing(Role::Tiles, gap)),
        ("escape-radius", julia(|julia| julia.radius_log2 = 0)),
        ("cells-other-polynomial", julia(|julia| julia.coefficients[0] = Rect::point(0, 1))),
        ("zlib-window", pictures::gray_row(86, 0)),
        ("pixel-recoloured", recoloured),
        ("too-few-steps", hurried),
        ("component-twice", component::bundle(&[&[basilica()], &[basilica()]])),
        ("component-mirrored", component::bundle(&[&[Component { im: 1.into(), ..basilica() }]])),
        ("component-period", component::bundle(&[&[Component { period: 4, ..basilica() }]])),
        (
            "component-no-centre",
            component::bundle(&[&[Component { re: basilica().re + 2, ..basilica() }]]),
        ),
        (
            "claim-too-good",
            component::bundle(&[&[cardioid()]]).claiming_area(Some("1.1780972451"), None),
        ),
        ("exterior-disc-tip", exterior_disc::bundle(&[&[(tile_at(10, "-2", "0"), DISC)]])),
        ("escape-holds-i", exterior_disc::bundle(&[&[(tile_at(6, "0", "1"), ESCAPE)]])),
        ("exterior-overlap", exterior_disc::bundle(&[&far, &far])),
        ("wrong-hash", component::bundle(&[&[cardioid()]])),
        ("part-cut-short", cut),
        ("part-extended", extended),
        ("escape-step", shifted),
        ("interior-disc-period", copy("point-inside").editing(Role::Tiles, double)),
        ("cells-cycle", copy("julia").editing(Role::Cells, level)),
    ];
    all.extend(sample::forgeries().into_iter().map(|(name, forgery, _)| (name, forgery)));
    let of_tables = [
        perturbation::each_guard(),
        escape_times::each_guard(),
        plain_orbit::each_guard(),
        points::each_guard(),
        hit::each_guard(),
        cycle::each_guard(),
        petals::each_guard(),
        basin::each_guard(),
        connected::each_guard(),
    ];
    all.extend(of_tables.into_iter().flatten().map(|(name, forgery, _)| (name, forgery)));
    all
}

pub fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).into_iter().flatten().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        match entry.path().is_dir() {
            true => found.extend(
                files(&entry.path()).into_iter().map(|(path, bytes)| (name.join(path), bytes)),
            ),
            false => drop(found.insert(name, fs::read(entry.path()).unwrap())),
        }
    }
    found
}

/// The verdict, and the exact bounds that a second checker should derive.
fn expected(workspace: &Workspace, bundle: &str) -> Value {
    let run = workspace.run(&format!("mandelcert-check {bundle} --json"));
    let mut verdict: Value = serde_json::from_str(&run.out).unwrap();
    verdict
        .as_object_mut()
        .unwrap()
        .retain(|key, _| ["verdict", "digest", "rules", "error"].contains(&&**key));
    if let Ok(valid) = check(workspace.path(bundle), &Options::default()) {
        for (side, bound) in [
            ("lower", valid.lower()),
            ("upper", valid.upper()),
            ("sampled_lower", valid.sampled_lower()),
            ("sampled_upper", valid.sampled_upper()),
        ] {
            bound.into_iter().for_each(|bound| verdict[side] = json!(bound.to_string()));
        }
    }
    assert_eq!(verdict["verdict"], bundle.split('/').next().unwrap(), "{bundle}");
    let hex = |bytes: Vec<u8>| String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
    let files = files(&workspace.path(bundle)).into_iter().map(|(path, bytes)| (path, hex(bytes)));
    verdict["files"] = json!(BTreeMap::from_iter(files));
    verdict
}

/// The rules, each before those that come with it.
const RULES: &str = "petals basin connected cycle boundary perturbation plain-orbit hit sample disc-cover critical-escape cell-trap formula closed-curve \
                     box-return interior-disc landing cell-graph escape-radius component exterior-disc closed-form escape";

/// The rule or the page that a vector is about: that of its test, or else the rule that it fails, or else one that
/// it uses.
fn topic<'a>(bundle: &'a str, vector: &'a Value) -> &'a str {
    let of_test = bundle.split_once('/').and_then(|(_, name)| Some(name.split_once('.')?.0));
    let used = RULES.split_whitespace().find(|rule| vector["rules"].get(rule).is_some());
    match of_test.or(vector["error"]["rule"].as_str()).or(used) {
        Some("manifest" | "parts" | "prices") | None => "format",
        Some(topic) => topic,
    }
}

#[test]
fn the_vectors_are_not_stale() {
    let (workspace, mut index) = (Workspace::default(), BTreeMap::new());
    fs::write(workspace.path("points.csv"), "-1\n1/3+i\ni\n-1.9\n0.2501\n").unwrap();
    fs::write(workspace.path("glitch.csv"), "5,3\n0,9\n").unwrap();
    for (name, command) in VALID {
        workspace.ok(&format!("mandelcert {command} -o valid/{name}"));
        // It would make the vectors stale with each release.
        fs::remove_file(workspace.path(format!("valid/{name}/made-by.json"))).unwrap();
        index.insert(format!("valid/{name}"), expected(&workspace, &format!("valid/{name}")));
    }
    for (name, forgery) in invalid(&workspace.path("valid")) {
        forgery.write(&workspace.path("invalid").join(name));
        if name == "wrong-hash" {
            let other = component::bundle(&[&[Component { order: 3, ..cardioid() }]]);
            let path = workspace.path("invalid").join(name).join(&forgery.manifest.files[0].path);
            fs::write(path, &other.contents[0]).unwrap();
        }
        index.insert(format!("invalid/{name}"), expected(&workspace, &format!("invalid/{name}")));
    }
    let known = index.keys().map(|bundle| files(&workspace.path(bundle))).collect();
    for (bundle, contents) in recorded::chosen(known) {
        fs::create_dir(workspace.path(&bundle)).unwrap();
        for (name, bytes) in contents {
            fs::write(workspace.path(&bundle).join(name), bytes).unwrap();
        }
        index.insert(bundle.clone(), expected(&workspace, &bundle));
    }
    let mut topics = BTreeMap::<_, Vec<_>>::new();
    for (bundle, vector) in &index {
        topics.entry(topic(bundle, vector)).or_default().push(format!("\"{bundle}\": {vector}"));
    }
    let file = |(topic, lines): (&str, Vec<String>)| {
        (
            PathBuf::from(format!("{topic}.json")),
            format!("{{\n{}\n}}\n", lines.join(",\n")).into_bytes(),
        )
    };
    let fresh: BTreeMap<_, _> = topics.into_iter().map(file).collect();
    if refreshing() {
        for path in files(&folder()).into_keys().filter(|path| path.extension().unwrap() == "json")
        {
            fs::remove_file(folder().join(path)).unwrap();
        }
        fresh.iter().for_each(|(path, bytes)| fs::write(folder().join(path), bytes).unwrap());
    }
    let mut stored = files(&folder());
    stored.remove(Path::new("README.md"));
    let stale: Vec<_> = fresh
        .keys()
        .chain(stored.keys())
        .filter(|path| fresh.get(*path) != stored.get(*path))
        .collect();
    assert!(stale.is_empty(), "stale, which MANDELCERT_REFRESH=1 mends: {stale:?}");
}

#[test]
fn the_vectors_use_every_rule() {
    for rule in RULES.split_whitespace() {
        let names = |vector: &Value| vector["rules"].get(rule).is_some() || rule == "escape-radius";
        assert!(
            ALL.values().any(names) && folder().join(format!("{rule}.json")).is_file(),
            "{rule}"
        );
    }
    assert_eq!(RULES.split_whitespace().count(), crate::trusted_base::rules().len());
}

/// These are never written again: they stand for the bundles that users hold.
#[test]
fn bundles_of_every_released_format_still_open() {
    for version in 1..=mandelcert_certs::manifest::FORMAT_VERSION {
        let bundles: Vec<_> =
            fs::read_dir(repository().join(format!("tests/formats/{version}"))).unwrap().collect();
        assert!(!bundles.is_empty());
        for bundle in bundles {
            check(bundle.unwrap().path(), &Options::default()).unwrap();
        }
    }
}

/// The plan was left with half of its parts done.
#[test]
fn unfinished_work_of_every_released_plan_version_goes_on() {
    let workspace = Workspace::default();
    crate::long_runs::copy_plan(&repository().join("tests/formats/plan-1"), &workspace.path("b"));
    let run = workspace.run("mandelcert area --lower 1.49 --upper 3 -o b");
    assert!(run.code == 0 && run.err.contains("going on"), "{run:?}");
    workspace.ok("mandelcert-check b --expect 'area(M) >= 1.49' --expect 'area(M) <= 3'");

    crate::long_runs::copy_plan(&repository().join("tests/formats/plan-2"), &workspace.path("c"));
    let run =
        workspace.run("mandelcert area --upper 1.9 --exterior cover --sampled-upper 1.6 -o c");
    assert!(run.code == 0 && run.err.contains("going on"), "{run:?}");
    workspace.ok("mandelcert-check c --expect 'area(M) <= 1.9' --expect 'sampled area(M) <= 1.6'");

    crate::long_runs::copy_plan(&repository().join("tests/formats/plan-3"), &workspace.path("d"));
    let run = workspace.run("mandelcert area --sampled-lower 1.5 -o d");
    assert!(run.code == 0 && run.err.contains("going on"), "{run:?}");
    workspace.ok("mandelcert-check d --expect 'sampled area(M) >= 1.5'");
}
