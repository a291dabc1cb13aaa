"""Setting the work: dealing each student a variant, and writing what is handed out."""
