"""One set of models, served by REST Framework, as JSON:API, and in the admin site."""
