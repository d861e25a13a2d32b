//! SQL that MariaDB, PostgreSQL and SQLite all read alike, through their own clients too.

use std::collections::BTreeMap;

use pointwork_layout::{Bearing, Code, Diagnostic, Id, Length, Side, Speed};

use crate::schema::{self, SqlTable};

/// Only MariaDB runs a comment that opens with `!`. Only PostgreSQL nests comments, so only it does
/// not see the dashes on its lines.
const PROLOGUE: &str = "\
-- A digital map from Pointwork. Load it into an empty MariaDB, PostgreSQL or SQLite database.
-- For MariaDB:
/*! SET NAMES utf8mb4 */;
/*! SET sql_mode = 'STRICT_ALL_TABLES,NO_BACKSLASH_ESCAPES,PIPES_AS_CONCAT' */;
/*! SET foreign_key_checks = 1 */;
-- For PostgreSQL:
/* /* */ -- */ SET client_encoding = 'UTF8';
/* /* */ -- */ SET standard_conforming_strings = on;

BEGIN;
";
/// Stands in for the column type `TEXT`, which in MariaDB ends at 64 kB.
const TEXT: &str = " /*! LONG */ VARCHAR";
/// Without these options, MariaDB would take `a`, `A` and `a ` as equal.
const TABLE_OPTIONS: &str =
    "/*! ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin */";
const ROWS_AT_ONCE: usize = 200;

/// The rows of each table.
#[derive(Default)]
pub struct Script(BTreeMap<String, Vec<String>>);

/// Adds a row, with its values in the order of the table's columns.
macro_rules! row {
    ($script:expr, $table:expr, $($value:expr),+) => {
        $script.add($table, &[$($crate::script::Literal::literal(&$value)),+])
    };
}
pub(crate) use row;

impl Script {
    pub fn add(&mut self, table: &str, values: &[String]) {
        self.0.entry(table.into()).or_default().push(format!("({})", values.join(", ")));
    }

    pub fn finish(mut self, warnings: &mut Vec<Diagnostic>) -> String {
        let (mut text, tables) = (String::from(PROLOGUE), schema::tables());
        for SqlTable { name, lines } in &tables {
            let lines = lines.join(",\n  ").replace(" TEXT", TEXT);
            text += &format!("\nCREATE TABLE {name} (\n  {lines}\n) {TABLE_OPTIONS};\n");
        }
        for SqlTable { name, .. } in &tables {
            for rows in self.0.remove(name).unwrap_or_default().chunks(ROWS_AT_ONCE) {
                text += &format!("\nINSERT INTO {name} VALUES\n  {};\n", rows.join(",\n  "));
            }
        }
        debug_assert!(self.0.is_empty(), "rows for a table that the schema lacks");
        if text.contains('\0') {
            let message = "PostgreSQL cannot hold the character U+0000, so it is written as U+FFFD";
            warnings.push(Diagnostic::warning(Code::ExportLoss, message));
            text = text.replace('\0', "\u{FFFD}");
        }
        text + "\nCOMMIT;\n"
    }
}

pub trait Literal {
    fn literal(&self) -> String;
}

impl Literal for str {
    fn literal(&self) -> String {
        // Clients drop a carriage return at the end of a line, so none may stand there.
        format!("'{}'", self.replace('\'', "''").replace("\r\n", "\r' || '\n"))
    }
}

impl<T: Literal + ?Sized> Literal for &T {
    fn literal(&self) -> String {
        T::literal(self)
    }
}

impl<T: Literal> Literal for Option<T> {
    fn literal(&self) -> String {
        self.as_ref().map_or_else(|| "NULL".into(), T::literal)
    }
}

macro_rules! literals {
    ($($kind:ty: |$value:ident| $text:expr),*) => {$(
        impl Literal for $kind {
            fn literal(&self) -> String {
                let $value = self;
                $text
            }
        }
    )*};
}

literals!(
    String: |text| str::literal(text),
    Id: |id| str::literal(id),
    Side: |side| side.pick("left", "right").literal(),
    usize: |number| number.to_string(),
    Length: |length| length.mm().to_string(),
    Speed: |speed| format!("{speed:#}"),
    Bearing: |bearing| format!("{bearing:#}")
);
