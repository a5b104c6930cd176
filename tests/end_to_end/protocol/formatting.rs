//! Document and range formatting.

use serde_json::json;

use crate::client::Client;

#[test]
fn a_document_or_the_phrases_of_a_range_are_formatted() {
    let mut client =
        Client::with("let a=\"😀\"\r\nlet b=λx.x   (* => 4 *)\r\nlet c=(1+\r\nlet d=2");
    let options = json!({ "tabSize": 8, "insertSpaces": false });
    let edits = client.ask("textDocument/formatting", json!({ "options": options }));
    assert_eq!(
        client.edited(&edits),
        "let a = \"😀\"\r\nlet b = λx. x   (* => 4 *)\r\nlet c=(1+\r\nlet d = 2\r\n"
    );
    let range = client.range("λx");
    let edits =
        client.ask("textDocument/rangeFormatting", json!({ "options": options, "range": range }));
    assert_eq!(
        client.edited(&edits),
        "let a=\"😀\"\r\nlet b = λx. x   (* => 4 *)\r\nlet c=(1+\r\nlet d=2"
    );
}
