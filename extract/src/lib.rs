//! Extraction and assembly of answers.
