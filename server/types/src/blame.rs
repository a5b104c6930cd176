//! Finds the term to blame for a mismatch.
//!
//! Inference notices a conflict at its last link, which is seldom the slip. So the phrase is
//! inferred again with each term in turn excused from fitting its surroundings. A term whose excuse
//! ends the conflict is a suspect. If undoing a known slip near a suspect also ends it, that slip is
//! reported, and otherwise the likeliest suspect is.

mod rank;
mod signs;

use hir::{ApplyStyle, Db, Diagnostic, Expr, Pat};

use syntax::{Code, TextRange};

use crate::flaw::Mismatch;
use crate::graph::Site;
use crate::infer::Inference;
use crate::report::describe;
use crate::slips::{self, Draft, Slip};
use crate::source::Source;

/// The solver's steps for all the trials of one phrase. The terms nearest the conflict go first.
const MAX_STEPS: usize = 12_000_000;
const MAX_ERRORS: usize = 5;

pub(crate) struct Blame<'a> {
    db: &'a dyn Db,
    source: &'a Source<'a>,
    /// The phrase with the slips found so far undone, and the culprits so far excused.
    draft: Draft,
    excused: Vec<Site>,
    steps: std::cell::Cell<usize>,
}

struct Suspect {
    site: Site,
    /// How many mismatches are left when it is excused.
    left: usize,
    /// How elaborate the types are then.
    type_size: usize,
    signs: Vec<String>,
}

/// One diagnostic for each slip. With `stops_at_cycle`, none from the first cyclic type on.
pub(crate) fn blame(
    db: &dyn Db,
    source: &Source,
    draft: Draft,
    stops_at_cycle: bool,
) -> Vec<Diagnostic> {
    let mut blame = Blame { db, source, draft, excused: Vec::new(), steps: MAX_STEPS.into() };
    let mut found: Vec<Diagnostic> = Vec::new();
    while found.len() < MAX_ERRORS {
        let (draft, excused) = (blame.draft.clone(), blame.excused.clone());
        let mut current = blame.run(&draft, &excused);
        let Some(first) = current.mismatches.first().copied() else { break };
        if let Some(joined) = slips::joined_lines(source, draft.written(first.site)) {
            // What follows was not parsed as it was meant.
            found.push(joined);
            break;
        }
        if first.clash.is_cyclic && stops_at_cycle {
            break;
        }
        let suspects = blame.suspects(&current, first);
        let mut diagnostic = blame.explain(&mut current, first, &suspects);
        if diagnostic.code == Code::CyclicType && !first.clash.is_cyclic {
            diagnostic.code = Code::TypeMismatch;
        }
        if found.iter().any(|earlier| {
            earlier.range.intersect(diagnostic.range).is_some_and(|it| !it.is_empty())
        }) {
            break;
        }
        found.push(diagnostic);
        // If one change can mend the phrase, there may be no second slip.
        if blame.fewest_left(&suspects) == Some(0) {
            break;
        }
    }
    found
}

/// The suspects of the first mismatch in `phrase`, from the likeliest: the range that would be
/// reported for each, and its signs. The weights of the signs are fitted to these.
pub fn ranked_suspects(db: &dyn Db, phrase: hir::Phrase) -> Vec<(TextRange, Vec<String>)> {
    crate::history::catch_up(db, phrase);
    let source = &Source::new(db, phrase);
    let draft = Draft::new(source.body);
    let blame = Blame { db, source, draft, excused: Vec::new(), steps: MAX_STEPS.into() };
    let current = blame.run(&blame.draft, &[]);
    let Some(first) = current.mismatches.first().copied() else { return Vec::new() };
    let reported = |suspect: Suspect| {
        let Site::Expr(expr) = suspect.site else {
            return (source.range(suspect.site), suspect.signs);
        };
        let is_given_too_many = suspect.signs.iter().any(|it| it == "given-too-many");
        let call = source.call_of(expr);
        let call = call.filter(|it| it.1 != ApplyStyle::Juxtaposed || is_given_too_many);
        (source.whole(call.map_or(expr, |it| it.0)), suspect.signs)
    };
    blame.suspects(&current, first).into_iter().map(reported).collect()
}

impl<'a> Blame<'a> {
    /// Reports the cause of `first`, and sets it aside.
    fn explain(
        &mut self,
        current: &mut Inference,
        first: Mismatch,
        suspects: &[Suspect],
    ) -> Diagnostic {
        if let Some((diagnostic, draft)) = self.slip(current, first, suspects) {
            self.draft = draft;
            return diagnostic;
        }
        let culprit = self.culprit(suspects).unwrap_or(first.site);
        self.excused.push(culprit);
        let mut trial = self.run(&self.draft, &self.excused);
        match trial.excused_mismatch(culprit) {
            Some(mismatch) => describe(&mut trial, self.source, &self.draft, mismatch),
            None => describe(current, self.source, &self.draft, first),
        }
    }

    /// An operation whose operands fit is blamed for its result, rather than for its operator.
    fn culprit(&self, suspects: &[Suspect]) -> Option<Site> {
        let best = suspects.first()?;
        let call = match best.site {
            Site::Expr(expr) => {
                self.source.call_of(expr).filter(|it| it.1 != ApplyStyle::Juxtaposed)
            }
            _ => None,
        };
        let is_the_call = |it: &&Suspect| {
            call.is_some_and(|call| it.site == Site::Expr(call.0)) && it.left <= best.left
        };
        Some(suspects.iter().find(is_the_call).unwrap_or(best).site)
    }

    /// The best that one excuse can do. Excusing a function that is called does not count, since
    /// that excuses all of its arguments at once.
    fn fewest_left(&self, suspects: &[Suspect]) -> Option<usize> {
        let is_called = |site| matches!(site, Site::Expr(it) if self.source.call_of(it).is_some());
        suspects.iter().filter(|it| !is_called(it.site)).map(|it| it.left).min()
    }

    /// From the likeliest.
    fn suspects(&self, current: &Inference, first: Mismatch) -> Vec<Suspect> {
        let mut suspects = Vec::new();
        // Half of the steps are kept for the slips and for later errors.
        let reserve = self.steps.get() / 2;
        for site in self.candidates(current, first) {
            if self.steps.get() <= reserve {
                break;
            }
            let excused = [&self.excused[..], &[site]].concat();
            let mut trial = self.run(&self.draft, &excused);
            if let Some(left) = trial.improves_on(current)
                && let Some(mismatch) = trial.excused_mismatch(site)
            {
                let signs = signs::signs(self.source, current, &mut trial, mismatch);
                suspects.push(Suspect { site, left, type_size: trial.type_size(), signs });
            }
        }
        rank::rank(self.source, &mut suspects);
        suspects
    }

    /// The two ends of the conflict and the place where it shows, then the rest from the nearest.
    fn candidates(&self, current: &Inference, first: Mismatch) -> Vec<Site> {
        let Source { body, .. } = self.source;
        let origins =
            [first.clash.actual, first.clash.expected].map(|it| current.solver.graph[it].origin);
        let ends: Vec<_> = origins.into_iter().flatten().chain([first.site]).collect();
        // A `let` or a sequence has the type of its last part, which stands for it.
        let exprs = body
            .exprs
            .iter()
            .filter(|(_, it)| !matches!(it, Expr::Let { .. } | Expr::Seq(_) | Expr::Open { .. }));
        let pats = body.pats.iter().filter(|(_, it)| !matches!(it, Pat::Var(_) | Pat::Wildcard));
        let pats = pats.map(|(id, _)| Site::Pat(id)).filter(|it| ends.contains(it));
        let mut sites: Vec<_> = exprs.map(|(id, _)| Site::Expr(id)).chain(pats).collect();
        sites.retain(|site| !self.excused.contains(site));
        let start = |site: Site| u32::from(self.source.range(self.draft.written(site)).start());
        let shown_at = start(first.site);
        sites.sort_by_cached_key(|site| {
            (*site != first.site, !ends.contains(site), start(*site).abs_diff(shown_at))
        });
        sites
    }

    /// The slip whose undoing leaves the fewest mismatches and then the simplest types, if it does
    /// as well as an excuse can.
    fn slip(
        &self,
        current: &mut Inference,
        first: Mismatch,
        suspects: &[Suspect],
    ) -> Option<(Diagnostic, Draft)> {
        let to_match = self.fewest_left(suspects);
        let sites =
            [self.draft.written(first.site)].into_iter().chain(suspects.iter().map(|it| it.site));
        let mut mending = Vec::new();
        for slip in slips::near(self.source, current, &self.draft, sites) {
            if self.steps.get() == 0 {
                break;
            }
            let draft = self.draft.with(&slip);
            let trial = self.run(&draft, &self.excused);
            let left =
                trial.improves_on(current).filter(|_| !self.is_still_wrong(&slip, &draft, &trial));
            if let Some(left) = left.filter(|left| to_match.is_none_or(|best| *left <= best)) {
                mending.push(((left, !slip.is_telling, trial.type_size(), slip.doubt), slip));
            }
        }
        mending.sort_by_key(|(cost, _)| *cost);
        let mut mending = mending.into_iter();
        let (cost, slip) = mending.next()?;
        let (draft, mut diagnostic) = (self.draft.with(&slip), slip.diagnostic);
        let rivals = mending.filter(|it| it.0 == cost);
        for fix in rivals.flat_map(|it| it.1.diagnostic.fixes) {
            if !diagnostic.fixes.contains(&fix) {
                diagnostic.fixes.push(fix);
            }
        }
        Some((diagnostic, draft))
    }

    /// Whether a regrouping leaves a mismatch in the very code that it regroups, which makes it a
    /// mere guess.
    fn is_still_wrong(&self, slip: &Slip, draft: &Draft, trial: &Inference) -> bool {
        let Diagnostic { code, range, .. } = slip.diagnostic;
        let is_inside =
            |it: &Mismatch| range.contains_range(self.source.range(draft.written(it.site)));
        matches!(
            code,
            Code::ArgumentOrder
                | Code::ConsOrAppend
                | Code::MissingParentheses
                | Code::TupledArguments
        ) && trial.mismatches.iter().any(is_inside)
    }

    fn run<'b>(&self, draft: &'b Draft, excused: &'b [Site]) -> Inference<'b>
    where
        'a: 'b,
    {
        let inference = Inference::run(self.db, self.source.phrase, &draft.body, excused);
        self.steps.set(self.steps.get().saturating_sub(inference.solver.spent()));
        inference
    }
}

impl Inference<'_> {
    /// How many mismatches are left, if the first one of `current` is gone and nothing is worse.
    fn improves_on(&self, current: &Inference) -> Option<usize> {
        let first = |it: &Inference| it.mismatches.first().map(|it| it.site);
        let is_better =
            self.mismatches.len() < current.mismatches.len() && first(self) != first(current);
        let is_sound = self.flaws.len() <= current.flaws.len() && !self.solver.is_exhausted();
        (is_better && is_sound).then_some(self.mismatches.len())
    }

    /// How elaborate the types of the phrase's variables are. A change that fits only by chance
    /// tends to make them more so.
    fn type_size(&self) -> usize {
        const DEPTH: usize = 5;
        let graph = &self.solver.graph;
        let mut layer: Vec<_> = self.bindings.values().copied().collect();
        let mut size = 0;
        for _ in 0..DEPTH {
            layer = layer
                .iter()
                .flat_map(|it| graph.parts(graph.find(*it)))
                .copied()
                .take(graph.nodes.len())
                .collect();
            size += layer.len();
        }
        size
    }

    /// The mismatch at an excused term, in the light of the whole phrase.
    fn excused_mismatch(&mut self, site: Site) -> Option<Mismatch> {
        let (_, actual, expected) = *self.excuses.iter().find(|it| it.0 == site)?;
        let clash = self.solver.clash(actual, expected)?;
        Some(Mismatch { site, actual, expected, clash })
    }
}
