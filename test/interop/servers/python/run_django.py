"""Serves the library project from a new database in the current folder."""

import os
from datetime import date
from decimal import Decimal

import django
from django.core.management import call_command

SHELVES = {
    "Jane Austen": ["Emma", "Persuasion", "Mansfield Park", "Northanger Abbey"],
    "Charles Dickens": ["Bleak House", "Hard Times", "Oliver Twist", "Little Dorrit"],
    "Émile Zola": ["Germinal", "Nana", "Thérèse Raquin", "La Bête humaine"],
}


def seed():
    # Models can be imported only after django.setup().
    from django.contrib.auth.models import User
    from library.models import Author

    User.objects.create_superuser("reader", password="open-sesame")
    for name, titles in SHELVES.items():
        author = Author.objects.create(name=name)
        for title in titles:
            author.books.create(
                title=title, pages=200 + 10 * len(title), price=Decimal("12.50"), published=date(2020, 2, 29)
            )


os.environ["DJANGO_SETTINGS_MODULE"] = "library.settings"
django.setup()
call_command("migrate", run_syncdb=True, verbosity=0)
seed()
call_command("runserver", "127.0.0.1:0", use_reloader=False)
