//! What a caller types: numbers, sizes and expectations.

#![cfg(test)]

use mandelcert_certs::{
    Claims, Julia, Manifest, Rect, Region, Subject,
    claims::{Area, Audit, SampledArea},
    numeral::{bytes, numeral, whole},
};
use mandelcert_check::{
    Rational,
    internal::{Bundle, BundleKind, Expectations},
};

#[test]
fn a_number_is_read_exactly_in_each_form() {
    for (text, value) in [
        (" +1.5 ", "3/2"),
        ("3 / 8", "3/8"),
        ("2^10", "1024"),
        ("65536^-1", "1/65536"),
        ("1^131072", "1"),
        ("1.5e3", "1500"),
        ("25E-2", "1/4"),
    ] {
        assert_eq!(numeral(text), Some(value.parse::<Rational>().unwrap()), "{text}");
    }
    for text in ["", "-1", "1/0", "0^-1", "-2^2", "1.5^2", "65537^1", "1^131073", "1e", "1,5"] {
        assert_eq!(numeral(text), None, "{text}");
    }
    assert_eq!(["1e3", "1.5", "-1", "2^64"].map(whole), [Some(1000), None, None, None]);
}

#[test]
fn a_size_is_rounded_down_to_whole_bytes() {
    for (unit, size) in [
        ("B", 2),
        ("k", 2_500),
        ("MB", 2_500_000),
        (" gb", 2_500_000_000),
        ("T", 2_500_000_000_000),
        ("KiB", 5 << 9),
        ("MiB", 5 << 19),
        ("GiB", 5 << 29),
        ("TiB", 5 << 39),
    ] {
        assert_eq!(bytes(&format!("2.5{unit}")), Some(size), "{unit}");
    }
    assert_eq!(["2", "GB", "2 pages", "-1GB", "1e8TB"].map(bytes), [None; 5]);
}

/// It claims an area from 1 to 2.
fn claiming(subject: Subject, region: Option<Region>) -> Bundle {
    let area = Some(Area { lower: Some("1".into()), upper: Some("2".into()) });
    let (claims, files) = (Claims { area, ..Claims::default() }, Vec::new());
    let manifest = Manifest {
        format: 2,
        subject,
        region,
        sampling: None,
        hitting: None,
        bailout: None,
        lattice: None,
        tolerance: None,
        list: None,
        centre: None,
        claims,
        files,
    };
    let kind = BundleKind::admit(&manifest, &Default::default()).unwrap();
    Bundle { directory: "".into(), manifest, kind, digest: String::new(), maker: None }
}

fn julia() -> Bundle {
    let coefficients = [0, 0, 1].map(|re| Rect::point(re, 0)).to_vec();
    claiming(Subject::Julia(Julia { coefficients, radius_log2: 1, precision: 28 }), None)
}

fn view() -> Bundle {
    claiming(Subject::Mandelbrot, Some(Region { view: Rect::point(0, 0), size: None }))
}

/// Each list is a text, with `;` between its expectations.
#[track_caller]
fn judges(bundle: &Bundle, met: &str, unmet: &str) {
    for (texts, expected) in [(met, true), (unmet, false)] {
        for text in texts.split("; ") {
            let Expectations(each) = text.parse().unwrap();
            assert_eq!(each.iter().all(|one| one.check(bundle).is_ok()), expected, "{text}");
        }
    }
}

#[test]
fn a_bound_may_stand_on_either_side_or_on_both() {
    judges(
        &claiming(Subject::Mandelbrot, None),
        "1 <= area; 2 >= area; 1 ≤ area(M) ≤ 2; 2 ≥ area(M) ≥ 1",
        "1.1 <= area; 1.9 >= area; 1.1 <= area <= 2; 1 <= area <= 1.9; 2 >= area >= 1.1",
    );
}

#[test]
fn a_bound_is_met_only_by_the_set_that_it_names() {
    judges(
        &claiming(Subject::Mandelbrot, None),
        "area(M) >= 1; area(M) <= 2",
        "area(K) >= 1; area(K) <= 2; area(view) >= 1; area(view) <= 2",
    );
    judges(&julia(), "1 <= area <= 2; 1 <= area(K) <= 2", "area(M) >= 1; area(M) <= 2");
    judges(
        &view(),
        "1 <= area(view) <= 2; area(M in the view) <= 2; area(M) >= 1; area >= 1",
        "area(M) <= 2; area <= 2; area(K) >= 1",
    );
}

#[test]
fn a_sampled_bound_and_a_theorem_never_stand_in_for_each_other() {
    let mut manifest = claiming(Subject::Mandelbrot, None);
    judges(&manifest, "area <= 2", "sampled area <= 2");
    manifest.manifest.claims.sampled_area =
        Some(SampledArea { lower: None, upper: Some("1.6".into()), error_bits: 128 });
    judges(&manifest, "sampled area(M) <= 1.6", "sampled area <= 1.59; area <= 1.6");
    assert!("sampled area(K) >= 1".parse::<Expectations>().is_err());
}

#[test]
fn each_total_of_an_audit_is_compared_with_its_own_name() {
    let mut manifest = view();
    judges(&manifest, "area >= 1", "wrong <= 9; confirmed >= 0");
    let audit = Audit {
        file: "a".into(),
        confirmed: 1,
        wrong: 2,
        boundary: None,
        undecided: 4,
        glitch: None,
    };
    manifest.manifest.claims.audit = Some(audit.clone());
    judges(&manifest, "wrong <= 9", "boundary >= 0; boundary <= 9");
    manifest.manifest.claims.audit = Some(Audit { boundary: Some(3), ..audit });
    for (name, n) in [("confirmed", 1), ("wrong", 2), ("boundary", 3), ("undecided", 4)] {
        let unmet = format!("{name} <= {}; {name} >= {}", n - 1, n + 1);
        judges(&manifest, &format!("{n} <= {name} <= {n}"), &unmet);
    }
}

#[test]
fn only_a_plain_area_of_a_julia_set_draws_a_caution() {
    let caution =
        |text: &str, manifest| text.parse::<Expectations>().unwrap().0[0].caution(manifest);
    let (julia, mandelbrot) = (julia(), claiming(Subject::Mandelbrot, None));
    assert!(caution("area >= 1", &julia).unwrap().contains("and not by M"));
    assert_eq!([caution("area(K) >= 1", &julia), caution("area >= 1", &mandelbrot)], [None, None]);
}
