//! The Rust side of `benches/overhead.py`. For each line `CALLS INTEGRAND`, it writes the median
//! seconds of a call, from text to text.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

fn main() -> Result<(), Box<dyn Error>> {
    for line in std::io::stdin().lines() {
        let line = line?;
        let (calls, integrand) = line.split_once(' ').ok_or("expected CALLS INTEGRAND")?;
        let mut times = Vec::new();
        for _ in 0..calls.parse::<usize>()? {
            let started = Instant::now();
            black_box(saturint::integrate(integrand, "x")?.to_string());
            times.push(started.elapsed());
        }
        times.sort();
        println!("{}", times[times.len() / 2].as_secs_f64());
    }
    Ok(())
}
