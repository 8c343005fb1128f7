use mandelcert::internal::notation::complex;
use mandelcert_certs::{
    Region, Role, Subject, Tile, Witness,
    claims::{Audit, Image},
    witness::Shape,
};
use mandelcert_check::{Kind, Limit, Options, internal::captions};
use mandelcert_tests::Forgery;
use png::chunk::{self, ChunkType};

const BLACK: u8 = 0;
const GRAY: u8 = 128;
const WHITE: u8 = 255;
const VIEW: &str = "[-0.125,1]+[0,0.002]i";
const SIZE: [u32; 2] = [3, 2];
/// The rows, from the top.
const PROVED: [u8; 6] = [GRAY, GRAY, WHITE, BLACK, GRAY, WHITE];
const EXTRA: &str = "it holds more than its pixels and captions";
const NOT_PLAIN: &str = "it is not plain 8-bit RGB of the region's size";
const UNNAMED: &str = "it does not name the subject and the view";

type Chunks = Vec<(ChunkType, Vec<u8>)>;

/// Six pixels. The second of the lower row is proved outside in one corner only.
fn tiles() -> Forgery {
    let region = Region { view: complex(VIEW).unwrap(), size: Some(SIZE) };
    let escape = Witness::Escape { precision: 32, shape: Shape::Box };
    let leaves = [
        (Tile { level: 2, x: 0, y: 0 }, Witness::ClosedForm),
        (Tile { level: 4, x: 7, y: 0 }, escape.clone()),
        (Tile { level: 2, x: 2, y: 0 }, escape.clone()),
        (Tile { level: 3, x: 5, y: 2 }, escape.clone()),
        (Tile { level: 3, x: 5, y: 3 }, escape.clone()),
        (Tile { level: 3, x: 4, y: 2 }, escape.clone()),
        (Tile { level: 3, x: 4, y: 3 }, escape),
    ];
    Forgery::new(Subject::Mandelbrot, Some(region)).with_leaves(Role::Tiles, &leaves)
}

fn rgb(grays: &[u8]) -> Vec<u8> {
    grays.iter().flat_map(|gray| [*gray; 3]).collect()
}

/// The captions and the pixel data of a picture three pixels wide.
fn chunks(rgb: &[u8]) -> Chunks {
    chunks_of([SIZE[0], rgb.len() as u32 / 9], rgb)
}

fn chunks_of(size: [u32; 2], rgb: &[u8]) -> Chunks {
    chunks_in(png::ColorType::Rgb, size, rgb)
}

fn chunks_in(colour: png::ColorType, [width, height]: [u32; 2], channels: &[u8]) -> Chunks {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(colour);
    encoder.write_header().unwrap().write_image_data(channels).unwrap();
    // The signature, IHDR and the head of IDAT come before the data, and a CRC and IEND after it.
    let data = bytes[41..bytes.len() - 16].to_vec();
    let text = |(keyword, text)| (chunk::tEXt, format!("{keyword}\0{text}").into_bytes());
    captions(Role::Image, &tiles().manifest)
        .into_iter()
        .map(text)
        .chain([(chunk::IDAT, data)])
        .collect()
}

fn png_of([width, height]: [u32; 2], colour: png::ColorType, chunks: &Chunks) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(colour);
    let mut writer = encoder.write_header().unwrap();
    chunks.iter().for_each(|(kind, data)| writer.write_chunk(*kind, data).unwrap());
    drop(writer);
    bytes
}

fn plain(chunks: &Chunks) -> Vec<u8> {
    png_of(SIZE, png::ColorType::Rgb, chunks)
}

fn honest() -> Vec<u8> {
    plain(&chunks(&rgb(&PROVED)))
}

fn showing(png: Vec<u8>) -> Forgery {
    let mut forgery = tiles().with_bytes(Role::Image, png);
    let file = forgery.manifest.files[1].path.clone();
    forgery.manifest.claims.images =
        vec![Image { file, inside: 1, outside: 2, basins: None, boundary: None, unknown: 3 }];
    forgery
}

fn edited(edit: impl FnOnce(&mut Chunks)) -> Forgery {
    let mut chunks = chunks(&rgb(&PROVED));
    edit(&mut chunks);
    showing(plain(&chunks))
}

fn auditing(rgb: &[u8], [confirmed, wrong, undecided]: [u64; 3]) -> Forgery {
    let mut forgery = tiles().with_bytes(Role::Audited, plain(&chunks(rgb)));
    let file = forgery.manifest.files[1].path.clone();
    forgery.manifest.claims.audit =
        Some(Audit { file, confirmed, wrong, boundary: None, undecided, glitch: None });
    forgery
}

#[test]
fn one_recoloured_pixel() {
    showing(honest()).check().unwrap();
    for k in 0..PROVED.len() {
        let mut by_one_bit = rgb(&PROVED);
        by_one_bit[3 * k + k % 3] ^= 1;
        let others = [BLACK, GRAY, WHITE].into_iter().filter(|gray| *gray != PROVED[k]);
        let repainted = others.map(|gray| rgb(&[&PROVED[..k], &[gray], &PROVED[k + 1..]].concat()));
        for pixels in repainted.chain([by_one_bit]) {
            let message =
                format!("pixel ({}, {}): its colour is not the derived one", k % 3, k / 3);
            showing(plain(&chunks(&pixels))).rejected(&message);
        }
    }
}

#[test]
fn a_shifted_view() {
    let shifted = |by: &str, recaptioned: bool| {
        let mut forgery = showing(honest());
        let view = complex(&format!("{VIEW} + {by}")).unwrap();
        if recaptioned {
            forgery = edited(|chunks| chunks[1].1 = format!("View\0{view}").into_bytes());
        }
        forgery.manifest.region.as_mut().unwrap().view = view;
        forgery
    };
    shifted("0", true).check().unwrap();
    shifted("(-2^-30)", false).rejected(UNNAMED);
    shifted("2^-30", true).rejected("closed-form: the tile is not shown to lie");
}

#[test]
fn wrong_counts_and_areas() {
    let mut forgery = showing(honest());
    forgery.manifest.claims.images[0].inside = 2;
    forgery.rejected("images: the claim does not follow");
    // One pixel has area 0.000375, and a sixteenth of a gray one is outside.
    let area = |lower, upper| showing(honest()).claiming_area(Some(lower), Some(upper));
    area("0.0003750000", "0.0014765625").check().unwrap();
    area("0.0003750001", "0.0014765625").rejected("area.lower: the claim does not follow");
    area("0.0003750000", "0.0014765624").rejected("area.upper: the claim does not follow");
}

#[test]
fn wrong_captions() {
    edited(|chunks| chunks[0].1 = b"Subject\0K".to_vec()).rejected(UNNAMED);
    edited(|chunks| chunks[1].1.push(b' ')).rejected(UNNAMED);
    edited(|chunks| chunks.swap(0, 1)).rejected(UNNAMED);
    edited(|chunks| drop(chunks.remove(1))).rejected(UNNAMED);
    edited(|chunks| chunks.push((chunk::tEXt, b"View\0elsewhere".to_vec()))).rejected(EXTRA);
}

#[test]
fn transparency_animation_and_gamma() {
    let one_frame = [0, 0, 0, 1, 0, 0, 0, 0].to_vec();
    for extra in [(chunk::tRNS, vec![0; 6]), (chunk::acTL, one_frame), (chunk::gAMA, vec![1; 4])] {
        edited(|chunks| chunks.insert(2, extra.clone())).rejected(EXTRA);
        edited(|chunks| chunks.push(extra)).rejected(EXTRA);
    }
    showing(png_of(SIZE, png::ColorType::Rgba, &chunks(&rgb(&PROVED)))).rejected(NOT_PLAIN);
}

/// Its rows hold the very bytes of the honest ones.
#[test]
fn a_gray_picture_three_times_as_wide() {
    let (gray, size) = (png::ColorType::Grayscale, [3 * SIZE[0], SIZE[1]]);
    showing(png_of(size, gray, &chunks_in(gray, size, &rgb(&PROVED)))).rejected(NOT_PLAIN);
}

#[test]
fn a_bomb() {
    let rows = chunks(&rgb(&PROVED));
    showing(png_of([1 << 30; 2], png::ColorType::Rgb, &rows)).rejected(NOT_PLAIN);
    let limited =
        |most| showing(honest()).check_with(&Options::default().limit(Limit::Pixels, most));
    limited(6).unwrap();
    assert_eq!(limited(5).unwrap_err().kind, Kind::Declined);
}

#[test]
fn a_bomb_behind_the_last_row() {
    let wrong = "not one zlib stream of exactly its rows";
    for surplus in [9, 9 << 16] {
        showing(plain(&chunks(&[rgb(&PROVED), vec![7; surplus]].concat()))).rejected(wrong);
    }
    edited(|chunks| chunks[2].1.push(0)).rejected(wrong);
    edited(|chunks| *chunks[2].1.last_mut().unwrap() ^= 1).rejected(wrong);
    edited(|chunks| chunks[2].1 = chunks[2].1.split_last_chunk::<4>().unwrap().0.to_vec())
        .rejected(wrong);
}

/// One gray row, and a zlib header that declares a window of 2^(8 + k) bytes.
pub fn gray_row(width: u32, k: u8) -> Forgery {
    let region = Region { view: complex(VIEW).unwrap(), size: Some([width, 1]) };
    let forgery = Forgery::new(Subject::Mandelbrot, Some(region));
    let mut chunks = chunks_of([width, 1], &rgb(&vec![GRAY; width as usize]));
    let method = k << 4 | 8;
    chunks[2].1.splice(..2, [method, 31 - (u16::from(method) * 256 % 31) as u8]);
    let png = png_of([width, 1], png::ColorType::Rgb, &chunks);
    let mut forgery = forgery.with_bytes(Role::Image, png);
    let file = forgery.manifest.files[0].path.clone();
    forgery.manifest.claims.images =
        vec![Image { file, unknown: width.into(), ..Image::default() }];
    forgery
}

#[test]
fn a_window_that_is_smaller_than_the_rows() {
    for (width, k) in [(85, 0), (86, 1), (20_000, 7)] {
        gray_row(width, k).check().unwrap();
    }
    for (width, k) in [(86, 0), (20_000, 6)] {
        gray_row(width, k).rejected("its zlib window may be too small for its rows");
    }
}

#[test]
fn a_damaged_file() {
    let (png, end) = (honest(), honest().len());
    showing([&png[..], &[0]].concat()).rejected(EXTRA);
    showing(png[..end - 12].to_vec()).rejected(EXTRA);
    showing(plain(&chunks(&rgb(&PROVED[..3])))).rejected("not a PNG");
    let caption_crc = png.windows(4).position(|run| run == b"IDAT").unwrap() - 5;
    for at in [0, 32, caption_crc, end - 13, end - 1] {
        let mut damaged = png.clone();
        damaged[at] ^= 1;
        showing(damaged).rejected("not a PNG");
    }
}

#[test]
fn pixel_data_may_come_in_several_chunks() {
    let split = |chunks: &mut Chunks| {
        let rest = chunks[2].1.split_off(5);
        chunks.push((chunk::IDAT, rest));
    };
    edited(split).check().unwrap();
}

#[test]
fn a_second_picture() {
    showing(honest()).with_bytes(Role::Image, honest()).rejected("two pictures have the same role");
}

#[test]
fn an_audit_with_other_counts_or_colours() {
    let cases = [
        (PROVED, [3, 0, 3]),
        ([BLACK; 6], [1, 2, 3]),
        ([WHITE; 6], [2, 1, 3]),
        ([GRAY; 6], [0, 0, 6]),
    ];
    for (grays, [confirmed, wrong, undecided]) in cases {
        auditing(&rgb(&grays), [confirmed, wrong, undecided]).check().unwrap();
        auditing(&rgb(&grays), [confirmed, wrong + 1, undecided - 1])
            .rejected("audit: the claim does not follow");
    }
    auditing(&rgb(&[GRAY + 1; 6]), [0, 0, 6]).rejected("(0, 0): it is not black, white or gray");
}

#[test]
fn a_region_of_which_only_the_first_leaf_has_the_status() {
    let region = Region { view: complex("[0.2,0.6]+[0,0.001]i").unwrap(), size: None };
    let mut forgery = Forgery::new(Subject::Mandelbrot, Some(region));
    forgery.manifest.claims.membership = Some(mandelcert_certs::claims::Membership::Inside);
    let first = (Tile { level: 4, x: 0, y: 0 }, Witness::ClosedForm);
    let last =
        (Tile { level: 4, x: 15, y: 15 }, Witness::Escape { precision: 32, shape: Shape::Box });
    for leaves in [&[first.clone()][..], &[first, last]] {
        forgery.clone().with_leaves(Role::Tiles, leaves).rejected("membership: the claim does not");
    }
}

#[test]
fn a_picture_with_no_pixels_or_no_extent() {
    for (view, size) in
        [(VIEW, [0, 2]), (VIEW, [3, 0]), ("[0,1]+[0,0]i", SIZE), ("[1,1]+[0,1]i", SIZE)]
    {
        let region = Region { view: complex(view).unwrap(), size: Some(size) };
        let empty = Forgery::new(Subject::Mandelbrot, Some(region));
        empty.claiming_area(Some("0.0000000000"), None).rejected("the picture is empty");
    }
}

#[test]
fn an_audited_picture_that_passes_for_a_certified_one() {
    let mut forgery = auditing(&rgb(&PROVED), [3, 0, 3]);
    forgery.manifest.files[1].path = "image.png".to_owned();
    forgery.manifest.claims.audit.as_mut().unwrap().file = "image.png".to_owned();
    assert!(forgery.check().unwrap().to_string().contains("image.png is not certified"));

    forgery.manifest.format = 2;
    forgery.rejected("image.png: it does not name the subject and the view");
    let [(_, subject), (_, view)] = captions(Role::Image, &forgery.manifest).try_into().unwrap();
    let texts = [
        "Warning\0not certified: this is another program's picture".to_owned(),
        format!("Audited subject\0{subject}"),
        format!("Audited view\0{view}"),
    ];
    let mut warned = chunks(&rgb(&PROVED));
    warned.splice(..2, texts.map(|text| (chunk::tEXt, text.into_bytes())));
    forgery.contents[1] = plain(&warned);
    forgery.check().unwrap();

    let mut certified = showing(plain(&warned));
    certified.manifest.format = 2;
    certified.rejected("it does not name the subject and the view");
}
