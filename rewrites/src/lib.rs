//! The Int language and its rewrite rules.
