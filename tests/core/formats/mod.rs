//! Reading files.

mod layouts;
mod mutation;
mod ordinary;
mod readers;
mod samples;
pub mod support;
pub mod workbooks;
