//! Many threads share one schedule. They fill its tables together, and none waits for another.

fn main() -> Result<(), daymask::Error> {
    let office = daymask::compile("TZ[America/New_York](T[9..<17] AND WD[MON..FRI])")?;
    let (from, to) = (1_767_225_600_000, 1_798_761_600_000);
    let minutes_of_2026: Vec<i64> = (from..to).step_by(60_000).collect();

    let open_minutes: usize = std::thread::scope(|scope| {
        let shares = minutes_of_2026.chunks(minutes_of_2026.len() / 16);
        let workers: Vec<_> = shares
            .map(|share| scope.spawn(|| office.count_batch(share)))
            .collect();
        workers
            .into_iter()
            .map(|worker| worker.join().expect("a check never panics"))
            .sum()
    });

    println!("the office is open for {} hours in 2026", open_minutes / 60);
    assert_eq!(
        open_minutes as i64 * 60_000,
        office.elapsed_millis(from, to)
    );
    Ok(())
}
