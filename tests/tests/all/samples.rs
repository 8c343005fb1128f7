//! An audit proves the very points that a program has sampled.

use std::{fs, num::Wrapping};

use exr::prelude::{AnyChannel, AnyChannels, AttributeValue, FlatSamples, Image, WritableImage};
use mandelcert_tests::{Forgery, Workspace};

use crate::{
    renderer::{audit, csv, with_cases},
    tables::{ALL_CONFIRMED, HEIGHT, VIEW, WIDTH, step, table},
};

const KFR: &str = "Re: -0.125\r\nIm: 0.875\r\nZoom: 16\r\nIterations: 60\r\n";
const F3: &str = "location.real = \"-0.125\"\nlocation.imag = \"0.875\"\n";

fn rotated([x, y]: [f64; 2], degrees: f64) -> [f64; 2] {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    [cosine * x - sine * y, sine * x + cosine * y]
}

/// By `factor` in the direction of `degrees`, and by its inverse across that.
fn stretched(place: [f64; 2], factor: f64, degrees: f64) -> [f64; 2] {
    let [x, y] = rotated(place, -degrees);
    rotated([x * factor, y / factor], degrees)
}

/// Kalles Fraktaler counts from 0, draws the imaginary axis downward, and samples at corners.
fn kalles(turn: impl Fn([f64; 2]) -> [f64; 2]) -> Vec<Vec<Option<i32>>> {
    table(|column, row| step(turn([column - 24.0, row - 16.0]), 1e4, 60).map(|n| n - 1))
}

fn write_exr(path: std::path::PathBuf, stored: Vec<u32>, bias: i32, attributes: &[(&str, &str)]) {
    let channel = AnyChannel::new("N", FlatSamples::U32(stored));
    let mut image = Image::from_channels((WIDTH, HEIGHT), AnyChannels::sort(vec![channel].into()));
    let texts = attributes
        .iter()
        .map(|(name, text)| ((*name).into(), AttributeValue::Text((*text).into())));
    let numbers = [("Iterations", 60), ("IterationsBias", bias)]
        .map(|(name, n)| (name.into(), AttributeValue::I32(n)));
    image.attributes.other.extend(texts.chain(numbers));
    image.write().to_file(path).unwrap();
}

fn write_raw(
    space: &Workspace,
    name: &str,
    counts: Vec<Vec<Option<i32>>>,
    program: &str,
    settings: &str,
) {
    let stored = counts.concat().into_iter().map(|n| n.map_or(u32::MAX, |n| n as u32 + 1024));
    write_exr(space.path(name), stored.collect(), 1024, &[(program, settings)]);
}

#[test]
fn the_files_of_kalles_fraktaler_need_no_flags() {
    let (space, rows) = (Workspace::default(), kalles(|place| place));
    let mut words = vec![WIDTH as i32, HEIGHT as i32];
    words.extend((0..WIDTH).flat_map(|k| rows.iter().map(move |row| row[k].unwrap_or(60))));
    // The divisor, four colours of three bytes, the limit, and fractions that mark one glitch.
    words.extend([1, 4, 0, 0, 0, 60, (-1f32).to_bits() as i32]);
    words.extend([0; WIDTH * HEIGHT - 1]);
    let bytes = words.into_iter().flat_map(i32::to_le_bytes);
    fs::write(space.path("t.kfb"), b"KFB".iter().copied().chain(bytes).collect::<Vec<_>>())
        .unwrap();
    fs::write(space.path("t.kfr"), KFR).unwrap();
    for view in ["--view t.kfr", VIEW] {
        assert_eq!(audit(&space, &format!("t.kfb {view}")).1, [ALL_CONFIRMED[0] - 1, 0, 1, 0]);
    }
    space.fails("mandelcert audit t.kfb -o c", 2, "holds no view");

    let turn = |place| stretched(rotated(place, 30.0), 2.0, 20.0);
    let (turned, upward) =
        ("RotateAngle: 30\r\nStretchAmount: 1\r\nStretchAngle: 20\r\n", "ImagPointsUp: 1\r\n");
    for (settings, rows) in [
        (String::new(), rows),
        (upward.into(), kalles(|[x, y]| [x, -y])),
        (turned.into(), kalles(turn)),
        (format!("{turned}{upward}"), kalles(|place| [turn(place)[0], -turn(place)[1]])),
    ] {
        write_raw(&space, "t.exr", rows, "KallesFraktaler2+", &format!("{KFR}{settings}"));
        assert_eq!(audit(&space, "t.exr --iterations 500").1, ALL_CONFIRMED, "{settings}");
    }
    for (setting, cause) in
        [("Rotate: 1", "give the angle with --rotate"), ("ExponentialMap: 1", "exponential")]
    {
        write_raw(
            &space,
            "t.exr",
            kalles(|place| place),
            "KallesFraktaler2+",
            &format!("{KFR}{setting}"),
        );
        space.fails("mandelcert audit t.exr -o c", 2, cause);
    }
}

#[test]
fn the_jitter_of_kalles_fraktaler_is_found_beside_its_view() {
    let space = with_cases();
    let (out, [_, wrong, ..]) = audit(&space, "kalles-jitter.kfb --view kalles.kfr");
    assert!(wrong == 555 && out.contains("save those settings as kalles.kfs"), "{out}");
    fs::write(space.path("kalles.kfs"), "JitterSeed: 1\r\n").unwrap();
    assert_eq!(audit(&space, "kalles-jitter.kfb --view kalles.kfr").1, [2304, 0, 0, 0]);
    assert!(Forgery::exactly(space.path("a")).is_confirmed());
    space.ok("mandelcert export a -o a.exr");
    space.fails("mandelcert audit a.exr -o b", 2, "its files do not say where");
}

/// Its rows count from the bottom. `halton` is the point that stands for the frame.
fn fraktaler(halton: [f64; 2], turn: impl Fn([f64; 2]) -> [f64; 2]) -> Vec<Vec<Option<i32>>> {
    table(|column, row| {
        let (mut a, w) = (Wrapping((31 - row as u32) * 48 + column as u32), Wrapping);
        a += w(0x7ed55d16) + (a << 12);
        a ^= w(0xc761c23c) ^ (a >> 19);
        a += w(0x165667b1) + (a << 5);
        a = (a + w(0xd3a2646c)) ^ (a << 9);
        a += w(0xfd7046c5) + (a << 3);
        a ^= w(0xb55a4f09) ^ (a >> 16);
        let [x, y] = halton.map(|start| {
            let b = 2.0 * (start + f64::from(a.0) / 2f64.powi(32)).fract() - 1.0;
            b.signum() * (b.abs().sqrt() - 1.0)
        });
        step(turn([column - 23.5 + x, 15.5 - row + y]), 625.0, 59)
    })
}

#[test]
fn the_stills_and_the_frames_of_fraktaler_3_need_no_flags() {
    let space = with_cases();
    assert_eq!(audit(&space, "jitter.exr").1, [288, 0, 0, 0]);
    let transform =
        "transform = {rotate = 30.0, stretch_amount = 100.0, stretch_angle = 20.0, reflect = true}";
    let turned = fraktaler([0.0; 2], |[x, y]| rotated(stretched([x, -y], 2.0, 20.0), -30.0));
    let zoom = "location.zoom = \"1.4400002e2\"\nrender = {zoom_out_sequence = true, zoom_out_factor = 3.0}";
    for (name, settings, rows) in [
        ("t.exr", "location.zoom = \"16\"", fraktaler([0.0; 2], |place| place)),
        ("t.exr", &format!("location.zoom = \"16\"\n{transform}"), turned),
        ("z.00000002.exr", zoom, fraktaler([0.25, 2.0 / 3.0], |place| place)),
    ] {
        write_raw(&space, name, rows, "Fraktaler3", &format!("{F3}{settings}"));
        let (out, counts) = audit(&space, name);
        assert!(counts == ALL_CONFIRMED && !out.contains("hint"), "{out}");
        assert!(Forgery::exactly(space.path("a")).is_confirmed());
    }
    fs::rename(space.path("z.00000002.exr"), space.path("z.exr")).unwrap();
    space.fails("mandelcert audit z.exr -o c", 2, "only its name can say which");

    // So deep a zoom is printed to only five digits or so.
    write_raw(
        &space,
        "t.exr",
        table(|_, _| None),
        "Fraktaler3",
        "location.zoom = \"3.1415926e300\"",
    );
    assert!(audit(&space, "t.exr").0.contains("so the tolerance is 1/128 of a pixel"));
    audit(&space, "t.exr --tolerance 1/1024");
    assert_eq!(space.verdict("a")["tolerance"], "1/1024");
}

#[test]
fn the_files_of_rust_fractal_need_only_their_view() {
    let space = with_cases();
    assert_eq!(audit(&space, "rust-fractal.exr --view rust-fractal.toml").1, [288, 0, 0, 0]);
    space.fails("mandelcert audit rust-fractal.exr -o c", 2, "best with the .toml file");

    // The second frame of a zoom, rotated.
    let sample = |column: f64, row: f64| {
        rotated([column * 32.0 / 31.0 - 24.0, row * 32.0 / 31.0 - 16.0], 40.0)
    };
    let counts = table(|column, row| step(sample(column, row), 1e8, 59).map_or(60, |n| n as u32));
    write_exr(
        space.path("t.exr"),
        counts.concat(),
        0,
        &[("Zoom", "1.6E1"), ("approximation_order", "3")],
    );
    let toml = "real = '-0.125'\nimag = '0.875'\nzoom = '3.2E1'\nrotate = 40\n";
    fs::write(space.path("t.toml"), toml).unwrap();
    assert_eq!(audit(&space, "t.exr --view t.toml").1, ALL_CONFIRMED);
    assert_eq!(audit(&space, &format!("t.exr {VIEW} --rotate 40")).1, ALL_CONFIRMED);
    fs::write(space.path("t.toml"), format!("{toml}jitter = true")).unwrap();
    space.fails("mandelcert audit t.exr --view t.toml -o c", 2, "with its jitter off");
}

#[test]
fn fractint_fills_a_screen_of_4_to_3_from_edge_to_edge() {
    let space = with_cases();
    assert_eq!(audit(&space, "fractint.gif --view fractint.par --shaded").1[1], 0);
    for (place, turn) in [("", [0.0; 2]), ("/1/25/10", [25.0, 10.0])] {
        let sample = |column: f64, row: f64| {
            let [x, y] = [(column / 47.0 - 0.5) * 128.0 / 3.0, (0.5 - row / 31.0) * 32.0];
            rotated([x + y * f64::to_radians(turn[1]).tan(), y], -turn[0])
        };
        let levels =
            table(|column, row| step(sample(column, row), 2.0, 60).unwrap_or(0) as u8).concat();
        fs::write(space.path("t.pgm"), [b"P5 48 32 60\n", &levels[..]].concat()).unwrap();
        fs::write(
            space.path("t.par"),
            format!("t {{ center-mag=-0.125/0.875/8{place} maxiter=60 }}"),
        )
        .unwrap();
        assert_eq!(audit(&space, "t.pgm --counts --view t.par").1, ALL_CONFIRMED, "{place}");
    }
}

#[test]
fn a_picture_whose_samples_can_leave_our_pixels_is_allowed_for() {
    let space = with_cases();
    let (out, [confirmed, wrong, ..]) = audit(&space, "kalles-jitter.png");
    assert!(
        confirmed > 54_000 && wrong == 0 && out.contains("13 pixels are not counted as wrong"),
        "{out}"
    );
    space.ok("mandelcert audit kalles-jitter.png --splits 4 -o a");
    // What is wrong for all of its neighbours still is.
    assert!(audit(&space, "kalles-jitter.png --white-inside").1[1] > 40_000);
}

#[test]
fn a_rotated_view_is_proved_drawn_exported_and_audited() {
    let space = Workspace::default();
    let truth =
        table(|column, row| step(rotated([column - 23.5, 15.5 - row], 30.0), 2.0, 60).unwrap_or(0));
    let request = format!("{VIEW} --rotate 30 --iterations 60");
    let out = space.ok(&format!("mandelcert escape-time {request} --size 48x32 -o b"));
    assert!(
        out.contains("rotated by 30 degrees") && out.contains("the samples are a lattice"),
        "{out}"
    );
    for file in ["t.csv", "t.exr"] {
        space.ok(&format!("mandelcert export b -o {file}"));
    }
    assert_eq!(fs::read_to_string(space.path("t.csv")).unwrap(), csv(&truth));
    space.ok(&format!("mandelcert preview {request} --size 48x32 --no-tracing -o t.png"));
    for request in [&format!("t.csv {request}"), "t.exr", "t.png", &format!("t.png {request}")] {
        assert_eq!(audit(&space, request).1, ALL_CONFIRMED, "{request}");
    }
    space.ok("mandelcert report a -o a.html");
    space.fails("mandelcert audit t.png --boundary -o c", 2, "a picture that is turned");
    // A view that needs no lattice stays in the older format.
    space.ok(&format!("mandelcert escape-time {VIEW} --rotate 360 --size 3x2 -o c"));
    assert_eq!(["b", "c"].map(|name| Forgery::exactly(space.path(name)).manifest.format), [3, 2]);

    // XaoS and Gnofract 4D count their angles the other way.
    fs::write(space.path("t.xpf"), "(view -0.125 0.875 0.375 0.25)(angle -30)(maxiter 60)")
        .unwrap();
    let fct = "gnofract4d parameter file\nx=-0.125\ny=0.875\nsize=0.375\nxy=-0.5235987755982988\nmaxiter=60\n";
    fs::write(space.path("t.fct"), fct).unwrap();
    for file in ["t.xpf", "t.fct"] {
        assert_eq!(audit(&space, &format!("t.csv --view {file}")).1, ALL_CONFIRMED, "{file}");
    }
}
