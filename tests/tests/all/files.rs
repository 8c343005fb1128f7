//! Other programs' files and the environment: what is in them is used, or the user is told.

use std::fs;

use mandelcert_tests::{Run, Workspace};

fn with(name: &str, text: &str) -> Workspace {
    let space = Workspace::default();
    fs::write(space.path(name), text).unwrap();
    space
}

#[test]
fn a_file_s_iterations_raise_the_default() {
    // This c escapes after about 157,000 steps.
    for (name, text) in [
        ("v.kfr", "Re: 0.2500000004\nIm: 0\nZoom: 4e22\nIterations: 200000"),
        ("v.toml", "real = '0.2500000004'\nimag = '0'\nzoom = '4E22'\niterations = 200000"),
        (
            "v.toml",
            "location = {real = '0.2500000004', zoom = '4e22'}\nbailout.iterations = 200000",
        ),
        ("v.par", "a { center-mag=0.2500000004/0/2e22 maxiter=200000 }"),
        ("v.xpf", "(view 0.2500000004 0 1e-22 1e-22)(maxiter 200000)"),
    ] {
        let space = with(name, text);
        space.ok(&format!("mandelcert mandelbrot --view {name} --size 2x2 -o m"));
        assert_eq!(space.verdict("m")["images"][0]["outside"], 4, "{text}");
    }
    let space = with("v.xpf", "(view 3 0 1 1)(maxiter 200000)");
    let said = space.ok("mandelcert mandelbrot --view v.xpf --size 2 --iterations 9 -o m");
    assert!(said.contains(", 9 iterations"), "{said}");
}

#[test]
fn a_rotated_view_is_proved_upright_and_audited_at_its_samples() {
    let space = with("v.xpf", "(formula 'mandel)(angle 30)(view -0.75 0.5 0.02 0.02)");
    let said = space.ok("mandelcert mandelbrot --view v.xpf --size 2 -o m");
    assert!(said.contains("view: -0.75+0.5i @ 0.02,") && said.contains("rotated"), "{said}");
    fs::write(space.path("t.csv"), "1,2").unwrap();
    space.ok("mandelcert audit t.csv --view v.xpf -o a");
    assert!(space.verdict("a")["lattice"].is_object());
}

#[test]
fn a_file_of_a_julia_set_gives_its_parameter() {
    for (name, text) in [
        ("v.xpf", "(formula 'mandel)(julia #t)(juliaseed -1 0)(view 0 0 3 3)"),
        ("v.par", "a { reset type=julia params=-1/0 }"),
    ] {
        let space = with(name, text);
        let julia = |flags: &str| {
            let run =
                space.run(&format!("mandelcert julia {flags} --level 6 --size 8 -o k --force"));
            (run.err, space.verdict("k"))
        };
        let typed = julia("--c -1 --view '0 @ 3'").1;
        assert_eq!(julia(&format!("--view {name}")).1, typed);
        assert_eq!(julia(&format!("--view {name} --c -1")).1, typed);
        assert!(
            julia(&format!("--view {name} --c 0")).0.contains("shows the Julia set of z^2 - 1")
        );
        for command in ["preview -o p.png", "escape-time -o e"] {
            let said = space.ok(&format!("mandelcert {command} --view {name} --size 4"));
            assert!(said.contains("Julia set"), "{said}");
        }
        space.fails(&format!("mandelcert mandelbrot --view {name} -o m"), 2, "`mandelcert julia`");
        space.fails(
            "mandelcert julia --view '0 @ 3' -o m",
            2,
            "--c, --poly, --map, --newton or --from",
        );
    }
}

#[test]
fn a_list_of_centres_needs_no_header() {
    let space = with("list.txt", "3 -0.1225611669 0.7448617666\n4 -1.3107026413 0\n");
    let run = space.run("mandelcert area --method tiles --level 7 --centers list.txt -o t");
    assert!(run.code == 0 && run.out.contains("the 2 centres"), "{run:?}");
    assert!(run.err.contains("numbers 2 and 3 of a row"), "{run:?}");
    let space = with("list.txt", "0,0,1,0.5\n-1,0,2,0.25\n");
    let run = space.run("mandelcert area --method tiles --level 7 --centers list.txt -o t");
    assert!(run.code == 0 && run.err.contains("numbers 1 and 2 of a row"), "{run:?}");
}

#[test]
fn an_unknown_back_end_is_refused() {
    let space = Workspace::default();
    let run = |name: &str| {
        Run::of(space.command("mandelcert preview --size 2 -o p.png").env("MANDELCERT_SIMD", name))
    };
    let refused = run("avx3");
    assert!(refused.code == 2 && refused.err.contains("scalar, avx2 and widest"), "{refused:?}");
    assert_eq!(["", "scalar", "widest"].map(|name| run(name).code), [0; 3]);
}

#[test]
fn the_further_pages_of_a_tiff_are_not_passed_over_in_silence() {
    let space = Workspace::default();
    image::GrayImage::new(2, 2).save(space.path("one.tiff")).unwrap();
    let mut bytes = fs::read(space.path("one.tiff")).unwrap();
    let first = u32::from_le_bytes(bytes[4..8].try_into().unwrap()) as usize;
    let end = first + 2 + 12 * usize::from(bytes[first]);
    let (directory, second) = (bytes[first..end + 4].to_vec(), bytes.len() as u32);
    bytes[end..end + 4].copy_from_slice(&second.to_le_bytes());
    fs::write(space.path("two.tiff"), [bytes, directory].concat()).unwrap();
    let said =
        |name: &str| space.ok(&format!("mandelcert audit {name}.tiff --view '0 @ 0.1' -o {name}"));
    assert!(said("two").contains("several pages") && !said("one").contains("several pages"));
}
