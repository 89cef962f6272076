//! The line format, the summary, and the journal after a crash.

use std::fs;

use pellsweep_input::Lines;
use pellsweep_solver::wide::{Exception, Undecided};
use pellsweep_workload::{Largest, NearMiss, Range, RangeResult, Tally, Verdict, Workload};

use super::*;

/// Files with this line exist, so every later version must read it.
const FORMAT_1: &str = r#"{"from":"2","to":"99","method":"paper","verdict":"exception","candidates":"5","checksum":"9223372036854775807","exceptions":[{"b":"24","x1":"10","x2":"99","a":"1"}],"undecided":[{"b":"30","x":null,"reason":"log ε\n"}],"largest":{"log_epsilon":21.9853,"c_m":"1124949912328683647657","c_n1":26,"c_n2":27},"part_of":{"from":"2","to":"200"},"format":1,"solver_version":"0.1.0"}"#;

const FORMAT_3: &str = r#"{"from":"-9","to":"0","workload":"toy","verdict":"exception","candidates":"10","checksum":"9223372036854775763","findings":[{"parameters":{"n":"-8","root":"-2"},"known":true},{"parameters":{"n":"-1","root":"-1"},"known":false},{"parameters":{"n":"0","root":"0"},"known":true}],"undecided":[{"parameters":{"n":"-5"},"reason":"planted"}],"part_of":{"from":"-20","to":"20"},"format":3,"solver_version":"0.1.0"}"#;

const MAX_B: i128 = 10i128.pow(30);
const MAX_NARROW_B: i128 = 9 * 10i128.pow(18);

fn range(from: i128, to: i128) -> Range {
    Range::new(from, to).unwrap()
}

fn record(result: RangeResult) -> Record {
    Record {
        solver_version: "0.1.0".into(),
        ..result.into()
    }
}

fn edited(mut record: Record, edit: impl FnOnce(&mut RangeResult)) -> Record {
    edit(&mut record.result);
    record
}

fn swept(workload: Workload, from: i128, to: i128) -> Record {
    let (options, control) = Default::default();
    record(workload.run(range(from, to), options, &control).unwrap())
}

fn settled(from: i128, to: i128) -> Record {
    record(RangeResult {
        tally: Tally {
            candidates: 5,
            checksum: (1 << 63) - 1,
        },
        ..RangeResult::empty(Workload::PAPER, range(from, to))
    })
}

fn with_every_key() -> Record {
    let mut record = settled(2, 99);
    let (x1, x2, reason) = (10.into(), 99.into(), "log ε\n".into());
    record.result.findings = vec![Exception { b: 24, x1, x2 }.into()];
    record.result.undecided = vec![
        Undecided {
            b: 30,
            x: None,
            reason,
        }
        .into(),
    ];
    record.result.largest = Some(Largest {
        log_epsilon: 21.9853,
        c_m: 1124949912328683647657,
        c_n1: 26,
        c_n2: 27,
    });
    record.part_of = Some(range(2, 200));
    record
}

fn toy() -> Record {
    let mut record = swept(Workload::Toy, -9, 0);
    record.result += &RangeResult::given_up(Workload::Toy, range(-5, -5), "planted".into());
    record.part_of = Some(range(-20, 20));
    record
}

#[test]
fn format_3_is_read_and_written() {
    assert_eq!(FORMAT_3.parse(), Ok(toy()));
    assert_eq!(toy().to_string(), FORMAT_3);
    let bare = FORMAT_3.replace(r#""-9""#, "-9.0").replace(r#""-8""#, "-8");
    assert_eq!(bare.parse(), Ok(toy()));
    let known = swept(Workload::Toy, -8, -2).to_string();
    assert!(known.contains(r#""verdict":"settled""#) && known.contains("root"));
}

#[test]
fn a_line_of_format_3_that_does_not_hold_together_is_refused() {
    for (old, new, message) in [
        ("toy", "gap", "a gap line has format 1 or 2"),
        ("toy", "later", "it may need a newer pellsweep"),
        (r#""format":3"#, r#""format":1"#, "key 'from': '-9'"),
        ("exception", "settled", "make it 'exception'"),
        (r#""-9""#, r#""-7""#, "n = -8, which is outside"),
        (r#""-9""#, r#""--9""#, "not a whole number"),
        (r#""-9""#, "-1e17", "in floating point"),
        (r#""10""#, r#""-10""#, "key 'candidates'"),
        (r#","root":"-2""#, "", "wrong number of parameters"),
        (r#""n":"-8","#, "", "a case has no n"),
        ("-20", "21", "reversed"),
    ] {
        let error = FORMAT_3.replace(old, new).parse::<Record>().unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn only_a_rounded_number_that_is_read_spoils_a_file() {
    let long = "-1451956800458326500";
    let error = read(&(FORMAT_3.replace(r#""-9""#, long) + "\n")).unwrap_err();
    assert!(
        error.contains(&format!("key 'from': {long} looks")),
        "{error}"
    );
    let with_a_key_more = FORMAT_3.replace(r#""format""#, &format!(r#""time":{long},"format""#));
    assert_eq!(read(&(with_a_key_more + "\n")), Ok((vec![toy()], vec![])));
}

#[test]
fn a_value_that_was_given_up_on_is_not_blamed_on_an_old_version() {
    let given_up = record(RangeResult::given_up(
        Workload::GAP,
        range(11, 11),
        "planted".into(),
    ));
    let text =
        Summary::new(&Workload::GAP, range(2, 11), [&gap(2, 10, &[]), &given_up]).to_string();
    assert!(
        text.contains("undecided   b = 11: planted") && !text.contains("no evidence"),
        "{text}"
    );
}

#[test]
fn format_1_is_read_and_written() {
    assert_eq!(FORMAT_1.parse(), Ok(with_every_key()));
    assert_eq!(with_every_key().to_string(), FORMAT_1);
    assert_eq!(
        FORMAT_1
            .replace(r#""format""#, r#""later":[1],"format""#)
            .parse(),
        Ok(with_every_key())
    );
}

#[test]
fn a_line_that_does_not_hold_together_is_refused() {
    for (old, new, message) in [
        (
            r#""verdict":"exception""#,
            r#""verdict":"settled""#,
            "its verdict is 'settled'",
        ),
        (r#""format":1"#, r#""format":4"#, "use a newer one"),
        (r#""format":1,"#, "", "it lacks the key `format`"),
        (r#""to":"99""#, r#""to":"29""#, "b = 30, which is outside"),
        (r#""to":"99""#, r#""to":"1""#, "reversed"),
        (
            r#""to":"99""#,
            r#""to":"99","to":"999""#,
            "duplicate field `to`",
        ),
        (
            r#""to":"99""#,
            r#""to":1e17"#,
            "key 'to': '1e17' is in floating point",
        ),
        (
            r#""to":"99""#,
            r#""to":99.5"#,
            "key 'to': '99.5' is not a whole number",
        ),
        (r#""x":null"#, r#""x":[]"#, "key 'undecided[0].x'"),
        (
            r#""x1":"10""#,
            r#""x1":"-10""#,
            "'-10' is not a whole number",
        ),
        ("9223372036854775807", "9223372036854775808", "checksum"),
        ("paper", "sieve", "unknown method"),
    ] {
        let error = FORMAT_1
            .replace(old, new)
            .parse::<Record>()
            .unwrap_err()
            .to_string();
        assert!(error.contains(message), "{error}");
    }
}

fn gap(from: i128, to: i128, closeness: &[f64]) -> Record {
    let miss = |&closeness: &f64| NearMiss {
        b: to as u128,
        x: 2,
        z: 1 << 77,
        j: 5,
        k: 1 << 62,
        closeness,
    };
    edited(settled(from, to), |result| {
        result.workload = Workload::GAP;
        result.near_misses = Some(closeness.iter().map(miss).collect());
    })
}

#[test]
fn only_a_line_past_the_old_limit_has_format_2() {
    let part_of = Some(range(2, MAX_B));
    let narrow = Record {
        part_of,
        ..gap(2, MAX_NARROW_B, &[])
    };
    let ending = r#""near_misses":{"count":"0","checksum":"0","closest":[]},"part_of":{"from":"2","to":"9000000000000000000"},"wide_part_of":{"from":"2","to":"1000000000000000000000000000000"},"format":1,"solver_version":"0.1.0"}"#;
    assert!(narrow.to_string().ends_with(ending), "{narrow}");
    // A reader that is not exact to the last bit gets the first of these wrong.
    let wide = Record {
        part_of,
        ..gap(2, MAX_NARROW_B + 1, &[2.1833447215389737e-8, 1e-7 / 3.0])
    };
    assert!(wide.to_string().contains(r#""format":2"#));
    let as_paper = wide.to_string().replace("gap", "paper").parse::<Record>();
    assert!(matches!(as_paper, Err(RecordError::Range(_))));
    for record in [narrow, wide] {
        assert_eq!(record.to_string().parse(), Ok(record));
    }
}

#[test]
fn a_summary_has_near_misses_only_if_every_part_does() {
    let mut records = [
        gap(2, 10, &[2e-7]),
        gap(11, 20, &[3e-7, 1e-7]),
        gap(21, 30, &[]),
    ];
    let summary = |records: &[Record]| Summary::new(&Workload::GAP, range(2, 30), records);
    let total = summary(&records).to_json().parse::<Record>().unwrap();
    let joined = total.result.near_misses.unwrap();
    assert_eq!((joined.count, joined.checksum), (3, 1 << 62));
    assert_eq!(
        Vec::from_iter(joined.closest.iter().map(|miss| miss.b)),
        [20, 10, 20]
    );

    (records[1].result.near_misses, records[2].result.near_misses) = (None, None);
    assert!(!summary(&records).to_json().contains("near_misses"));
    let text = summary(&records).to_string();
    assert!(
        text.contains("near misses 1,") && text.contains("no evidence 11 to 30"),
        "{text}"
    );
}

#[test]
fn a_summary_settles_only_what_is_covered() {
    let records = [settled(51, 100), settled(2, 50), settled(201, 300)];
    let whole = Summary::new(&Workload::PAPER, range(2, 100), &records);
    let total: Record = whole.to_json().parse().unwrap();
    assert_eq!(whole.verdict(), Verdict::Settled);
    assert_eq!(
        total.result.tally,
        Tally {
            candidates: 10,
            checksum: (1 << 63) - 2
        }
    );

    let holed = Summary::new(&Workload::PAPER, range(2, 301), &records);
    assert_eq!(holed.verdict(), Verdict::Undecided);
    assert!(
        holed
            .to_string()
            .contains("not swept   101 to 200\nnot swept   301 to 301")
    );
    assert_eq!(
        holed.to_json().parse::<Record>(),
        Err(RecordError::Unfinished)
    );
    assert_eq!(
        Summary::new(&Workload::GAP, range(2, 100), &records).verdict(),
        Verdict::Undecided
    );
}

#[test]
fn a_false_exception_leaves_its_b_undecided() {
    let record = edited(with_every_key(), |result| result.undecided.clear());
    let summary = Summary::new(&Workload::PAPER, record.result.range, [&record]);
    assert_eq!(summary.verdict(), Verdict::Undecided);
    assert!(
        summary
            .to_string()
            .contains("undecided   b = 24, x = 10: an exception was claimed")
    );
}

#[test]
fn a_file_cut_at_any_byte_keeps_its_whole_lines() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("results");
    let (first, second, added) = (with_every_key(), settled(100, 150), settled(151, 200));
    let utf16 = Lines::new(&b"\xff\xfe"[..], 9).unwrap().encoding();
    for (encoding, start) in [
        (pellsweep_input::Encoding::UTF8, ""),
        (utf16, "\u{feff}Title\r\n"),
    ] {
        let length = |text: String| encoding.encode(&text).len();
        let whole = encoding.encode(&format!("{start}{first}\r\n{second}\r\n"));
        let ends = [
            length(format!("{start}{first}")),
            length(format!("{start}{first}\r\n{second}")),
        ];
        for cut in length(format!("{start}{{"))..=whole.len() {
            assert!(Contents::read(&whole[..cut]).is_ok(), "cut at {cut}");
            // Waiting for the disk is slow, so only some cuts are mended too.
            if cut % 23 != 0 && ends.iter().all(|end| end.abs_diff(cut) > 4) {
                continue;
            }
            fs::write(&path, &whole[..cut]).unwrap();
            Journal::open(&path).unwrap().append(&added).unwrap();
            let contents = Contents::read(&fs::read(&path).unwrap()[..]).unwrap();
            let records = Vec::from_iter(contents.entries.iter().map(|entry| &entry.record));
            // Half a line end makes its line count as torn.
            let is_kept = |&&end: &&usize| cut == end || cut >= end + length("\r".into());
            let kept = ends.iter().filter(is_kept).count();
            assert_eq!(
                records,
                [&[&first, &second][..kept], &[&added]].concat(),
                "cut at {cut}"
            );
        }
    }
}

#[test]
fn zeros_from_a_power_cut_are_dropped() {
    for tail in ["\0\0\0\0", "{\"from\":\"10\0\0\0"] {
        let contents = Contents::read(format!("{FORMAT_1}\n{tail}").as_bytes()).unwrap();
        assert_eq!(contents.torn.unwrap().offset, FORMAT_1.len() as u64 + 1);
    }
}

fn read(text: &str) -> Result<(Vec<Record>, Vec<u64>), String> {
    let contents = Contents::read(text.as_bytes()).map_err(|error| error.to_string())?;
    let records = contents.entries.into_iter().map(|entry| entry.record);
    Ok((records.collect(), contents.fragments))
}

#[test]
fn records_are_found_however_they_are_laid_out() {
    let records = vec![with_every_key(), gap(100, 200, &[2.5e-7])];
    let [one, two] = [0, 1].map(|at| records[at].to_string());
    let pretty = |json: &str| format!("{:#}\n", json.parse::<serde_json::Value>().unwrap());
    for text in [
        format!("{one}{two}"),
        format!("{one}\u{feff}{two}\n"),
        format!("[{one},{two}]"),
        pretty(&one) + &pretty(&two),
        pretty(&one) + &two,
        pretty(&format!("[{one},{two}]")),
    ] {
        assert_eq!(read(&text), Ok((records.clone(), vec![])), "{text}");
    }
    let cut = read(&pretty(&one)[..60]).unwrap_err();
    assert_eq!(cut, "line 1: the line is cut short");
}

#[test]
fn a_file_joined_after_a_line_torn_anywhere_keeps_its_whole_lines() {
    let first = settled(100, 150);
    for (torn, last) in [
        (with_every_key(), gap(2, MAX_B, &[])),
        (gap(2, 9, &[2.5e-7]), swept(Workload::Toy, -MAX_B, -MAX_B)),
        (toy(), gap(MAX_B, MAX_B, &[])),
    ] {
        let torn = torn.to_string();
        for (cut, _) in torn.char_indices().skip(1) {
            let alone = Contents::read(&torn.as_bytes()[..cut]).unwrap();
            assert!(alone.torn.is_some(), "{}", &torn[..cut]);
            for (between, end) in [("", "\n"), ("", ""), ("\n", "\n"), ("\0\0\0", "\n")] {
                let text = format!("{first}\n{}{between}{last}{end}", &torn[..cut]);
                let expected = (vec![first.clone(), last.clone()], vec![2]);
                assert_eq!(read(&text), Ok(expected), "{text}");
            }
        }
    }
}

#[test]
fn bare_numbers_are_read_unless_they_lost_digits() {
    let line = |to: &str, checksum: &str| {
        let text = gap(2, 99, &[])
            .to_string()
            .replace(r#""5""#, "5.0")
            .replace(":1,", ":1.0,");
        let text = text.replace(r#""9223372036854775807""#, checksum);
        text.replace(r#""99""#, to) + "\n"
    };
    let exact = line("100000000000000000", "1451956800458326492");
    let (records, _) = read(&exact).unwrap();
    assert_eq!(records[0].result.range.to(), 10i128.pow(17));
    assert_eq!(
        records[0].result.tally,
        Tally {
            candidates: 5,
            checksum: 1451956800458326492
        }
    );
    for rounded in [
        "1451956800458326500",
        "1451956800458326528",
        "1.451956800458326e+18",
    ] {
        let error = read(&line("100000000000000000", rounded)).unwrap_err();
        assert!(error.contains("key 'checksum'"), "{error}");
    }
    assert!(
        read(&line("100000000000000000", "7"))
            .unwrap_err()
            .contains("key 'to'")
    );
    // One true checksum in a few hundred looks rounded.
    assert!(read(&(line("99", "1451956800458326528") + &exact)).is_ok());
}

fn merged(records: &[&Record]) -> Result<Vec<Record>, String> {
    let entry = |(line, record): (u64, &&Record)| Entry {
        file: None,
        line,
        record: (*record).clone(),
    };
    let merged = merge((1..).zip(records).map(entry).collect()).map_err(|it| it.to_string())?;
    Ok(merged
        .entries
        .into_iter()
        .map(|entry| entry.record)
        .collect())
}

#[test]
fn merging_counts_a_shared_end_once() {
    let swept = |from, to| swept(Workload::GAP, from, to);
    // This b has a candidate, and that is a near miss.
    let b = 126_017_463;
    let (low, high, single) = (swept(b - 50, b), swept(b, b + 50), swept(b, b));
    assert_eq!(single.result.near_misses.as_ref().unwrap().count, 1);
    let all = merged(&[&high, &single, &low, &high, &low]);
    assert_eq!(all, Ok(vec![low, swept(b + 1, b + 50)]));
}

#[test]
fn merging_keeps_evidence_and_hides_no_disagreement() {
    let new = gap(2, 99, &[1e-7]);
    let old = edited(new.clone(), |result| result.near_misses = None);
    assert_eq!(
        merged(&[&old, &new, &settled(2, 99)]),
        Ok(vec![settled(2, 99), new.clone()])
    );

    let other_tally = edited(new.clone(), |result| result.tally = Tally::default());
    let open_at_its_start = edited(with_every_key(), |result| {
        (result.range, result.findings) = (range(30, 99), Vec::new());
    });
    for (one, other, cause) in [
        (
            &new,
            &other_tally,
            "lines 1 and 2 disagree about b = 2 to 99",
        ),
        (&new, &gap(2, 99, &[]), "disagree"),
        (&settled(2, 99), &with_every_key(), "disagree"),
        (
            &settled(2, 30),
            &open_at_its_start,
            "disagree about b = 30 to 30",
        ),
        (
            &new,
            &gap(98, 200, &[]),
            "lines 1 and 2 both cover 98 to 99",
        ),
    ] {
        let error = merged(&[one, other]).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_journal_follows_its_path_whatever_happens_to_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, spare) = (folder.path().join("results"), folder.path().join("spare"));
    let records = [settled(2, 9), settled(10, 19), settled(20, 29)];
    let replace = |text: String| {
        fs::write(&spare, text).unwrap();
        fs::rename(&spare, &path).unwrap();
    };
    let meddlers: [&dyn Fn(); 4] = [
        &|| replace(fs::read_to_string(&path).unwrap()),
        &|| replace(format!("{}\n", records[0])),
        &|| fs::write(&path, "").unwrap(),
        &|| fs::remove_file(&path).unwrap(),
    ];
    for meddle in meddlers {
        fs::write(&path, format!("{}\n", records[0])).unwrap();
        let mut journal = Journal::open(&path).unwrap();
        journal.append(&records[1]).unwrap();
        meddle();
        journal.append(&records[2]).unwrap();
        let held = || read(&fs::read_to_string(&path).unwrap()).unwrap().0;
        assert_eq!(held(), records);
        meddle();
        journal.restore().unwrap();
        assert_eq!(held(), records);
        assert!(matches!(Journal::open(&path), Err(JournalError::Busy)));
    }

    for other in ["my thesis".into(), settled(5, 15).to_string() + "\n"] {
        fs::write(&path, format!("{}\n", records[0])).unwrap();
        let mut journal = Journal::open(&path).unwrap();
        replace(other.clone());
        let Err(JournalError::Replaced(rescued, _)) = journal.append(&records[1]) else {
            panic!("a strange file was written to");
        };
        assert_eq!(
            read(&fs::read_to_string(&rescued).unwrap()).unwrap().0,
            records[..2]
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), other);
        fs::remove_file(rescued).unwrap();
    }
}

#[test]
fn a_file_system_with_no_locks_is_used_all_the_same() {
    const ENOLCK: i32 = 37;
    let refusal = fs::TryLockError::Error(std::io::Error::from_raw_os_error(ENOLCK));
    assert!(journal::refuse_if_busy(Err(refusal)).is_ok());
}
