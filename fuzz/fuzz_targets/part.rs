//! Any bytes as a part of each role: no panic, no bound on the wrong side of a known area, no
//! escape time but the known one, and no boundary in a pixel that is inside or outside.

#![no_main]

use std::sync::LazyLock;

use mandelcert_certs::{
    Role, part,
    times::{Audited, Jitter, UNKNOWN},
};
use mandelcert_check::{
    Options, Rational,
    internal::{Reason, Status, Stop},
};
use mandelcert_fuzz::{Scratch, choose};

/// A vector, the role of the part to replace, and thousandths below and above the true area.
const CASES: [(&str, Role, [u32; 2]); 32] = [
    ("area", Role::Components, [1506, 1507]),
    ("area", Role::Exterior, [1506, 1507]),
    ("sampled", Role::Net, [1506, 1507]),
    ("sampled", Role::Answers, [1506, 1507]),
    ("tiles", Role::Tiles, [1506, 1507]),
    ("picture", Role::Tiles, [0, 540]),
    ("disc", Role::Cells, [3141, 3142]),
    ("disc", Role::Tiles, [3141, 3142]),
    ("cubic", Role::Cells, [0, 3142]),
    ("times-plain", Role::Times, [0, 0]),
    ("times-deep", Role::Times, [0, 0]),
    ("times-julia", Role::Times, [0, 0]),
    ("times-wide", Role::Times, [0, 0]),
    ("critical", Role::Critical, [0, 0]),
    ("cover", Role::Cover, [1506, 1507]),
    ("boundary", Role::Boundary, [0, 1507]),
    ("boundary-cubic", Role::Boundary, [0, 3142]),
    ("times-rotated", Role::Times, [0, 0]),
    ("times-ship", Role::Times, [0, 0]),
    ("times-polynomial", Role::Times, [0, 0]),
    ("times-glitch", Role::Steady, [0, 0]),
    ("list", Role::Points, [0, 0]),
    ("point-distance", Role::Distance, [0, 0]),
    ("point-boundary", Role::Boundary, [0, 1]),
    ("one-component", Role::Centre, [0, 0]),
    ("hits", Role::Hits, [1506, 1507]),
    ("newton", Role::Cycles, [0, 0]),
    ("infinity", Role::Cycles, [0, 0]),
    ("newton", Role::Tiles, [0, 0]),
    ("petals", Role::Cycles, [0, 0]),
    ("petals", Role::Square, [2921, 2949]),
    ("connected", Role::Connected, [0, 3142]),
];

static SCRATCHES: LazyLock<[(Scratch, Role, [u32; 2]); 32]> =
    LazyLock::new(|| CASES.map(|(vector, role, area)| (Scratch::of(vector), role, area)));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (&(ref scratch, role, [below, above]), bytes) = choose(&*SCRATCHES, input);
    let files = &scratch.honest().manifest.files;
    let index = files.iter().position(|file| file.role == role).unwrap();
    let mut bundle = scratch.with(index, bytes);
    // Only what the part needs stays, for speed.
    bundle.manifest.files.retain(|file| {
        let of_a_sample = [Role::Net, Role::Answers].contains(&file.role);
        file.path == files[index].path
            || of_a_sample
            || [Role::Cells, Role::Cycles].contains(&file.role)
                && [Role::Tiles, Role::Square, Role::Connected].contains(&role)
    });
    let derived = bundle.derive(&Options::default(), &|_| ());
    let stop = derived.as_ref().err().map(Reason::of);
    assert!(!matches!(stop, Some(Reason::Stopped(Stop::Overflow | Stop::Defect))));
    if let Ok(derived) = derived {
        for lower in [derived.lower, derived.sampled_lower].into_iter().flatten() {
            assert!(lower <= Rational::from((above, 1000)));
        }
        for upper in [derived.upper, derived.sampled_upper].into_iter().flatten() {
            assert!(upper >= Rational::from((below, 1000)));
        }
        if let Some(witnessed) = derived.tiles.and_then(|tiles| tiles.witnessed) {
            let honest = scratch.honest().derive(&Options::default(), &|_| ()).unwrap();
            let tiles = honest.tiles.unwrap();
            let pixels = tiles.pixels.as_ref().unwrap();
            for [column, row] in witnessed.into_iter().map(|number| pixels.place(number)) {
                assert_eq!(tiles.status(pixels.pixel(column, row)), Status::Unknown);
            }
        }
        if let Some([least, most]) = derived.distance_squared {
            let honest = scratch.honest().derive(&Options::default(), &|_| ()).unwrap();
            let [known_least, known_most] = honest.distance_squared.unwrap();
            assert!(least <= known_most && known_least <= most);
        }
        if let Some(table) = derived.table {
            let honest = scratch.honest().derive(&Options::default(), &|_| ()).unwrap();
            let mut pairs = table.entries.into_iter().zip(honest.table.unwrap().entries);
            assert!(pairs.all(|(entry, known)| entry == UNKNOWN || entry == known));
        }
    }
    if role == Role::Times {
        part::decode::<Audited>(bytes).and_then(|table| table.entries(12, 1)).ok();
        Jitter::of(bytes.to_vec(), 2).map(|jitter| jitter.shifts(1)).ok();
    }
});
