//! Times the stages, and shows a bar for each on a terminal.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Map, Value};

use crate::Monitor;
use crate::util::locked;

const BAR_STEPS: u64 = 1000;

pub(super) struct ProgressMeter {
    bar: ProgressBar,
    /// Each stage so far, with its start.
    stages: Mutex<Vec<(String, Instant)>>,
}

impl ProgressMeter {
    pub fn new(is_shown: bool) -> Arc<Self> {
        // The bar hides itself unless standard error is a terminal.
        let bar = if is_shown { ProgressBar::new(BAR_STEPS) } else { ProgressBar::hidden() };
        let style = ProgressStyle::with_template("{spinner} {msg:10} {bar:40.cyan/blue} {elapsed}")
            .expect("the template is valid");
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Arc::new(Self { bar, stages: Mutex::default() })
    }

    pub fn monitor(self: &Arc<Self>) -> Monitor {
        let meter = self.clone();
        Monitor::new(move |stage, done| {
            meter.record(stage, done);
            ControlFlow::Continue(())
        })
    }

    fn record(&self, stage: &str, done: f32) {
        let mut stages = locked(&self.stages);
        if stages.last().is_none_or(|(running, _)| running != stage) {
            stages.push((stage.into(), Instant::now()));
            self.bar.set_message(stage.to_owned());
        }
        self.bar.set_position((done * BAR_STEPS as f32) as u64);
    }

    /// The seconds of each stage, and of all.
    pub fn finish(&self) -> (Map<String, Value>, f64) {
        self.bar.finish_and_clear();
        let (stages, now) = (locked(&self.stages), Instant::now());
        let seconds = |from: Instant, to: Instant| (to - from).as_millis() as f64 / 1000.0;
        let mut times = Map::new();
        for (index, (stage, start)) in stages.iter().enumerate() {
            let earlier = times.get(stage).and_then(Value::as_f64).unwrap_or_default();
            let end = stages.get(index + 1).map_or(now, |next| next.1);
            times.insert(stage.clone(), (earlier + seconds(*start, end)).into());
        }
        (times, stages.first().map_or(0.0, |first| seconds(first.1, now)))
    }
}
