//! Stands in for the fonts and the renderer when the `cards` feature is off.

use super::Contents;
use crate::source::Support;

const ABSENT: &str = "this program was compiled without the feature `cards`";

#[derive(Default)]
pub(crate) struct Fonts {}

impl Fonts {
    pub fn new(_support: &Support) -> Self {
        Self {}
    }

    pub fn advance(&self, _letter: char, _is_bold: bool) -> Option<f32> {
        None
    }
}

pub(crate) fn read(_svg: &str) -> Result<Contents, String> {
    Err(ABSENT.into())
}

pub(crate) fn draw(_svg: &str, _fonts: &Fonts, _images: &[(&str, Vec<u8>)]) -> Result<Vec<u8>, String> {
    Err(ABSENT.into())
}
