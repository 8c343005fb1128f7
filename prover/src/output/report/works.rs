//! The works that a report can cite. `docs/references.md` or `docs/bounds.md` has a heading for each.

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Work {
    pub name: &'static str,
    pub reference: &'static str,
}

pub const AHLFORS: Work = Work {
    name: "Ahlfors 1979",
    reference: "L. V. Ahlfors, Complex Analysis, 3rd edition, McGraw-Hill, 1979.",
};

pub const BRAAMS: Work = Work {
    name: "Braams 2026",
    reference: "B. J. Braams, complex analysis in Lean, github.com/bjbraams/lean-CA, 2026.",
};

pub const CARLESON_GAMELIN: Work = Work {
    name: "Carleson and Gamelin 1993",
    reference: "L. Carleson and T. W. Gamelin, Complex Dynamics, Springer, 1993.",
};

pub const DUREN: Work =
    Work { name: "Duren 1983", reference: "P. L. Duren, Univalent Functions, Springer, 1983." };

pub const FISHER_HILL: Work = Work {
    name: "Fisher and Hill",
    reference: "Y. Fisher and J. Hill, Bounding the Area of the Mandelbrot Set, a manuscript, \
                as quoted in www.ics.uci.edu/~eppstein/junkyard/mand-area.html.",
};

pub const FOERSTEMANN: Work = Work {
    name: "Förstemann 2017",
    reference: "T. Förstemann, Quad-tree tessellation and Koebe theorem, 2017, as quoted by \
                Meidlinger and by Irving.",
};

pub const HILL: Work = Work {
    name: "Hill",
    reference: "J. Hill, a sum of the areas of hyperbolic components, as quoted by R. Munafo in \
                Mu-Ency, mrob.com/pub/muency/areahistory.html.",
};

pub const IRVING_ESTIMATE: Work = Work {
    name: "Irving 2026",
    reference: "G. Irving, an estimate of the area by sampling, in \
                github.com/girving/mandelbrot, 2026.",
};

pub const IRVING_RAY: Work = Work {
    name: "Irving, ray",
    reference: "G. Irving, proofs in Lean about the Mandelbrot set, github.com/girving/ray.",
};

pub const IRVING_RENDER: Work = Work {
    name: "Irving, ray-render",
    reference: "G. Irving, Formalised Mandelbrot renders, github.com/girving/ray-render.",
};

pub const IRVING_SERIES: Work = Work {
    name: "Irving, mandelbrot",
    reference: "G. Irving, Mandelbrot set area via the Böttcher series, \
                github.com/girving/mandelbrot.",
};

pub const MATHLIB: Work = Work {
    name: "mathlib",
    reference: "The mathematical library of Lean, github.com/leanprover-community/mathlib4.",
};

pub const MEIDLINGER: Work = Work {
    name: "Meidlinger 2020",
    reference: "M. Meidlinger, Guaranteed Lower Area Bound for the Mandelbrot Set, May 2020.",
};

pub const MILNOR_BOOK: Work = Work {
    name: "Milnor 2006",
    reference: "J. Milnor, Dynamics in One Complex Variable, 3rd edition, Princeton University \
                Press, 2006.",
};

pub const MILNOR_ORBITS: Work = Work {
    name: "Milnor 1999",
    reference: "J. Milnor, Periodic Orbits, Externals Rays and the Mandelbrot Set: An Expository \
                Account, 1999, arXiv:math/9905169.",
};

pub const MITZENMACHER_UPFAL: Work = Work {
    name: "Mitzenmacher and Upfal 2005",
    reference: "M. Mitzenmacher and E. Upfal, Probability and Computing, Cambridge University \
                Press, 2005.",
};

pub const ORSAY_NOTES: Work = Work {
    name: "Douady and Hubbard",
    reference: "A. Douady and J. H. Hubbard, Exploring the Mandelbrot Set: The Orsay Notes.",
};

pub const PLANET_MATH: Work = Work {
    name: "PlanetMath",
    reference: "Koebe distortion theorem, an entry of PlanetMath, in \
                github.com/planetmath/30_Functions_of_a_complex_variable.",
};

pub const STEPHENSON: Work = Work {
    name: "Stephenson 1991",
    reference: "J. Stephenson, Formulae for cycles in the Mandelbrot set, Physica A 177 (1991), \
                416-420, doi:10.1016/0378-4371(91)90181-B.",
};

pub const TAU_CETI: Work = Work {
    name: "TauCeti",
    reference: "A library of proofs in Lean, github.com/TauCetiProject/TauCeti.",
};

pub const UPPERBOUND_RC: Work = Work {
    name: "marcm200, upperbound-rc",
    reference: "The program github.com/marcm200/upperbound-rc. The bound shown is its result at \
                level 12.",
};

pub const WEBER: Work = Work {
    name: "Weber",
    reference: "M. Weber, Complex Analysis, lecture notes, scholarworks.iu.edu/dspace/bitstreams/\
                0a384151-7cd5-460f-a06a-b6be76707024/download, as quoted by \
                github.com/lazyinspirit/prestige-math-library.",
};
