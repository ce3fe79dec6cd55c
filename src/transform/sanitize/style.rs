//! The style properties that can neither load anything nor lay an element over the page.

const PROPERTIES: &str = "align-items align-self aspect-ratio background background-color box-shadow box-sizing caption-side clear color \
    column-count column-gap columns cursor direction display fill float gap height justify-content justify-items letter-spacing line-height \
    list-style list-style-type max-height max-width min-height min-width object-fit object-position opacity order overflow overflow-wrap \
    overflow-x overflow-y place-items row-gap stop-color table-layout vertical-align visibility white-space width word-break word-spacing";

/// Families of properties, such as `margin` and `margin-top`.
const FAMILIES: [&str; 9] =
    ["border", "flex", "font", "grid", "margin", "outline", "padding", "stroke", "text"];

const FUNCTIONS: &str = "calc clamp color-mix hsl hsla light-dark linear-gradient max min minmax oklch radial-gradient repeat rgb rgba var";

/// The declarations that may stay, and the first property that may not. `None` if all may stay.
pub(super) fn split(style: &str) -> Option<(String, String)> {
    let declarations = style.split(';').map(str::trim).filter(|declaration| !declaration.is_empty());
    let (kept, dropped): (Vec<&str>, Vec<&str>) =
        declarations.partition(|declaration| is_harmless(&declaration.to_ascii_lowercase()));
    Some((kept.join("; "), dropped.first()?.split(':').next()?.trim().to_owned()))
}

fn is_harmless(declaration: &str) -> bool {
    let Some((property, value)) = declaration.split_once(':') else { return false };
    let property = property.trim();
    let stays_in_flow = property == "position" && matches!(value.trim(), "relative" | "static");
    let is_known = stays_in_flow
        || PROPERTIES.split(' ').any(|known| known == property)
        || FAMILIES.contains(&property.split('-').next().unwrap_or_default());
    let mut calls = value.match_indices('(').map(|(at, _)| {
        value[..at].rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '-').next().unwrap_or_default()
    });
    is_known
        && !value.contains(['\\', '@', '{', '<'])
        && !value.contains("/*")
        && calls.all(|name| name.is_empty() || FUNCTIONS.split(' ').any(|known| known == name))
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn only_harmless_declarations_stay() {
        assert_eq!(split("color: rgb(1, 2, 3); margin-top: calc((1px + 2em) * 2);"), None);
        let mixed =
            split("position: fixed; width: 1px; background: URL(//a.example); color: \\72 ed").unwrap();
        assert_eq!(mixed, ("width: 1px".into(), "position".into()));
    }
}
