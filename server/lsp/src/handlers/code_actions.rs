//! Code actions.

use ide::AssistKind;
use syntax::{Code, TextRange};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::commands;
use crate::capabilities::ClientFeatures;
use crate::convert;
use crate::document::Snapshot;
use crate::server::Server;

pub(crate) async fn code_actions(
    server: &Server,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let (revision, client) = (server.revision(&params.text_document.uri)?, server.features());
    // Editors ask on every cursor move, so this never waits for the run.
    let after_run = revision.query_if_run(move |snapshot, runner| {
        let offset = snapshot.positions.offset(params.range.start);
        let (db, runner) = (&snapshot.db, runner?);
        Some((ide::runtime_diagnostics(db, runner), ide::state_result(db, runner, offset)))
    });
    let (from_run, stated_result) = after_run.await?.unwrap_or_default();
    let listing = revision.query(move |snapshot| {
        let range = snapshot.positions.text_range(params.range);
        let mut diagnostics = ide::diagnostics_in(&snapshot.db, range);
        diagnostics.extend(from_run.into_iter().filter(|it| it.range.intersect(range).is_some()));
        let mut actions: Vec<_> =
            diagnostics.iter().flat_map(|it| quick_fixes(snapshot, it, client)).collect();
        actions.extend(evaluate_here(snapshot, range));
        actions.extend(semantics_here(snapshot, range));
        actions.extend(stated_result.map(|fix| editing(snapshot, &fix)));
        let assists = ide::assists(&snapshot.db, range);
        actions.extend(assists.iter().map(|it| CodeAction {
            kind: Some(action_kind(it.kind)),
            ..editing(snapshot, &it.fix)
        }));

        actions.retain(|action| is_wanted(action, params.context.only.as_deref()));
        let offer = |action: CodeAction| match client.takes_action_literals || action.edit.is_some()
        {
            true => Some(CodeActionOrCommand::CodeAction(action)),
            false => action.command.map(CodeActionOrCommand::Command),
        };
        actions.into_iter().filter_map(offer).collect()
    });
    listing.await.map(Some)
}

fn quick_fixes(
    snapshot: &Snapshot,
    diagnostic: &ide::Diagnostic,
    client: ClientFeatures,
) -> Vec<CodeAction> {
    let fix = |(index, fix): (usize, &ide::Fix)| CodeAction {
        is_preferred: Some(index == 0),
        ..editing(snapshot, fix)
    };
    let longer =
        (diagnostic.code == Code::StepLimit).then(|| running(commands::run_longer(snapshot)));
    let linked = |action| CodeAction {
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![convert::diagnostic(snapshot, diagnostic, client)]),
        ..action
    };
    diagnostic.fixes.iter().enumerate().map(fix).chain(longer).map(linked).collect()
}

fn evaluate_here(snapshot: &Snapshot, range: TextRange) -> Option<CodeAction> {
    let command =
        || commands::evaluate("Evaluate here", &snapshot.uri, snapshot.positions.range(range));
    ide::can_evaluate(&snapshot.db, range).then(|| running(command()))
}

fn editing(snapshot: &Snapshot, fix: &ide::Fix) -> CodeAction {
    let edit = Some(convert::workspace_edit(snapshot, &fix.edits));
    CodeAction { title: crate::inert::label(&fix.title), edit, ..Default::default() }
}

fn action_kind(kind: AssistKind) -> CodeActionKind {
    match kind {
        AssistKind::QuickFix => CodeActionKind::QUICKFIX,
        AssistKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        AssistKind::Inline => CodeActionKind::REFACTOR_INLINE,
        AssistKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
}

/// The three views, and the reductions that rewrite the source.
fn semantics_here(snapshot: &Snapshot, range: TextRange) -> Vec<CodeAction> {
    let rewrite = |fix| CodeAction {
        kind: Some(CodeActionKind::REFACTOR_REWRITE),
        ..editing(snapshot, &fix)
    };
    let mut views = super::views::commands(snapshot, snapshot.positions.range(range));
    views.retain(|_| ide::can_evaluate(&snapshot.db, range));
    views
        .into_iter()
        .map(running)
        .chain(ide::reductions(&snapshot.db, range).into_iter().map(rewrite))
        .collect()
}

fn running(command: Command) -> CodeAction {
    CodeAction { title: command.title.clone(), command: Some(command), ..Default::default() }
}

/// A kind also covers those below it, as `refactor` covers `refactor.inline`.
fn is_wanted(action: &CodeAction, only: Option<&[CodeActionKind]>) -> bool {
    let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
    let covers = |wanted: &CodeActionKind| {
        wanted.as_str().is_empty()
            || kind
                .strip_prefix(wanted.as_str())
                .is_some_and(|it| it.is_empty() || it.starts_with('.'))
    };
    only.is_none_or(|only| only.iter().any(covers))
}
