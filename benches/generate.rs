//! Times the generator against what syn and prettyplease alone need to parse and print its output.
//!
//! `cargo bench --bench generate`, and with `--profile dev` for the speed in an unoptimised `build.rs`.

use std::error::Error;
use std::path::Path;
use std::time::Instant;

const SCHEMAS: [&str; 2] = ["ifc/IFC4X3_ADD2.exp", "step/ap242.exp"];
const ROUNDS: usize = 3;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn timed<T>(times: &mut Vec<f64>, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let start = Instant::now();
    let result = work();
    times.push(start.elapsed().as_secs_f64());
    result
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() -> Outcome<()> {
    for name in SCHEMAS {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/schemas").join(name);
        let (mut ours, mut floor, mut rust) = (Vec::new(), Vec::new(), String::new());
        for _ in 0..ROUNDS {
            rust = timed(&mut ours, || Ok(express_codegen::Config::new().schema(&path).generate()?.rust))?;
            timed(&mut floor, || Ok(prettyplease::unparse(&syn::parse_file(&rust)?)))?;
        }
        let (ours, floor) = (median(ours), median(floor));
        println!(
            "{name}: {ours:.2} s, {:.2} times syn and prettyplease; {} lines; {:.2} s per MB of EXPRESS, {:.3} s per MB of Rust",
            ours / floor,
            rust.lines().count(),
            ours / path.metadata()?.len() as f64 * 1e6,
            ours / rust.len() as f64 * 1e6,
        );
    }
    Ok(())
}
