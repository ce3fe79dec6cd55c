//! Sizes, smaller copies, rotation and damage.

use image::codecs::jpeg::JpegEncoder;
use image::{ImageEncoder, Rgb, RgbImage};
use scraper::{Html, Selector};

use crate::site::Site;

/// 200 by 100 pixels, black on the left and white on the right, with an EXIF orientation.
fn photo(orientation: u8) -> Vec<u8> {
    let pixels = RgbImage::from_fn(200, 100, |x, _| Rgb([if x < 100 { 0 } else { 255 }; 3]));
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new(&mut bytes);
    let exif =
        [b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0".as_slice(), &[orientation, 0, 0, 0, 0, 0, 0, 0]]
            .concat();
    encoder.set_exif_metadata(exif).unwrap();
    encoder.write_image(&pixels, 200, 100, image::ExtendedColorType::Rgb8).unwrap();
    bytes
}

fn attribute(site: &Site, name: &str) -> Option<String> {
    let page = Html::parse_document(&site.read("_site/index.html"));
    page.select(&Selector::parse("img").unwrap()).next().unwrap().attr(name).map(str::to_owned)
}

#[test]
fn a_turned_photo_gets_upright_copies() {
    let site = Site::new("images: {widths: [40, 500]}");
    site.write("content/a b.jpg", photo(6));
    site.write("content/index.md", "![a](<a b.jpg>)");
    site.run("build --strict").succeeds();
    assert_eq!(
        ["width", "height", "loading"].map(|name| attribute(&site, name).unwrap()),
        ["100", "200", "lazy"]
    );
    let srcset = attribute(&site, "srcset").unwrap();
    let (copy, rest) = srcset.split_once(' ').unwrap();
    assert_eq!(rest, "40w, /a%20b.jpg 100w");
    let copy = image::open(site.path(&format!("_site{}", copy.replace("%20", " ")))).unwrap().into_luma8();
    assert_eq!(copy.dimensions(), (40, 80));
    assert!(
        copy.get_pixel(20, 10)[0] < 20 && copy.get_pixel(20, 70)[0] > 235,
        "the left side must now be on top"
    );
}

#[test]
fn copies_are_cached_and_those_of_removed_images_go() {
    let site = Site::new("");
    site.write("static/a.jpg", photo(1));
    site.write(
        "layouts/page.html",
        "{% set a = image('a.jpg', width=50) %}<img src='{{ a.src }}' height='{{ a.height }}'>",
    );
    site.run("build").succeeds();
    assert_eq!(attribute(&site, "height").unwrap(), "25");
    let cached = || {
        std::fs::read_dir(site.path(".marquetry/images"))
            .unwrap()
            .map(|entry| entry.unwrap().metadata().unwrap().modified().unwrap())
            .collect::<Vec<_>>()
    };
    let first = cached();
    site.run("build").succeeds();
    assert!(first.len() == 2 && cached() == first);
    site.write("layouts/page.html", "");
    site.run("build").succeeds();
    assert!(cached().is_empty());
}

#[test]
fn a_damaged_image_is_a_warning_and_is_copied() {
    let site = Site::new("images: {widths: [40]}");
    site.write("content/a.jpg", &photo(1)[..150]);
    site.write("content/index.md", "\n![a](a.jpg)");
    assert!(site.run("build").succeeds().stderr.contains("content/index.md:2:1"));
    assert_eq!((attribute(&site, "src").unwrap().as_str(), attribute(&site, "srcset")), ("/a.jpg", None));
    assert_eq!(std::fs::read(site.path("_site/a.jpg")).unwrap(), &photo(1)[..150]);
}

/// EXIF with an orientation, and a latitude whose bytes spell `LATITUDE` three times.
fn exif_with_position() -> Vec<u8> {
    let entry = |tag: u16, kind: u16, count: u32, value: u32| {
        [&tag.to_le_bytes()[..], &kind.to_le_bytes(), &count.to_le_bytes(), &value.to_le_bytes()].concat()
    };
    let first = [&[2, 0][..], &entry(0x112, 3, 1, 6), &entry(0x8825, 4, 1, 38), &[0; 4]].concat();
    let gps = [&[1, 0][..], &entry(2, 5, 3, 56), &[0; 4]].concat();
    [b"II*\0\x08\0\0\0".as_slice(), &first, &gps, &b"LATITUDE".repeat(3)].concat()
}

fn located(mut encoder: impl ImageEncoder) {
    encoder.set_exif_metadata(exif_with_position()).unwrap();
    encoder.write_image(&[9; 20 * 10 * 3], 20, 10, image::ExtendedColorType::Rgb8).unwrap();
}

#[test]
fn a_photo_loses_its_position_and_nothing_else() {
    let (site, mut photos) = (Site::new("images: {widths: [5]}"), [Vec::new(), Vec::new(), Vec::new()]);
    located(JpegEncoder::new(&mut photos[0]));
    located(image::codecs::png::PngEncoder::new(&mut photos[1]));
    located(image::codecs::webp::WebPEncoder::new_lossless(&mut photos[2]));
    photos[0].extend(b"<x exif:GPSLongitude='LATITUDE'><exif:GPSLatitude>LATITUDE</exif:GPSLatitude>");
    let names = ["content/a.JPG", "static/b.png", "assets/c.webp"];
    names.iter().zip(&photos).for_each(|(name, photo)| site.write(name, photo));
    site.write("layouts/page.html", "{{ asset('c.webp') }}{{ page.content }}");
    site.write("content/index.md", "![](a.JPG)");
    let with_position = || {
        site.output().into_values().filter(|bytes| bytes.windows(8).any(|part| part == b"LATITUDE")).count()
    };

    site.run("build --set images.keep_location=true").succeeds();
    assert_eq!(with_position(), 3);
    site.run("build").succeeds();
    assert_eq!(with_position(), 0);
    for (name, original) in ["a.JPG", "b.png"].into_iter().zip(&photos) {
        let published = std::fs::read(site.path(&format!("_site/{name}"))).unwrap();
        assert_eq!(published.len(), original.len());
        assert_eq!(image::load_from_memory(&published).unwrap(), image::load_from_memory(original).unwrap());
    }
    let turned = image::metadata::Orientation::from_exif_chunk;
    let published = std::fs::read(site.path("_site/a.JPG")).unwrap();
    let exif = published.windows(4).position(|part| part == b"II*\0").unwrap();
    assert_eq!(turned(&published[exif..]), turned(&exif_with_position()));
}
