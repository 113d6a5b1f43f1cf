// The runner of rebar's models for Rust's regex; rebarrunner.go describes what it does.
use regex::bytes::RegexBuilder;
use std::time::{Duration, Instant};
use std::{env, fs, hint::black_box};

fn main() {
    let args: Vec<String> = env::args().collect();
    let (model, text) = (args[1].as_str(), fs::read(&args[2]).unwrap());
    let re = RegexBuilder::new(&fs::read_to_string(&args[3]).unwrap())
        .unicode(args[4].contains('u'))
        .case_insensitive(args[4].contains('i'))
        .size_limit(1 << 30)
        .dfa_size_limit(256 << 20)
        .build()
        .unwrap();
    let limit = Duration::from_millis(args[5].parse().unwrap());
    let mut parts: Vec<&[u8]> = vec![&text];
    if model.starts_with("grep") {
        parts = text.split_inclusive(|&b| b == b'\n').map(|line| {
            let line = line.strip_suffix(b"\n").unwrap_or(line);
            line.strip_suffix(b"\r").unwrap_or(line)
        }).collect();
    }
    let mut groups = re.capture_locations();
    let mut count_groups = |part: &[u8]| {
        let (mut at, mut count) = (0, 0);
        while at <= part.len() {
            let Some(m) = re.captures_read_at(&mut groups, part, at) else { break };
            count += (0..groups.len()).filter(|&i| groups.get(i).is_some()).count();
            at = m.end().max(m.start() + 1);
        }
        count
    };
    let kind = ["count", "count-spans", "grep"].iter().position(|&name| name == model);
    let (began, mut turns, mut best, mut count) = (Instant::now(), 1u32, f64::MAX, 0);
    let mut rounds = 0;
    while rounds < 3 || began.elapsed() < limit {
        rounds += 1;
        let before = Instant::now();
        for _ in 0..turns {
            let parts = black_box(&parts);
            count = black_box(match kind {
                Some(0) => re.find_iter(parts[0]).count(),
                Some(1) => re.find_iter(parts[0]).map(|m| m.end() - m.start()).sum(),
                Some(_) => parts.iter().filter(|part| re.is_match(part)).count(),
                None => parts.iter().map(|part| count_groups(part)).sum(),
            });
        }
        let took = before.elapsed();
        best = best.min(took.as_nanos() as f64 / turns as f64);
        if took < Duration::from_micros(100) {
            turns *= 2;
        }
    }
    println!("{} {}", count, best);
}
