//! For `benches/compare.py`: times reading `MODEL` with `SCHEMA`, or without that only quick-xml's scan of it.

use std::error::Error;
use std::fs::File;
use std::io::BufReader;
use std::time::Instant;

use express_ir::{Input, Options};
use express_runtime::AnyModel;
use quick_xml::events::Event;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: read_xml MODEL [SCHEMA]")?;
    let mut schema = None;
    if let Some(file) = arguments.next() {
        let compilation =
            express_ir::compile(&Options { inputs: vec![Input::File(file.into())], ..Options::default() })?;
        schema = Some(express_interpreter::load(&compilation.schema.ok_or("the schema has errors")?));
    }
    let start = Instant::now();
    let count = match schema {
        Some(schema) => AnyModel::open(schema, path)?.instances().count(),
        None => scan(&path)?,
    };
    println!("{count}\nown time: {}", start.elapsed().as_secs_f64());
    Ok(())
}

/// Counts the tags, and does not even look at their attributes.
fn scan(path: &str) -> Result<usize, Box<dyn Error>> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::with_capacity(64 << 10, File::open(path)?));
    let (mut buffer, mut count) = (Vec::new(), 0);
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(_) | Event::Empty(_) => count += 1,
            Event::Eof => return Ok(count),
            _ => {}
        }
        buffer.clear();
    }
}
