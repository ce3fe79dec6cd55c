//! Parses one module, to tell what it imports and exports.

mod declarations;
mod props;

use oxc::allocator::Allocator;
use oxc::parser::{Parser, ParserReturn};
use oxc::span::SourceType;

use self::declarations::Declarations;
use super::bundle::{Fault, Place};
use super::module::Module;
use crate::source::path;

/// The parser recurses once for each `(` or `!`, and checks no depth. Only the stack that it uses costs memory.
const STACK_BYTES_PER_BYTE: usize = 4 << 10;
/// A longer text is a library that was built already, and is taken to import nothing.
pub(super) const MOST_BYTES: usize = 256 << 10;

pub(crate) fn inspect(name: &str, text: &str) -> Module {
    if text.len() > MOST_BYTES {
        return Module::unread(name);
    }
    with_stack_for(text, || read(name, text))
}

pub(super) fn with_stack_for<T>(text: &str, parse: impl FnOnce() -> T) -> T {
    let stack = (1 << 20) + text.len() * STACK_BYTES_PER_BYTE;
    stacker::maybe_grow(stack, stack, parse)
}

fn read(name: &str, text: &str) -> Module {
    let source_type = match path::split_extension(name).1 {
        "tsx" => SourceType::tsx(),
        "ts" | "mts" => SourceType::ts(),
        "jsx" => SourceType::jsx(),
        _ => SourceType::mjs(),
    };
    let allocator = Allocator::default();
    let parsed = Parser::new(&allocator, text, source_type.with_module(true)).parse();
    let fault = parsed.diagnostics.iter().next().map(|error| {
        let offset = error.labels.iter().next().map_or(0, |label| label.offset() as usize);
        Fault::of_syntax(Place::in_text(name, text, offset), &error.message)
    });
    let declarations = Declarations::of(&parsed.program);
    let exports = declarations.exports.iter().map(|&(name, value)| {
        (name.to_owned(), value.and_then(|value| props::of_component(&declarations, value)))
    });
    Module {
        imports: imports(&parsed, text),
        exports: exports.collect(),
        client: declarations.client(),
        fault,
    }
}

fn imports(parsed: &ParserReturn, text: &str) -> Vec<String> {
    let record = &parsed.module_record;
    let mut names: Vec<String> = record.requested_modules.keys().map(|name| name.to_string()).collect();
    for call in &record.dynamic_imports {
        let argument = call.module_request.source_text(text);
        let inside =
            argument.strip_prefix(['"', '\'', '`']).and_then(|rest| rest.strip_suffix(&argument[..1]));
        names.extend(inside.filter(|name| !name.contains(['"', '\'', '`', '$'])).map(str::to_owned));
    }
    names.sort_unstable();
    names.dedup();
    names
}

impl Fault {
    pub(super) fn of_syntax(place: Place, reason: &str) -> Self {
        let hint = if path::has_extension(&place.file, &["ts"]) && reason.contains('>') {
            "if this is JSX, end the file's name in `.tsx`"
        } else {
            "mend the code here or just before"
        };
        Self { place, message: format!("syntax error: {reason}"), hint: hint.to_owned() }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::script::module::Type;

    /// The default export's props, as `name`, `name!` if required, and `...` if there may be more.
    fn props(code: &str) -> String {
        let module = inspect("A.tsx", code);
        assert_eq!(module.fault, None, "{code}");
        let Some(signature) = &module.exports.iter().find(|(name, _)| name == "default").unwrap().1 else {
            return "unknown".into();
        };
        let names =
            signature.props.iter().map(|prop| prop.name.clone() + if prop.is_required { "!" } else { "" });
        names.chain(signature.is_open.then(|| "...".into())).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn props_are_found_in_every_usual_spelling() {
        let spellings = [
            "export default function A(p: P) {}",
            "export default (p: Readonly<P>) => 1",
            "const A: React.FC<P> = (p) => 1; export default A",
            "function A(p: P) {} export { A as default }",
            "export default class extends React.Component<P, {n: 1}> {}",
            "export default memo(function A(p: P) {})",
            "const A = forwardRef<HTMLElement, P>((p, ref) => 1); export default React.memo(A)",
            "export default function A(p: PropsWithChildren<P>) {}",
            "interface B { a: string } interface Q extends B { b?: number } export default (p: Q) => 1",
            "export default (p: {a: string} & Partial<{b: number}>) => 1",
        ];
        for code in spellings {
            assert_eq!(props(&format!("type P = {{ a: string; b?: number }};\n{code}")), "a! b", "{code}");
        }
    }

    #[test]
    fn what_an_author_need_not_give_is_not_required() {
        assert_eq!(props("export default ({a = 1}: {a: number, b: string | undefined}) => 1"), "a b");
        assert_eq!(props("export default (p: {a: React.ReactNode, b: () => void, c(): void}) => 1"), "a b c");
        let class = "export default class extends Component<{a: 1, b: 1}> { static defaultProps = {a: 1} }";
        assert_eq!(props(class), "a b!");
    }

    #[test]
    fn what_another_file_declares_is_not_judged() {
        assert_eq!(props("interface P extends Base { a: Point } export default (p: P) => 1"), "a! ...");
        assert_eq!(props("export default (p: {a: 1} | {b: 1}) => 1"), "...");
        assert_eq!(props("type P = Q; type Q = P & P; export default (p: P) => 1"), "...");
        assert_eq!(props("export default withTheme((p: {theme: string}) => 1)"), "unknown");
        assert_eq!(props("export default ({a}) => 1"), "unknown");
    }

    #[test]
    fn types_are_read_through_aliases() {
        let code = "type T = 'a' | 'b'; export const A = (p: {a: T | -1, b: readonly T[], c: Array<number>, d: 'x' | string}) => 1";
        let signature = inspect("A.tsx", code).exports.remove(0).1.unwrap();
        let expected = [
            Type::OneOf(vec![json!("a"), json!("b"), json!(-1)]),
            Type::List(Type::OneOf(vec![json!("a"), json!("b")]).into()),
            Type::List(Type::Number.into()),
            Type::Unknown,
        ];
        assert_eq!(signature.props.into_iter().map(|prop| prop.kind).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn only_plain_names_are_imports() {
        let code =
            "import 'a'; export * from './b'; import('c'); import(`d${e}`); import('f' + 'g'); // import 'h'";
        assert_eq!(inspect("a.js", code).imports, ["./b", "a", "c"]);
    }

    #[test]
    fn deep_nesting_is_no_crash() {
        for opener in ["(", "[", "!", "{", "<a>", "a=>"] {
            assert!(inspect("A.tsx", &opener.repeat(3000)).fault.is_some());
        }
    }
}
