//! The flags that name a problem and say how to read and solve it.

use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroU8;
use std::path::{Component, Path, PathBuf};

use serde::de::{DeserializeOwned, IntoDeserializer, value};
use serde_json::{Value, json};

use super::files::{load, load_text};
use crate::compile;
use crate::formats::{self, ReadOptions, Reading};
use crate::model::{Sense, Vartype};
use crate::run::project::{Project, Source};
use crate::run::{Settings, Solver};
use crate::text::{self, Diagnostic, Refusal};

/// A choice by the name it has in JSON, so that the command and the JavaScript API agree.
pub(super) fn named<T: DeserializeOwned>(name: &str) -> Result<T, value::Error> {
    T::deserialize(name.to_lowercase().into_deserializer())
}

/// Also takes the names of Azure's retired solvers, such as `microsoft.tabu-parameterfree.cpu`.
pub(super) fn solver(name: &str) -> Result<Solver, value::Error> {
    named(
        name.trim_start_matches("microsoft.")
            .trim_end_matches(".cpu")
            .trim_end_matches("-parameterfree"),
    )
}

pub(super) fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name, `=` and a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

pub(super) fn pair(text: &str) -> Result<[f64; 2], &'static str> {
    let numbers = text
        .split_once(',')
        .and_then(|(a, b)| Some([a.trim().parse().ok()?, b.trim().parse().ok()?]));
    numbers.ok_or("expected two numbers with a comma between them")
}

/// 32 bits survive JSON in JavaScript, so the reported seed can be used anywhere.
pub(super) fn random_seed() -> u64 {
    RandomState::new().hash_one(0) >> 32
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct ReadFlags {
    /// The format's name, such as lp, coo or matrix [default: detected]
    #[arg(long, value_name = "NAME")]
    format: Option<String>,
    /// min or max [default: the format's own]
    #[arg(long, value_parser = named::<Sense>)]
    sense: Option<Sense>,
    /// binary or spin [default: the file's own, else binary]
    #[arg(long, value_parser = named::<Vartype>)]
    vartype: Option<Vartype>,
    /// Which of the file's problems, from 1
    #[arg(long, value_name = "K")]
    instance: Option<usize>,
    /// Take a graph or matrix as maxcut, clique, independent-set, vertex-cover, colouring, partition, tsp or qubo
    #[arg(long = "as", value_name = "PROBLEM")]
    problem: Option<String>,
    /// A value for one of a model's parameters
    #[arg(long, value_name = "PARAM=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// A table or JSON file for a model's parameter or `data("NAME")`
    #[arg(long, value_name = "NAME=FILE", value_parser = assignment)]
    data: Vec<(String, String)>,
}

/// A problem's bytes, with the options and settings that came with it.
pub(super) struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
    pub options: ReadOptions,
    /// Those of a link or project file.
    pub settings: Option<Settings>,
}

impl Input {
    pub fn read(&self) -> Result<Reading, Refusal> {
        formats::read(&self.bytes, &self.options).map_err(|refusal| refusal.in_file(&self.name))
    }

    /// The problem and how it is read, with any settings.
    pub fn project(&self, settings: Option<&Settings>) -> Project {
        let source = match str::from_utf8(&self.bytes) {
            Ok(text) if !text.contains('\0') => Source::Text(text.to_owned()),
            _ => Source::file(
                &Path::new(&self.name).file_name().unwrap_or("problem".as_ref()).to_string_lossy(),
                &self.bytes,
            ),
        };
        let options = [json!(self.options), json!(settings)]
            .iter()
            .filter_map(|options| options.as_object().cloned())
            .flatten()
            .collect();
        Project { source, options, runs: Vec::new() }
    }

    pub fn from_project(project: Project) -> Result<Self, Diagnostic> {
        let (options, invalid) = (Value::Object(project.options), |error| {
            Diagnostic::new(format!("invalid option: {error}"))
        });
        let settings = Some(serde_json::from_value(options.clone()).map_err(invalid)?);
        Ok(Self {
            name: String::new(),
            bytes: project.source.bytes()?,
            options: serde_json::from_value(options).map_err(invalid)?,
            settings,
        })
    }

    /// Loads the files that a model names in `data("…")` from its own folder, or below it.
    fn add_data_beside(&mut self, model: &Path) -> Result<(), Refusal> {
        let text = (self.bytes.len() < 1 << 22)
            .then(|| text::decode(&self.bytes).ok())
            .flatten()
            .unwrap_or_default();
        for name in
            if crate::lang::recognise(&text) { crate::lang::data_names(&text) } else { Vec::new() }
        {
            let (path, stem) =
                (model.with_file_name(name), name.rsplit_once('.').map_or(name, |parts| parts.0));
            let is_below = Path::new(name)
                .components()
                .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
            if is_below
                && path.is_file()
                && ![name, stem].iter().any(|key| self.options.data.contains_key(*key))
            {
                self.options.data.insert(name.to_owned(), load_text(&path)?);
            }
        }
        Ok(())
    }
}

impl ReadFlags {
    /// A link, a project file, or the files of one problem. The flags override what came with it.
    pub fn open(&self, files: &[PathBuf]) -> Result<Input, Refusal> {
        let name = files[0].to_string_lossy().into_owned();
        let fragment = |text: &str| {
            text.split_once('#')
                .filter(|(base, rest)| {
                    base.contains("://")
                        || (base.is_empty()
                            && rest.starts_with('v')
                            && rest.contains('.')
                            && !rest.contains(' '))
                })
                .map(|parts| parts.1.to_owned())
        };
        let mut input = if let Some(fragment) = fragment(&name).filter(|_| !files[0].exists()) {
            Input::from_project(Project::from_fragment(&fragment)?)?
        } else {
            let bytes = formats::join(
                &files.iter().map(|file| load(file)).collect::<Result<Vec<_>, _>>()?,
            )?;
            // A long link does not fit among the arguments, and comes on standard input or in a file.
            match bytes
                .starts_with(b"http")
                .then(|| fragment(&String::from_utf8_lossy(&bytes)))
                .flatten()
            {
                Some(fragment) => Input::from_project(Project::from_fragment(&fragment)?)?,
                None if Project::is_file(&bytes) => {
                    Input::from_project(Project::from_file(&text::decode(&bytes)?)?)?
                }
                None => Input { name, bytes, options: ReadOptions::default(), settings: None },
            }
        };
        let (before, options) =
            (input.settings.is_some().then(|| input.options.clone()), &mut input.options);
        (options.format, options.problem) = (
            self.format.clone().or(options.format.take()),
            self.problem.clone().or(options.problem.take()),
        );
        (options.sense, options.vartype, options.instance) = (
            self.sense.or(options.sense),
            self.vartype.or(options.vartype),
            self.instance.or(options.instance),
        );
        options.set.extend(self.set.iter().cloned());
        for (name, path) in &self.data {
            options.data.insert(name.clone(), load_text(Path::new(path))?);
        }
        match &mut input.settings {
            Some(settings) if before.as_ref() != Some(options) => settings.steps.clear(),
            Some(_) => {}
            None => input.add_data_beside(&files[0])?,
        }
        Ok(input)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "The QUBO")]
pub(super) struct CompileFlags {
    /// A factor on every automatic penalty weight; below 1 the QUBO is inexact
    #[arg(long, value_name = "FACTOR")]
    penalty: Option<f64>,
    /// Inexact: −A·h + B·h² in place of slack bits, where h is an inequality's room
    #[arg(long, value_name = "A,B", value_parser = pair)]
    unbalanced: Option<[f64; 2]>,
    /// Warn if a device that resolves this share of its largest coefficient would blur the objective
    #[arg(long, value_name = "SHARE")]
    resolution: Option<f64>,
}

impl CompileFlags {
    pub fn over(&self, base: compile::Options) -> compile::Options {
        compile::Options {
            penalty: self.penalty.or(base.penalty),
            unbalanced: self.unbalanced.or(base.unbalanced),
            resolution: self.resolution,
        }
    }
}

#[derive(clap::Args)]
pub(super) struct EffortFlags {
    /// Seconds for the whole call [default: 1 to 5 by size; 30 with --target or exact]
    #[arg(long, alias = "timeout", value_name = "SECONDS")]
    time: Option<f64>,
    /// Independent reads, or shots [default with --sweeps: 64]
    #[arg(long, alias = "shots", value_name = "N")]
    reads: Option<u64>,
    /// Sweeps of each read [default with --reads: 1000]
    #[arg(long, value_name = "N")]
    sweeps: Option<u64>,
    /// Stop once this objective is reached
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    target: Option<f64>,
    /// Seed of the random numbers [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU8>,
}

impl EffortFlags {
    pub fn threads(&self) -> usize {
        super::threads::count(self.threads)
    }

    /// The settings of a link with these flags on top. Any change makes it a new run.
    pub fn over(&self, base: Option<&Settings>, solver: Option<Solver>) -> Settings {
        let mut settings = base
            .cloned()
            .unwrap_or_else(|| Settings { seed: random_seed(), ..Settings::default() });
        (settings.reads, settings.sweeps, settings.target) = (
            self.reads.or(settings.reads),
            self.sweeps.or(settings.sweeps),
            self.target.or(settings.target),
        );
        (settings.seed, settings.solver) =
            (self.seed.unwrap_or(settings.seed), solver.unwrap_or(settings.solver));
        if base != Some(&settings) || self.time.is_some() {
            settings.steps.clear();
        }
        settings.time = self.time.or(settings.time.filter(|_| settings.steps.is_empty()));
        settings
    }
}
