//! The only user of `resvg`.

use std::sync::Arc;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{FontdbResolver, ImageHrefResolver, Options, Resolvers, Tree};

use super::Contents;
use super::fonts::{FAMILY, Fonts};

const WIDTH: u32 = 1200;
const HEIGHT: u32 = 630;

/// The error says why it is no SVG.
pub(crate) fn read(svg: &str) -> Result<Contents, String> {
    let document = roxmltree::Document::parse(svg).map_err(|error| error.to_string())?;
    if !document.root_element().has_tag_name(("http://www.w3.org/2000/svg", "svg")) {
        return Err("it must be one `<svg xmlns=\"http://www.w3.org/2000/svg\">`".into());
    }
    let named = |name: &'static str| document.descendants().filter(move |node| node.has_tag_name(name));
    let runs = named("text").flat_map(|node| node.descendants()).filter(|node| node.is_text());
    let addresses =
        named("image").flat_map(|node| node.attributes()).filter(|attribute| attribute.name() == "href");
    Ok(Contents {
        text: runs.filter_map(|node| node.text()).collect(),
        images: addresses.map(|attribute| attribute.value().to_owned()).collect(),
    })
}

/// A PNG. `images` has the bytes for each address; any other file is out of reach.
pub(crate) fn draw(svg: &str, fonts: &Fonts, images: &[(&str, Vec<u8>)]) -> Result<Vec<u8>, String> {
    let resolve_string = Box::new(|address: &str, options: &Options, resolvers: &Resolvers| {
        let (_, bytes) = images.iter().find(|(known, _)| *known == address)?;
        ImageHrefResolver::default_data_resolver()("text/plain", Arc::new(bytes.clone()), options, resolvers)
    });
    let database = fonts.database();
    let resolvers = Resolvers {
        image_href: ImageHrefResolver { resolve_string, ..ImageHrefResolver::default() },
        font: &FontdbResolver::new(move || database),
    };
    let options = Options { font_family: FAMILY.into(), ..Options::default() };
    let tree = Tree::from_str(svg, &options, &resolvers).map_err(|error| error.to_string())?;
    let mut canvas = Pixmap::new(WIDTH, HEIGHT).ok_or("there is no room for it")?;
    canvas.fill(Color::WHITE);
    let scale =
        Transform::from_scale(WIDTH as f32 / tree.size().width(), HEIGHT as f32 / tree.size().height());
    resvg::render(&tree, scale, &mut canvas.as_mut());
    let colours: Vec<[u8; 3]> =
        canvas.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    let mut png = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Level(2), FilterType::Up);
    encoder
        .write_image(colours.as_flattened(), WIDTH, HEIGHT, ExtendedColorType::Rgb8)
        .map_err(|error| error.to_string())?;
    Ok(png)
}
