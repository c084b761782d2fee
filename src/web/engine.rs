//! One worker's part of a run, in JavaScript's types. `www/engine.ts` drives it.

use std::sync::Arc;

use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::JsValue;

use super::boundary::{
    Reply, options_as, pack, read_problem, seconds_on, to_object, to_thrown, unpack,
};
use super::files;
use crate::formats::Reading;
use crate::model::{Evaluation, SampleSet};
use crate::run::PreparedRun;
use crate::run::exchange::SharedPoint;
use crate::run::worker::{Outcome, Worker};
use crate::solve::highs_mailbox;
use crate::text::Refusal;

/// A run, and this worker's part of it.
pub struct Engine {
    run: Arc<PreparedRun>,
    /// `None` once it has finished.
    worker: Option<Worker>,
    /// That of the last sample that [`Engine::take_best`] gave.
    taken_best: Option<Evaluation>,
}

// The exports that call these methods are optimised for speed. Inlined there, the long ones would
// grow the download.
impl Engine {
    /// Reads the input, and prepares worker number `index` of `count`. In between, `on_read` gets
    /// the arrays for [`Engine::from_arrays`], or nothing if the problem has no such form.
    #[inline(never)]
    pub fn new(
        input: &[u8],
        options: &str,
        index: usize,
        count: usize,
        on_read: Option<Function>,
    ) -> Result<Self, JsValue> {
        let reading = files::unless_missed(|| read_problem(input, options).map_err(to_thrown))?;
        if let Some(on_read) = on_read {
            on_read.call1(&JsValue::NULL, &files::to_arrays(&reading).into())?;
        }
        Self::prepare(reading, options, index, count).map_err(to_thrown)
    }

    /// The same for a problem that another worker has read.
    #[inline(never)]
    pub fn from_arrays(
        arrays: &[u8],
        options: &str,
        index: usize,
        count: usize,
    ) -> Result<Self, JsValue> {
        let reading = files::from_arrays(arrays).map_err(to_thrown)?;
        Self::prepare(reading, options, index, count).map_err(to_thrown)
    }

    fn prepare(
        reading: Reading,
        options: &str,
        index: usize,
        count: usize,
    ) -> Result<Self, Refusal> {
        let run = PreparedRun::new(reading, &options_as(options)?)?;
        highs_mailbox::reset();
        let worker = run.worker(index, run.worker_count(count));
        Ok(Self { run, worker: Some(worker), taken_best: None })
    }

    /// 1 when lower objectives are better, −1 when higher ones are.
    pub fn sign(&self) -> f64 {
        self.run.model().sense().sign()
    }

    /// Works for one slice of time, and returns the progress.
    pub fn advance(&mut self, clock: &Function) -> Result<JsValue, JsValue> {
        let worker = self.worker.as_mut().ok_or("the worker has finished")?;
        to_object(&worker.advance(&|| seconds_on(clock)))
    }

    /// The points that every other worker should [receive](Engine::receive), packed; `None` if
    /// there are no new ones.
    #[inline(never)]
    pub fn take_shared_points(&mut self) -> Option<Vec<u8>> {
        let points = self.worker.as_mut()?.take_shared_points();
        (!points.is_empty()).then(|| pack(&points))
    }

    /// The best sample so far, packed as [`ask`](super::ask) takes it; `None` unless it is better
    /// than the last that was taken.
    #[inline(never)]
    pub fn take_best(&mut self) -> Option<Vec<u8>> {
        let best = self.worker.as_ref()?.best_sample()?;
        if self.taken_best.replace(best.evaluation) == Some(best.evaluation) {
            return None;
        }
        let mut samples = SampleSet::new(self.run.model().sense());
        samples.extend([best.clone()]);
        Some(pack(&samples))
    }

    /// Takes in another worker's points.
    #[inline(never)]
    pub fn receive(&mut self, packed: &[u8]) -> Result<(), JsValue> {
        let points: Vec<SharedPoint> = unpack(packed).map_err(to_thrown)?;
        if let Some(worker) = &mut self.worker {
            for point in &points {
                worker.receive(point);
            }
        }
        Ok(())
    }

    /// What the worker wants of HiGHS, for `www/highs-client.ts`.
    #[inline(never)]
    pub fn take_highs_orders(&self) -> Result<JsValue, JsValue> {
        to_object(&highs_mailbox::take_orders())
    }

    /// Takes in what came of those orders.
    #[inline(never)]
    pub fn receive_from_highs(&self, notice: JsValue) -> Result<(), JsValue> {
        highs_mailbox::receive(serde_wasm_bindgen::from_value(notice)?);
        Ok(())
    }

    /// Ends the work, and returns its outcome, packed for [`Engine::report`].
    #[inline(never)]
    pub fn finish(&mut self) -> Vec<u8> {
        pack(&self.worker.take().map(Worker::finish).unwrap_or_default())
    }

    /// Merges every worker's outcome into the report, as JSON, and the packed samples that
    /// [`ask`](super::ask) takes. The outcome of a worker that never began is empty.
    #[inline(never)]
    pub fn report(&self, outcomes: &[Uint8Array], seconds: f64) -> Result<Array, JsValue> {
        let outcomes: Result<Vec<Outcome>, _> =
            outcomes.iter().map(|packed| unpack(&packed.to_vec())).collect();
        let merged = self.run.report_builder.report(outcomes.map_err(to_thrown)?, seconds);
        Ok(Reply::of_run(merged).into_js())
    }
}
