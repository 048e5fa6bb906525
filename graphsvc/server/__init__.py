"""The HTTP API. Whatever may be slow runs in another process, so that reads stay quick."""
