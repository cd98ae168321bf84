//! Tokens and formatting.

use std::ptr::null;

use crate::SAMPLE;
use crate::abi::*;
use crate::trial::fail_each;

#[test]
fn reading_tokens() {
    let text = format!("\u{feff}{SAMPLE} #\\nothing \"cut");
    fail_each(|trial| unsafe {
        let port = trial.port(|| ss_open_input_string(text.as_ptr().cast(), text.len()))?;
        let mut token: ss_token = std::mem::zeroed();
        while trial.status(|| ss_read_token(port, null(), &mut token))? == SS_OK {
            trial.note(format!("{} {}", token.kind, token.len));
        }
        Ok(())
    });
}

#[test]
fn formatting() {
    fail_each(|trial| unsafe {
        let port = trial.port(|| ss_open_input_string(SAMPLE.as_ptr().cast(), SAMPLE.len()))?;
        trial.text(|text, len| ss_format_source(port, null(), text, len))
    });
}
