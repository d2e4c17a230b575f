//! Every kind of file, in every encoding.

use crate::common::{Finished, Place, RULE_FILE};

/// The text as editors and shells save it. It must be within Latin-1.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("```\n\n{text}\n \n```\n").into(),
        marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
    ]
}

#[test]
fn problem_files_of_every_kind_and_encoding_give_the_same_answers() {
    let kinds = [
        "{\"integrand\": \"3·t²\", \"var\": \"t\"},\n// remark\n{\"integrand\": \"cos(x)\"}\n",
        "[\n {\"integrand\": \"3·t²\",\n  \"var\": \"t\"},\n {\"integrand\": \"cos(x)\"}\n]\n",
        "# remark\nIntegrate[3·t², t]\n\n  cos x\n",
        "(* ::Title:: *)\n(* café (* nested *)\n{x, x, 1, x^2/2}\n*)\n{3*t^2, t, 1,\n t^3}\n{Cos[x], (* here *) x, 1, If[a, b, c]}\n",
    ];
    for bytes in kinds.into_iter().flat_map(encodings) {
        let place = Place::new().with("problems", &bytes);
        let mut piped = place.command(&["batch", "-"]);
        piped.stdin(std::fs::File::open(place.path("problems")).unwrap());
        for finished in [place.run(&["batch", "problems"]), Finished::of(&mut piped)] {
            assert_eq!(finished.column("antiderivative"), ["t^3", "sin(x)"], "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn rule_files_orders_and_specs_may_be_in_any_encoding() {
    let spec = "title\u{A0}= \"Café\"\nrules = [\"rules.toml\"]\norders = [\"order\"]\nproblems.file = \"problems\"\n";
    let files = [RULE_FILE, "# à moi\nmine\n", spec, "1/x\n"].map(encodings);
    for index in 0..files[0].len() {
        let names = ["rules.toml", "order", "spec.toml", "problems"];
        let place =
            names.iter().zip(&files).fold(Place::new(), |place, (name, file)| place.with(name, &file[index]));
        let finished = place.run(&["experiment", "spec.toml", "--out", "out"]);
        assert!(finished.out.starts_with("# Café\n") && finished.out.contains("100.0"), "{}", finished.err);
    }
}

#[test]
fn names_in_other_code_pages_are_kept() {
    let id_of = |id: &[u8]| {
        let row = [br#"{"integrand": "x", "id": ""#, id, br#""}"#].concat();
        Place::new().with("rows", row).run(&["batch", "rows"]).column("id").remove(0)
    };
    assert_eq!(id_of(&encoding_rs::WINDOWS_1251.encode("первая задача").0), "первая задача");
    assert_eq!(id_of(&["déjà vu à ".as_bytes(), b"No\xEBl"].concat()), "déjà vu à Noël");
}

#[test]
fn a_name_in_a_doubtful_code_page_is_refused_and_a_comment_is_not() {
    let gbk = |text: &str| encoding_rs::GBK.encode(text).0.into_owned();
    let place = Place::new()
        .with("rows", gbk("# 积分\n{\"id\": \"积分题目\", \"integrand\": \"x\"}\n{\"integrand\": \"x\"}"))
        .with("spec.toml", gbk("# 积分\ntitle = \"积分题目\""));
    let finished = place.run(&["batch", "rows"]);
    assert_eq!(finished.column("status"), ["error", "solved"]);
    assert!(finished.column("message")[0].starts_with("line 2: the code page"));
    place.run(&["experiment", "spec.toml", "--out", "out"]).assert_refused("line 2: the code page");
}

#[test]
fn a_comma_may_follow_the_last_item_of_json() {
    let row = r#"{"id": "a\",}\\", "integrand": "1/x" , }"#;
    for text in [row.into(), format!("[{row},]"), format!("[\n{row},\n]")] {
        let finished = Place::new().with("rows", text).run(&["batch", "rows"]);
        assert_eq!([finished.column("id"), finished.column("antiderivative")], [[r#"a",}\"#], ["log(x)"]]);
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let wide: Vec<u8> =
        "\u{FEFF}x\n".chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
    Place::new().with("wide", wide).run(&["batch", "wide"]).assert_refused("save it as UTF-8");
    let messages =
        |name: &str, text: &str| Place::new().with(name, text).run(&["batch", name]).column("message");
    assert!(messages("a.m", "{x, x}\n(* open\n{x, x}\n")[1].contains("never closed"));
    assert!(messages("a.m", "{x, x,\n")[0].contains("never closed"));
    assert!(messages("a.m", "Needs[x]\n")[0].contains("expected a list"));
    assert!(Place::new().with("empty", "").run(&["batch", "empty"]).err.contains("no problem"));
}

#[test]
fn lines_that_only_resemble_comments_or_lists_are_integrands() {
    let place = Place::new().with("sexp", "(* 2 t)\n").with("latex", "{x}^{-1}\n");
    assert_eq!(
        place.run(&["batch", "sexp", "--from", "sexp", "--var", "t"]).column("antiderivative"),
        ["t^2"]
    );
    assert_eq!(place.run(&["batch", "latex"]).column("antiderivative"), ["log(x)"]);
}

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    let kinds = [
        "id,integrand,var\nA,3·t²,t\nB,\"cos(x)*log(2, 2)\",\n",
        "Id\tIntegrand\tVariable\tNote\nA\t3·t²\tt\tfirst\n\t\t\t\nB\tcos(x)\n",
        "sep=;\nMy problems;;\n;;\n\"ID\";\"VAR\";\"INTEGRAND\"\n\"A\";\"t\";\"3·t²\"\nB;;\"cos(\nx)\"\n",
        "#,id,integrand,var\n1,A,3·t²,t\nvar,Integrand,ID,#\n,cos(x),B,2\n",
        "integrand, id\nint 3 t^2 dt, A\ncos x, \"B\"\n",
    ];
    for bytes in kinds.into_iter().flat_map(encodings) {
        let finished = Place::new().with("p.csv", &bytes).run(&["batch", "p.csv"]);
        assert_eq!(finished.column("antiderivative"), ["t^3", "sin(x)"], "{}", bytes.escape_ascii());
        assert_eq!(finished.column("id"), ["A", "B"]);
    }
}

#[test]
fn no_cell_or_key_is_misread_or_dropped_in_silence() {
    let rows = |name, text| Place::new().with(name, text).run(&["batch", name]);
    for (name, text, cause) in [
        ("p.txt", "sin(x)\tx\n", "has columns"),
        ("p.csv", "integrand,id\nlog(x,2),1\n", "more cells"),
        ("p.csv", "integrand,id\n\"x,1\n", "never closed"),
        ("p.jsonl", r#"{"integrand": "t", "var": "t", "Variable": "x"}"#, "given twice"),
        ("p.jsonl", r#"{"integrand": "x", "Lower": 0}"#, "`upper`"),
    ] {
        assert!(rows(name, text).out.contains(cause), "{text}: {}", rows(name, text).out);
    }
    let finished = rows("p.jsonl", r#"{"INTEGRAND": "2*x", "from": 0, "to": 1, "source": "a book"}"#);
    assert_eq!(finished.column("antiderivative"), ["x^2"]);
    assert!(finished.out.contains("`from` is not read") && !finished.out.contains("source"));
    assert!(finished.err.starts_with("warning: problem 1: `from`"), "{}", finished.err);
}

#[test]
fn a_bound_that_may_mean_not_available_is_warned_of() {
    let place = Place::new().with("rows.csv", "integrand,lower,upper\nx,0,n/a\n");
    let rows = place.run(&["batch", "rows.csv"]).rows();
    assert_eq!(rows[0]["value"], "n^2/(2*a^2)");
    assert!(rows[0]["warnings"][0].as_str().unwrap().contains("n/a is read as a quotient"));
}

#[test]
fn every_row_of_a_table_gets_a_result_whatever_its_quotation_marks() {
    let batch = |rows: &str| {
        Place::new().with("p.csv", format!("id,integrand,note\n{rows}")).run(&["batch", "p.csv"])
    };
    let inches = batch("1,x,5\" pipe\n2,x^2,ok\n3,x^3,3\" pipe\n");
    assert_eq!(inches.column("antiderivative"), ["x^2/2", "x^3/3", "x^4/4"]);
    for rest in ["ok", "\"a, b\"", "3\" pipe"] {
        let unclosed = batch(&format!("A,x,\"open\nB,x^2,ok\nC,x^3,{rest}\n"));
        assert_eq!(
            [unclosed.column("id"), unclosed.column("status")],
            [["A", "B", "C"], ["error", "solved", "solved"]]
        );
    }
    let ditto = batch("1,x,\"\n2,x^2,\"\n");
    assert!(ditto.err.contains("2 lines in quotation marks"), "{}", ditto.err);
    let lines = batch("\"a, \"\"b\"\"\",x,\"one\n\ntwo\"\n\" c \", \"log(x, E)\" ,\n,1/x\n");
    assert_eq!(lines.column("id"), ["a, \"b\"", " c ", "6"]);
    assert_eq!(lines.column("antiderivative"), ["x^2/2", "x*(log(x) - 1)", "log(x)"]);
    assert_eq!(lines.err, "");
}

#[test]
fn bounds_are_read_as_spreadsheets_and_programs_save_them() {
    for (name, text) in [
        ("p.csv", "integrand,lower,upper,\"my\nnote\"\n2x,-0.5,1.5\nexp(x),-oo,0\n"),
        ("p.csv", "integrand;lower;upper\n2x;-0,5;1,5E+00\nexp(x);minf;0,00\n"),
        ("p.tsv", "integrand\tlower\tupper\n2x\t0.5-\t１.５\nexp(x)\t−∞\t0\n"),
        (
            "p.jsonl",
            "{\"integrand\": \"2x\", \"lower\": -0.5, \"upper\": \"1,5\"}\n\
             {\"integrand\": \"exp(x)\", \"lower\": -Infinity, \"upper\": 0}\n",
        ),
    ] {
        let finished = Place::new().with(name, text).run(&["batch", name]);
        assert_eq!(finished.column("value"), ["2", "1"], "{text}");
        assert_eq!(finished.err, "", "{text}");
    }
    let thousands =
        Place::new().with("p.csv", "integrand;lower;upper\nx;0;1,250\nx;0;1.250\n").run(&["batch", "p.csv"]);
    assert_eq!(thousands.column("status"), ["error", "solved"]);
    assert!(thousands.err.contains("write 1250"), "{}", thousands.err);
}
