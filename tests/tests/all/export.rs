//! `mandelcert export`, for the kinds of bundle that have no escape times.

use std::fs;

use mandelcert_tests::{Png, Workspace, exact};
use rug::Rational;

/// The rows below this header.
pub fn rows(space: &Workspace, bundle: &str, header: &str) -> Vec<Vec<String>> {
    space.ok(&format!("mandelcert export {bundle} -o rows.csv --force"));
    let text = fs::read_to_string(space.path("rows.csv")).unwrap();
    assert!(text.starts_with(&format!("{header}\n")) || header.is_empty(), "{text}");
    text.lines()
        .skip(usize::from(!header.is_empty()))
        .map(|line| line.split(',').map(String::from).collect())
        .collect()
}

/// As `numpy.save` writes doubles.
pub fn npy(kind: &str, is_fortran: bool, shape: &str, values: &[f64]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!(
        "{:<117}\n",
        format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': {shape}, }}")
    );
    [
        b"\x93NUMPY\x01\x00\x76\x00".as_slice(),
        header.as_bytes(),
        &values.iter().flat_map(|x| x.to_le_bytes()).collect::<Vec<_>>(),
    ]
    .concat()
}

const COMPONENTS: &str = "period,re,im,radius,area,copies";

#[test]
fn the_components_of_a_bound_add_up_to_it() {
    let space = Workspace::default();
    space.ok("mandelcert area --max-period 4 -o b");
    let table = rows(&space, "b", COMPONENTS);
    let periods = String::from_iter(table.iter().map(|row| row[0].repeat(row[5].parse().unwrap())));
    assert_eq!(periods, "12333444444");
    let sum: Rational = table.iter().map(|row| exact(&row[4]) * exact(&row[5])).sum();
    let excess = sum - exact(space.verdict("b")["area"]["lower"].as_str().unwrap());
    assert!(excess > 0 && excess < 1e-10);
    assert!(
        (exact(&table[2][1]) - exact("-1.75487766624669276004950889635852869")).abs()
            <= exact(&table[2][3])
    );

    space.ok("mandelcert component -0.12-0.74i -o c");
    assert!(rows(&space, "c", COMPONENTS)[0][2].starts_with("-0.74486176661974423659"));
}

#[test]
fn the_classes_are_those_of_the_certified_picture() {
    let space = Workspace::default();
    for request in
        ["mandelbrot --view '-0.5+0.4i @ 3' --boundary", "julia --c -0.12+0.74i --level 7"]
    {
        space.ok(&format!("mandelcert {request} --size 30x20 -o b --force"));
        let class = |colour: &[u8; 3]| match colour {
            [255, 255, 255] => "-1",
            [128, 128, 128] => "0",
            [226, 22, 60] => "2",
            _ => "1",
        };
        let table = rows(&space, "b", "");
        assert_eq!(
            table.concat(),
            Vec::from_iter(Png::read(space.path("b/image.png")).pixels.iter().map(class))
        );
        assert_eq!(table.len(), 20);
    }
    space.fails("mandelcert export b -o b.exr", 2, "name a .csv or a .npy");
}

#[test]
fn every_valid_vector_is_exported_in_both_formats() {
    for (name, forgery) in crate::vectors::valid() {
        let space = Workspace::default();
        forgery.write(&space.path("b"));
        assert!(!rows(&space, "b", "").is_empty(), "{name}");
        space.ok("mandelcert export b -o b.npy");
        assert!(fs::read(space.path("b.npy")).unwrap().starts_with(b"\x93NUMPY"));
    }
}

#[test]
fn a_point_and_a_bound_are_one_row() {
    let space = Workspace::default();
    space.ok("mandelcert point 1/3+i --distance -o p");
    let row =
        &rows(&space, "p", "re,im,membership,period,escape_time,distance_lower,distance_upper")[0];
    assert_eq!(row[..5], ["1/3", "1", "outside", "", "3"]);
    space.ok("mandelcert area --upper 3 -o a");
    assert_eq!(
        exact(&rows(&space, "a", "lower,upper")[0][1]),
        exact(space.verdict("a")["area"]["upper"].as_str().unwrap())
    );
}
