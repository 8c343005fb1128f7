//! Faults in the bytes of a part, with the hashes made to match.

use mandelcert::internal::{DISC, encode::BitWriter};
use mandelcert_certs::{Role, Subject, Tree, Witness, component::Components};
use mandelcert_check::Kind;
use mandelcert_tests::Forgery;

use crate::vectors::valid;

#[test]
fn every_proper_prefix_and_every_extension_of_a_part_fails() {
    for (name, honest) in valid() {
        let parts = honest
            .manifest
            .files
            .iter()
            .enumerate()
            .filter(|(_, file)| file.path.ends_with(".bin"));
        for (index, file) in parts {
            let whole = &honest.contents[index];
            let with = |bytes: Vec<u8>| {
                let mut forged = honest.clone();
                forged.contents[index] = bytes;
                forged
            };
            // A bundle's other parts are checked again for each prefix, so long parts are sampled.
            for length in (0..whole.len()).step_by(1 + whole.len() / 40).chain([whole.len() - 1]) {
                with(whole[..length].to_vec())
                    .rejected(&format!("{}: the part is cut short", file.path));
            }
            with([whole, &[0][..]].concat()).rejected("the part has trailing bytes");
            assert!(with(whole.clone()).check().is_ok(), "{name}");
        }
    }
}

#[test]
fn a_part_that_is_dropped_or_repeated() {
    for (name, honest) in valid() {
        for (index, file) in honest.manifest.files.iter().enumerate() {
            let mut dropped = honest.clone();
            dropped.remove(index);
            let repeated = honest.clone().with_bytes(file.role, honest.contents[index].clone());
            // A second point for a pixel proves nothing more, and nothing false.
            let repeated = Some(repeated).filter(|_| file.role != Role::Boundary);
            for forged in [dropped].into_iter().chain(repeated) {
                let kind = forged.check().map(drop).map_err(|why| why.kind);
                assert_eq!(kind, Err(Kind::Invalid), "{name}: {}", file.path);
            }
        }
    }
}

fn claiming_little() -> Forgery {
    Forgery::new(Subject::Mandelbrot, None).claiming_area(None, Some("16.0000000000"))
}

/// A tree whose bits are written out, with spaces for the eye.
fn tree(witnesses: &[Witness], bits: &str) -> Forgery {
    let mut writer = BitWriter::default();
    bits.chars().filter_map(|c| c.to_digit(2)).for_each(|bit| writer.unsigned(bit, 1));
    claiming_little()
        .with_part(Role::Exterior, &Tree { witnesses: witnesses.to_vec(), bits: writer.finish() })
}

/// The way down to the square [1.5, 2] x [1.5, 2], which is then split.
const CORNER: &str = "11 10 10 10 11 10 10 10 11 10 10 10 11";

#[test]
fn a_tree_has_one_encoding() {
    let other = Witness::ExteriorDisc { precision: 40 };
    let both = [DISC, other.clone()];
    assert!(tree(&[DISC], &format!("{CORNER} 0 10 10 0")).check().is_ok());
    assert!(tree(&both, &format!("{CORNER} 00 10 01 00")).check().is_ok());
    tree(&[DISC], &format!("{CORNER} 0 10 10 0 1")).rejected("bytes follow the last witness");
    tree(&[DISC], &format!("{CORNER} 0 0 0 0 01")).rejected("the padding is not zero");
    tree(&[DISC], &format!("{CORNER} 0 0 10 11")).rejected("the bits are cut short");
    tree(&[DISC], &format!("{CORNER} 0 10 10 11 10 10 10 10"))
        .rejected("a split holds no proved leaf");
    tree(&[DISC], "10").rejected("the tree has no proved leaf");
    tree(&[], &format!("{CORNER} 0 10 10 0")).rejected("a leaf has no witness");
    tree(&both, &format!("{CORNER} 00 10 10 00")).rejected("a witness belongs to no leaf");
    tree(&both, &format!("{CORNER} 01 10 10 00")).rejected("not in the order of their first use");
    tree(&[DISC], &format!("{} 0", "11".repeat(61)))
        .rejected("the tree is deeper than the format allows");
}

#[test]
fn an_integer_in_a_longer_form() {
    let mut forged = tree(&[DISC], &format!("{CORNER} 0 10 10 0"));
    forged.contents[0].splice(0..1, [251, 1, 0]);
    forged.rejected("an integer is not in its shortest form");
}

#[test]
fn a_tiny_file_that_declares_a_huge_list() {
    let huge = [&[253][..], &(1u64 << 60).to_le_bytes()].concat();
    claiming_little().with_bytes(Role::Exterior, huge.clone()).rejected("more than 2^20 witnesses");
    claiming_little()
        .with_bytes(Role::Components, [&[1], &huge[..]].concat())
        .rejected("the part is cut short");
    let many = Components { count: u32::MAX, bits: vec![] };
    claiming_little().with_part(Role::Components, &many).rejected("the bits are cut short");
}

#[test]
fn a_huge_exponent_or_an_endless_number() {
    let components = |bits: Vec<u8>| {
        claiming_little().with_part(Role::Components, &Components { count: 1, bits })
    };
    components(vec![0b0101_1000, 0, 0, 0, 0x0f, 0xff, 0xff, 0xff, 0xff])
        .rejected("the bits are cut short");
    components(vec![0, 0, 0, 0, 0x80, 0, 0, 0, 0]).rejected("a number is too long");
    components(vec![0; 9]).rejected("a number is too long");
    components(vec![0b0101_0000, 0, 0, 0, 0x1f, 0xff, 0xff, 0xff, 0xff])
        .rejected("a number is too long");
}
