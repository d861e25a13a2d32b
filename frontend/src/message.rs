//! Reads the JSON that the modules send each other.

use serde::de::DeserializeOwned;

/// Reads a message with the same deserialiser that opens a project's file. With any other, the page
/// would hold the code that reads the model twice.
pub fn read<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let text = str::from_utf8(bytes).map_err(|error| error.to_string())?;
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text))
        .map_err(|error| error.to_string())
}
