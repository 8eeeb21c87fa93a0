"""Results as text, HTML, tables and source code."""
