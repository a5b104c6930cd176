//! `nanocaml eval`.

use ide::{Console, Interrupt, LineColumn, Lines, Mode, Row, Runner};

use crate::input::{Flags, Input, Source};
use crate::printer::{Printer, inner_functions};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Evaluate only the expression at this place, in the environment that it has there
    #[arg(long, value_name = "LINE:COL", value_parser = parse_place)]
    at: Option<LineColumn>,
    /// Print one JSON object for each bound name or expression
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
}

pub fn eval(arguments: Arguments) -> Result<Verdict, Trouble> {
    let source = arguments.input.load(&arguments.flags)?;
    let mode = if arguments.at.is_some() { Mode::Recorded } else { Mode::Traced };
    let mut runner = Runner::new(&source.name, mode, Console::default())
        .showing(inner_functions(arguments.json));
    runner.load(&source.db, source.fuel());
    let mut printer = Printer::new(&source, arguments.json);

    if let Some(place) = arguments.at {
        printer.rows(&rows_at(&source, &mut runner, place)?, &[])?;
        return Ok(printer.verdict);
    }
    for (phrase, _) in source.db.phrases() {
        _ = runner.run_next(&Interrupt::default());
        printer.phrase(&runner, phrase)?;
        if runner.exit_status(phrase).is_some() {
            break;
        }
    }
    Ok(printer.verdict)
}

fn rows_at(source: &Source, runner: &mut Runner, place: LineColumn) -> Result<Vec<Row>, Trouble> {
    let missing = |what| {
        Trouble::Usage(format!("{} has no {what} {}:{}", source.name, place.line, place.column))
    };
    let offset = Lines::new(source.db.text()).offset(place).ok_or_else(|| missing("place"))?;
    let never = Interrupt::default();
    let evaluation = runner
        .run_all(&never)
        .and_then(|()| ide::evaluate_place(&source.db, runner, offset, &never));
    Ok(evaluation.ok().flatten().ok_or_else(|| missing("expression at"))?.rows)
}

pub fn parse_place(text: &str) -> Result<LineColumn, &'static str> {
    let number = |text: &str| text.parse().ok().filter(|number| *number > 0);
    let place = text.split_once(':').and_then(|(line, column)| {
        Some(LineColumn { line: number(line)?, column: number(column)? })
    });
    place.ok_or("expected a line and a column, both from 1, such as 3:14")
}
