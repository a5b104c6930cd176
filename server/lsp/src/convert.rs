//! `ide`'s data as LSP's.

use syntax::{Code, Severity, TextRange};
use tower_lsp_server::ls_types::*;

use crate::capabilities::ClientFeatures;
use crate::document::Snapshot;
use crate::inert;

pub(crate) fn location(snapshot: &Snapshot, range: TextRange) -> Location {
    Location::new(snapshot.uri.clone(), snapshot.positions.range(range))
}

pub(crate) fn diagnostic(
    snapshot: &Snapshot,
    diagnostic: &ide::Diagnostic,
    client: ClientFeatures,
) -> Diagnostic {
    let severity = match diagnostic.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Info => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    let related = diagnostic.labels.iter().map(|(range, message)| DiagnosticRelatedInformation {
        location: location(snapshot, *range),
        message: inert::text(message.clone()),
    });
    let mut related: Vec<_> = related.collect();
    let mut message = inert::text(diagnostic.full_message());
    if !client.shows_related_information {
        let line = |it: DiagnosticRelatedInformation| {
            format!("\nline {}: {}", it.location.range.start.line + 1, it.message)
        };
        message.extend(related.drain(..).map(line));
    }
    let is_faded = client.takes_diagnostic_tags && diagnostic.code == Code::UnusedBinding;
    Diagnostic {
        range: snapshot.positions.range(diagnostic.range),
        severity: Some(severity),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("nanocaml".to_owned()),
        message,
        related_information: Some(related).filter(|related| !related.is_empty()),
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

pub(crate) fn text_edits(snapshot: &Snapshot, edits: &[(TextRange, String)]) -> Vec<TextEdit> {
    edits
        .iter()
        .map(|(range, text)| TextEdit::new(snapshot.positions.range(*range), text.clone()))
        .collect()
}

/// With the document's version if the client takes that, so that it refuses an edit that is stale.
pub(crate) fn workspace_edit(
    snapshot: &Snapshot,
    edits: &[(TextRange, String)],
    client: ClientFeatures,
) -> WorkspaceEdit {
    let uri = snapshot.uri.clone();
    let edits = text_edits(snapshot, edits);
    if !client.takes_versioned_edits {
        return WorkspaceEdit::new([(uri, edits)].into());
    }
    let change = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(uri, snapshot.version),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(vec![change])),
        ..Default::default()
    }
}
