//! The names that mean the same in the template of every component and element.

/// The functions' names, which a prop that nothing declares must not hide.
pub(super) const FUNCTION_NAMES: [&str; 15] = [
    "asset",
    "check_name",
    "component",
    "dict",
    "get_page",
    "image",
    "load",
    "namespace",
    "navigation",
    "paginate",
    "partial",
    "posts",
    "range",
    "t",
    "url",
];

/// What a call's template sees beside its props.
#[derive(Clone, Copy)]
pub(super) enum Reserved {
    Children,
    Slots,
    Props,
    Attributes,
    Page,
    Site,
    Node,
}

impl Reserved {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "children" => Self::Children,
            "slots" => Self::Slots,
            "props" => Self::Props,
            "attrs" => Self::Attributes,
            "page" => Self::Page,
            "site" => Self::Site,
            "node" => Self::Node,
            _ => return None,
        })
    }
}
