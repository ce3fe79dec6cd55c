//! An element's template that is only text and variables, like `<a href="{{ href }}">{{ children }}</a>`.
//!
//! A page calls one for each of its links, and starting MiniJinja costs several times more than filling it in.

use compact_str::CompactString;
use minijinja::machinery::{Instruction, get_compiled_template};
use minijinja::{Environment, Value};

use super::attrs;
use super::plain::as_html;
use super::reserved::Reserved;
use crate::limits;
use crate::tree::{Attribute, html};

/// MiniJinja charges one step for so many bytes of output.
const BYTES_PER_STEP: u64 = 64;

/// Gives the same text as MiniJinja would.
pub(super) struct Form {
    pieces: Vec<Piece>,
    steps: u64,
}

enum Piece {
    Text(String),
    Children,
    Attributes,
    Variable(CompactString),
}

impl Form {
    /// `None` if the template does anything more, or cannot be loaded.
    pub fn of(environment: &Environment, key: &str) -> Option<Self> {
        let template = environment.get_template(key).ok()?;
        let instructions = &get_compiled_template(&template).instructions;
        let is_function = |name: &str| environment.globals().any(|(global, _)| global == name);
        let (mut pieces, mut steps) = (Vec::new(), 0);
        while let Some(instruction) = instructions.get(steps) {
            steps += 1;
            pieces.push(match *instruction {
                Instruction::EmitRaw(text) => Piece::Text(text.into()),
                Instruction::Lookup(name) => match Reserved::named(name) {
                    Some(Reserved::Children) => Piece::Children,
                    Some(Reserved::Attributes) => Piece::Attributes,
                    None if !is_function(name) => Piece::Variable(name.into()),
                    _ => return None,
                },
                // With no other instruction, it can only print what has just been looked up.
                Instruction::Emit => continue,
                _ => return None,
            });
        }
        // Nested elements would grow without bound, which is for MiniJinja's limits to stop and report.
        let repeats_children = pieces.iter().filter(|piece| matches!(piece, Piece::Children)).count() > 1;
        (!repeats_children).then_some(Self { pieces, steps: steps.into() })
    }

    /// The HTML and the fuel that it costs. It stops once it is longer than any page may be.
    pub fn fill(
        &self,
        children: &str,
        attributes: &[Attribute],
        variable: impl Fn(&str) -> Option<Value>,
    ) -> (String, u64) {
        let mut out = String::with_capacity(children.len() + 256);
        let mut printed = String::new();
        if self.pieces.iter().any(|piece| matches!(piece, Piece::Attributes)) {
            html::write_attributes(&mut printed, attributes);
        }
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => out.push_str(text),
                Piece::Children => out.push_str(children),
                Piece::Attributes => out.push_str(&printed),
                Piece::Variable(name) => out.push_str(&as_html(&variable(name).unwrap_or_default())),
            }
            if out.len() > limits::RENDERED_BYTES {
                break;
            }
        }
        let fuel = self.steps + (out.len() as u64).div_ceil(BYTES_PER_STEP);
        (attrs::merge(out, &printed), fuel)
    }
}
