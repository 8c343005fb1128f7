//! The figures of `docs/figures.md`. `make bench` runs the quick groups, and
//! `make bench ONLY='long-lower long-upper'` the groups that it names.

mod audits;
mod hostile;
mod points;

use std::{
    fmt, fs,
    path::{Path, PathBuf},
    time::Instant,
};

use mandelcert::internal::{
    Node, component_witness, encode, largest_components, plan_exterior, simd, sort_distinct,
};
use mandelcert_certs::{Manifest, component::Component, part, times::Times};
use mandelcert_check::{
    Options,
    internal::{
        Bundle, Meter, Question, Reach, Rule, method::prepare, move_steps, tally_components,
        tally_exterior,
    },
};
use mandelcert_tests::Workspace;
use wait4::Wait4;

const JULIA_TABLE: [&str; 15] = [
    "-1",
    "-0.12+0.3i",
    "-0.12+0.6i",
    "-0.12+0.74i",
    "i",
    "-0.25+0.74i",
    "0.2499",
    "0.25",
    "0.26",
    "-1.7548776662467",
    "-1.3107026413368",
    "-0.15652016683376+1.0322471089228i",
    "0.28227139076691+0.53006061757853i",
    "-0.50434017544624+0.56276576145298i",
    "0.37951358801592+0.3349323055975i",
];

fn main() {
    let tiles = |m: u32| format!("area --method tiles --level {m} --julia-level {}", m - 2);
    let plain = |m: u32| tiles(m) + " --no-formulae";
    let area = ["--lower 1.4955", "", "--lower 1.5065", "--max-period 8", "--upper 1.8558"];
    let groups: &[(&str, &dyn Fn())] = &[
        ("published", &|| {
            let names = [
                "area",
                "cover",
                "sampled",
                "four-places",
                "boundary",
                "mandelbrot",
                "deep",
                "julia",
                "newton",
            ];
            names.iter().for_each(|name| check_published(name, ""))
        }),
        ("area", &|| area.iter().for_each(|flags| request(&format!("area {flags}")))),
        ("sampled", &|| {
            let bounds = ["1.511", "1.5075", "1.5067"];
            bounds.iter().for_each(|x| request(&format!("area --sampled-upper {x}")));
            ["1.5065", "1.50655"].iter().for_each(|x| request(&format!("area --sampled-lower {x}")))
        }),
        ("cover", &cover),
        ("boundary", &boundary),
        ("steps", &steps),
        ("scaling", &scaling),
        ("julia", &|| {
            JULIA_TABLE.iter().for_each(|c| request(&format!("julia --c {c} --level 14")))
        }),
        ("basins", &|| {
            let maps =
                ["--newton z^3-1", "--newton z^5-1", "--newton z^3-2z+2", "--c 1/4", "--c -3/4"];
            maps.iter().for_each(|map| request(&format!("julia {map} --boundary")))
        }),
        ("tiles", &|| (13..=15).for_each(|m| [tiles(m), plain(m)].iter().for_each(|x| request(x)))),
        ("pictures", &pictures),
        ("depths", &depths),
        ("escape", &escape),
        ("audit", &audits::audits),
        ("points", &points::points),
        ("preview", &preview),
        ("declining", &declining),
        ("growth", &growth),
        ("long-lower", &|| {
            ["1.50655", "1.50657"].iter().for_each(|x| long_run(&format!("area --lower {x}")))
        }),
        ("long-upper", &|| {
            rivals("area --upper 1.5613 --exterior", ["tiles", "cover"], proving_time)
        }),
        ("long-sampled", &|| request("area --sampled-lower 1.50659 --sampled-upper 1.5065999")),
        ("long-cover", &|| long_run("area --upper 1.55 --drop-parts")),
        ("long-dropped", &|| long_run("area --upper 1.545 --drop-parts")),
        ("long-remake", &|| {
            let prover = Workspace::program("mandelcert");
            check_published("upper", &format!("--remake '{}'", prover.display()))
        }),
        ("long-minimal", &|| {
            let workspace = Workspace::default();
            prove(&workspace, "area");
            minimal(&workspace.path("b"));
            let names = ["boundary", "julia", "mandelbrot", "deep", "area", "cover"];
            names.iter().for_each(|name| minimal(&published(name)))
        }),
        ("long-minimal-sampled", &|| minimal(&published("sampled"))),
        ("long-forecasts", &forecasts),
        ("long-verified", &|| {
            // Some claims of these two are beyond it, so it exits with 3.
            verify(&published("area"), "", 3);
            verify(&published("mandelbrot"), "", 3);
            ["<= 1.625", ">= 1.50", ">= 1.5032", ">= 1.505"].into_iter().for_each(verify_bound)
        }),
        ("long-verified-best", &|| {
            verify_new("--upper 1.6 --exterior tiles");
            [">= 1.506", ">= 1.5063"].into_iter().for_each(verify_bound)
        }),
        ("long-julia", &|| long_run("julia --c -1 --level 21")),
        ("long-tiles", &|| long_run(&tiles(16))),
        ("long-escape", &long_escape),
        ("long-point", &|| request("point -0.75+1e-7i")),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    for name in &wanted {
        assert!(
            groups.iter().any(|group| group.0 == name),
            "the groups are {:?}",
            groups.iter().map(|x| x.0).collect::<Vec<_>>()
        );
    }
    for &(name, run) in groups {
        if wanted.iter().any(|word| word == name) || wanted.is_empty() && !name.starts_with("long")
        {
            println!("\n# {name}");
            run();
        }
    }
}

/// What a command took: seconds on the clock and of the processor, and megabytes at its peak.
struct Cost {
    time: f64,
    processor: f64,
    memory: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Cost { time, processor, memory } = self;
        write!(f, "{time:.3} s ({processor:.2} s of the processor), {memory:.0} MB")
    }
}

/// Leaves what the command printed in the workspace's files `out` and `err`.
fn measure(workspace: &Workspace, line: &str, code: i32) -> Cost {
    // On Linux a child starts from its parent's peak, which this resets.
    fs::write("/proc/self/clear_refs", "5").ok();
    let [out, err] = ["out", "err"].map(|name| fs::File::create(workspace.path(name)).unwrap());
    let started = Instant::now();
    let used = workspace.command(line).stdout(out).stderr(err).spawn().unwrap().wait4().unwrap();
    assert_eq!(used.status.code(), Some(code), "{line}");
    Cost {
        time: started.elapsed().as_secs_f64(),
        processor: (used.rusage.utime + used.rusage.stime).as_secs_f64(),
        memory: used.rusage.maxrss as f64 / 1e6,
    }
}

/// The prover, which checks what it writes, and then the checker on its own.
fn request(command: &str) {
    checked_time(command);
}

/// The prover alone, where a second check would add many minutes.
fn long_run(command: &str) {
    proving_time(command);
}

/// The same command with each of two endings.
fn rivals(command: &str, endings: [&str; 2], time: fn(&str) -> f64) {
    let [first, second] = endings.map(|ending| time(&format!("{command} {ending}")));
    println!("  the second takes {:.2} times as long as the first", second / first);
}

/// One run of each is too noisy to give their ratio.
fn cover() {
    let commands = ["tiles", "cover"].map(|x| format!("area --upper 1.593 --exterior {x}"));
    commands.iter().for_each(|command| request(command));
    let times = in_turns(2, |k| {
        Workspace::default().ok(&format!("mandelcert {} -o b", commands[k]));
    });
    let (tiles, cover) = (times[0], times[1]);
    println!(
        "in turns: tiles {tiles:.2} s, cover {cover:.2} s, {:.2} times as fast",
        tiles / cover
    );
}

fn boundary() {
    for command in [
        "mandelbrot",
        "mandelbrot --view '-0.75+0.1i @ 0.02' --size 512x512",
        "mandelbrot --view 'i @ 1e-100' --size 512x512",
        "julia --c -1",
        "julia --c -0.12+0.74i",
        "julia --c i",
        "julia --c -0.8+0.156i",
    ] {
        rivals(command, ["", "--boundary"], checked_time);
    }
}

/// Each request at sizes that are about ten times apart.
fn growth() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert area --lower 1.5 --upper 1.8 -o area");
    let series = |sizes: &[u32], request: &dyn Fn(u32) -> String| {
        let mut before = None;
        for &size in sizes {
            let cost = measure(&workspace, &format!("mandelcert {} --force", request(size)), 0);
            let ratio = before.replace(cost.processor).map(|before| cost.processor / before);
            let ratio = ratio.map_or(String::new(), |x| format!(", {x:.1} times the one before"));
            println!("{}: {cost}{ratio}", request(size));
        }
    };
    series(&[300, 3000, 29_000], &|digits| {
        format!(
            "mandelbrot --size 64 --view '-0.75+0.1i + (1+i)/11^{} @ 0.2' -o m",
            digits * 24 / 25
        )
    });
    series(&[100, 1000, 10_000], &|k| format!("render area --size 8 --view 'i @ 1e-{k}' -o p.png"));
    series(&[6, 60], &|degree| format!("julia --poly z^{degree}+0.3 --level 8 --size 128 -o k"));
    series(&[10_000, 100_000, 1_000_000], &|terms| format!("sweep --level 8 --terms {terms} -o s"));
}

fn published(name: &str) -> PathBuf {
    mandelcert_tests::repository().join("certs/published").join(name)
}

fn check_published(name: &str, flags: &str) {
    let line = format!("mandelcert-check '{}' {flags}", published(name).display());
    println!("{name}: {}", measure(&Workspace::default(), &line, 0));
}

/// The minimal checker, which `make build` builds, against the fast one.
fn minimal(bundle: &Path) {
    let [fast, plain] = ["mandelcert-check", "mandelcert-minimal"].map(|program| {
        measure(&Workspace::default(), &format!("{program} '{}'", bundle.display()), 0)
    });
    let ratio = plain.processor / fast.processor;
    println!("{}: {plain}, which is {ratio:.0} times {fast}", bundle.display());
}

/// The time that the prover announces, and the time that it takes.
fn forecasts() {
    for command in [
        "area --upper 1.59",
        "area --upper 1.576",
        "julia --c -1 --level 19",
        "mandelbrot --view 'i @ 1e-170' --size 512",
        "mandelbrot --view 'i @ 1e-600' --size 512",
    ] {
        long_run(command);
    }
}

/// `mandelcert-verified`, which `make verified` puts beside the other programs.
fn verify(bundle: &Path, flags: &str, code: i32) {
    let workspace = Workspace::default();
    let line = format!("mandelcert-verified '{}' {flags}", bundle.display());
    println!("{line}\n  {}", measure(&workspace, &line, code));
    print!("{}", fs::read_to_string(workspace.path("out")).unwrap());
}

fn verify_new(flags: &str) {
    let workspace = Workspace::default();
    prove(&workspace, &format!("area {flags}"));
    verify(&workspace.path("b"), "", 0);
}

fn verify_bound(bound: &str) {
    verify(&published("area"), &format!("--only-expected --expect 'area(M) {bound}'"), 0);
}

/// Writes the bundle `b`, and prints its cost, the prover's forecast and what is proved.
fn prove(workspace: &Workspace, command: &str) -> Cost {
    let cost = measure(workspace, &format!("mandelcert {command} -o b"), 0);
    let manifest = fs::read(workspace.path("b/manifest.json")).unwrap();
    let files = serde_json::from_slice::<Manifest>(&manifest).unwrap().files;
    let bytes = files.iter().map(|file| file.size).sum::<u64>() + manifest.len() as u64;
    let steps: u64 = files.iter().map(|file| file.steps).sum();
    println!("{command}\n  prover {cost}; {bytes} bytes; {steps} steps");
    let [verdict, said] = ["out", "err"].map(|x| fs::read_to_string(workspace.path(x)).unwrap());
    let shown = |line: &&str| !["rests on", "  the "].iter().any(|start| line.starts_with(start));
    let notes = said.lines().filter(|line| line.starts_with("note"));
    for line in notes.chain(verdict.lines().filter(shown)) {
        println!("  {:.200}", line.trim_start());
    }
    cost
}

fn proving_time(command: &str) -> f64 {
    prove(&Workspace::default(), command).time
}

/// The prover's time, after which the checker is measured on the same bundle.
fn checked_time(command: &str) -> f64 {
    let workspace = Workspace::default();
    let proving = prove(&workspace, command);
    println!("  checker {}", measure(&workspace, "mandelcert-check b", 0));
    proving.time
}

fn declining() {
    for (name, build) in hostile::PAST_A_LIMIT {
        let workspace = Workspace::default();
        build().write(&workspace.path("b"));
        let cost = measure(&workspace, "mandelcert-check b", 3);
        let verdict = fs::read_to_string(workspace.path("out")).unwrap();
        print!("{name}: {cost}\n  {verdict}");
    }
}

fn pictures() {
    request("mandelbrot --size 1024x1024");
    request("mandelbrot --view '-0.75+0.1i @ 0.02' --size 512x512");
    request("mandelbrot --view 'i @ 1e-100' --size 512x512");
    request("julia --c -1 --level 10 --view '1.6180339887498948482 @ 1e-12' --size 512x512");
}

/// Views whose orbits need two words, four words, and in the last one GMP.
fn depths() {
    for width in ["1e-12", "1e-20", "1e-30", "1e-45", "1e-60", "1e-75"] {
        request(&format!("mandelbrot --view 'i @ {width}' --size 256x256"));
    }
}

const MINIBROT: &str = "-0.743643887037158704752191506114774+0.131825904205311970493132056385139i";

fn escape() {
    request("escape-time --size 1024x1024");
    request("escape-time --view 'i @ 1e-1000' --size 640x360 --iterations 10000");
    let workspace = Workspace::default();
    workspace.ok(&format!(
        "mandelcert escape-time --view '{MINIBROT} @ 8e-32' --size 48x27 --iterations 200000 -o b"
    ));
    let bundle = Bundle::open(&workspace.path("b"), &Options::default()).unwrap();
    let question = question(&bundle.manifest);
    for file in &bundle.manifest.files {
        let part: Times = part::decode(&bundle.files().read(file).unwrap()).unwrap();
        let (method, pixels) = (&part.method, part.entries(u64::MAX).unwrap());
        let mut meter = Meter { left: file.steps };
        let follower =
            prepare(&question, Reach::Sample, method, &Options::default(), &mut meter).unwrap();
        let moves = (meter.left / move_steps(method.words)) as f64;
        let time = seconds(|| {
            pixels
                .iter()
                .for_each(|(pixel, _)| _ = follower.follow(*pixel, &mut { meter }).unwrap())
        });
        println!(
            "perturbation, {} words: {:.1} ns an iteration or skip",
            method.words,
            time / moves * 1e9
        );
    }
}

/// The minibrot, and each saved view that `MANDELCERT_VIEWS` lists, against `point` on five pixels.
fn long_escape() {
    let saved = std::env::var("MANDELCERT_VIEWS").unwrap_or_default();
    let saved = saved
        .split_whitespace()
        .map(|file| (fs::canonicalize(file).unwrap().display().to_string(), ""));
    for (view, flags) in
        [(format!("{MINIBROT} @ 8e-32"), "--iterations 200000")].into_iter().chain(saved)
    {
        let workspace = Workspace::default();
        let command = format!("mandelcert escape-time --view '{view}' {flags} --size 640x360 -o b");
        let cost = measure(&workspace, &command, 0);
        let manifest = mandelcert_tests::Forgery::exactly(workspace.path("b")).manifest;
        println!("{view}\n  {cost}, {:?}", manifest.claims.escape_times.unwrap());
        let centres = question(&manifest).samples;
        let iterations = manifest.bailout.as_ref().unwrap().iterations;
        let started = Instant::now();
        for (x, y) in
            centres.columns().skip(64).step_by(128).zip(centres.rows().skip(20).step_by(72))
        {
            let (x, y) = (&x.re[0], &y.im[0]);
            workspace.run(&format!(
                "mandelcert point '{x} + ({y}) * i' --iterations {iterations} -o p --force"
            ));
        }
        let point = started.elapsed().as_secs_f64() / 5.0;
        let pixel = cost.time * rayon::current_num_threads() as f64 / centres.count() as f64;
        println!(
            "  a pixel: {:.3} ms of one core, and {:.0} times that by point",
            pixel * 1e3,
            point / pixel
        );
    }
}

fn preview() {
    let mut steps = 0;
    let time = seconds(|| steps = mandelcert::internal::benchmark(1 << 24));
    println!("the bare loop, on one core: {:.2e} iterations a second", steps as f64 / time);
    print!("{}", Workspace::default().run("mandelcert preview --size 2048x2048 -o p.png").err);
    let deep = format!("--view '{MINIBROT} @ 8e-32' --size 160x90 --iterations 200000");
    let [previewed, proved] = [("preview", "p.png"), ("escape-time", "b")].map(|(command, out)| {
        measure(&Workspace::default(), &format!("mandelcert {command} {deep} -o {out}"), 0).time
    });
    println!(
        "the minibrot: preview {previewed:.2} s, escape-time {proved:.2} s, {:.1} times as long",
        proved / previewed
    );
}

/// The least of five runs of each of `count` rivals, which take turns so that noise hits all alike.
fn in_turns(count: usize, mut work: impl FnMut(usize)) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; count];
    for rival in (0..count).cycle().take(5 * count) {
        let started = Instant::now();
        work(rival);
        least[rival] = least[rival].min(started.elapsed().as_secs_f64());
    }
    least
}

fn seconds(mut work: impl FnMut()) -> f64 {
    in_turns(1, |_| work())[0]
}

/// The checker's time for one iteration, on one core.
fn steps() {
    let options = Options::default();
    for bound in [1.625, 1.5613] {
        let jobs = plan_exterior(bound);
        let (tree, tally) = jobs[jobs.len() / 2].0.run(&[]).unwrap().unwrap();
        // Each tile is charged 9 steps besides its orbit.
        let steps = (tally.steps - 9 * tally.rules[&Rule::ExteriorDisc]) as f64;
        let time = seconds(|| drop(tally_exterior(&tree, u64::MAX, &options).unwrap()));
        println!("exterior-disc, in a part for {bound}: {:.2} ns an iteration", time / steps * 1e9);
    }
    let mut centres = largest_components(2e-5);
    sort_distinct(&mut centres);
    let made = centres.iter().filter_map(|centre| component_witness(centre, centre.terms()[0]));
    let witnesses: Vec<Component> = made.filter(|x| x.precision == 60 && x.period > 100).collect();
    let steps: f64 = witnesses.iter().map(|x| f64::from(x.period)).sum();
    for order in [1, 2] {
        let at_order: Vec<Component> =
            witnesses.iter().map(|x| Component { order, ..x.clone() }).collect();
        let part = encode::components(&at_order);
        let time = seconds(|| drop(tally_components(&part, None, u64::MAX, &options).unwrap()));
        println!("component, order {order}: {:.1} ns an iteration", time / steps * 1e9);
    }
}

/// SIMD against scalar, two threads against one, and ten times the work against the default.
fn scaling() {
    request("area");
    request("area --lower 1.50651 --upper 1.593");
    let workspace = Workspace::default();
    let run =
        |n: usize| drop(workspace.ok(&format!("mandelcert area --threads {} -o b --force", n + 1)));
    let times = in_turns(2, run);
    println!(
        "area: {:.2} s on one thread, {:.2} s on two, {:.2} times as fast",
        times[0],
        times[1],
        times[0] / times[1]
    );
    let (jobs, back_ends) = (plan_exterior(1.625), simd::available());
    let times = in_turns(back_ends.len(), |k| {
        for (job, _) in jobs.iter().step_by(4) {
            let mut visit = |leaf: Node| _ = std::hint::black_box(leaf.tile());
            job.search(&[], &mut job.searcher(back_ends[k].1), &mut visit).unwrap();
        }
    });
    for ((name, _), time) in back_ends.iter().zip(&times) {
        println!("search, {name}: {time:.3} s, {:.2} times as fast as scalar", times[0] / time);
    }
}

fn question(manifest: &Manifest) -> Question {
    Question::of(manifest, manifest.bailout.as_ref().unwrap()).unwrap()
}
