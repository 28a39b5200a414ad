//! Warm questions do not allocate. This has a binary of its own because it replaces the allocator.

#[test]
fn warm_questions_do_not_allocate() {
    let office = daymask::compile("TZ[America/New_York](T[9..17] AND WD[1..5])").unwrap();
    let batch = Vec::from_iter((0..2000).map(|step| 1_700_000_000_000 + step * 177_777_777));
    let ask = || {
        let instants = (0..5000).map(|step| 1_700_000_000_000 + step * 77_777_777);
        let answers = |at| {
            [
                office.contains_millis(at).into(),
                office.next_millis(at).unwrap(),
                office.prev_millis(at).unwrap(),
                office.elapsed_millis(0, at),
            ]
        };
        let in_calls = |size| {
            batch
                .chunks(size)
                .map(|call| office.count_batch(call))
                .sum::<usize>()
        };
        [2000, 100, 16].map(in_calls).iter().sum::<usize>() as i64
            + instants.flat_map(answers).sum::<i64>()
            + office.windows(1_700_000_000_000..1_800_000_000_000).count() as i64
    };
    let (mut cold, mut warm) = (0, 0);
    assert!(allocation_counter::measure(|| cold = ask()).count_total > 0);
    assert_eq!(allocation_counter::measure(|| warm = ask()).count_total, 0);
    assert_eq!(cold, warm);
}
