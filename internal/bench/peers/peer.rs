// The runner for Rust's regex; runner.go describes what it does.
use regex::bytes::Regex;
use std::time::{Duration, Instant};
use std::{env, fs, hint::black_box};

fn best(limit: Duration, mut run: impl FnMut()) -> u128 {
    let (start, mut best) = (Instant::now(), u128::MAX);
    while best == u128::MAX || start.elapsed() < limit {
        let before = Instant::now();
        run();
        best = best.min(before.elapsed().as_nanos());
    }
    best
}

fn main() {
    let args: Vec<String> = env::args().collect();
    let (model, text, pattern) = (args[1].as_str(), fs::read(&args[2]).unwrap(), &args[3]);
    let limit = Duration::from_millis(args[4].parse().unwrap());
    let lines: Vec<&[u8]> = if model == "lines" { text.split(|&b| b == b'\n').collect() } else { vec![] };
    let compile = best(limit / 10, || drop(black_box(Regex::new(pattern).unwrap())));
    let re = Regex::new(pattern).unwrap();
    let mut sum = 0;
    let search = best(limit, || {
        sum = match model {
            "count" => re.find_iter(&text).map(|m| m.end() - m.start()).sum(),
            "lines" => lines.iter().filter(|line| re.is_match(line)).count(),
            _ => {
                let (mut groups, mut at, mut sum) = (re.capture_locations(), 0, 0);
                while at <= text.len() {
                    let Some(m) = re.captures_read_at(&mut groups, &text, at) else { break };
                    sum += (0..groups.len()).filter_map(|i| groups.get(i)).map(|(s, e)| e - s).sum::<usize>();
                    at = m.end().max(m.start() + 1);
                }
                sum
            }
        }
    });
    println!("{} {} {}", sum, search, compile);
}
