//! One program under every scope, strategy and order.

use eval::{Cause, Failure, Interrupted, Sample};
use hir::settings::{Model, Order, Scoping, Settings, Strategy};

use crate::allowance::Allowances;
use crate::inquiry::Start;
use crate::machine::Machine;
use crate::{Inquiry, Subject};

/// Each run has this share of the usual step limit, since there are twelve.
const SHARE_OF_FUEL: u64 = 5;

const VALUE_BYTES: usize = 4096;

#[derive(Clone, Debug)]
pub struct Run {
    pub scope: Scoping,
    pub strategy: Strategy,
    pub order: Order,
    /// Every function prints as `<fun>`, since each semantics has its own kind.
    pub result: Result<String, Failure>,
    /// For a phrase, these two count the phrases before it as well.
    pub output: String,
    /// How many big-step rules were applied.
    pub rules: u64,
}

impl Run {
    pub fn agrees_with(&self, other: &Run) -> bool {
        match [self, other].map(|run| run.result.as_ref().map_err(|failure| &failure.cause)) {
            // Where an endless run is cut off says nothing.
            [Err(Cause::Limit(_)), Err(Cause::Limit(_))] => true,
            [own, others] => own == others && self.output == other.output,
        }
    }
}

impl Inquiry {
    /// The first run is lexical, by value, and in the order of the settings.
    pub fn compare(&self) -> Result<Vec<Run>, Interrupted> {
        let own = self.program.settings;
        let allowances = self.allowances(SHARE_OF_FUEL)?;
        let mut orders = [Order::LeftToRight, Order::RightToLeft];
        orders.sort_by_key(|order| *order != own.order);

        let mut runs = Vec::new();
        for scope in [Scoping::Lexical, Scoping::Dynamic] {
            for strategy in [Strategy::Value, Strategy::Name, Strategy::Need] {
                for order in orders {
                    let settings =
                        Settings { model: Model::Environment, scope, strategy, order, ..own };
                    runs.push(self.run(&allowances, settings)?);
                }
            }
        }
        Ok(runs)
    }

    fn run(&self, allowances: &Allowances, settings: Settings) -> Result<Run, Interrupted> {
        let Start { mut machine, env, term, allowance, mut output, mut steps, .. } =
            self.start(allowances, &|| Machine::new(self.program.clone(), settings))?;
        if let Subject::Place(_) = self.subject {
            (output, steps) = (String::new(), 0);
        }
        let result = match term.and_then(|term| machine.eval(env, &term)) {
            Ok(value) => {
                let sample = Sample::now(machine.image(&value));
                Ok(machine.show_data(sample, VALUE_BYTES))
            }
            Err(stop) => Err(machine.failure(stop)?),
        };
        output += &machine.final_output();
        steps += machine.world.meter.used().min(allowance.rules);
        let Settings { scope, strategy, order, .. } = settings;
        Ok(Run { scope, strategy, order, result, output, rules: steps })
    }
}
