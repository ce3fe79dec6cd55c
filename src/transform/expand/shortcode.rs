//! A shortcode of any tool, as the tag of a component.

use serde_json::{Map, Value};

use crate::language::capitalised;
use crate::transform::Context;
use crate::url;

#[derive(Debug, Default)]
pub(super) struct Shortcode {
    pub name: String,
    pub named: Map<String, Value>,
    pub unnamed: Vec<Value>,
}

impl Shortcode {
    /// Reads `name first key="value"`, with or without commas. `None` if that is not what it is.
    pub fn read(name: &str, mut rest: &str) -> Option<Self> {
        let is_name = |name: &str| {
            name.trim_start_matches('_').starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-./".contains(c))
        };
        let mut call = Self { name: is_name(name).then_some(name)?.to_owned(), ..Self::default() };
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            if rest.is_empty() {
                return Some(call);
            }
            let (key, after) = rest
                .split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && !"_-".contains(c)).unwrap_or(0));
            let named = if is_name(key) { after.trim_start().strip_prefix('=') } else { None };
            let value;
            (value, rest) = value_at(named.map_or(rest, str::trim_start))?;
            match named {
                Some(_) => _ = call.named.insert(key.to_owned(), value),
                None => call.unnamed.push(value),
            }
        }
    }

    /// An argument by its name, or else by its place.
    pub fn text(&self, name: &str, place: usize) -> Option<String> {
        self.named.get(name).or(self.unnamed.get(place)).map(as_text)
    }

    fn named_text(&self, name: &str) -> Option<String> {
        self.named.get(name).map(as_text)
    }

    /// `resize_image` as `ResizeImage`.
    pub fn component(&self) -> String {
        self.name.split(['_', '-', '.', '/']).map(capitalised).collect()
    }

    /// The language of its body, if the site lacks this component and its name says that it holds code.
    pub fn code_language(&self, context: &Context) -> Option<String> {
        let words: Vec<&str> = self.name.split(['_', '-']).collect();
        if context.mapping.vocabulary.get(&self.component()).is_some()
            || words.iter().any(|word| ["tab", "tabs", "group"].contains(word))
        {
            return None;
        }
        match words[0] {
            "mermaid" => Some("mermaid".into()),
            "code" => Some(self.named_text("lang").or(self.named_text("language")).unwrap_or_default()),
            _ => None,
        }
    }

    /// The opening tag, which closes itself unless it `has_body`. What only embeds another site's page is a link to it.
    pub fn opening(mut self, has_body: bool, context: &Context) -> String {
        let name = self.component();
        if context.mapping.vocabulary.get(&name).is_none()
            && !has_body
            && let Some(address) = self.address()
        {
            return format!("<{}>", url::encode(&address));
        }
        let message = if has_body { None } else { self.take_message() };
        self.fit_standard_component();
        if !self.unnamed.is_empty() {
            self.named.insert("args".into(), self.unnamed.into());
        }
        let props: String = self.named.iter().map(|(key, value)| format!(" {key}={{{value}}}")).collect();
        match message {
            Some(text) => format!("<{name}{props}>{text}</{name}>"),
            None => format!("<{name}{props}{}>", if has_body { "" } else { " /" }),
        }
    }

    /// The text of a standard callout, where it is given as an argument.
    fn take_message(&mut self) -> Option<String> {
        if !matches!(self.name.as_str(), "admonition" | "aside" | "callout") {
            return None;
        }
        let text = self.named.get("text")?.as_str()?.replace('\n', " ");
        self.named.retain(|key, _| key != "text");
        Some(text)
    }

    fn address(&self) -> Option<String> {
        let id = |place| self.text("id", place);
        Some(match self.name.as_str() {
            "vimeo" => format!("https://vimeo.com/{}", id(0)?),
            "instagram" => format!("https://www.instagram.com/p/{}/", id(0)?),
            "gist" => {
                format!("https://gist.github.com/{}/{}", self.text("user", 0)?, id(1).unwrap_or_default())
            }
            "x" | "tweet" | "twitter" => {
                format!("https://x.com/{}/status/{}", self.named_text("user").unwrap_or("i".into()), id(0)?)
            }
            _ => return None,
        })
    }

    /// Keeps a figure's link, and puts its credit after its caption.
    fn fit_figure(&mut self) {
        if let Some(link) = self.named_text("link") {
            self.named.insert("href".into(), link.into());
        }
        let Some(mut credit) = self.named_text("attr") else { return };
        if let Some(address) = self.named_text("attrlink") {
            credit = format!("[{credit}](<{}>)", url::encode(&address));
        }
        let caption = format!("{} {credit}", self.named_text("caption").unwrap_or_default());
        self.named.insert("caption".into(), caption.trim_start().into());
    }

    /// Gives the arguments of a built-in shortcode the names that our props have, and drops those that have none.
    fn fit_standard_component(&mut self) {
        let (first, kept): (&[&str], &[&str]) = match self.name.as_str() {
            "youtube" => (&["id"], &["id", "title", "start", "class"]),
            "figure" => {
                self.fit_figure();
                (&["src"], &["src", "alt", "caption", "title", "href", "width", "height", "class"])
            }
            "details" => (&["summary", "title"], &["summary", "open", "class"]),
            "tab" => (&["label", "name", "header", "title", "tabName"], &["label"]),
            "include" => (&["src", "file", "path", "page"], &[]),
            "tabs" => (&["groupId", "groupid"], &["groupId"]),
            _ => return,
        };
        let main = first.iter().find_map(|name| self.text(name, 0));
        self.named.retain(|key, _| kept.contains(&key.as_str()));
        self.named.extend(main.map(|text| (first[0].to_owned(), text.into())));
        self.unnamed.clear();
    }
}

fn as_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// The value that `text` starts with, and the rest.
fn value_at(text: &str) -> Option<(Value, &str)> {
    match text.chars().next()? {
        quote @ ('"' | '\'' | '`') => {
            let (mut value, mut letters) = (String::new(), text[1..].chars());
            loop {
                match letters.next()? {
                    '\\' if quote == '"' && letters.as_str().starts_with('"') => value.extend(letters.next()),
                    letter if letter == quote => return Some((value.into(), letters.as_str())),
                    letter => value.push(letter),
                }
            }
        }
        '[' if let Some((list, rest)) = text.split_once(']')
            && !list[1..].contains(['[', '{'])
            && let Ok(value) = json5::from_str(&format!("{list}]")) =>
        {
            Some((value, rest))
        }
        _ => {
            let (word, rest) =
                text.split_at(text.find(|c: char| c.is_whitespace() || c == ',').unwrap_or(text.len()));
            // A long number is an id, which would lose digits.
            let is_plain =
                matches!(word, "true" | "false") || (word.len() < 10 && word.parse::<f64>().is_ok());
            let value = if is_plain { serde_json::from_str(word).ok() } else { None };
            (!word.is_empty()).then(|| (value.unwrap_or_else(|| word.into()), rest))
        }
    }
}
