//! The prover refuses what will not fit and names the limit, and does what will.

use std::{fs, os::unix::fs::symlink, process::Command};

use mandelcert_tests::{Run, Workspace, repository};

const GIGABYTE: &str = "-v 1000000";
const NAMED: &str = "of memory, and the limit is 1.024 GB (ulimit -v)";

/// With the files of `tests/oversized` under the name `big`.
fn workspace() -> Workspace {
    let workspace = Workspace::default();
    symlink(repository().join("tests/oversized"), workspace.path("big")).unwrap();
    workspace
}

/// Runs the prover under these flags of `ulimit`.
fn under(workspace: &Workspace, limit: &str, line: &str) -> Run {
    let prover = workspace.command(&format!("mandelcert {line}"));
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!(r#"ulimit {limit} && exec "$0" "$@""#)]);
    shell.arg(prover.get_program()).args(prover.get_args());
    Run::of(shell.current_dir(workspace.path("")))
}

#[track_caller]
fn refused(workspace: &Workspace, limit: &str, line: &str, message: &str) {
    let run = under(workspace, limit, line);
    assert!(run.code == 2 && run.err.contains(message), "{line}: {run:?}");
}

#[track_caller]
fn done(workspace: &Workspace, limit: &str, line: &str) -> Run {
    let run = under(workspace, limit, line);
    assert_eq!(run.code, 0, "{line}: {run:?}");
    run
}

#[test]
fn a_request_that_will_not_fit_is_refused_by_the_name_of_the_limit() {
    let workspace = workspace();
    for line in [
        "audit big/huge.ppm -o b",
        "audit big/16k.png -o b",
        "report big/huge-view -o page.html",
        "render big/huge-view -o p.png",
        "escape-time --size 16384 -o b",
        "preview --size 16384 -o p.png",
        "mandelbrot --size 16384 --view '-0.75+0.1i @ 0.02' --iterations 300 -o b",
        "julia --c -1 --level 24 -o b",
        "sweep --level 24 -o sweep",
        "preview --size 1 --view '-0.75 @ 1e-30' --iterations 3e7 -o p.png",
    ] {
        refused(&workspace, GIGABYTE, line, NAMED);
        assert!(!workspace.path("b").exists(), "{line}");
    }
    refused(&workspace, "-d 500000", "preview --size 16384 -o p.png", "0.512 GB (ulimit -d)");
    refused(&workspace, "-d 60000", "julia --c i --level 12 --size 16384 -o b", "the proof of");
    refused(&workspace, "-d 60000", "sweep --level 4 --terms 1e6 -o s", "a series of");
    workspace.fails("mandelcert julia --c -1 --level 24 --memory 1 -o b", 2, "1 GB (--memory)");
    done(&workspace, GIGABYTE, "info big/huge-view");
    done(&workspace, GIGABYTE, "render big/huge-view --size 64 -o p.png");
}

#[test]
fn a_strangers_table_is_judged_before_it_is_checked() {
    let workspace = workspace();
    workspace.ok("mandelcert escape-time --size 4 -o b");
    let path = workspace.path("b/manifest.json");
    let mut manifest: serde_json::Value =
        serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    manifest["region"]["size"] = serde_json::json!([16384, 16384]);
    fs::write(path, manifest.to_string()).unwrap();
    fs::write(workspace.path("old.csv"), "1").unwrap();
    for line in
        ["export b -o t.npy", "export b -o old.csv", "render b -o p.png", "report b -o r.html"]
    {
        refused(&workspace, GIGABYTE, line, NAMED);
    }
    refused(&workspace, GIGABYTE, "julia --from b -o k", NAMED);
}

/// A TIFF of 8 by 8 gray pixels in one tile, with more entries: tags, counts and values.
fn tiff(more: &[[u32; 3]]) -> Vec<u8> {
    let usual = [[256, 1, 8], [257, 1, 8], [258, 1, 8], [262, 1, 1], [324, 1, 0], [325, 1, 8]];
    let mut bytes = b"II*\0\x08\0\0\0".to_vec();
    bytes.extend(((usual.len() + more.len()) as u16).to_le_bytes());
    for [tag, count, value] in usual.iter().chain(more) {
        bytes.extend([tag | 4 << 16, *count, *value].map(u32::to_le_bytes).concat());
    }
    [bytes, vec![0; 4]].concat()
}

/// A WebP whose canvas has 8 by 8 pixels, and that promises an EXIF chunk.
fn webp(chunks: &[u8]) -> Vec<u8> {
    let body = [b"WEBPVP8X\x0a\0\0\0\x08\0\0\0\x07\0\0\x07\0\0", chunks].concat();
    [b"RIFF", &(body.len() as u32).to_le_bytes()[..], &body].concat()
}

/// An OpenEXR file whose first block says that it inflates to 8 GiB.
fn overstated_exr() -> Vec<u8> {
    use exr::prelude::*;
    let channel = AnyChannel::new("Y", FlatSamples::F32(vec![1.0; 32 * 32]));
    let encoding = Encoding { compression: Compression::DWAA(None), ..Encoding::UNCOMPRESSED };
    let channels = AnyChannels::sort(vec![channel].into());
    let layer = Layer::new((32, 32), LayerAttributes::default(), encoding, channels);
    let mut file = std::io::Cursor::new(Vec::new());
    Image::from_layer(layer).write().to_buffered(&mut file).unwrap();
    let mut bytes = file.into_inner();
    // The block's version is 2, and the count that follows is 0.
    let block = bytes.windows(16).position(|run| run == 2u128.to_le_bytes()).unwrap();
    bytes[block + 12] = 2;
    bytes
}

#[test]
fn a_header_that_lies_is_refused_in_every_format() {
    let workspace = workspace();
    let numbers =
        |numbers: &[u32]| numbers.iter().flat_map(|x| x.to_le_bytes()).collect::<Vec<_>>();
    let bmp = [b"BM", &numbers(&[0, 0, 54, 40, 16000, 16000, 24 << 16 | 1, 0, 0, 0, 0, 0, 0])[..]];
    let jpeg = b"\xff\xd8\xff\xc0\0\x0b\x08\x3e\x80\x3e\x80\x01\x01\x11\0\
                 \xff\xda\0\x08\x01\x01\0\0\x3f\0";
    let gif = |screen: &[u8], frame: &[u8]| {
        [b"GIF89a", screen, b"\x80\0\0\0\0\0\xff\xff\xff,\0\0\0\0", frame, b"\0\x02\x02\x44\x01\0;"]
            .concat()
    };
    let vp8 = b"VP8 \x0a\0\0\0\0\0\0\x9d\x01\x2a\xff\x3f\xff\x3f";
    let npy =
        b"\x93NUMPY\x01\0\x3f\0{'descr': '<u1', 'fortran_order': False, 'shape': (8192, 8192)}";
    for (name, bytes, message) in [
        ("t.bmp", bmp.concat(), NAMED),
        ("t.jpg", jpeg.to_vec(), NAMED),
        ("t.gif", gif(b"\x80\x3e\x80\x3e", b"\x01\0\x01\0"), NAMED),
        ("t.gif", gif(b"\x08\0\x08\0", b"\xff\xff\xff\xff"), "the limit of 32 MiB"),
        ("t.qoi", [b"qoif\0\0\x3e\x80\0\0\x3e\x80\x04\0", &[0; 8][..]].concat(), NAMED),
        ("t.tga", b"\0\0\x02\0\0\0\0\0\0\0\0\0\x80\x3e\x80\x3e\x18\0".to_vec(), NAMED),
        ("t.pbm", b"P4 268435456 1 ".to_vec(), "65536 a side"),
        (
            "t.tiff",
            tiff(&[[322, 1, 1 << 31], [323, 1, 16]]),
            "2147483648x16 pixels, past the limit",
        ),
        ("t.tiff", tiff(&[[273, 8_000_000, 0]]), "cut short"),
        (
            "t.webp",
            webp(&[&vp8[..], b"EXIF\0\0\0\0"].concat()),
            "16383x16383 pixels, past the limit",
        ),
        ("t.webp", webp(&[&vp8[..], b"EXIF\0\0\0\xf0"].concat()), "cut short"),
        ("t.exr", overstated_exr(), "8589934592 items, past the limit"),
        ("t.npy", npy.to_vec(), NAMED),
        ("t.kfb", [b"KFB", &numbers(&[8192, 8192])[..]].concat(), NAMED),
        ("t.csv", ("0,".repeat(6000) + "0\n").repeat(5000).into_bytes(), "an audit of over"),
        ("t.txt", ("0 ".repeat(6000) + "0\n").repeat(5000).into_bytes(), "an audit of over"),
    ] {
        fs::write(workspace.path(name), bytes).unwrap();
        refused(&workspace, GIGABYTE, &format!("audit {name} -o b"), message);
    }
    refused(
        &workspace,
        GIGABYTE,
        "audit big/wide.exr -o b",
        "past the limit of 65536 pixels a side",
    );
}

#[test]
fn a_colour_profile_is_not_inflated_past_its_limit() {
    let workspace = workspace();
    let mut info = png::Info::with_size(8, 8);
    info.icc_profile = Some(vec![0; 200 << 20].into());
    let file = fs::File::create(workspace.path("t.png")).unwrap();
    let mut writer = png::Encoder::with_info(file, info).unwrap().write_header().unwrap();
    writer.write_image_data(&[255; 64]).unwrap();
    writer.finish().unwrap();
    done(&workspace, "-d 100000", "audit t.png --view '3 @ 1' --expect 'confirmed >= 64' -o b");
}

#[test]
fn a_file_that_never_ends_is_refused() {
    let workspace = workspace();
    for name in ["zero.png", "zero.csv", "zero.kfr"] {
        symlink("/dev/zero", workspace.path(name)).unwrap();
    }
    for (line, mebibytes) in [
        ("audit zero.png", 256),
        ("audit zero.csv", 256),
        ("mandelbrot --view zero.kfr", 4),
        ("area --method tiles --centres /dev/zero", 64),
    ] {
        let message = format!("larger than {mebibytes} MiB, which is the limit");
        refused(&workspace, "-d 100000", &format!("{line} -o b"), &message);
    }
}

#[test]
fn a_reference_is_only_as_long_as_the_pixels_need() {
    let workspace = workspace();
    for (centre, members) in [("i", 0), ("-1.9", 0), ("-0.12+0.74i", 64)] {
        let line = format!("preview --size 8 --view '{centre} @ 1e-100' --iterations 3e7 -o p.png");
        let said = done(&workspace, "-d 100000", &line).out;
        assert!(said.contains(&format!("  {members} pixels did not escape")), "{said}");
    }
    done(&workspace, "-d 100000", "mandelbrot --size 4 --view 'i @ 1e-100' --iterations 3e7 -o b");
}

#[test]
fn threads_leave_room_for_the_work() {
    let run =
        done(&workspace(), GIGABYTE, "preview --threads 64 --size 2048 --iterations 5 -o p.png");
    assert!(run.err.contains("ulimit -v leaves room for only 4 of the 64 threads"), "{run:?}");
    for limit in ["-v 100000", "-v 250000"] {
        done(&workspace(), limit, "julia --c -1 --level 13 --size 64 -o b");
    }
}

#[test]
fn a_recipe_may_not_cost_far_more_than_its_part_declares() {
    let workspace = workspace();
    let message = "the part declares 576425 steps, and its search is past the limit";
    workspace.fails("mandelcert remake big/slow-recipe cover-00000.bin", 1, message);

    let stored = |name| fs::read_to_string(workspace.path("big/slow-recipe").join(name)).unwrap();
    fs::create_dir(workspace.path("b")).unwrap();
    fs::write(workspace.path("b/manifest.json"), stored("manifest.json")).unwrap();
    for (method, effort) in [
        ("tiles", r#""steps_per_area": 1e300, "cap": 1e5"#),
        ("tiles", r#""steps_per_area": 1e300, "cap": 1.0"#),
        ("cover", r#""worth": 1e17, "level": 22, "cap": 6280.0"#),
    ] {
        let recipe = stored("recipe.json")
            .replace(r#"{"cover":"#, &format!(r#"{{"{method}":"#))
            .replace(r#""worth": 1e+300, "level": 12, "cap": 100000.0"#, effort);
        fs::write(workspace.path("b/recipe.json"), recipe).unwrap();
        workspace.fails("mandelcert remake b cover-00000.bin", 1, message);
    }
}
