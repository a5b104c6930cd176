//! Code actions.

use ide::AssistKind;
use syntax::{Code, TextRange};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::commands::{self, COMPARE, DERIVE, EVALUATE, STEP};
use crate::capabilities::ClientFeatures;
use crate::document::Snapshot;
use crate::server::Server;
use crate::{convert, inert};

pub(crate) fn kinds() -> Vec<CodeActionKind> {
    use AssistKind::*;
    [QuickFix, Extract, Inline, Rewrite].map(action_kind).into()
}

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
        let touching = |range| {
            let mut found = ide::diagnostics_in(&snapshot.db, range);
            found.extend(from_run.iter().filter(|it| it.range.intersect(range).is_some()).cloned());
            found
        };
        let mut diagnostics = touching(range);
        // A cursor need only be on the line of the problem.
        if diagnostics.is_empty() && range.is_empty() {
            let line = params.range.start.line;
            let whole = Range::new(Position::new(line, 0), Position::new(line, u32::MAX));
            diagnostics = touching(snapshot.positions.text_range(whole));
        }
        let mut actions: Vec<_> =
            diagnostics.iter().flat_map(|it| quick_fixes(snapshot, it, client)).collect();
        actions.extend(questions(snapshot, range).into_iter().map(running));
        let assist = |kind, fix: &ide::Fix| CodeAction {
            kind: Some(action_kind(kind)),
            ..editing(snapshot, fix, client)
        };
        let reductions = ide::reductions(&snapshot.db, range);
        actions.extend(reductions.iter().map(|fix| assist(AssistKind::Rewrite, fix)));
        actions.extend(stated_result.map(|fix| editing(snapshot, &fix, client)));
        actions.extend(ide::assists(&snapshot.db, range).iter().map(|it| assist(it.kind, &it.fix)));

        actions.sort_by_key(|action| action.kind != Some(CodeActionKind::QUICKFIX));
        actions.retain(|action| is_wanted(action, params.context.only.as_deref()));
        actions.into_iter().filter_map(|action| offer(snapshot, action, client)).collect()
    });
    listing.await.map(Some)
}

fn quick_fixes(
    snapshot: &Snapshot,
    diagnostic: &ide::Diagnostic,
    client: ClientFeatures,
) -> Vec<CodeAction> {
    let fix = |(index, fix): (usize, &ide::Fix)| CodeAction {
        is_preferred: client.takes_preferred_actions.then_some(index == 0),
        ..editing(snapshot, fix, client)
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

/// "Evaluate here", and the views that the document's settings give a meaning.
fn questions(snapshot: &Snapshot, range: TextRange) -> Vec<Command> {
    if !ide::can_evaluate(&snapshot.db, range) {
        return Vec::new();
    }
    let (settings, range) = (snapshot.db.settings(), snapshot.positions.range(range));
    let all = [
        ("Evaluate here", EVALUATE, None),
        ("Show derivation", DERIVE, ide::why_no_derivation(&settings)),
        ("Step through", STEP, ide::why_no_steps(&settings)),
        ("Compare semantics", COMPARE, None),
    ];
    let possible = all.into_iter().filter(|(.., obstacle)| obstacle.is_none());
    possible.map(|(title, name, _)| commands::at(title, name, &snapshot.uri, range)).collect()
}

fn editing(snapshot: &Snapshot, fix: &ide::Fix, client: ClientFeatures) -> CodeAction {
    let edit = Some(convert::workspace_edit(snapshot, &fix.edits, client));
    CodeAction { title: inert::label(&fix.title), edit, ..Default::default() }
}

fn action_kind(kind: AssistKind) -> CodeActionKind {
    match kind {
        AssistKind::QuickFix => CodeActionKind::QUICKFIX,
        AssistKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        AssistKind::Inline => CodeActionKind::REFACTOR_INLINE,
        AssistKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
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

/// The action in a form that the client takes, if there is one.
fn offer(
    snapshot: &Snapshot,
    action: CodeAction,
    client: ClientFeatures,
) -> Option<CodeActionOrCommand> {
    if client.takes_action_literals {
        return Some(action.into());
    }
    let edit = action.edit.filter(|_| client.applies_edits);
    let applying = edit.map(|edit| commands::apply_edit(snapshot, &action.title, edit));
    action.command.or(applying).map(CodeActionOrCommand::Command)
}
