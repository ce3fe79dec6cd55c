//! What the smaller copies of an image keep, and when there are none.

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::{DynamicImage, ImageDecoder, ImageEncoder, ImageFormat, ImageReader, Rgba, RgbaImage};

use crate::site::Site;

/// Noise on a gradient, with a left edge that has this alpha.
fn photo(alpha: u8) -> RgbaImage {
    let mut rng = fastrand::Rng::with_seed(1);
    RgbaImage::from_fn(240, 120, |x, _| {
        Rgba([200 + rng.u8(..30), x as u8 / 2 + rng.u8(..30), rng.u8(..30), if x < 60 { alpha } else { 255 }])
    })
}

/// Flat colour, with noise on a fifth of it so that a copy is lighter.
fn screenshot() -> RgbaImage {
    let noise = photo(255);
    RgbaImage::from_fn(240, 120, |x, y| if y < 24 { noise[(x, y)] } else { Rgba([201, 13, 77, 255]) })
}

fn png(image: &RgbaImage) -> Vec<u8> {
    let mut bytes = Vec::new();
    image.write_with_encoder(PngEncoder::new(&mut bytes)).unwrap();
    bytes
}

/// The PNG with one more chunk after its header, and much text before that.
fn with_chunk(png: &[u8], name: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let chunk = |name: &[u8], data: &[u8]| {
        let body = [name, data].concat();
        [&(data.len() as u32).to_be_bytes(), &body[..], &crc32fast::hash(&body).to_be_bytes()].concat()
    };
    [
        &png[..33],
        &chunk(b"tEXt", &[b"a\0".as_slice(), &[b'x'; 9000]].concat()),
        &chunk(name, data),
        &png[33..],
    ]
    .concat()
}

/// The name and the bytes of each copy.
fn copies(settings: &str, name: &str, bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let site = Site::new(&format!("images: {{widths: [120], {settings}}}"));
    site.write(&format!("content/{name}"), bytes);
    site.write("content/index.md", format!("![a]({name})"));
    site.run("build --strict").succeeds();
    let files = site.output().into_iter().map(|(path, bytes)| (path.display().to_string(), bytes));
    files.filter(|(name, _)| name.contains(".120w.")).collect()
}

fn only_copy(settings: &str, name: &str, bytes: &[u8]) -> (ImageFormat, Vec<u8>, RgbaImage) {
    let [(name, bytes)] = <[_; 1]>::try_from(copies(settings, name, bytes)).unwrap();
    let format = image::guess_format(&bytes).unwrap();
    assert_eq!(ImageFormat::from_path(name).unwrap(), format);
    let pixels = image::load_from_memory(&bytes).unwrap().into_rgba8();
    (format, bytes, pixels)
}

#[test]
fn a_photo_gets_the_format_and_the_quality_that_are_asked_for() {
    let original = png(&photo(255));
    for (typed, format) in [("webp", ImageFormat::WebP), ("jpeg", ImageFormat::Jpeg)] {
        let [low, high] = [30, 95]
            .map(|quality| only_copy(&format!("format: {typed}, quality: {quality}"), "a.png", &original));
        assert_eq!((low.0, high.0), (format, format));
        assert!(low.1.len() < high.1.len());
        let Rgba([red, green, blue, _]) = high.2[(100, 30)];
        assert!(
            red.abs_diff(215) < 16 && green.abs_diff(115) < 16 && blue.abs_diff(15) < 16,
            "{red} {green} {blue}"
        );
    }
    assert_eq!(only_copy("", "a.png", &original).0, ImageFormat::Png);
    assert_eq!(copies("min_kb: 300", "a.png", &original), []);
}

#[test]
fn transparency_survives_every_format() {
    for format in ["webp", "jpeg", "original"] {
        let (.., pixels) = only_copy(&format!("format: {format}"), "a.png", &png(&photo(0)));
        assert_eq!((pixels[(5, 30)][3], pixels[(100, 30)][3]), (0, 255), "{format}");
    }
}

#[test]
fn a_screenshot_stays_lossless() {
    let original = png(&screenshot());
    let (.., exact) = only_copy("", "a.png", &original);
    for format in ["webp", "jpeg"] {
        assert!(only_copy(&format!("format: {format}"), "a.png", &original).2 == exact, "{format}");
    }
}

#[test]
fn a_colour_profile_goes_into_the_copy() {
    let (mut profile, mut original) = (vec![7; 200], Vec::new());
    profile[16..20].copy_from_slice(b"RGB ");
    let mut encoder = JpegEncoder::new_with_quality(&mut original, 95);
    encoder.set_icc_profile(profile.clone()).unwrap();
    DynamicImage::from(photo(255)).into_rgb8().write_with_encoder(encoder).unwrap();
    for format in ["webp", "jpeg"] {
        let (format, bytes, _) = only_copy(&format!("format: {format}"), "a.jpg", &original);
        let mut decoder =
            ImageReader::with_format(std::io::Cursor::new(bytes), format).into_decoder().unwrap();
        assert_eq!(decoder.icc_profile().unwrap().as_ref(), Some(&profile));
    }
}

#[test]
fn what_a_copy_would_show_wrongly_has_none() {
    let plain = png(&photo(255));
    let count = |name, data: &[u8]| copies("", "a.png", &with_chunk(&plain, name, data)).len();
    assert_eq!(count(b"gAMA", &45_455u32.to_be_bytes()), 1);
    assert_eq!(count(b"gAMA", &100_000u32.to_be_bytes()), 0);
    assert_eq!(count(b"cICP", &[9, 16, 0, 1]), 0);
    assert_eq!(count(b"acTL", &[0, 0, 0, 1, 0, 0, 0, 0]), 0);

    let mut inks = Vec::new();
    jpeg_encoder::Encoder::new(&mut inks, 95)
        .encode(&photo(255), 240, 120, jpeg_encoder::ColorType::Cmyk)
        .unwrap();
    assert_eq!(copies("", "a.jpg", &inks), []);
}

#[test]
fn a_turned_photo_that_is_too_large_to_decode_has_its_sides_right() {
    let (site, mut bytes) = (Site::new(""), Vec::new());
    let mut encoder = JpegEncoder::new(&mut bytes);
    encoder
        .set_exif_metadata(b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0".into())
        .unwrap();
    encoder.write_image(&[0; 192], 8, 8, image::ExtendedColorType::Rgb8).unwrap();
    let frame = bytes.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    bytes[frame + 5..frame + 9].copy_from_slice(&[12_240u16.to_be_bytes(), 16_320u16.to_be_bytes()].concat());
    site.write("content/a.jpg", bytes);
    site.write("content/index.md", "![a](a.jpg)");
    site.run("build --strict").succeeds();
    assert!(site.read("_site/index.html").contains(r#"width="12240" height="16320""#));
}

#[test]
fn a_card_has_its_size_its_logo_and_its_page() {
    let site = Site::new("");
    let settings = |logo| format!("cards: true\ntheme: docs\nextra: {{logo: {logo}}}");
    std::fs::remove_dir_all(site.path("layouts")).unwrap();
    site.write("static/logo.png", png(&screenshot()));
    site.write("content/a.md", "# Tea & <milk> 🎉");
    let cards = || {
        site.run("build --strict").succeeds();
        let all = site.output().into_iter().filter(|(path, _)| path.starts_with("assets/cards"));
        all.map(|(_, bytes)| image::load_from_memory(&bytes).unwrap().into_rgba8()).collect::<Vec<_>>()
    };
    site.write("marquetry.yaml", settings("/logo.png"));
    let drawn = cards();
    assert!(drawn.len() == 2 && drawn[0] != drawn[1]);
    assert_eq!((drawn[0].dimensions(), drawn[0][(116, 100)]), ((1200, 630), Rgba([201, 13, 77, 255])));
    site.write("static/logo.png", png(&photo(255)));
    assert_ne!(cards()[0][(116, 100)], drawn[0][(116, 100)]);
}

#[cfg(unix)]
#[test]
fn a_project_holds_pages_back_also_through_a_link_to_its_folder() {
    let site = Site::new("content: pages");
    site.write("mkdocs.yml", "site_name: a\nexclude_docs: /staff/");
    site.write("docs/open.md", "");
    site.write("docs/staff/pay.md", "");
    std::os::unix::fs::symlink("docs", site.path("pages")).unwrap();
    site.run("build").succeeds();
    assert_eq!(["open", "staff"].map(|page| site.path("_site").join(page).exists()), [true, false]);
}
