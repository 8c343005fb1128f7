use std::time::Duration;

use mandelcert_certs::{Fraction, Rect};

use super::support::{assert_refused, exact, mutations};
use crate::notation::{
    quantities::{duration, size},
    show,
    values::{complex, number, polynomial},
};

fn point(re: &str, im: &str) -> Rect {
    Rect::point(exact(re), exact(im))
}

#[test]
fn every_form_of_one_point() {
    let forms = "-0.75+0.1i|-0.75 + 0.1 i|-.75+.1j|(-0.75+0.1j)|-0.75+0.1*I|-0.75+i*0.1|-0.75,0.1|\
        (-0.75, 0.1)|-0.75 0.1|-3/4+1/10i|-7.5E-1+1e-01i|\u{2212}0.75+0.1i|0.1i-0.75|-3/4,1/10|\
        -0.75 + 0.1im|(-15+2i)/20| -0.75\t+0.1 |-0.75 , 0.1|(-0.75 0.1)|-3/4+i/10|-75e-2+10^-1*i";
    for form in forms.split('|') {
        assert_eq!(complex(form).unwrap(), point("-3/4", "1/10"), "{form}");
    }
}

#[test]
fn short_forms_and_pairs() {
    for (form, re, im) in [
        ("i", "0", "1"),
        ("-i", "0", "-1"),
        ("0.1i", "0", "1/10"),
        ("+0.25", "1/4", "0"),
        ("-1 + 0i", "-1", "0"),
        ("-1 -0.5", "-1", "-1/2"),
        ("-1 - 0.5", "-3/2", "0"),
        ("1+-2i", "1", "-2"),
        ("-1,0", "-1", "0"),
        ("0, 1", "0", "1"),
        ("(0,1)", "0", "1"),
        ("0,-1", "0", "-1"),
        ("0,0.5", "0", "1/2"),
        ("0.5,1", "1/2", "1"),
        ("(1+i)(1-2i)", "3", "-1"),
        ("1/(1+2i)", "1/5", "-2/5"),
        ("-2^2", "-4", "0"),
        ("2^3^2", "512", "0"),
        ("3×10⁻²", "3/100", "0"),
    ] {
        assert_eq!(complex(form).unwrap(), point(re, im), "{form}");
    }
}

#[test]
fn boxes() {
    let rect = |ends: [&str; 4]| {
        let [a, b, c, d] = ends.map(exact);
        Rect { re: [a, b], im: [c, d] }
    };
    for (form, ends) in [
        ("[-1.01,-0.99]+[0,0.01]i", ["-101/100", "-99/100", "0", "1/100"]),
        ("[0, 1] - i*[2, 3]", ["0", "1", "-3", "-2"]),
        ("[-1,2][-3,5]+i", ["-6", "10", "1", "1"]),
    ] {
        assert_eq!(complex(form).unwrap(), rect(ends), "{form}");
    }
    assert_eq!(complex(&rect(["-1/3", "1", "2", "2"]).to_string()).unwrap().re[0], exact("-1/3"));
}

#[test]
fn refusals_name_their_cause() {
    for form in ["-0,75", "-0,75+0,1i", "0,1i", "1,5e-3", "(-0,75)", "(1,05)", "[-0,75,0,1]"] {
        assert_refused(complex(form), "decimal comma");
    }
    for (form, cause) in [
        ("nan", "not a finite"),
        ("1-Inf*i", "not a finite"),
        (" ", "empty"),
        (".", "not a number"),
        ("1.2.3", "not a number"),
        ("1e", "no digits"),
        ("1/0", "by zero"),
        ("0^-1", "by zero"),
        ("1/[1,2]", "by a box"),
        ("[2,1]", "backwards"),
        ("[0,i]", "must be real"),
        ("(1+i", "')' is missing"),
        ("1+", "a number is missing"),
        ("1 2 3", "expected a sign"),
        ("1$", "'$'"),
        ("z", "variable z"),
        ("(1+i)/2i", "multiply or divide"),
        ("2^0.5", "whole number"),
    ] {
        assert_refused(complex(form), cause);
    }
    assert_refused(number("1+i"), "not one real");
    assert_refused(number("[0,1]"), "not one real");
    assert_refused(number("1,5"), "decimal comma");
}

#[test]
fn limits_pass_at_n_and_refuse_at_n_plus_one() {
    let longest = number(&format!("-0.{}", "7".repeat(30_000))).unwrap();
    assert!(Fraction::try_from(longest.to_string()).is_ok());
    assert_refused(number(&format!("0.{}", "7".repeat(30_001))), "30000 digits");
    assert_eq!(number("1e-30000").unwrap() * number("1e30000").unwrap(), 1);
    for form in ["1e-30001", "1e-999999999", "1e99999999999999999999", "0.1e-30000", "9^9^9"] {
        assert_refused(number(form), "limit of 30000");
    }
    assert_refused(number("2^9999999999"), "limit of 2^31");
    assert_eq!(polynomial("(z+1)^64").unwrap()[32], point("1832624140942590534", "0"));
    assert_refused(polynomial("z^65"), "limit of 64");
    assert_refused(polynomial("z^999999999"), "limit of 64");
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(number(&nested(64)).unwrap(), 1);
    assert_refused(number(&nested(65)), "64 deep");
    assert_refused(number(&"1^".repeat(100_000)), "64 deep");
    assert_refused(number(&"+1e30000*0".repeat(10_000)), "too much work");
}

#[test]
fn polynomials() {
    let cubic = [point("0", "1/40"), point("5/4", "0"), point("0", "0"), point("1", "0")];
    assert_eq!(polynomial("z^3+1.25z+0.025i").unwrap(), cubic);
    for (form, shown) in [
        ("z**3 + (0.5-0.2i)*z + 1/3", "z^3 + (0.5-0.2i)z + 1/3"),
        ("3z(1-z)", "-3z^2 + 3z"),
        ("f(z) = (z-1)(z+1)", "z^2 - 1"),
        ("z -> Z² - iz", "z^2 - iz"),
        ("z^2/3 - 1/3z", "1/3*z^2 - 1/3*z"),
        ("z^3 - z^3 - z^2", "-z^2"),
        ("[1,2]z^2 + [0,1] + [2,3]i", "[1,2]z^2 + ([0,1]+[2,3]i)"),
        ("([-1,1]+i)z^2", "([-1,1]+i)z^2"),
    ] {
        assert_eq!(show::polynomial(&polynomial(form).unwrap()), shown);
    }
    for (form, cause) in [
        ("z+1", "degree is 1"),
        ("0z^2", "degree is 0"),
        ("[0,1]z^2", "contains 0"),
        ("z^2+c", "value of 'c'"),
        ("x^2", "'x' is unknown"),
        ("z^2+1/z", "divide by z"),
        ("z^2+0,25", "decimal comma"),
        ("z2+1", "expected a sign"),
        ("z^2=1", "'='"),
    ] {
        assert_refused(polynomial(form), cause);
    }
}

#[test]
fn numbers_are_shown_short_and_exact() {
    let forms = "0 -0.75 12.5 1000000000 1e10 0.000001 1e-7 1e-100 -2.5e-100 1/3 1/1099511627776";
    let deep = "1e-60/3 -4e-294/1234567 1/2^200 -5/3/2^200 1/300000000000000000000";
    for form in forms.split(' ').chain(deep.split(' ')) {
        assert_eq!(show::number(&number(form).unwrap()), form);
    }
    for form in [
        "0",
        "-i",
        "1e-60/3-1/2^200*i",
        "1+i",
        "-0.75-0.1i",
        "1/3+1/3*i",
        "[-1.01,-0.99]+[0,0.01]i",
    ] {
        assert_eq!(show::complex(&complex(form).unwrap()), form);
    }
}

#[test]
fn whatever_is_read_is_shown_as_itself() {
    let mut read = 0;
    for text in mutations("(1/3-2.5e-9i)z^3 - [1,2]i*z^2 + 1/7iz - 10.25", 4000) {
        if let Ok(value) = polynomial(&text) {
            assert_eq!(polynomial(&show::polynomial(&value)).unwrap(), value, "{text}");
            assert_eq!(complex(&show::complex(&value[1])).unwrap(), value[1], "{text}");
            read += 1;
        }
    }
    assert!(read > 200, "{read}");
}

#[test]
fn sizes() {
    for form in ["800x600", " 800 X 600", "800×600"] {
        assert_eq!(size(form).unwrap(), [800, 600]);
    }
    assert_eq!(size("512").unwrap(), [512, 512]);
    assert_refused(size("8x0"), "at least one pixel");
    for form in ["", "8x", "-8", "1.5", "1x2x3", "99999999999"] {
        assert_refused(size(form), "whole pixels");
    }
}

#[test]
fn durations() {
    for (form, seconds) in [
        ("45s", 45),
        ("10m", 600),
        ("1h30m", 5400),
        ("1.5 Hours", 5400),
        ("90", 90),
        ("1d", 86_400),
    ] {
        assert_eq!(duration(form).unwrap(), Duration::from_secs(seconds));
    }
    assert_eq!(duration("1s 250ms").unwrap(), Duration::from_millis(1250));
    for (form, cause) in [
        ("", "begin with a digit"),
        ("-1s", "begin with a digit"),
        ("1h30", "no unit"),
        ("1m1m", "comes once"),
        ("3w", "'w'"),
        ("1,5h", "decimal comma"),
        ("36526d", "100 years"),
    ] {
        assert_refused(duration(form), cause);
    }
}
