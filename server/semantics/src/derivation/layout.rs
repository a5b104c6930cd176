//! Cuts a tree of inference bars into named pieces that fit a page. Sizes count characters and
//! lines, since every format sets its trees in one fixed-width font.

use super::{Proof, Status, Written};

pub(super) const PAGE_WIDTH: usize = 100;

/// Leaves room for a label and a subtree's name.
pub(super) const JUDGEMENT_WIDTH: usize = 72;

/// The space between two premises.
pub(super) const GAP: usize = 3;

/// The room that the `A = ` before a subtree takes.
const NAME_WIDTH: usize = 6;

const MAX_HEIGHT: usize = 28;
const MAX_ROWS: usize = 10;

pub(super) enum Premise<'a> {
    Proof(&'a Proof),
    Text(&'a str),
}

/// The premises and the side conditions, in order.
pub(super) fn premises_of(proof: &Proof) -> Vec<Premise<'_>> {
    let mut premises: Vec<_> = proof.premises.iter().map(Premise::Proof).collect();
    for (position, text) in proof.conditions.iter().rev() {
        premises.insert((*position).min(premises.len()), Premise::Text(text));
    }
    premises.extend(proof.is_elided.then_some(Premise::Text("...")));
    premises
}

/// `A` to `Z`, then `A1` to `Z1`, and so on.
pub(super) fn subtree_name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}

pub(super) enum Piece {
    Text(String),
    /// A subtree that is drawn apart. It has its name once the page is laid out.
    Apart(String, Option<Box<Inference>>),
    Inference(Inference),
}

pub(super) struct Inference {
    /// Premises that do not fit side by side stand in several rows.
    pub rows: Vec<Vec<Piece>>,
    pub conclusion: String,
    /// With its brackets, and with the mark of a failure.
    pub label: String,
    pub is_failing: bool,
    /// The length of the bar.
    pub bar: usize,
    height: usize,
}

/// A tree, with the name by which another refers to it.
pub(super) struct Section {
    pub name: Option<String>,
    pub tree: Inference,
}

pub(super) fn page(written: &Written, failure_mark: &str) -> Vec<Section> {
    let root =
        written.root.iter().map(|root| Section { name: None, tree: inference(root, failure_mark) });
    let mut sections: Vec<_> = root.collect();
    let mut next = 0;
    while next < sections.len() {
        let (mut found, named) = (Vec::new(), sections.len() - 1);
        sections[next].tree.name_subtrees(named, &mut found);
        sections.extend(found);
        next += 1;
    }
    sections
}

fn inference(proof: &Proof, failure_mark: &str) -> Inference {
    let is_failing = proof.status == Status::Failing;
    let label = if is_failing {
        format!("({}) ✗ {failure_mark}", proof.label)
    } else {
        format!("({})", proof.label)
    };
    let room = PAGE_WIDTH.saturating_sub(NAME_WIDTH + 1 + label.chars().count());
    let piece = |premise| match premise {
        Premise::Text(text) => Piece::Text(text.to_owned()),
        Premise::Proof(proof) => {
            Piece::Inference(syntax::deeper(|| inference(proof, failure_mark)))
        }
    };
    let mut pieces: Vec<_> = premises_of(proof).into_iter().map(piece).collect();

    // An axiom is not worth a name, unless nothing else makes it fit.
    let mut total = row_width(&pieces);
    let mut by_size: Vec<_> = pieces.iter_mut().collect();
    by_size.sort_by_key(|piece| std::cmp::Reverse((piece.height(), piece.width())));
    for piece in by_size {
        let is_in_the_way = total > room && piece.height() > 3;
        if is_in_the_way || piece.width() > room || piece.height() >= MAX_HEIGHT {
            total -= piece.width();
            piece.set_apart();
            total += piece.width();
        }
    }

    let rows = wrapped(pieces, room);
    let bar =
        rows.iter().map(|row| row_width(row)).fold(proof.judgement.chars().count(), usize::max);
    let height =
        2 + rows.iter().filter_map(|row| row.iter().map(Piece::height).max()).sum::<usize>();
    Inference { rows, conclusion: proof.judgement.clone(), label, is_failing, bar, height }
}

fn wrapped(pieces: Vec<Piece>, room: usize) -> Vec<Vec<Piece>> {
    let mut rows: Vec<Vec<Piece>> = Vec::new();
    for piece in pieces {
        match rows.last_mut() {
            Some(row) if row_width(row) + GAP + piece.width() <= room => row.push(piece),
            _ => rows.push(vec![piece]),
        }
    }
    if rows.len() > MAX_ROWS {
        rows.splice(MAX_ROWS - 2..rows.len() - 1, [vec![Piece::Text("...".to_owned())]]);
    }
    rows
}

pub(super) fn row_width(row: &[Piece]) -> usize {
    row.iter().map(|piece| piece.width() + GAP).sum::<usize>().saturating_sub(GAP)
}

impl Piece {
    pub fn width(&self) -> usize {
        match self {
            Piece::Text(text) => text.chars().count(),
            Piece::Apart(name, _) => name.len().max(3),
            Piece::Inference(it) => it.bar + 1 + it.label.chars().count(),
        }
    }

    fn height(&self) -> usize {
        if let Piece::Inference(it) = self { it.height } else { 1 }
    }

    fn set_apart(&mut self) {
        *self = match std::mem::replace(self, Piece::Text(String::new())) {
            Piece::Inference(it) => Piece::Apart(String::new(), Some(Box::new(it))),
            other => other,
        };
    }
}

impl Inference {
    /// Moves out the subtrees that are drawn apart. `named` others have their names already.
    fn name_subtrees(&mut self, named: usize, found: &mut Vec<Section>) {
        for piece in self.rows.iter_mut().flatten() {
            match piece {
                Piece::Text(_) => {}
                Piece::Inference(inner) => inner.name_subtrees(named, found),
                Piece::Apart(name, tree) => {
                    *name = subtree_name(named + found.len());
                    found.extend(
                        tree.take().map(|tree| Section { name: Some(name.clone()), tree: *tree }),
                    );
                }
            }
        }
    }
}
