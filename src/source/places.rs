//! Where the parts of a data file stand, as each of its parsers reports it.

use std::ops::Range;

/// A parser's complaint, with the offset it names.
pub(super) type Fault = (String, usize);

/// Where a value and its key stand, under a dotted path such as `tags.0`.
#[derive(Debug, PartialEq)]
pub(super) struct Place {
    pub path: String,
    pub key: Range<usize>,
    pub value: Range<usize>,
}

/// Places are kept this many levels down: enough for every setting.
const DEEPEST_PLACE: usize = 8;

/// Collects places while a parser's own tree is converted.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Places {
    pub found: Vec<Place>,
    path: Vec<String>,
}

impl Places {
    /// Records the child `name`, then converts it.
    pub fn visit<T>(
        &mut self,
        name: &str,
        key: Range<usize>,
        value: Range<usize>,
        convert: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.path.push(name.to_owned());
        if self.path.len() <= DEEPEST_PLACE {
            self.found.push(Place { path: self.path.join("."), key, value });
        }
        let converted = convert(self);
        self.path.pop();
        converted
    }
}
