//! A shell's session: prompts, commands and their output. The bundled grammar leaves the commands plain.

use super::classes::Class;
use super::spans::{self, Spans};
use crate::tree::html;

pub(super) const GRAMMAR: &str = "shellsession";
/// The grammar of the commands.
pub(super) const SHELL: &str = "shellscript";

/// What a shell shows before each further line of a command.
const SECOND_PROMPT: &str = "> ";

/// `None` if the `shell` reached its work limit.
pub(super) fn highlight(session: &str, shell: impl Fn(&str) -> Option<String>) -> Option<String> {
    let (mut html, mut lines) = (String::new(), spans::lines(session).peekable());
    while let Some((line, line_end)) = lines.next() {
        let Some(length) = prompt_length(line) else {
            html::escape_text(&mut html, line);
            html.push_str(line_end);
            continue;
        };
        // The shell gets a command whole, since a quote or a here-document changes what its later lines mean.
        let mut command = Command::default();
        command.add(line.split_at(length), line_end);
        while let Some((line, line_end)) = lines.next_if(|(line, _)| command.goes_on_with(line)) {
            command.add(split_second_prompt(line), line_end);
        }
        let coloured = shell(&command.text)?;
        let mut coloured = coloured.split_inclusive('\n');
        for prompt in command.prompts {
            let mut spans = Spans::for_code(prompt);
            spans.push(Class::Comment, prompt);
            spans.end_line("");
            html.extend([&spans.finish(), coloured.next().unwrap_or_default()]);
        }
    }
    Some(html)
}

#[derive(Default)]
struct Command<'a> {
    /// One for each line.
    prompts: Vec<&'a str>,
    /// All its lines, without those.
    text: String,
    /// The word that ends the here-document which is open.
    delimiter: Option<&'a str>,
}

impl<'a> Command<'a> {
    fn add(&mut self, (prompt, typed): (&'a str, &'a str), line_end: &str) {
        self.prompts.push(prompt);
        self.text.extend([typed, line_end]);
        self.delimiter = match self.delimiter {
            Some(word) => (typed.trim() != word).then_some(word),
            None => here_delimiter(typed),
        };
    }

    fn goes_on_with(&self, line: &str) -> bool {
        let last = self.text.strip_suffix('\n').unwrap_or(&self.text);
        let is_open = self.delimiter.is_some() || last.ends_with('|') || last.ends_with("&&");
        // A here-document may hold `# comments`, but one whose end is left out must not take the next command.
        let is_next_command = line.starts_with("$ ");
        last.ends_with('\\') || (is_open && !is_next_command) || line.starts_with(SECOND_PROMPT)
    }
}

fn split_second_prompt(line: &str) -> (&str, &str) {
    let has_prompt = line.starts_with(SECOND_PROMPT) || line == SECOND_PROMPT.trim_end();
    line.split_at(if has_prompt { SECOND_PROMPT.len().min(line.len()) } else { 0 })
}

/// `EOF` in `cat <<EOF`, `cat <<-'EOF' > a` or `cat << "EOF"`.
fn here_delimiter(typed: &str) -> Option<&str> {
    let rest = typed.split_once("<<")?.1.trim_start_matches(['-', ' ', '\'', '"', '\\']);
    let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next()?;
    word.starts_with(|c: char| c.is_alphabetic() || c == '_').then_some(word)
}

/// As in `$ `, `(venv) $ `, `ann@host:~$ ` or `[ann@host src]# `.
fn prompt_length(line: &str) -> Option<usize> {
    let (at, sign) =
        ["$ ", "# ", "% ", "❯ ", "> "].into_iter().filter_map(|sign| Some((line.find(sign)?, sign))).min()?;
    let start = line[..at].trim_end();
    let start =
        start.strip_prefix('(').and_then(|rest| rest.split_once(')')).map_or(start, |(_, rest)| rest.trim());
    let names_a_place = start.contains(['@', '~']) && (!start.contains(' ') || start.starts_with('['));
    (at == 0 || (start.is_empty() && line.starts_with('(')) || names_a_place).then_some(at + sign.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each text that the shell is given.
    fn commands(session: &str) -> Vec<String> {
        let given = std::cell::RefCell::new(Vec::new());
        let html = highlight(session, |command| {
            given.borrow_mut().push(command.to_owned());
            Some(html::escaped(command))
        });
        let shown: String = crate::tree::markup::pieces(&html.unwrap()).map(|(text, _)| text).collect();
        assert_eq!(htmlize::unescape(shown), session);
        given.into_inner()
    }

    #[test]
    fn a_command_over_several_lines_is_one() {
        assert_eq!(commands("$ cat <<END\n> it's\n>\n> END\nit's\n"), ["cat <<END\nit's\n\nEND\n"]);
        assert_eq!(commands("$ cat <<-'A' >b\n# c\nA\nout\n$ ls"), ["cat <<-'A' >b\n# c\nA\n", "ls"]);
        assert_eq!(
            commands("$ a |\n  b \\\n  c\nout\n$ echo 'd\n> e'\n"),
            ["a |\n  b \\\n  c\n", "echo 'd\ne'\n"]
        );
        assert_eq!(commands("$ echo $((1<<2)) <<<a\n4\n$ "), ["echo $((1<<2)) <<<a\n", ""]);
    }

    #[test]
    fn a_prompt_is_told_from_output() {
        let commands = ["$ ls", "(venv) $ ls", "ann@host:~$ ls", "[ann@host src]# ls", "❯ ls"];
        assert_eq!(commands.map(|line| prompt_length(line).map(|length| &line[length..])), [Some("ls"); 5]);
        assert_eq!(
            ["100% done", "a -> b", "  --> src/a.rs", "It costs 3 $ now"].map(prompt_length),
            [None; 4]
        );
    }
}
