//! The runs of a comparison as a table, and in words where they differ.

use hir::settings::Order;
use hir::{Database, Phrase};
use semantics::comparison::Run;
use semantics::latex;

use crate::RowError;
use crate::markup::{grouped, one_line};

const RESULT_LENGTH: usize = 80;

pub struct Comparison {
    /// The first is the one that the others are held against.
    pub rows: Vec<Row>,
    /// One sentence for each setting that changes the result.
    pub differences: Vec<String>,
    is_void: bool,
}

pub struct Row {
    pub run: Run,
    pub error: Option<RowError>,
    pub differs: bool,
}

impl Comparison {
    pub(super) fn new(db: &Database, phrase: Phrase, runs: Vec<Run>) -> Comparison {
        let row = |run: &Run| Row {
            error: run.result.as_ref().err().map(|failure| super::error_of(db, phrase, failure)),
            differs: !run.agrees_with(&runs[0]),
            run: run.clone(),
        };
        let rows: Vec<_> = runs.iter().map(row).collect();
        let differences =
            (0..SETTINGS.len()).filter_map(|setting| difference(&rows, setting)).collect();
        Comparison { rows, differences, is_void: false }
    }

    /// For when `error` kept every run from starting, so that there is no table to draw.
    pub(super) fn void(&mut self, error: &RowError) {
        self.rows.iter_mut().for_each(|row| row.error = Some(error.clone()));
        self.is_void = true;
    }

    pub fn render(&self) -> String {
        if self.is_void {
            return String::new();
        }
        let line = |mark, [scope, strategy, order]: [&str; 3], rules: &str, result: &str| {
            format!("{mark} {scope:9}{strategy:10}{order:6}{rules:>9}  {result}\n")
        };
        let mut text = line(' ', SETTINGS, "rules", "result");
        for row in &self.rows {
            text += &line(
                if row.differs { '≠' } else { ' ' },
                row.words(),
                &grouped(row.run.rules),
                &row.summary(),
            );
        }
        format!("{text}\n{}\n", self.conclusions().join("\n"))
    }

    pub fn latex(&self) -> String {
        if self.is_void {
            return latex::document("", &Vec::from_iter(self.rows.first().map(Row::summary)));
        }
        let line = |mark: &str, [scope, strategy, order]: [&str; 3], rules: &str, result: &str| {
            [mark, scope, strategy, order, rules, result].map(latex::escaped).join(" & ") + "\\\\\n"
        };
        let mut table = r"\begin{tabular}{@{}llllrp{0.5\linewidth}@{}}".to_owned() + "\n";
        table += &(line("", SETTINGS, "rules", "result") + "\\hline\n");
        for row in &self.rows {
            let mark = if row.differs { "≠" } else { "" };
            table += &line(mark, row.words(), &grouped(row.run.rules), &row.summary());
        }
        let table = format!("{{\\footnotesize\\ttfamily\\sloppy\n{table}\\end{{tabular}}}}\n");
        latex::document(&table, &self.conclusions())
    }

    fn conclusions(&self) -> Vec<String> {
        match self.differences.is_empty() {
            true => vec!["All of them agree.".to_owned()],
            false => self.differences.clone(),
        }
    }
}

const SETTINGS: [&str; 3] = ["scope", "strategy", "order"];

impl Row {
    /// Its value for each of [`SETTINGS`].
    fn words(&self) -> [&'static str; 3] {
        [self.run.scope.word(), self.run.strategy.word(), self.run.order.word()]
    }

    /// The same for a sentence.
    fn phrases(&self) -> [String; 3] {
        let Run { scope, strategy, order, .. } = self.run;
        let order = if order == Order::LeftToRight { "left to right" } else { "right to left" };
        [
            format!("{} scope", scope.word()),
            format!("call by {}", strategy.word()),
            order.to_owned(),
        ]
    }

    pub fn summary(&self) -> String {
        let result = match (&self.run.result, &self.error) {
            (Ok(value), _) => one_line(value, RESULT_LENGTH),
            (_, error) => error
                .iter()
                .map(|it| format!("error: {}", one_line(&it.diagnostic.message, RESULT_LENGTH)))
                .collect(),
        };
        let printed =
            one_line(&syntax::literal::quote_string(self.run.output.as_bytes()), RESULT_LENGTH / 2);
        if self.run.output.is_empty() { result } else { format!("{result} and prints {printed}") }
    }
}

/// The first group of runs that differ in this setting alone, and do not agree.
fn difference(rows: &[Row], setting: usize) -> Option<String> {
    let others = || (0..SETTINGS.len()).filter(move |other| *other != setting);
    let (first, group) = rows.iter().find_map(|first| {
        let is_alike =
            |row: &&Row| others().all(|other| row.words()[other] == first.words()[other]);
        let group: Vec<_> = rows.iter().filter(is_alike).collect();
        group.iter().any(|row| !row.run.agrees_with(&first.run)).then_some((first, group))
    })?;
    let unusual = others().filter(|other| first.words()[*other] != rows[0].words()[*other]);
    let condition: String =
        unusual.map(|other| format!(" under {}", first.phrases()[other])).collect();
    let results: Vec<_> = group
        .iter()
        .map(|row| format!("{} gives {}", row.phrases()[setting], row.summary()))
        .collect();
    Some(format!("The {} matters{condition}: {}.", SETTINGS[setting], results.join("; ")))
}
