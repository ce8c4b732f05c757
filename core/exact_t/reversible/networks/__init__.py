"""Gates that hang together: gathered into spans, lifted to functions, and replaced."""
