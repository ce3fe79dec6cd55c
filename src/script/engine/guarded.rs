//! Rewrites a module of a configuration as a function, in which a part that fails costs only that part, and
//! in which the loader sees each value that a condition tests.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

use oxc::allocator::Allocator;
use oxc::ast::AstKind;
use oxc::ast::ast::{
    ArrayExpressionElement, Declaration, ExportDefaultDeclarationKind, Expression, ImportMeta,
    ObjectProperty, PropertyKind, SpreadElement, Statement,
};
use oxc::ast_visit::{Visit, walk};
use oxc::codegen::Codegen;
use oxc::parser::{Parser, ParserReturn};
use oxc::semantic::SemanticBuilder;
use oxc::span::{GetSpan, SourceType, Span};
use oxc::syntax::module_record::{ExportExportName, ExportImportName, ImportImportName, ModuleRecord};
use oxc::syntax::operator::UnaryOperator;
use oxc::transformer::{TransformOptions, Transformer};
use serde_json::json;

use crate::script::inspect::{MOST_BYTES, with_stack_for};
use crate::script::{Fault, Place};
use crate::source::path;

/// The text of an expression for the function. `configuration.js` gives its arguments.
pub(super) fn as_function(name: &str, text: &str) -> Result<String, Fault> {
    if text.len() > MOST_BYTES {
        return Err(Fault {
            place: Place::start_of(name),
            message: "it is too long".into(),
            hint: String::new(),
        });
    }
    with_stack_for(text, || {
        let is_typed = path::has_extension(name, &["ts", "mts", "cts"]);
        let source_type = if is_typed { SourceType::ts() } else { SourceType::mjs() };
        let allocator = Allocator::default();
        let parsed = parse(&allocator, name, text, source_type.with_module(true))?;
        let mut editor = Editor { text, line: (0, 1), ..Editor::default() };
        parsed.program.body.iter().for_each(|statement| editor.top_level(statement));
        let words = json!(editor.words);
        let body = editor.finish();
        let (imports, exports) = (imports(&parsed.module_record), exports(&parsed.module_record));
        let body = if body.starts_with("#!") { format!("//{body}") } else { body };
        let code = format!(
            "(async function (exports, module, require, __dirname, __filename, $mq) {{ $mq.compares({words}); {imports}{body}\n;{exports} }})"
        );
        if is_typed { without_types(name, &code) } else { Ok(code) }
    })
}

fn parse<'a>(
    allocator: &'a Allocator,
    name: &str,
    text: &'a str,
    source_type: SourceType,
) -> Result<ParserReturn<'a>, Fault> {
    let parsed = Parser::new(allocator, text, source_type).parse();
    let Some(error) = parsed.diagnostics.iter().next() else { return Ok(parsed) };
    let offset = error.labels.iter().next().map_or(0, |label| label.offset() as usize);
    Err(Fault::of_syntax(Place::in_text(name, text, offset), &error.message))
}

fn without_types(name: &str, code: &str) -> Result<String, Fault> {
    let allocator = Allocator::default();
    let mut program = parse(&allocator, name, code, SourceType::ts().with_script(true))?.program;
    let scoping = SemanticBuilder::new().with_enum_eval(true).build(&program).semantic.into_scoping();
    Transformer::new(&allocator, Path::new(name), &TransformOptions::default())
        .build_with_scoping(scoping, &mut program);
    Ok(Codegen::new().build(&program).code)
}

fn imports(record: &ModuleRecord) -> String {
    let mut code = String::new();
    for entry in record.import_entries.iter().filter(|entry| !entry.is_type) {
        let name = match &entry.import_name {
            ImportImportName::Name(name) => name.name.as_str(),
            ImportImportName::Default(_) => "default",
            ImportImportName::NamespaceObject => "*",
        };
        let _ =
            write!(code, "var {} = {}; ", entry.local_name.name, imported(&entry.module_request.name, name));
    }
    code
}

fn imported(request: &str, name: &str) -> String {
    format!("await $mq.load({}, {})", json!(request), json!(name))
}

fn exports(record: &ModuleRecord) -> String {
    let mut code = String::new();
    let entries = record
        .local_export_entries
        .iter()
        .chain(&record.indirect_export_entries)
        .chain(&record.star_export_entries);
    for entry in entries.filter(|entry| !entry.is_type) {
        let value = match (&entry.module_request, &entry.import_name, entry.local_name.name()) {
            (Some(request), ExportImportName::Name(name), _) => imported(&request.name, &name.name),
            (Some(request), ..) => imported(&request.name, "*"),
            (None, _, Some(local)) => local.to_string(),
            (None, _, None) => continue,
        };
        let _ = match &entry.export_name {
            ExportExportName::Name(name) => {
                write!(code, "try {{ exports[{}] = {value} }} catch {{}} ", json!(name.name.as_str()))
            }
            ExportExportName::Default(_) => write!(code, "try {{ exports.default ??= {value} }} catch {{}} "),
            ExportExportName::Null => write!(code, "Object.assign(exports, {value}); "),
        };
    }
    code
}

#[derive(Default)]
struct Editor<'a> {
    text: &'a str,
    /// In order.
    edits: Vec<(Range<usize>, String)>,
    /// The last offset whose line was counted, and that line.
    line: (usize, usize),
    /// The expressions still to come that a condition or a comparison looks at.
    tested: Vec<Span>,
    /// The texts that anything is compared to.
    words: BTreeSet<String>,
}

impl Editor<'_> {
    fn replace(&mut self, start: u32, end: u32, text: impl Into<String>) {
        self.edits.push((start as usize..end as usize, text.into()));
    }

    fn line_at(&mut self, offset: u32) -> usize {
        let passed = self.text.get(self.line.0..offset as usize).unwrap_or_default();
        self.line = (self.line.0 + passed.len(), self.line.1 + passed.matches('\n').count());
        self.line.1
    }

    fn top_level(&mut self, statement: &Statement) {
        let span = statement.span();
        let line = self.line_at(span.start);
        match statement {
            Statement::ExportDeclaration(export) => {
                self.replace(span.start, export.declaration.span().start, "");
                return self.declaration(&export.declaration, line);
            }
            Statement::ExportDefaultDeclaration(export)
                if !matches!(export.declaration, ExportDefaultDeclarationKind::TSInterfaceDeclaration(_)) =>
            {
                self.replace(span.start, export.declaration.span().start, "try { exports.default = ");
                self.visit_export_default_declaration_kind(&export.declaration);
            }
            _ if statement.is_module_declaration() => return self.replace(span.start, span.end, ""),
            _ if let Some(declaration) = statement.as_declaration() => {
                return self.declaration(declaration, line);
            }
            _ => {
                self.replace(span.start, span.start, "try { ");
                self.visit_statement(statement);
            }
        }
        self.replace(span.end, span.end, format!(" }} catch (error) {{ $mq.fail({line}, error) }}"));
    }

    /// A variable must be seen outside its `try`, and one whose value has failed is unknown.
    fn declaration(&mut self, declaration: &Declaration, line: usize) {
        let Declaration::VariableDeclaration(variables) = declaration else {
            return self.visit_declaration(declaration);
        };
        let (span, Some(first)) = (variables.span, variables.declarations.first()) else { return };
        if variables.declare {
            return self.replace(span.start, span.end, "");
        }
        self.replace(span.start, first.span.start, "try { var ");
        self.visit_variable_declaration(variables);
        let names = variables.declarations.iter().flat_map(|variable| variable.id.get_binding_identifiers());
        let unknown: String = names.map(|name| format!("{} ??= unknown; ", name.name)).collect();
        self.replace(
            span.end,
            span.end,
            format!(" }} catch (error) {{ const unknown = $mq.fail({line}, error); {unknown}}}"),
        );
    }

    fn guard(&mut self, expression: &Expression) {
        let Span { start, end, .. } = expression.span();
        let cannot_fail = expression.is_literal()
            || matches!(expression, Expression::ObjectExpression(_) | Expression::ArrayExpression(_))
            || expression.is_function();
        if cannot_fail
            || ["await", "yield"].iter().any(|word| self.text[start as usize..end as usize].contains(word))
        {
            return self.visit_expression(expression);
        }
        let line = self.line_at(start);
        self.replace(start, start, format!("$mq.guard({line}, () => ("));
        self.visit_expression(expression);
        self.replace(end, end, "))");
    }

    fn note_tested(&mut self, expression: &Expression) {
        if expression.is_literal() {
            self.note_words(expression)
        } else {
            self.tested.push(expression.span())
        }
    }

    /// Those of `"a"` or `["a", "b"]`.
    fn note_words(&mut self, expression: &Expression) {
        match expression.get_inner_expression() {
            Expression::StringLiteral(word) => _ = self.words.insert(word.value.to_string()),
            Expression::ArrayExpression(list) => {
                list.elements
                    .iter()
                    .filter_map(|item| item.as_expression())
                    .for_each(|item| self.note_words(item));
            }
            _ => {}
        }
    }

    fn finish(self) -> String {
        let (mut code, mut done) = (String::new(), 0);
        for (range, text) in &self.edits {
            code.extend([self.text.get(done..range.start).unwrap_or_default(), text]);
            done = done.max(range.end);
        }
        code + &self.text[done..]
    }
}

impl<'a> Visit<'a> for Editor<'_> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::IfStatement(choice) => self.note_tested(&choice.test),
            AstKind::ConditionalExpression(choice) => self.note_tested(&choice.test),
            AstKind::LogicalExpression(choice) => self.note_tested(&choice.left),
            AstKind::SwitchStatement(choice) => self.note_tested(&choice.discriminant),
            AstKind::SwitchCase(case) => case.test.iter().for_each(|test| self.note_words(test)),
            AstKind::UnaryExpression(not) if not.operator == UnaryOperator::LogicalNot => {
                self.note_tested(&not.argument);
            }
            AstKind::BinaryExpression(pair) if pair.operator.is_equality() => {
                self.note_tested(&pair.left);
                self.note_tested(&pair.right);
            }
            AstKind::CallExpression(call)
                if let Expression::StaticMemberExpression(method) = &call.callee
                    && matches!(method.property.name.as_str(), "includes" | "startsWith" | "endsWith") =>
            {
                self.note_words(&method.object);
                call.arguments.iter().filter_map(|it| it.as_expression()).for_each(|it| self.note_words(it));
            }
            _ => {}
        }
    }

    fn visit_expression(&mut self, expression: &Expression<'a>) {
        let span = expression.span();
        if self.tested.iter().rposition(|tested| *tested == span).map(|at| self.tested.remove(at)).is_none() {
            return walk::walk_expression(self, expression);
        }
        self.replace(span.start, span.start, " $mq.tested((");
        walk::walk_expression(self, expression);
        self.replace(span.end, span.end, "))");
    }

    fn visit_object_property(&mut self, property: &ObjectProperty<'a>) {
        if property.shorthand || property.method || property.kind != PropertyKind::Init {
            return walk::walk_object_property(self, property);
        }
        self.visit_property_key(&property.key);
        self.guard(&property.value);
    }

    fn visit_array_expression_element(&mut self, element: &ArrayExpressionElement<'a>) {
        match element.as_expression() {
            Some(expression) => self.guard(expression),
            None => walk::walk_array_expression_element(self, element),
        }
    }

    fn visit_spread_element(&mut self, spread: &SpreadElement<'a>) {
        self.guard(&spread.argument);
    }

    fn visit_import_meta(&mut self, meta: &ImportMeta) {
        self.replace(meta.span.start, meta.span.end, "$mq.meta");
    }

    fn visit_import_expression(&mut self, import: &oxc::ast::ast::ImportExpression<'a>) {
        self.replace(import.span.start, import.span.start + "import".len() as u32, "$mq.loadAll");
        walk::walk_import_expression(self, import);
    }
}
