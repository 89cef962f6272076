//! Numbers and lists, as people write them and as they mistype them.

use std::io::{self, Read};

use super::{NumberError::*, *};

#[test]
fn numbers_are_read_exactly() {
    let million = [
        "1_000_000",
        "1,000,000",
        "1 000 000",
        "1.000.000",
        "1'000'000",
        "1\u{202f}000\u{a0}000",
        "1E+06",
        "10⁶",
        "10^{6}",
        "1000000.00",
        "1,000,000.0",
        " +1e6\t",
        "10 ** 6",
        "0.001e9",
        "10000000e-1",
    ];
    for text in million {
        assert_eq!(parse_number(text), Ok(1_000_000), "{text}");
    }
    for (text, value) in [
        ("0", 0),
        ("９９１", 991),
        ("2.5E9", 2_500_000_000),
        ("2.5*10^9", 2_500_000_000),
        ("1.250e3", 1250),
        ("10**12+39", 1_000_000_000_039),
        ("2^40-1", (1 << 40) - 1),
        ("2⁴⁰ − 1", (1 << 40) - 1),
        ("2^3^2", 512),
        ("240/2", 120),
        ("3(4+1)", 15),
        ("2+3*4^2", 50),
        ("(10^9+1)^2-1", 1_000_000_002_000_000_000),
        ("9·10¹⁸", MAX_NUMBER),
        ("2^64-2^63-2^62", 1 << 62),
        // A double would round each of these.
        ("8.999999999999999999e18", MAX_NUMBER - 1),
        ("9007199254740993", (1 << 53) + 1),
        ("1e18+1", 1_000_000_000_000_000_001),
    ] {
        assert_eq!(parse_number(text), Ok(value), "{text}");
    }
}

#[test]
fn what_is_no_number_is_refused_with_its_cause() {
    let long = "1".repeat(201);
    let cases: [(NumberError, &[&str]); 7] = [
        (AmbiguousPoint, &["10.000", "1.500", "999.000+1"]),
        (
            AmbiguousComma,
            &[
                "1,5", "1,00", "1,0000", "0,500", "1,250e9", "1.000,00", "24,25",
            ],
        ),
        (Negative, &["-1", "−5", "1-2", "-2^2", "-1.5"]),
        (
            Fractional,
            &[
                "1.5",
                "1e-1",
                "2^-1",
                "4^0.5",
                "1/2",
                "1.0000000000000000001e18",
                "1e-2000000000",
            ],
        ),
        (
            PastLimit,
            &[
                "9e18+1",
                "2^63",
                "2^64",
                "9^9^9",
                "1e400",
                "1e99999999999",
                "10^38*10^38",
            ],
        ),
        (
            Malformed,
            &[
                "",
                "b",
                "1e",
                "1e6x",
                "0x10",
                "1 00",
                "24 25",
                "1..2",
                "(1",
                "2^",
                "10²5",
                "2²^3",
                "inf",
                "NaN",
                "24 (3)",
                "991 (2019-03)",
                "2--10",
                "~24",
                "5%",
                "١٢",
            ],
        ),
        (TooLong, &[&long]),
    ];
    for (error, texts) in cases {
        for text in texts {
            assert_eq!(parse_number(text), Err(error.clone()), "{text}");
        }
    }
}

#[test]
fn wide_numbers_go_to_the_limit_of_the_gap_method() {
    assert_eq!(parse_wide_number("1e30"), Ok(MAX_WIDE_NUMBER));
    assert_eq!(parse_wide_number("2^64+1"), Ok((1 << 64) + 1));
    for text in ["1e30+1", "2^127", "9^9^9"] {
        assert_eq!(parse_wide_number(text), Err(PastWideLimit), "{text}");
    }
}

fn numbers(bytes: &[u8]) -> Result<Vec<u128>, String> {
    read_list(bytes, None)
        .map(|list| list.numbers)
        .map_err(|error| error.to_string())
}

#[test]
fn a_list_reads_the_same_however_it_is_saved() {
    let lists = [
        "24\n1000000\n7",
        "24\r\n\r\n  1e6 \r\n7\r\n\r\n",
        "24\r1 000 000\r7\r",
        "Values of b, March 2026\n\nb\n24\n# a note\n1,000,000\n7\n",
        "sep=;\n\"b\";\n\"24\";\n;\n\"1,000,000\";\n7;;\n",
    ];
    for list in lists
        .iter()
        .flat_map(|list| [list.to_string(), format!("\u{feff}{list}")])
    {
        let utf16 = |order: fn(u16) -> [u8; 2]| Vec::from_iter(list.encode_utf16().flat_map(order));
        let utf32 =
            |order: fn(u32) -> [u8; 4]| Vec::from_iter(list.chars().map(u32::from).flat_map(order));
        let files = [
            list.clone().into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            utf32(u32::to_le_bytes),
            utf32(u32::to_be_bytes),
        ];
        for file in files {
            assert_eq!(numbers(&file), Ok(vec![24, 1_000_000, 7]), "{file:?}");
            assert_eq!(
                Lines::new(&file[..], 999).unwrap().encoding().encode(&list),
                file
            );
        }
    }
    assert_eq!(numbers(b"Werte f\xfcr b\n24\n"), Ok(vec![24]));
}

#[test]
fn a_doubtful_line_is_named_and_never_skipped() {
    for (list, message) in [
        ("24\r\n\r\nabc\r\n", "line 3: 'abc' is not a number"),
        ("2O\n24\n", "line 1: '2O' is not a number"),
        ("l0\n24\n", "line 1: 'l0' is not a number"),
        ("b = 23\n24\n", "line 1: 'b = 23' is not a number"),
        ("24 991\n", "line 1: '24 991' looks like several numbers"),
        ("2, 3, 5\n", "line 1: '2, 3, 5' looks like several numbers"),
        ("1\t24\n", "line 1: '1\\t24' looks like several numbers"),
        ("24\n10.000\n", "line 2: '10.000' is ambiguous"),
        ("NaN\n24\n", "line 1: 'NaN' is not a number"),
        ("24\n#DIV/0!\n", "line 2: '#DIV/0!' is not a number"),
        ("b\nabout 23\n24\n", "line 2: 'about 23' is not a number"),
        ("0\n", "line 1: the number must be at least 1"),
        ("b\n\n", "it holds no number"),
    ] {
        let error = numbers(list.as_bytes()).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
    // UTF-16 that stops inside the last digit.
    assert!(numbers(b"\xff\xfe2\x004").is_err());
}

/// The numbers and the notes, or the refusal.
fn table(text: &str, column: Option<&str>) -> Result<(Vec<u128>, String), String> {
    let column = column.map(|column| column.parse().unwrap());
    let list = read_list(text.as_bytes(), column.as_ref()).map_err(|error| error.to_string())?;
    let notes = list.notes.iter().map(|note| format!("{note}\n")).collect();
    Ok((list.numbers, notes))
}

#[test]
fn a_table_gives_its_column_of_b() {
    for (text, column) in [
        ("n,b\n1,109\n2,181\n", None),
        ("n, B\n1, 109\n2, 181\n", None),
        ("x1;b;B\n1,5;109;7\n;;\n2,5;181;8\n", None),
        ("My table, 2026\n\nn\tb\tc\n\t109\t5\n2\t181\n", None),
        ("n    b\n1  109\n2  181\n", None),
        (",b\n0,109\n1,181\n", None),
        ("\tb\n0\t109\n1\t181\n", None),
        ("\"\",\"b\"\n\"1\",109\n\"2\",181\n", None),
        ("b,note\n109\n181,Fermat\n", None),
        ("note,b\n\"a, \"\"b\"\"\n7,7\",109\n5\" wide,181\n", None),
        ("name,b\nFermat,109\nnobody,\nEuler,181\n", None),
        ("name,value\nFermat,109\nEuler,181\n", None),
        ("Fermat,109\nEuler,181\n", None),
        ("Report,\n,\n\"3 \u{fffd}\",109\nEuler,181\n", None),
        ("Pierre\tFermat,109\nEuler,181\n", None),
        ("Report,,\n,,\nn,b,c\n#DIV/0!,109,1\n2,181,1\n", None),
        ("Fermat,12/3,109\nEuler,2026-03-01,181\n", None),
        ("name\tb\nPart one\t\nFermat\t109\nEuler\t181\n", None),
        ("109\n181\nGrand total: 290\n", None),
        ("109;Fermat\n181;Euler\n", None),
        ("# n a(n)\n1 109\n2 181\n", Some("2")),
        ("1,109\n2,181\n", Some("2")),
        ("b,d\n1,109\n2,181\n", Some("D")),
        ("d\n109\n181\n", Some("d")),
        ("109\n181\n", Some("1")),
    ] {
        assert_eq!(
            table(text, column).map(|it| it.0),
            Ok(vec![109, 181]),
            "{text:?}"
        );
    }
}

#[test]
fn a_table_in_doubt_is_refused_with_its_cause() {
    for (text, column, cause) in [
        (
            "n,value\n1,109\n",
            None,
            "line 1: 'n,value' starts a table, and it is unclear",
        ),
        ("n value\n1 109\n", None, "unclear which column"),
        ("b,b\n1,109\n", None, "unclear which column"),
        ("Fermat,NaN\nEuler,991\n", None, "line 1: 'Fermat,NaN'"),
        (
            "Fermat,1657,61\nEuler,1765,991\n",
            None,
            "unclear which column",
        ),
        ("My list,2026\n1,234\n", None, "unclear which column"),
        ("0 2\n1 5\n", None, "--column 2"),
        ("1,109\n2,61\n", None, "--column 2"),
        (
            "n,b\n1,1,000\n",
            None,
            "line 2: '1,1,000' has 3 cells under a heading of 2",
        ),
        ("n b c\n1 2 3\n4 5\n", None, "line 3: '4 5' has 2 cells"),
        (
            "name,b\nFermat,n/a\nEuler,991\n",
            None,
            "line 2: 'n/a' is not a number",
        ),
        (
            "name,b\nFermat,61\n\"Euler,991\n",
            None,
            "line 3: a quote is never closed",
        ),
        ("n,b\n1,109\n", Some("d"), "names a column 'd'"),
        ("n,b\n1,109\n", Some("3"), "no number in column 3"),
        ("PK\u{3}\u{4}", None, "save it as CSV"),
    ] {
        let error = table(text, column).unwrap_err();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn a_reading_that_may_surprise_is_noted() {
    for (text, first, note) in [
        (
            "1,109\n2,181\n",
            1109,
            "line 1 (and 1 more like it): read '1,109' as the one number 1109",
        ),
        ("b\n1,109\n", 1109, "as the one number 1109"),
        (
            "n,b\n1,109\n",
            109,
            "line 1: a table starts; b is read from column 2, 'b'",
        ),
        (
            "n,b\n1,109\n2,\n",
            109,
            "line 3: skipped, as column 2 is empty",
        ),
        (
            "name,b\nFermat,109\nTotal:,109\n",
            109,
            "line 3: skipped, as 'Total:' names a total",
        ),
        (
            "b\n1.23457E+11\n",
            123457000000,
            "'1.23457E+11' looks rounded",
        ),
        ("n,b\n1,1E+12\n", 10u128.pow(12), "'1E+12' looks rounded"),
        ("10000000000000000.0\n", 10u128.pow(16), "looks rounded"),
        ("12/3\n", 4, "'12/3' looks like a date"),
        ("123456789012345000\n", 123456789012345000, "looks rounded"),
    ] {
        let (numbers, notes) = table(text, None).unwrap();
        assert!(
            numbers[0] == first && notes.contains(note),
            "{text:?}: {notes}"
        );
    }
    for (text, number) in [
        ("Values of b, part 2\n1,000\n", 1000),
        ("Values of b\n1 000 123\n", 1_000_123),
        ("My list, 2026\n24\n", 24),
        ("\"1,109\"\n", 1109),
        ("2.5e9\n", 2_500_000_000),
        ("1.09E+02\n", 109),
        ("1000000000000000000\n", 10u128.pow(18)),
    ] {
        assert_eq!(table(text, None), Ok((vec![number], String::new())));
    }
}

#[test]
fn an_endless_line_is_refused_at_once() {
    let mut line = io::repeat(b'9').take(1 << 30);
    let error = read_list(&mut line, None).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 1 is longer than the limit of 4096 bytes"
    );
    assert!(line.limit() > (1 << 30) - 20_000);
}

/// The same bytes for ever.
struct Endless(Vec<u8>, usize);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = (&self.0[self.1..]).read(buffer)?;
        self.1 = (self.1 + length) % self.0.len();
        Ok(length)
    }
}

#[test]
fn an_endless_list_is_refused_whatever_its_lines_hold() {
    let long = format!("#{}\n", " ".repeat(4000));
    for (line, limit) in [
        ("10^12+39\n", "30000000 lines"),
        ("\n", "30000000 lines"),
        ("#\r", "30000000 lines"),
        (&long, "500000000 bytes"),
    ] {
        let error = read_list(Endless(line.repeat(100).into(), 0), None).unwrap_err();
        let expected = format!("it is longer than the limit of {limit}");
        assert_eq!(error.to_string(), expected);
    }
}

#[test]
fn invisible_characters_are_spelled_out() {
    let text = "a\u{202e}b\u{2066}\u{200b}\u{ad}\u{2028}\u{3164}\u{e0041}\u{1b}\n";
    let spelled = r"a\u{202e}b\u{2066}\u{200b}\u{ad}\u{2028}\u{3164}\u{e0041}\u{1b}\n";
    assert_eq!([printable(text), excerpt(text)], [spelled; 2]);
    assert_eq!(printable("Pethő x² − ε 数 \\"), "Pethő x² − ε 数 \\");
}
