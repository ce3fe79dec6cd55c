//! Reads CSV as spreadsheets save it, into a list of maps keyed by the header row.

use std::sync::Arc;

use serde_json::{Map, Value};

use crate::diagnostic::{Code, Diagnostic, Severity, SourceText};

struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The rows. What is in doubt about the header is added to `doubts`.
pub(crate) fn parse(source: &Arc<SourceText>, doubts: &mut Vec<Diagnostic>) -> Result<Value, Diagnostic> {
    let mut rows = match source.text.strip_prefix("sep=").map(str::as_bytes) {
        // Excel's own way of naming the separator.
        Some([separator, b'\n', ..]) => read(&source.text, *separator).skip(1).collect(),
        _ if is_column_of_numbers(&source.text) => read(&source.text, b';').collect(),
        _ => read(&source.text, likeliest_separator(&source.text)).collect::<Vec<_>>(),
    };
    let titles: Vec<Row> = rows.drain(..title_rows(&rows)).collect();
    let Some((header, records)) = rows.split_first() else {
        return Ok(Value::Array(Vec::new()));
    };
    let fault = |row: &Row, message: String, hint: &str| {
        Diagnostic::error(Code::Data, message).at(source.at_line(row.line)).with_hint(hint)
    };
    let has_open_quote = source.text.matches('"').count() % 2 == 1;
    if let Some(row) =
        rows.last().filter(|row| has_open_quote && row.cells.last().is_some_and(|cell| cell.contains('\n')))
    {
        return Err(fault(
            row,
            "a quote in this row is never closed".into(),
            "close it; a quote inside a cell is written twice",
        ));
    }
    let mut seen = foldhash::HashSet::default();
    if let Some(name) = header.cells.iter().find(|name| !name.is_empty() && !seen.insert(*name)) {
        return Err(fault(header, format!("two columns are named `{name}`"), "rename one of them"));
    }
    doubts.extend(doubt(titles.last(), header, records, source));
    let record = |row: &Row| {
        if row.cells.iter().skip(header.cells.len()).any(|cell| !cell.is_empty()) {
            let message =
                format!("this row has {} cells, but the header has {}", row.cells.len(), header.cells.len());
            return Err(fault(row, message, "put double quotes around a cell that holds the separator"));
        }
        let cells = row.cells.iter().map(String::as_str).chain(std::iter::repeat(""));
        let named =
            header.cells.iter().zip(cells).filter(|(name, cell)| !(name.is_empty() && cell.is_empty()));
        Ok(Value::Object(named.map(|(name, cell)| (name.clone(), cell.into())).collect::<Map<_, _>>()))
    };
    records.iter().map(record).collect()
}

/// A number, with or without a unit or a currency's sign.
fn is_number(cell: &str) -> bool {
    let digits = cell.trim_matches(|c: char| !c.is_alphanumeric() && !",;|\t".contains(c));
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.chars().all(|c| c.is_ascii_digit() || ".,".contains(c))
}

/// Under a header of one word, `1,5` is a number and not two cells.
fn is_column_of_numbers(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.next().is_some_and(|header| !header.contains([',', ';', '|', '\t'])) && lines.all(is_number)
}

/// Rows of a single cell above a wider table are its title.
fn title_rows(rows: &[Row]) -> usize {
    let count = rows.iter().position(|row| row.filled() > 1).unwrap_or(0);
    let (titles, table) = rows.split_at(count);
    let is_table = table.iter().filter(|row| row.cells.len() > 1).count() * 2 > table.len().max(2);
    if count <= 3 && is_table && titles.iter().all(|row| !row.cells[0].is_empty()) { count } else { 0 }
}

/// Says why the row that is taken for the header may not be all of it, or may be none.
fn doubt(title: Option<&Row>, header: &Row, records: &[Row], source: &Arc<SourceText>) -> Option<Diagnostic> {
    if let Some(title) = title {
        let is_year = |cell: &str| cell.parse().is_ok_and(|year: u16| (1800..2200).contains(&year));
        let is_data = header.cells.iter().any(|cell| is_number(cell) && !is_year(cell));
        let is_name = title.cells[0].chars().all(|c| c.is_lowercase() || c == '_');
        if is_data || is_name {
            let message = format!("this row is left out as a title, and line {} is the header", header.line);
            let severity = if is_data { Severity::Warning } else { Severity::Hint };
            let found = Diagnostic::new(severity, Code::Data, message).at(source.at_line(title.line));
            return Some(found.with_hint(
                "if this is the header, name every column, and quote cells that hold the separator",
            ));
        }
    }
    let is_filled = |row: &Row, column: usize| row.cells.get(column).is_some_and(|cell| !cell.is_empty());
    // Data frames are saved with a first column that has no name.
    let is_lost =
        |&column: &usize| !is_filled(header, column) && records.iter().any(|row| is_filled(row, column));
    let column = (1..header.cells.len()).find(is_lost)?;
    let severity = if is_filled(records.first()?, column) { Severity::Warning } else { Severity::Hint };
    let found =
        Diagnostic::new(severity, Code::Data, format!("column {} has cells, but no name", column + 1));
    Some(found.at(source.at_line(header.line)).with_hint("the header is one row, which names every column"))
}

/// The rows that are not empty.
fn read(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    // Reading valid UTF-8 from memory, with rows of any length, has no way to fail.
    let records = builder.from_reader(text.as_bytes()).into_records().flatten();
    let rows = records.map(|record| Row {
        line: record.position().map_or(1, |position| position.line() as usize),
        cells: record.iter().map(str::to_owned).collect(),
    });
    rows.filter(|row| row.filled() > 0)
}

/// The separator that splits the most of the first rows; among equals, the one with even rows.
fn likeliest_separator(text: &str) -> u8 {
    let score = |separator: &u8| {
        let widths: Vec<usize> = read(text, *separator).take(20).map(|row| row.cells.len()).collect();
        let split = widths.iter().filter(|&&width| width > 1).count();
        (split, widths.windows(2).filter(|pair| pair[0] == pair[1]).count())
    };
    [b'|', b'\t', b';', b','].into_iter().max_by_key(score).unwrap_or(b',')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spreadsheet_forms_give_the_same_rows() {
        let forms = [
            "name,price\nTea,\"1,5\"\n",
            "name;price\nTea;1,5\n;\n\n",
            "sep=;\nname;price\nTea;1,5",
            "Price list;\n;\nname;price;\nTea;1,5;\n",
            "Prices, 2025\n\nname\tprice\n Tea \t1,5\n",
        ];
        for text in forms {
            let rows = parse(&SourceText::new("a.csv", text), &mut Vec::new()).unwrap();
            assert_eq!(rows, serde_json::json!([{"name": "Tea", "price": "1,5"}]), "{text}");
        }
    }

    #[test]
    fn a_cell_without_a_column_is_an_error() {
        let error = parse(&SourceText::new("a.csv", "a,b\n1,2\n1,2,3\n"), &mut Vec::new()).unwrap_err();
        assert_eq!(error.line(), Some(3));
        let line = |text| parse(&SourceText::new("a.csv", text), &mut Vec::new()).unwrap_err().line();
        assert_eq!([line("name\nAda\nDoe, Jane\nBob\n"), line("a,b\n\"x,2\n3,4\n")], [Some(3), Some(2)]);
    }
}
