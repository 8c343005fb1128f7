//! The prover's library, against the commands and against what is known.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use mandelcert::{
    AreaMethod, AreaRequest, AuditRequest, Error, EscapeTimeRequest, JuliaRequest, Membership,
    PictureRequest, Pixel, Place, PointRequest, Proof, Prover, Request, Rules, Set, TileSearch,
    Watcher,
};
use mandelcert_tests::{Png, Workspace, exact};

type Proving = fn(&Prover) -> Result<Proof, Error>;

fn picture() -> PictureRequest {
    let mut request = PictureRequest::new([96, 64]);
    (request.view, request.search.boundary) = (Some("-0.6 @ 3".into()), true);
    request
}

fn basins() -> JuliaRequest {
    let mut request = JuliaRequest::new(Set::polynomial("1.25z - 0.25z^3").unwrap());
    (request.level, request.size) = (Some(8), Some([32, 32]));
    request
}

/// Each command, with the same request to the library.
const REQUESTS: [(&str, Proving); 7] = [
    ("area --lower 1.5 --upper 1.8", |prover| {
        prover
            .area(AreaRequest::new(Request::default().at_least(exact("1.5")).at_most(exact("1.8"))))
    }),
    ("area --method tiles --level 9", |prover| {
        let (mut request, mut search) = (AreaRequest::default(), TileSearch::default());
        search.level = Some(9);
        request.method = AreaMethod::Tiles(search);
        prover.area(request)
    }),
    ("mandelbrot --view '-0.6 @ 3' --size 96x64 --boundary", |prover| {
        Ok(prover.picture(picture())?.proof)
    }),
    ("julia --poly 1.25z-0.25z^3 --level 8 --size 32", |prover| {
        Ok(prover.julia_set(basins())?.picture.proof)
    }),
    ("escape-time --c i --view [-1,1]+[-1/3,1]i --size 96x64", |prover| {
        let mut request = EscapeTimeRequest::new([96, 64]);
        request.set = Some(Set::quadratic(Place::point(0, 1)));
        request.view = Some(Place::between([1, -1], [exact("-1/3"), 1.into()]).into());
        Ok(prover.escape_times(request)?.proof)
    }),
    ("audit counts.csv --view '0.5 @ 2' --iterations 50", |prover| {
        let mut request = AuditRequest::of_counts([2, 1], vec![0.0, 4.0]);
        (request.view, request.search.iterations) = (Some("0.5 @ 2".into()), Some(50));
        Ok(prover.audit(request)?.proof)
    }),
    ("point 0.1 --c -1 --level 7", |prover| {
        let mut request = PointRequest::new("0.1".parse()?);
        (request.set, request.level) = (Some(Set::polynomial("z^2-1")?), Some(7));
        Ok(prover.point(request)?.proof)
    }),
];

/// Cancels at the given call of `progress` that tells of some.
#[derive(Default)]
struct Listener {
    patience: u32,
    calls: AtomicU32,
    notes: Mutex<Vec<String>>,
}

impl Watcher for Listener {
    fn note(&self, text: &str) {
        self.notes.lock().unwrap().push(text.to_owned());
    }

    fn progress(&self, _: &str, share: Option<f64>) {
        assert!(share.is_none_or(|share| (0.0..=1.0).contains(&share)));
        self.calls.fetch_add((share > Some(0.0)).into(), Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.calls.load(Relaxed) >= self.patience
    }
}

#[test]
fn each_request_writes_the_bundle_of_its_command_even_after_it_is_cancelled() {
    for (command, prove) in REQUESTS {
        let space = Workspace::default();
        std::fs::write(space.path("counts.csv"), "0,4\n").unwrap();
        space.ok(&format!("mandelcert {command} -o command"));
        let verdict = space.verdict("command");

        let prover = Prover::new(space.path("library"));
        for patience in [0, 1] {
            let watched =
                prover.clone().watcher(Arc::new(Listener { patience, ..Listener::default() }));
            let outcome = prove(&watched);
            assert!(matches!(outcome, Err(Error::Cancelled)), "{command}: {outcome:?}");
            assert!(!space.path("library/manifest.json").exists(), "{command}");
        }
        let proof = prove(&prover).unwrap();
        assert_eq!(verdict["digest"], proof.digest(), "{command}");
        assert_eq!(verdict["statement"], serde_json::json!(proof.statement()));
        assert_eq!(space.verdict("library")["digest"], proof.digest());
    }
}

#[test]
fn each_watcher_hears_only_its_own_request() {
    let space = Workspace::default();
    let heard = |name: &str, view: &str| {
        let listener = Arc::new(Listener { patience: u32::MAX, ..Listener::default() });
        let mut request = PictureRequest::new([32, 32]);
        request.view = Some(view.into());
        Prover::new(space.path(name)).watcher(listener.clone()).picture(request).unwrap();
        assert!(listener.calls.load(Relaxed) > 0);
        let notes = listener.notes.lock().unwrap();
        Vec::from_iter(notes.iter().filter(|note| note.starts_with("view:")).cloned())
    };
    let (first, second) = rayon::join(|| heard("a", "-1 @ 2"), || heard("b", "i @ 1"));
    assert_eq!(
        [first, second],
        [["view: -1 @ 2, in 32x32 pixels"], ["view: i @ 1, in 32x32 pixels"]]
    );
}

#[test]
fn the_pixels_are_those_of_the_certified_picture() {
    let space = Workspace::default();
    let picture = Prover::new(space.path("p")).picture(picture()).unwrap();
    let colour = |pixel| match pixel {
        Pixel::Inside { .. } => [0; 3],
        Pixel::Outside => [255; 3],
        Pixel::Boundary => [226, 22, 60],
        _ => [128; 3],
    };
    assert_eq!(
        Vec::from_iter(picture.pixels().map(colour)),
        Png::read(space.path("p/image.png")).pixels
    );
    assert!(picture.pixels().any(|pixel| pixel == Pixel::Boundary));
}

#[test]
fn each_cycle_lies_in_its_box_and_names_its_basin() {
    let space = Workspace::default();
    let set = Prover::new(space.path("k")).julia_set(basins()).unwrap();
    let (cycles, [re, _]) = (set.cycles(), set.picture.view.sides());
    assert_eq!(cycles.len(), 2);
    // The fixed points are -1 and 1, and each attracts the pixel that holds it.
    for fixed in [-1, 1] {
        let holds = |[re, im]: [&[mandelcert::Rational; 2]; 2]| {
            re[0] < fixed && re[1] > fixed && im[0] < 0 && im[1] > 0
        };
        let holding =
            Vec::from_iter((0..2).filter(|k| holds(cycles[*k].within.as_ref().unwrap().sides())));
        let column =
            ((f64::from(fixed) - re[0].to_f64()) / (re[1].to_f64() - re[0].to_f64()) * 32.0) as u32;
        assert_eq!(holding.len(), 1);
        let pixel = set.picture.pixel(column, 16);
        assert!(matches!(pixel, Some(Pixel::Inside { basin, .. }) if basin == Some(holding[0])));
    }
}

#[test]
fn a_wrong_pixel_is_named_by_its_place_in_the_table() {
    let space = Workspace::default();
    // The centres are 0, 1.5 and 3, and the table has them as one column, from the right.
    let mut request = AuditRequest::of_counts([1, 3], vec![7.0, 2.0, 0.0]);
    (request.view, request.transposed, request.leftward) = (Some("1.5 @ 4.5".into()), true, true);
    let audit = Prover::new(space.path("a")).audit(request).unwrap();
    assert_eq!((audit.confirmed, audit.wrong_pixels()), (2, &[[0, 0]][..]));
}

#[test]
fn a_bad_request_names_its_field_and_writes_nothing() {
    let space = Workspace::default();
    let prover = Prover::new(space.path("p"));
    let refused = |outcome: Result<(), Error>, text: &str| {
        assert!(matches!(&outcome, Err(Error::Input(why)) if why.contains(text)), "{outcome:?}");
        assert!(!space.path("p").exists());
    };
    let mut request = picture();
    (request.search.rules, request.search.julia_level) = (Some(Rules::Cells), Some(40));
    refused(prover.picture(request).map(drop), "`julia_level` is 40, and must be from 4 to 16");
    refused(prover.picture(PictureRequest::new([0, 4])).map(drop), "at least one pixel");
    for (level, size, text) in [(99, 8, "`level` is 99"), (5, 0, "`size` is 0")] {
        let mut request = basins();
        (request.level, request.size) = (Some(level), Some([size; 2]));
        refused(prover.julia_set(request).map(drop), text);
    }
    let mut request = EscapeTimeRequest::new([4, 4]);
    (request.set, request.formula) = (basins().set, Some("tricorn".parse().unwrap()));
    refused(prover.escape_times(request).map(drop), "`formula` cannot be used with");
    refused(prover.audit(AuditRequest::of_counts([2, 2], vec![1.0])).map(drop), "1 values for 2x2");
    let mut request = PointRequest::new(Place::point(0, 0));
    request.level = Some(5);
    refused(prover.point(request).map(drop), "`level` cannot be used with M");
    let vast = Place::point(mandelcert::Rational::from(1) << 220_000u32, 0);
    refused(prover.point(PointRequest::new(vast)).map(drop), "more than 65536 digits");
    let mut request = AreaRequest::default();
    request.time = Some(std::time::Duration::MAX);
    refused(prover.area(request).map(drop), "`time` is");
    space.fails("mandelcert point 0 --c 1 --level 1 -o p", 1, "unknown");
    assert!(!space.path("p").exists());

    let point = prover.point(PointRequest::new(Place::point(-1, 0))).unwrap();
    assert_eq!(
        (point.membership, point.period, point.escape_time),
        (Membership::Inside, Some(2), None)
    );
}

#[test]
fn every_command_takes_a_set_in_the_same_ways() {
    let space = Workspace::default();
    space.ok("mandelcert julia --c -1 --level 7 --size 8 -o k");
    space.ok("mandelcert escape-time --c -1 --size 8 -o t");
    space.ok("mandelcert export t -o t.csv");
    for (command, output) in [
        ("julia --level 7 --size 8", "d"),
        ("point 0.1", "d"),
        ("escape-time --size 8", "d"),
        ("audit k/image.png", "d"),
        ("audit t.csv --view '0 @ 4'", "d"),
        ("preview --size 8", "d.png"),
        ("graph --level 4", "d.dot"),
    ] {
        for set in ["--c -1", "--poly z^2-1", "--in k"] {
            let run = space.run(&format!("mandelcert {command} {set} -o {output} --force"));
            let said = run.out.clone() + &run.err;
            assert!(
                run.code == 0 && (said.contains("c = -1") || said.contains("z^2 - 1")),
                "{command} {set}: {run:?}"
            );
        }
        space.fails(
            &format!("mandelcert {command} --c -1 --in k -o {output}"),
            2,
            "cannot be used with",
        );
    }
}

#[test]
fn a_flag_that_has_a_better_name_still_works_and_is_hidden() {
    let space = Workspace::default();
    for (command, old, new, bundle) in [
        ("mandelbrot --size 8", "--method boxes", "--rules boxes", ""),
        (
            "sweep --count 2 --level 5 --terms 9",
            "--from -1 --to 0",
            "--first -1 --last 0",
            "/area.csv",
        ),
    ] {
        let files = [("old", old), ("new", new)].map(|(name, flags)| {
            space.ok(&format!("mandelcert {command} {flags} -o {name} --force"));
            let file = if bundle.is_empty() { "/manifest.json" } else { bundle };
            std::fs::read(space.path(format!("{name}{file}"))).unwrap()
        });
        assert_eq!(files[0], files[1]);
        let help = space.ok(&format!("mandelcert {} --help", command.split(' ').next().unwrap()));
        assert!(!help.contains(old.split(' ').next().unwrap()), "{help}");
    }
}
