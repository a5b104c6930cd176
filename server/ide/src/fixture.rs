//! Test files, in which one `$0` marks a cursor and two mark a selection.

use hir::Database;
use hir::settings::FileKind;
use syntax::{TextRange, TextSize};

use crate::{Console, Diagnostic, Interrupt, Mode, Runner};

pub struct Fixture {
    pub db: Database,
    pub range: TextRange,
}

impl Fixture {
    pub fn new(marked: &str) -> Fixture {
        Fixture::of_kind(marked, FileKind::NanoCaml)
    }

    pub fn of_kind(marked: &str, kind: FileKind) -> Fixture {
        let offset = |offset: usize| TextSize::try_from(offset).unwrap();
        let start = marked.find("$0").unwrap_or(0);
        let end = marked.replacen("$0", "", 1).find("$0").unwrap_or(start);
        Fixture {
            db: Database::new(&marked.replace("$0", ""), kind),
            range: TextRange::new(offset(start), offset(end)),
        }
    }

    pub fn offset(&self) -> TextSize {
        self.range.start()
    }

    pub fn run(&self) -> Runner {
        let mut runner = Runner::new("test.ncaml", Mode::Recorded, Console::default());
        runner.load(&self.db, 2_000_000);
        runner.run_all(&Interrupt::default()).unwrap();
        runner
    }

    /// The text with `«` and `»` around each range.
    pub fn marked(&self, ranges: impl IntoIterator<Item = TextRange>) -> String {
        self.edited(
            ranges.into_iter().map(|range| (range, format!("«{}»", &self.db.text()[range]))),
        )
    }

    pub fn edited(&self, edits: impl IntoIterator<Item = (TextRange, String)>) -> String {
        let mut edits: Vec<_> = edits.into_iter().collect();
        edits.sort_by_key(|(range, _)| range.start());
        let mut text = self.db.text().to_owned();
        for (range, replacement) in edits.into_iter().rev() {
            text.replace_range(std::ops::Range::<usize>::from(range), &replacement);
        }
        text
    }

    /// Each diagnostic with the text that it points at, its labels, and what its fixes give.
    pub fn describe(&self, diagnostics: &[Diagnostic]) -> String {
        let mut lines = Vec::new();
        for it in diagnostics {
            let (severity, code) = (it.severity.name(), it.code.name());
            lines.push(format!(
                "{severity}[{code}] «{}»: {}",
                &self.db.text()[it.range],
                it.message
            ));
            let label = |(range, label): &(TextRange, String)| {
                format!("  «{}» at {:?}: {label}", &self.db.text()[*range], range.start())
            };
            lines.extend(it.labels.iter().map(label));
            lines.extend(it.help.iter().map(|help| format!("  help: {help}")));
            lines.extend(it.fixes.iter().map(|fix| {
                format!("  fix: {} => {:?}", fix.title, self.edited(fix.edits.clone()))
            }));
        }
        lines.iter().map(|line| format!("{line}\n")).collect()
    }
}
